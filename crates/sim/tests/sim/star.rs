use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

#[test]
fn worked_examples() {
    examples(
        "star",
        &[
            ("cover-open", "1B 06 01", "23 06 28 00 00 00 00 00 00"),
            ("paper-out", "1B 06 01", "23 06 08 00 00 0C 00 00 00"),
            ("cutter-error", "1B 06 01", "23 06 08 08 00 00 00 00 00"),
            ("paper-low", "05 04", "20 14"),
            ("", "10 04 04", "10"),
            ("", "10 04 01", ""),
            (
                "link=network",
                "04",
                "23 86 00 00 00 00 00 04 00 00 08 30 32 3A 42 00 01 10 3B",
            ),
        ],
    );
    assert_eq!(
        Bench::new("star").text("\x1b#*\n\0"),
        "\x1b#*,HSP7000 Ver. 1.0\n\0"
    );
}

#[test]
fn a_frame_is_pushed_on_connecting_over_the_network() {
    let mut bench = Bench::new("star,link=network,cover-open");
    bench.printer.connect(bench.now);
    bench.says("23 86 28 00 00 00 00 04 00 00 00");
}

#[test]
fn only_a_reset_clears_a_cutter_error() {
    let mut bench = Bench::new("star,cutter-error,job");
    bench
        .send("18")
        .can_print(false)
        .send("1B 06 18")
        .wait(1500)
        .can_print(true)
        .did(&[JobLost, Initialised, Reset]);
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "star",
        &[
            ("05 14", &[SettingChanged]),
            ("07", &[DrawerOpened]),
            ("1B 57 53 0A 00", &[Fed]),
            ("7E 48 53 1B 40", &[TextLeftInBuffer, Printed, Initialised]),
            ("1B 23 40 0A 00", &[SettingChanged]),
            ("1B 3F 0A 00", &[Reset, Printed]),
        ],
    );
}
