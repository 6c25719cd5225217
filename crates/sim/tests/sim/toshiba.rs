use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

const STATUS: &str = "1B 57 53 0A 00";
const RESET: &str = "1B 57 52 0A 00";
const IDLE: &str = "01 02 30 30 31 30 30 30 30 03 04 0D 0A";

#[test]
fn worked_examples() {
    examples(
        "toshiba-bep",
        &[
            ("", STATUS, IDLE),
            ("", "1B 46 4D 0A 00", IDLE),
            ("", "1B 76", IDLE),
            ("braces-only", "7B 57 53 7C 7D", IDLE),
            ("braces-only", STATUS, ""),
            (
                "paper-out",
                STATUS,
                "01 02 31 33 31 30 30 30 30 03 04 0D 0A",
            ),
            ("code=99", STATUS, "01 02 39 39 31 30 30 30 30 03 04 0D 0A"),
            ("mode=label", STATUS, "02 03 51 00 05"),
            ("mode=receipt,command-error", "1B 76", "02 03 51 02 05"),
            ("mode=escpos,battery-low", STATUS, "02 03 51 0A 05"),
            ("mode=escpos,code=0C", STATUS, "02 03 51 0C 05"),
            (
                "mode=receipt",
                "1B 57 42 0A 00",
                "01 02 30 30 33 30 30 30 30 32 33 30 30 35 31 32 30 30 35 31 32 0D 0A",
            ),
            (
                "mode=escpos",
                "1B 57 58 0A 00",
                "02 45 53 43 2F 50 4F 53 20 20 20 20 20 20 20 20 20",
            ),
            (
                "",
                "1B 57 56 0A 00",
                "01 02 30 34 41 50 52 32 30 30 38 42 2D 45 50 32 44 47 56 31 2E 30 41 03 04 0D 0A",
            ),
            ("link=usb", "1B 57 56 0A 00", ""),
            (
                "mode=escpos",
                "1B 49 54 0A 00",
                "02 30 30 31 35 62 35 61 61 30 30 30 35",
            ),
        ],
    );
}

#[test]
fn requests_need_a_gap_of_20_ms() {
    let mut bench = Bench::new("toshiba-bep");
    bench.ask(STATUS, IDLE).wait(20).ask(STATUS, IDLE).did(&[]);
    bench.wait(19).ask(STATUS, "").did(&[QuietPeriodBroken]);
}

#[test]
fn the_ready_signal_ends_the_quiet_period_on_serial() {
    let mut bench = Bench::new("toshiba-bep,command-error");
    bench
        .send(RESET)
        .wait(3000)
        .says("01 02 34 30 32 30 30 30 30 03 04 0D 0A")
        .ask(STATUS, IDLE)
        .did(&[Reset]);
    Bench::new("toshiba-bep,mode=receipt")
        .send("1B 40")
        .wait(3000)
        .says("02 03 51 10 05");
}

#[test]
fn without_a_signal_the_whole_period_counts() {
    for (spec, millis) in [
        ("toshiba-bep,no-ready-signal", 5000),
        ("toshiba-bep,link=bluetooth", 5000),
        ("toshiba-bep,link=usb,printing=2s", 7000),
        ("toshiba-tpcl", 3000),
        ("toshiba-b850", 500),
    ] {
        let mut bench = Bench::new(spec);
        bench.send(RESET).wait(millis - 100).ask(STATUS, "");
        bench
            .wait(100)
            .ask(STATUS, IDLE)
            .did(&[Reset, QuietPeriodBroken]);
    }
}

#[test]
fn a_reset_ends_a_network_or_ircomm_connection() {
    for (spec, millis) in [
        ("toshiba-bep-wlan", 30_000),
        ("toshiba-bep,link=ircomm", 5000),
    ] {
        let mut bench = Bench::new(spec);
        bench.send(RESET).wait(millis - 100);
        assert!(!bench.printer.accepts_connections(bench.now));
        bench.wait(100).ask(STATUS, "");
        assert!(
            bench.printer.wants_close(bench.now) && bench.printer.accepts_connections(bench.now)
        );
        bench.printer.connect(bench.now);
        bench.ask(STATUS, IDLE);
    }
}

#[test]
fn the_mode_decides_whether_a_job_survives_an_error() {
    Bench::new("toshiba-bep,paper-out,job")
        .apply("fix")
        .did(&[Printed]);
    Bench::new("toshiba-bep,mode=receipt,paper-out,job")
        .did(&[])
        .apply("fix")
        .did(&[JobLost]);
}

#[test]
fn an_unfinished_graphic_swallows_the_reset() {
    let mut bench = Bench::new("toshiba-bep,mode=label,stuck-in-image=5");
    bench.ask(RESET, "").ask(STATUS, "02 03 51 02 05").did(&[]);
}

#[test]
fn status_response_pushes_faults_and_the_end_of_a_job() {
    let mut bench = Bench::new("toshiba-bep,auto-status,printing=1s");
    bench
        .wait(1000)
        .says("01 02 34 30 32 30 30 30 30 03 04 0D 0A");
    bench
        .apply("paper-out")
        .says("01 02 31 33 32 30 30 30 30 03 04 0D 0A");
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "toshiba-bep",
        &[
            ("10 04 01 05 14 7E 48 53", &[]),
            ("1B 06 01", &[InputSwallowed]),
            ("1B 40", &[InputSwallowed]),
        ],
    );
    hazards(
        "toshiba-bep,mode=receipt",
        &[("7E 48 53", &[TextLeftInBuffer])],
    );
    hazards(
        "toshiba-bep,code=55",
        &[("1B 57 42 0A 00", &[SettingChanged])],
    );
    Bench::new("toshiba-tpcl")
        .ask("1B 76", "")
        .ask(STATUS, "")
        .did(&[InputSwallowed]);
    Bench::new("toshiba-tpcl")
        .ask("1B 76", "")
        .send("00")
        .ask(STATUS, IDLE)
        .did(&[]);
}
