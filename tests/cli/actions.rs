//! Actions that could run late, or whose answers do; their dry runs; and what exit 2 promises.

use posdiag_sim::Effect;

use crate::peers::{on_pty, on_tcp};
use crate::program::{each, gist, json, posdiag};

#[test]
fn clear_printer_is_not_left_behind_a_fault_or_a_job() {
    let rows = [
        ("paper-out,job", "fault paper-out needs-operator 1"),
        ("printing=10m", "ready refused 5"),
    ];
    each(&rows, |(state, expected)| {
        let printer = on_pty(&format!("ncr-7197,{state}"));
        let object = json(&format!("reset {} --model ncr-7197", printer.target));
        assert_eq!(gist(&object), *expected, "{object}");
        assert!(!object["exchanges"].to_string().contains("10 00"));
        printer.apply("fix");
        printer.apply("printing=1ms");
        posdiag(&format!("probe {} --model ncr-7197", printer.target)).gave(0, &["READY"]);
        assert!(!printer.effects().contains(&Effect::Initialised));
    });
}

#[test]
fn a_reset_of_a_silent_printer_says_that_it_may_still_run() {
    posdiag("reset sim:ncr-7197,mute,paper-out --timeout 100ms").gave(3, &["may still run later"]);
}

#[test]
fn a_slow_answer_does_not_pass_for_a_reboot() {
    let rows = [
        (",ignore-reboot", "ready no-effect 5"),
        ("", "ready done 0"),
    ];
    each(&rows, |(words, expected)| {
        let line = format!("reset --hard sim:ncr-7197,round-trip=750ms{words} --timeout 5s");
        let object = json(&line);
        assert_eq!(gist(&object), *expected, "{object}");
    });
}

#[test]
fn a_dry_run_shows_the_route_of_this_link() {
    let rows = [
        (
            "recover udp://192.0.2.7:3000 --model ncr-7197",
            "main 00 00 00 00 1D 03 01",
        ),
        (
            "recover 192.0.2.7 --model ncr-7197",
            "main 1D 03 01, udp:3000 00 00 00 00 1D 03 01",
        ),
        (
            "recover usb:0404:0312 --model ncr-7197",
            "vendor-request 15 02 01",
        ),
        ("recover sim:ncr-7197,link=usb", "vendor-request 15 02 01"),
        (
            "recover usb:05d9:a000 --model axiohm-apos",
            "interrupt 1D 03 01",
        ),
        ("recover /dev/usb/lp99 --model axiohm-apos", "main 1D 03 01"),
        ("reset sim:ithaca-150,link=parallel", "hold-init "),
    ];
    let steps = |line: &str| {
        let object = json(&format!("{line} --dry-run"));
        let steps = object["plan"].as_array().expect(line).iter();
        let shown = steps.filter_map(|step| {
            Some(format!(
                "{} {}",
                step["route"].as_str()?,
                step["send"].as_str()?
            ))
        });
        shown.collect::<Vec<_>>().join(", ")
    };
    for (line, expected) in rows {
        assert_eq!(steps(line), expected);
    }
    let by_tcp = on_tcp("ncr-7197");
    assert_eq!(
        steps(&format!("recover {}", by_tcp.target)),
        "main 1D 03 01"
    );
    posdiag("reset sim:ncr-7197,link=usb --dry-run").gave(
        0,
        &[
            "USB control",
            "vendor request 15, wValue 0202",
            "Print data",
        ],
    );
    posdiag("reset sim:toshiba-bep,link=irtec --dry-run")
        .gave(0, &["02 00 00 07 59 00 1B 57 52 0A 00 30 76"]);
}

#[test]
fn exit_2_means_that_nothing_was_sent() {
    // No model could do these, so the link is not even opened.
    posdiag("reset /dev/no-such-port --via init").gave(2, &["INIT line"]);
    posdiag("reset udp://127.0.0.1:9").gave(2, &["UDP carries only"]);

    let printer = on_pty("escpos");
    for line in ["recover --via dle", "recover --via dle --dry-run"] {
        let object = json(&format!("{line} {}", printer.target));
        assert_eq!(object["error"]["kind"], "unsupported");
        assert_eq!(object["exit_code"], 5);
    }
    posdiag("reset sim:toshiba-bep,code=55 --via esc-at").gave(5, &["saving"]);

    // One printer was reset, so the other's refusal cannot speak for the run.
    posdiag("reset /dev/lp99 --model escpos").gave(2, &["only prints"]);
    posdiag("reset sim:escpos /dev/lp99 --model escpos --yes").gave(4, &[]);
}
