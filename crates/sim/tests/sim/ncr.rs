use crate::bench::{Bench, examples, hazards, hex};
use posdiag_sim::{Channel, Effect::*};

#[test]
fn worked_examples() {
    examples(
        "ncr-7197",
        &[
            (
                "",
                "1D 04 01 1D 04 02 1D 04 03 1D 04 04 1D 04 06",
                "16 12 12 12 12",
            ),
            ("cutter-error", "1D 04 02 1D 04 03", "52 1A"),
            ("paper-low", "10 04 04", "1E"),
            ("", "1D 05", "90"),
            ("cover-open", "1D 05", "DC"),
            ("paper-out,xonxoff", "1D 04 01", "13 1E"),
            ("", "1D 49 01", "A2"),
            ("", "1D 49 42", ""),
            ("", "1F 56", "31 2E 32 33 34 2E 35 36"),
            ("", "1D 49 40 C3", "C3 30 30 32 0D"),
            ("", "1D 61 00", "1A 9F 1F"),
            ("head-failure", "1D 72 05", "01"),
        ],
    );
}

#[test]
fn recovery_fixes_only_a_knife_that_is_free() {
    Bench::new("ncr-7197,cutter-error,job")
        .send("1D 03 01")
        .did(&[ErrorCleared, Printed]);
    Bench::new("ncr-7197,cutter-error,job")
        .send("10 05 02")
        .did(&[JobLost, ErrorCleared]);
    Bench::new("ncr-7197,printing").send("1D 03 02").did(&[]);
    Bench::new("ncr-7197,paper-out")
        .send("1D 03 01")
        .can_print(false)
        .apply("fix")
        .can_print(true);
    let mut bench = Bench::new("ncr-7197,cutter-jammed");
    bench
        .send("1D 03 01")
        .apply("fix")
        .can_print(false)
        .send("1D 03 01")
        .can_print(true);
}

#[test]
fn a_buffered_query_is_answered_when_the_fault_clears() {
    let mut bench = Bench::new("ncr-7197,paper-out,xonxoff");
    assert_eq!(bench.ask("1D 49 01", "13").printer.queued_queries(), 1);
    assert_eq!(bench.apply("fix").says("A2 11").printer.queued_queries(), 0);
}

#[test]
fn lazy_busy_starts_with_the_first_print() {
    Bench::new("ncr-7197,paper-out,lazy-busy")
        .can_print(false)
        .ask("1D 04 01", "16")
        .ask("0A 1D 04 01", "1E");
}

#[test]
fn a_lone_dle_is_clear_printer_after_100_ms() {
    Bench::new("ncr-7197")
        .send("10")
        .wait(99)
        .ask("04 01", "16")
        .did(&[]);
    Bench::new("ncr-7197")
        .send("10")
        .wait(100)
        .ask("04 01", "")
        .did(&[Initialised]);
}

#[test]
fn clear_printer_waits_behind_a_fault_or_a_job() {
    for model in ["ncr-7197", "axiohm-apos"] {
        Bench::new(&format!("{model},cutter-error"))
            .send("10 00")
            .did(&[])
            .apply("fix")
            .send("1D 03 01")
            .did(&[ErrorCleared, Initialised]);
        Bench::new(&format!("{model},printing=5s"))
            .send("10 00")
            .wait(4999)
            .did(&[])
            .wait(1)
            .did(&[Initialised]);
    }
}

#[test]
fn polls_fill_a_stalled_buffer_and_strand_a_dle() {
    let mut bench = Bench::new("ncr-7197,paper-out");
    for _ in 0..85 {
        bench.ask("10 04 01", "1E");
    }
    assert_eq!(bench.did(&[]).printer.bytes_while_stalled(), 255);
    bench
        .send("10 04 01")
        .apply("fix")
        .did(&[BufferOverrun, Initialised]);
    assert_eq!(
        bench
            .apply("paper-out")
            .send("1D 05")
            .printer
            .bytes_while_stalled(),
        258
    );
}

#[test]
fn the_codes_below_a_read_wipe_or_write_it() {
    let mut bench = Bench::new("ncr-7197");
    bench.ask("1D 49 40 C2 1D 49 40 C3", "C3 30 30 30 0D");
    bench
        .ask("1D 49 40 C1 31 32 33 1D 49 40 C3", "C3 31 32 33 0D")
        .did(&[CounterCleared, SettingChanged, Printed]);
}

#[test]
fn reboot_is_buffered() {
    Bench::new("ncr-7197")
        .send("1D FF")
        .ask("1D 05", "")
        .wait(1500)
        .ask("1D 05", "90")
        .did(&[Reset]);
    Bench::new("ncr-7197,paper-out").send("1D FF").did(&[]);
    Bench::new("ncr-7197,ignore-reboot").send("1D FF").did(&[]);
}

#[test]
fn the_rtc_setting_picks_the_port() {
    for (port, tcp, udp) in [
        ("tcp", "16", ""),
        ("udp", "", "00 00 00 07 16"),
        ("both", "16", "00 00 00 07 16"),
    ] {
        let mut bench = Bench::new(&format!("ncr-7197,link=network,rtc={port}"));
        bench
            .ask("1D 04 01", tcp)
            .ask("1D 49 01", "A2")
            .send_on(Channel::Datagram, "00 00 00 07 1D 04 01");
        assert_eq!(
            hex(&bench.printer.take_output(bench.now, Channel::Datagram)),
            udp
        );
    }
    Bench::new("ncr-7197,cutter-error")
        .send_on(Channel::Datagram, "00 00 00 08 1D 03 01")
        .can_print(true);
}

#[test]
fn non_ion_usb_takes_control_requests() {
    let Bench {
        mut printer, now, ..
    } = Bench::new("ncr-7197,link=usb,cutter-error");
    assert_eq!(printer.vendor_request(now, 0x14, 0x0103), Some(vec![0x1A]));
    assert_eq!(printer.vendor_request(now, 0x15, 0x0201), Some(vec![]));
    assert_eq!(printer.vendor_request(now, 0x05, 0x0500), Some(vec![0x90]));
    assert_eq!(printer.vendor_request(now, 0x14, 0x0301), None);
    printer.apply(now, "usb-stall").unwrap();
    assert_eq!(printer.vendor_request(now, 0x14, 0x0103), None);
}

#[test]
fn unsolicited_updates_name_what_changed() {
    Bench::new("ncr-7197,auto-status")
        .apply("cutter-error")
        .says("91 A3 B1")
        .ask("1D 03 01", "91 A3 B0");
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "ncr-7197",
        &[
            ("05 04", &[]),
            ("10 19 01", &[Initialised, Cut]),
            ("11", &[InputSwallowed]),
        ],
    );
}
