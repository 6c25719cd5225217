use crate::peers::{on_pty, on_tcp, ser2net};
use crate::program::{Running, command, each, gist, json, posdiag};

#[test]
fn every_family_is_found_and_the_last_line_works() {
    let models = [
        "escpos",
        "ncr-7197",
        "axiohm-apos",
        "ithaca-90plus",
        "ithaca-90plus-epos",
        "ithaca-150",
        "star",
        "toshiba-bep",
        "toshiba-tpcl",
        "zebra",
    ];
    each(&models, |model| {
        let printer = on_pty(model);
        let probed = posdiag(&format!("probe {} --timeout 500ms", printer.target));
        let last_line = probed.gave(0, &[]).stdout.lines().last().unwrap();
        assert_eq!(
            last_line,
            format!(
                "posdiag status {} --model {model} --baud 9600",
                printer.target
            )
        );
        posdiag(last_line.strip_prefix("posdiag").unwrap()).gave(0, &["READY"]);
        assert_eq!(printer.effects(), [], "{model}");
    });
}

#[test]
fn gentle_stops_before_the_questions_that_can_cut() {
    let printer = on_pty("ithaca-90plus,mute");
    posdiag(&format!(
        "probe {} --gentle --timeout 100ms",
        printer.target
    ))
    .gave(3, &["Toshiba, a SureMark or a Zebra"]);
    assert_eq!(printer.effects(), []);
}

#[test]
fn identity_counters_and_link_quality_are_in_the_json() {
    let printer = on_tcp("ncr-7197");
    let object = json(&format!("probe {} --count 20", printer.target));
    assert_eq!(
        object["identity"],
        serde_json::json!({"maker": null, "model": "7197-2001-9001", "firmware": "4.56", "serial": "1234567890"})
    );
    assert_eq!(
        (&object["counters"]["cuts"], &object["details"]["mode"]),
        (&120.into(), &"7197 Series II".into())
    );
    let ping = &object["ping"];
    assert_eq!(
        (&ping["sent"], &ping["answered"], &ping["loss"]),
        (&20.into(), &20.into(), &0.0.into())
    );
    let times = ["min_ms", "median_ms", "max_ms"].map(|key| ping[key].as_f64().unwrap());
    assert!(times.is_sorted() && times[0] > 0.0);
}

#[test]
fn scan_baud_warns_and_finds_the_speed() {
    let printer = on_pty("ithaca-90plus,baud=38400");
    let scanned = posdiag(&format!(
        "probe {} --scan-baud --timeout 3s",
        printer.target
    ));
    assert!(scanned.stderr.contains("can print junk"));
    assert!(
        scanned
            .gave(0, &[])
            .stdout
            .ends_with("--model ithaca-90plus --baud 38400\n")
    );
    posdiag("probe sim:ncr-7197,baud=19200,framing=8E1 --scan-baud --timeout 100ms")
        .gave(0, &["--baud 19200 --framing 8E1"]);
    posdiag("probe sim:escpos,off --scan-baud --timeout 20ms --model escpos")
        .gave(3, &["no answer at any of 23 speeds"]);
    posdiag("probe 127.0.0.1:9 --scan-baud").gave(2, &["rfc2217://"]);
}

#[test]
#[ignore = "needs ser2net"]
fn scan_baud_and_every_command_work_through_a_serial_server() {
    let printer = on_pty("escpos,baud=38400");
    let server = ser2net("telnet(rfc2217),tcp", &printer.target);
    let target = format!("rfc2217://{}", server.address);
    posdiag(&format!("probe {target} --scan-baud --timeout 3s"))
        .gave(0, &["--model escpos --baud 38400"]);
    printer.apply("cutter-error");
    for (command, expected) in [
        ("status", "fault cutter-error 1"),
        ("recover", "ready done 0"),
        ("reset", "ready done 0"),
    ] {
        assert_eq!(
            gist(&json(&format!("{command} {target} --baud 38400"))),
            expected
        );
    }
    posdiag(&format!("watch {target} --baud 38400 --until ready")).gave(0, &["READY"]);
    let resets = || {
        printer
            .effects()
            .iter()
            .filter(|effect| **effect == posdiag_sim::Effect::Initialised)
            .count()
    };
    posdiag(&format!("reset {target} --baud 38400 --no-wait")).gave(0, &[]);
    crate::program::eventually(|| (resets() == 2).then_some(()));
}

#[test]
fn escape_sequences_in_a_name_never_reach_the_terminal() {
    each(
        &[
            "escpos",
            "ithaca-90plus",
            "ncr-7197",
            "toshiba-bep",
            "zebra",
        ],
        |model| {
            let printer = on_tcp(&format!(r"{model},name=\x1b[2J\x9b\x07X"));
            for format in ["text", "json", "csv", "prometheus", "nagios"] {
                let ended = posdiag(&format!(
                    "probe {} --model {model} -v --format {format}",
                    printer.target
                ));
                let all = ended.gave(0, &[]).stdout.clone() + &ended.stderr;
                assert!(
                    all.contains(r"\x1B[2J")
                        && !all.contains(|c: char| c.is_control() && c != '\n'),
                    "{model} {format}: {all:?}"
                );
            }
        },
    );
}

#[test]
fn save_adds_a_row_that_then_works_as_a_name() {
    let (printer, folder) = (on_pty("ncr-7197,baud=19200"), tempfile::tempdir().unwrap());
    let run = |line: &str| {
        Running::start(command(line, &[]).env("XDG_CONFIG_HOME", folder.path())).wait()
    };
    run(&format!(
        "probe {} --baud 19200 --save lane3",
        printer.target
    ))
    .gave(0, &["lane3 was added", "\nposdiag status lane3\n"]);
    run("status LANE3").gave(0, &["lane3: NCR 7197"]);

    let file = folder.path().join("posdiag/inventory.csv");
    std::fs::write(&file, b"Caf\xE9 list\r\nOwner;NAME;Target;Model;Baud\r\nZo\xEB;lane3;COM3;;\r\nx;lane4;COM4;star;\r\n").unwrap();
    run(&format!(
        "probe {} --baud 19200 --save lane3",
        printer.target
    ))
    .gave(0, &["lane3 was updated"]);
    let expected = [
        &b"Caf\xE9 list\r\nOwner;NAME;Target;Model;Baud\r\nZo\xEB;lane3;"[..],
        printer.target.as_bytes(),
        b";ncr-7197;19200\r\nx;lane4;COM4;star;\r\n",
    ]
    .concat();
    assert_eq!(std::fs::read(&file).unwrap(), expected);

    run("probe sim:escpos,mute --timeout 10ms --save lane5").gave(3, &["Nothing was saved"]);
    assert_eq!(std::fs::read(&file).unwrap(), expected);
}

#[test]
fn ports_and_models_list_what_there_is() {
    assert!(
        posdiag("ports --json")
            .gave(0, &[])
            .objects()
            .iter()
            .all(|port| port["target"].is_string() && port["holders"].is_array())
    );
    posdiag("models").gave(0, &["ncr-7197", "Nothing was tried on hardware"]);
    posdiag("models 7197").gave(
        0,
        &["ncr-7197: NCR 7197 Series II", "manual", "UNCONFIRMED"],
    );
    posdiag("models TM-T88V").gave(0, &["independent emulator"]);
    posdiag("models ithaca-90plus-epos").gave(0, &["assumed, UNCONFIRMED"]);
    let models = posdiag("models --json").objects();
    assert!(
        posdiag_sim::models()
            .all(|simulated| models.iter().any(|model| model["model"] == simulated))
    );
}
