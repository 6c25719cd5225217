//! Every family and outcome, over each link.

use posdiag_sim::Effect;

use crate::peers::{Served, on_pty, on_tcp, on_udp};
use crate::program::{Running, command, each, gist, json, posdiag};

type Serve = fn(&str) -> Served;
const STREAMS: [Serve; 2] = [on_pty, on_tcp];

/// The simulator's spec, the command, and the result.
type Row = (&'static str, &'static str, &'static str);

fn check(serve: Serve, rows: &[Row]) {
    each(rows, |(spec, command, expected)| {
        let (printer, model) = (serve(spec), spec.split(',').next().unwrap());
        let object = json(&format!("{command} {} --model {model}", printer.target));
        assert_eq!(
            gist(&object),
            *expected,
            "{spec} {command} on {}: {object}",
            printer.target
        );
    });
}

#[test]
fn every_model_is_read_probed_and_watched_without_a_side_effect() {
    for serve in STREAMS {
        each(&posdiag_sim::models().collect::<Vec<_>>(), |model| {
            let printer = serve(model);
            let run = |command| {
                posdiag(&format!(
                    "{command} {} --model {model} --json",
                    printer.target
                ))
            };
            for command in ["status", "probe"] {
                assert_eq!(gist(&run(command).object()), "ready 0", "{model} {command}");
            }
            assert_eq!(
                gist(&run("recover").object()),
                "ready not-needed 0",
                "{model}"
            );
            printer.apply("paper-out");
            assert_eq!(
                gist(&run("status").object()),
                "fault paper-out 1",
                "{model}"
            );
            assert_eq!(
                gist(&run("recover").object()),
                "fault paper-out needs-operator 1",
                "{model}"
            );
            assert_eq!(
                run("watch --until fault").gave(0, &[]).objects()[0]["state"],
                "fault"
            );
            printer.apply("mute");
            assert_eq!(
                gist(&run("status --timeout 200ms").object()),
                "unknown silent 3",
                "{model}"
            );
            assert_eq!(printer.effects(), [], "{model}");
        });
    }
}

#[test]
fn every_outcome_on_a_pty_and_on_tcp() {
    each(&STREAMS, |&serve| {
        check(
            serve,
            &[
                ("escpos,paper-low", "status", "warning paper-low 0"),
                ("escpos,paper-low", "status --strict", "warning paper-low 1"),
                ("escpos,cutter-error", "recover", "ready done 0"),
                ("escpos,deselected", "reset", "ready done 0"),
                ("escpos", "reset --hard", "ready done 0"),
                ("escpos,clone", "reset --hard", "ready no-effect 5"),
                ("ncr-7197,cutter-error", "recover --via dle", "ready done 0"),
                (
                    "ncr-7197,cutter-jammed",
                    "recover --clear",
                    "fault cutter-error needs-operator 1",
                ),
                ("ncr-7197,cutter-error", "reset", "ready done 0"),
                ("ncr-7197", "reset --hard", "ready done 0"),
                ("ncr-7197", "reset --no-wait", "unknown unverified 0"),
                ("ncr-7197,hung", "reset", "unknown silent unverified 3"),
                (
                    "axiohm-apos,cutter-error",
                    "recover",
                    "fault cutter-error needs-operator 1",
                ),
                (
                    "axiohm-apos,paper-out,fix",
                    "recover --clear --via dle",
                    "ready done 0",
                ),
                (
                    "axiohm-apos,cutter-jammed,fix@2s",
                    "recover --wait 10s",
                    "ready done 0",
                ),
                ("axiohm-apos", "reset", "ready done 0"),
                (
                    "ithaca-90plus,waiting-for-form",
                    "recover --clear",
                    "ready power-cycled done 0",
                ),
                ("ithaca-90plus,refuse-reset", "reset", "ready refused 5"),
                ("ithaca-90plus,inhibit", "reset", "ready no-effect 5"),
                (
                    "ithaca-90plus,cover-open,job",
                    "reset",
                    "fault cover-open needs-operator 1",
                ),
                (
                    "ithaca-90plus-epos,mechanical-error",
                    "reset",
                    "ready done 0",
                ),
                ("ithaca-90plus-epos", "reset", "ready unverified 6"),
                ("ithaca-80plus", "reset", "ready power-cycled done 0"),
                ("ithaca-150", "reset", "ready power-cycled done 0"),
                (
                    "ithaca-itherm280,cutter-error",
                    "reset",
                    "ready power-cycled done 0",
                ),
                ("toshiba-bep,printing=1m", "status", "busy printing 0"),
                (
                    "toshiba-bep,mode=label,battery-low",
                    "status",
                    "fault battery-low 1",
                ),
                ("toshiba-tpcl,command-error", "reset", "ready done 0"),
                ("toshiba-tpcl", "reset", "ready unverified 6"),
                ("star", "reset", "ready done 0"),
                ("star,cutter-error", "reset --hard", "ready done 0"),
                ("zebra,paused", "recover", "ready done 0"),
                ("zebra,paused,job", "reset", "fault paused done 1"),
                ("zebra", "reset --hard", "ready done 0"),
            ],
        )
    });
}

#[test]
fn a_toshiba_reset_on_a_pty_keeps_the_quiet_period() {
    let rows = [
        ("toshiba-bep", "", "", "ready done 0"),
        (
            "toshiba-bep,mode=receipt",
            "",
            "--via esc-at",
            "ready done 0",
        ),
        ("toshiba-bep,link=bluetooth", "", "", "ready unverified 6"),
        (
            "toshiba-bep,link=ircomm,command-error",
            "ircomm:",
            "",
            "ready done 0",
        ),
        (
            "toshiba-bep,link=irtec,command-error",
            "irtec:",
            "",
            "ready done 0",
        ),
    ];
    each(&rows, |(spec, prefix, options, expected)| {
        let printer = on_pty(spec);
        let run = |command: &str| {
            json(&format!(
                "{command} {prefix}{} --model toshiba-bep",
                printer.target
            ))
        };
        assert_eq!(gist(&run(&format!("reset {options}"))), *expected, "{spec}");
        assert_eq!(gist(&run("recover")), "ready not-needed 0", "{spec}");
        assert_eq!(gist(&run("probe")), "ready 0", "{spec}");
        posdiag(&format!(
            "watch {prefix}{} --model toshiba-bep --until ready",
            printer.target
        ))
        .gave(0, &["READY"]);
        assert!(
            printer.effects().contains(&Effect::Reset)
                && !printer.effects().contains(&Effect::QuietPeriodBroken),
            "{spec}"
        );
    });
}

#[test]
fn a_toshiba_is_owed_the_quiet_period_of_its_model() {
    let periods = [
        ("toshiba-bep", "nothing for 5 s (30 s if"),
        ("toshiba-bep-wlan", "nothing for 30 s"),
    ];
    each(&periods, |(model, period)| {
        let printer = on_tcp(model);
        posdiag(&format!(
            "reset {} --model {model} --no-wait",
            printer.target
        ))
        .gave(0, &[period]);
        crate::program::eventually(|| printer.effects().contains(&Effect::Reset).then_some(()));
    });
}

#[test]
fn a_braces_only_toshiba_has_a_model_of_its_own() {
    each(&STREAMS, |serve| {
        let printer = serve("toshiba-bep,braces-only");
        posdiag(&format!(
            "status {} --model toshiba-bep --timeout 200ms -v",
            printer.target
        ))
        .gave(3, &["--model toshiba-bep-braces"]);
        for command in [
            "status",
            "probe",
            "recover",
            "watch --until ready",
            "reset --no-wait",
        ] {
            posdiag(&format!(
                "{command} {} --model toshiba-bep-braces",
                printer.target
            ))
            .gave(0, &[]);
        }
    });
}

#[test]
fn every_outcome_on_udp() {
    check(
        on_udp,
        &[
            ("ncr-7197", "status", "ready 0"),
            ("ncr-7197", "probe --count 3", "ready 0"),
            ("ncr-7197", "recover", "ready not-needed 0"),
            ("ncr-7197,cutter-error", "recover", "ready done 0"),
            (
                "ncr-7197,cutter-error",
                "recover --clear --via dle",
                "ready done 0",
            ),
            (
                "ncr-7197,paper-out",
                "recover",
                "fault paper-out needs-operator 1",
            ),
            (
                "ncr-7197,mute",
                "recover --timeout 200ms",
                "unknown silent unverified 3",
            ),
            ("ncr-7197", "reset", "unknown unsupported 2"),
        ],
    );
    let printer = on_udp("ncr-7197,paper-out,fix@1s");
    posdiag(&format!(
        "watch {} --until ready --interval 100ms",
        printer.target
    ))
    .gave(0, &["READY"]);
}

#[test]
fn silent_tcp_falls_back_to_udp_3000() {
    // Port 3000 is fixed, so this printer has a loopback address of its own.
    let address = format!(
        "127.79.{}.{}",
        std::process::id() >> 8 & 0xFF,
        std::process::id() % 254 + 1
    );
    let simulator = Running::start(&mut command(
        &format!("simulate ncr-7197,rtc=udp,cutter-error --tcp {address}:0 --udp {address}:3000"),
        &[],
    ));
    posdiag(&format!("recover {}", simulator.line())).gave(
        0,
        &[
            "READY: recover done",
            "NCR 7197",
            "\"Ethernet RTC Protocol\"",
        ],
    );
    simulator.interrupt().gave(0, &["udp://127.79."]);
}

#[test]
fn every_model_on_simulated_usb_and_parallel_links() {
    each(&posdiag_sim::models().collect::<Vec<_>>(), |model| {
        if *model == "suremark-4610" {
            posdiag("status sim:suremark-4610,link=usb").gave(2, &["HID"]);
            return;
        }
        for command in [
            "status",
            "probe",
            "recover",
            "watch --until ready",
            "reset --no-wait",
        ] {
            posdiag(&format!("{command} sim:{model},link=usb --model {model}")).gave(0, &[]);
        }
        let on_parallel = if model.starts_with("ithaca") && !model.ends_with("epos") {
            "ready 0"
        } else {
            "unknown one-way 3"
        };
        assert_eq!(
            gist(&json(&format!("status sim:{model},link=parallel"))),
            on_parallel,
            "{model}"
        );
        assert_eq!(
            gist(&json(&format!(
                "status sim:{model},link=parallel,paper-out"
            ))),
            "fault paper-out 1",
            "{model}"
        );
        let reset = json(&format!("reset sim:{model},link=parallel --deadline 3s"));
        assert_eq!(
            gist(&reset),
            if on_parallel == "ready 0" {
                "ready done 0"
            } else if model.starts_with("ithaca") {
                "unknown done 0"
            } else {
                "unknown unverified 6"
            },
            "{model}"
        );
    });
}

#[test]
fn a_dry_run_with_a_model_opens_nothing() {
    let plan = json("reset /dev/no-such-port --model toshiba-bep --dry-run");
    assert_eq!(
        (&plan["exit_code"], &plan["plan"][0]["send"]),
        (&0.into(), &"1B 57 52 0A 00".into())
    );
    let printer = on_pty("ncr-7197,cutter-error,job");
    posdiag(&format!("recover --clear --dry-run {}", printer.target))
        .gave(0, &["DRY RUN", "1D 03 02", "can discard"]);
    assert_eq!(printer.effects(), []);
}

#[test]
fn the_simulator_takes_typed_words_and_reports_effects() {
    use std::io::Write;
    let mut simulator =
        Running::start(command("simulate escpos --pty", &[]).stdin(std::process::Stdio::piped()));
    let (target, mut keyboard) = (simulator.line(), simulator.child.stdin.take().unwrap());
    writeln!(keyboard, "cuter-error\ncutter-error").unwrap();
    assert_eq!(simulator.line(), "ok: cutter-error");
    assert_eq!(gist(&json(&format!("recover {target}"))), "ready done 0");
    assert_eq!(simulator.line(), "effect: ErrorCleared");
    writeln!(keyboard, "quit").unwrap();
    simulator
        .wait()
        .gave(0, &["the nearest is \"cutter-error\""]);
}

#[test]
fn a_wait_outlasts_a_power_cycle_and_silence_at_the_start() {
    let rows = [
        (
            "zebra,cutter-error,link=network,off@1s,on@2s",
            "ready not-needed 0",
        ),
        (
            "ncr-7197,unrecoverable-error,off@1s,on@2s",
            "ready not-needed 0",
        ),
        (
            "axiohm-apos,paper-out,cover-open,silent-when-open,cover-closed@3s,fix@6s",
            "ready done 0",
        ),
    ];
    each(&rows, |(spec, expected)| {
        assert_eq!(
            gist(&json(&format!("recover sim:{spec} --wait 20s"))),
            *expected,
            "{spec}"
        )
    });
}
