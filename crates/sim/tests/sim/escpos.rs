use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

const ALL_STATUS: &str = "10 04 01 10 04 02 10 04 03 10 04 04";
const CLEAR_BUFFERS: &str = "10 14 08 01 03 14 01 06 02 08";
const ENTER_SETUP: &str = "1D 28 45 03 00 01 49 4E";
const LEAVE_SETUP: &str = "1D 28 45 04 00 02 4F 55 54";

#[test]
fn worked_examples() {
    examples(
        "escpos",
        &[
            ("", ALL_STATUS, "16 12 12 12"),
            ("paper-out,drawer-open", ALL_STATUS, "1A 32 12 72"),
            ("cover-open", ALL_STATUS, "1E 16 12 12"),
            ("offline", ALL_STATUS, "1E 12 12 12"),
            ("cutter-error", ALL_STATUS, "1E 52 1A 12"),
            ("paper-low", "10 04 04", "1E"),
            ("cover-open,silent-when-open", ALL_STATUS, ""),
            ("", "1D 49 42", "5F 45 50 53 4F 4E 00"),
            ("name=A\\x1b", "1D 49 43", "5F 41 1B 00"),
            ("", "1D 67 32 00 B2 00", "5F 31 32 30 00"),
            ("", CLEAR_BUFFERS, "37 25 00"),
            ("clone", CLEAR_BUFFERS, ""),
        ],
    );
}

#[test]
fn recovery_needs_a_recoverable_error() {
    Bench::new("escpos,cutter-error,job")
        .send("10 05 01")
        .did(&[ErrorCleared, Printed]);
    Bench::new("escpos,cutter-error,job")
        .send("10 05 02")
        .did(&[JobLost, ErrorCleared]);
    Bench::new("escpos,paper-out,job")
        .send("10 05 02")
        .did(&[])
        .send(CLEAR_BUFFERS)
        .did(&[JobLost]);
}

#[test]
fn a_software_reset_goes_through_user_setting_mode() {
    let mut bench = Bench::new("escpos");
    bench
        .send(LEAVE_SETUP)
        .did(&[])
        .ask(ENTER_SETUP, "37 20 00")
        .can_print(false)
        .ask("1D 72 01", "");
    bench
        .send(LEAVE_SETUP)
        .did(&[Reset])
        .wait(1500)
        .can_print(true);
    Bench::new("escpos,paper-out")
        .ask(ENTER_SETUP, "")
        .apply("fix")
        .says("37 20 00")
        .can_print(false);
}

#[test]
fn a_deselected_printer_answers_only_real_time_commands() {
    Bench::new("escpos,deselected")
        .ask("10 04 01 1B 40 1D 49 02", "16")
        .did(&[])
        .ask("1B 3D 01 1D 49 02", "02");
}

#[test]
fn automatic_status_lasts_until_initialised() {
    let mut bench = Bench::new("escpos,clone");
    bench
        .ask("1D 61 FF", "14 00 00 0F")
        .apply("paper-low")
        .says("14 00 03 0F");
    bench.send("1B 40").apply("fix").says("");
}

#[test]
fn a_lagging_printer_answers_the_previous_request() {
    Bench::new("escpos,lagging")
        .ask("10 04 01", "")
        .ask("10 04 02", "16")
        .ask("10 04 01", "12");
}

#[test]
fn a_clone_claims_to_be_an_epson() {
    let reply = Bench::new("escpos,clone").text("\x1dIA\x1dIB\x1dIC");
    assert_eq!(reply, "_7.03 ESC/POS\0_EPSON\0_TM-T88III\0");
    hazards(
        "escpos,clone",
        &[
            (ENTER_SETUP, &[TextLeftInBuffer]),
            ("1D 67 32 00 14 00", &[TextLeftInBuffer]),
        ],
    );
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "escpos",
        &[
            ("1D 04 01 05 14 1B 06 01", &[]),
            ("7E 48 53 0A", &[TextLeftInBuffer, Printed, Fed]),
            ("10 14 01 00 01", &[DrawerOpened]),
            ("1D 67 30 00 32 00", &[CounterCleared]),
        ],
    );
    Bench::new("escpos")
        .send("1B 57 53 0A 00")
        .ask("10 04 01", "16")
        .did(&[InputSwallowed]);
}
