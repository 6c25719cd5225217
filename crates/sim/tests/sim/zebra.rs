use crate::bench::{Bench, hazards};
use posdiag_sim::Effect::*;

fn squeezed(spec: &str, request: &str) -> String {
    Bench::new(spec)
        .text(request)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn host_status_is_silent_in_a_fault_on_most_printers() {
    assert_eq!(Bench::new("zebra,paper-out").text("~HS"), "");
    assert_eq!(
        Bench::new("zebra,paper-out,ribbon-out,paused,hs-answers").text("~HS"),
        "\x02030,1,1,1225,000,0,0,0,000,0,0,0\x03\r\n\x02001,0,0,1,1,2,6,0,00000000,1,000\x03\r\n\x021234,0\x03\r\n"
    );
}

#[test]
fn worked_examples() {
    assert_eq!(
        squeezed("zebra,paper-out,cover-open,head-dirty", "~HQES"),
        "\x02 PRINTER STATUS ERRORS: 1 00000000 00000005 WARNINGS: 1 00000000 00000002 \x03"
    );
    assert!(
        squeezed("zebra,cutter-error,ribbon-out,paper-out", "~HQES")
            .contains("ERRORS: 1 00000000 0000000B")
    );
    assert!(squeezed("zebra", "~HQOD").contains("TOTAL NONRESETTABLE: 21744 cm"));
    assert!(squeezed("zebra", "~HQSN").contains("SERIAL NUMBER 41A06440023"));
    assert_eq!(
        squeezed("zebra,no-hq", "~HQES~HI"),
        "\x02ZT230-200dpi,V72.20.01Z,8,4096KB\x03"
    );
}

#[test]
fn actions() {
    hazards(
        "zebra,paused,job",
        &[
            ("7E 50 53", &[Resumed, Printed]),
            ("7E 4A 41 7E 50 53", &[JobLost, Initialised, Resumed]),
            ("7E 4A 52", &[JobLost, Reset]),
        ],
    );
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "zebra",
        &[
            ("10 04 01 1D 04 01 05 14 1B 57 53 0A 00", &[]),
            ("10 04 02", &[InputSwallowed]),
        ],
    );
}
