use crate::bench::{Bench, examples, hazards};
use posdiag_sim::{Channel, Effect::*};

const ALL_STATUS: &str = "1D 04 01 1D 04 02 1D 04 03 1D 04 04";

#[test]
fn worked_examples() {
    examples(
        "axiohm-apos",
        &[
            ("", ALL_STATUS, "16 12 12 12"),
            ("drawer-open", "10 04 01", "12"),
            ("cover-open", ALL_STATUS, "1E 56 12 12"),
            ("paper-out", ALL_STATUS, "1E 72 12 72"),
            ("unrecoverable-error", "1D 04 03", "32"),
            ("head-hot", "1D 04 03", "52"),
            ("", "1D 04 06", ""),
            ("cutter-error", "1D 03 01 1D 04 03", "1A"),
            ("", "1B 76", "00"),
            ("cover-open,paper-out,lazy-busy", "1B 76", "06"),
            ("", "1F 56", "31 2E 30 37 31 2E 31 35"),
            ("", "1D 49 40 23", "23 31 32 33 34 35 36 37 38 39 30 0D"),
            ("", "1D 49 40 83", "83 30 30 30 31 30 30 30 30 0D"),
            ("", "1D 49 40 C3", ""),
            ("", "1F 0A 84", "84 32 34 2E 30 30 00"),
            ("", "1D 49 42", "5F 41 58 49 4F 48 4D 00"),
        ],
    );
}

#[test]
fn every_fault_needs_a_recovery_command() {
    for fault in [
        "paper-out",
        "cover-open",
        "paper-jam",
        "cutter-error",
        "cutter-jammed",
        "head-hot",
    ] {
        let mut bench = Bench::new(&format!("axiohm-apos,{fault},job,fix@3s"));
        bench
            .send("1D 03 02")
            .did(&[])
            .wait(3000)
            .can_print(false)
            .ask(ALL_STATUS, "1E 52 12 12");
        bench
            .send("10 05 01")
            .can_print(true)
            .did(&[ErrorCleared, Printed]);
    }
}

#[test]
fn paper_needs_the_cover_opened_but_a_hot_head_only_time() {
    let mut bench = Bench::new("axiohm-apos,paper-out,job");
    bench
        .apply("no-paper-out")
        .send("1D 03 02")
        .can_print(false);
    bench
        .apply("cover-open")
        .apply("cover-closed")
        .send("1D 03 02")
        .did(&[JobLost, ErrorCleared]);
    Bench::new("axiohm-apos,head-hot")
        .apply("no-head-hot")
        .send("1D 03 01")
        .can_print(true);
}

#[test]
fn usb_takes_real_time_commands_on_the_interrupt_endpoint_only() {
    let mut bench = Bench::new("axiohm-apos,link=usb");
    assert_eq!(bench.printer.usb_ids(), Some((0x05D9, 0xA000)));
    bench
        .ask("1D 04 01", "")
        .ask("1B 76", "00")
        .send_on(Channel::UsbInterrupt, "1D 04 01")
        .says("16");
}

#[test]
fn unsolicited_status_sends_no_first_message() {
    Bench::new("axiohm-apos,lazy-busy")
        .ask("1D 61 01", "")
        .apply("cover-open")
        .says("34 40 00 00");
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "axiohm-apos",
        &[
            ("05 14", &[InputSwallowed]),
            ("05 15 1D", &[Fed]),
            ("05 0A", &[Fed]),
            ("1B 57 53 0A 00", &[InputSwallowed]),
            ("7E 48 53", &[TextLeftInBuffer]),
            ("10 14 08", &[Initialised, Fed]),
            ("1D 61 00", &[SettingChanged]),
        ],
    );
}
