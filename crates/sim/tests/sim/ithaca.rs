use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

#[test]
fn worked_examples() {
    examples(
        "ithaca-90plus",
        &[
            ("", "05 04", "06 04"),
            ("paper-out", "05 04", "15 04"),
            ("cover-open", "05 08", "15 08"),
            ("", "05 14", "06 14 2C 40 47 41 4B"),
            ("power-cycled", "05 14", "06 14 2C 40 4F 41 4B"),
            ("cover-open", "05 14", "06 14 2C 40 45 61 4B"),
            ("paper-out,job", "05 14", "06 14 2C 54 43 61 4B"),
            ("waiting-for-form", "05 14", "06 14 2C 40 62 4C 4B"),
            ("", "05 0F", "06 0F 2A 43 40"),
            ("micr-error", "05 0F", "06 0F 2A 53 4F"),
            ("paper-out,xonxoff", "05 04", "13 15 04"),
            ("", "1B 71 2A", "01 2A"),
            ("", "05 16", ""),
        ],
    );
    examples(
        "ithaca-itherm280",
        &[
            ("", "05 14", "06 14 2F 40 47 41 59 8C 8C 08"),
            ("cutter-error", "05 16", "06 16 29 E0"),
        ],
    );
    examples(
        "ithaca-150",
        &[("", "05 08", ""), ("", "05 14", "06 14 2C 40 45 41 4B")],
    );
    examples("ithaca-80plus", &[("", "05 03", "")]);
    examples(
        "ithaca-90plus-epos",
        &[
            ("", "1D 49 01", "00"),
            ("paper-out", "10 04 04", "72"),
            ("", "05 04", ""),
        ],
    );
}

#[test]
fn id_has_a_length_with_no_offset() {
    let reply = Bench::new("ithaca-90plus").text("\x05\x15");
    assert!(reply.starts_with("\x06\x15\x70MFG:") && reply.ends_with("OPTS:$9103"));
    assert_eq!(reply.len(), 3 + 112);
}

#[test]
fn asking_clears_the_power_cycled_flag() {
    Bench::new("ithaca-90plus,power-cycled")
        .ask("05 0B", "06 0B")
        .ask("05 0B", "15 0B")
        .did(&[FlagCleared]);
}

#[test]
fn reset_is_acknowledged_first_and_takes_two_quiet_seconds() {
    let mut bench = Bench::new("ithaca-90plus");
    bench
        .ask("05 0A", "06 0A")
        .wait(1900)
        .can_print(false)
        .ask("05 14", "");
    bench
        .wait(100)
        .ask("05 14", "06 14 2C 40 4F 41 4B")
        .did(&[Reset, QuietPeriodBroken]);
    Bench::new("ithaca-90plus-epos")
        .ask("10 05 02", "")
        .did(&[Reset]);
    Bench::new("ithaca-150")
        .ask("05 0A", "06 0A")
        .can_print(true)
        .did(&[Reset]);
}

#[test]
fn reset_can_be_inhibited_or_refused() {
    examples(
        "ithaca-90plus",
        &[
            ("inhibit", "05 0A", "06 0A"),
            ("inhibit-silent", "05 0A", ""),
            ("refuse-reset", "05 0A", "15 0A"),
            ("hung", "05 0A", ""),
        ],
    );
}

#[test]
fn reset_waits_for_the_cover_and_for_printing() {
    let mut bench = Bench::new("ithaca-90plus,cover-open,job");
    bench
        .ask("05 0A", "06 0A")
        .wait(9000)
        .did(&[])
        .apply("cover-closed")
        .did(&[Printed, Reset]);
    Bench::new("ithaca-90plus,printing=1s")
        .send("05 0A")
        .wait(999)
        .did(&[])
        .wait(1)
        .did(&[Reset]);
}

#[test]
fn reset_discards_a_waiting_job_and_unclamps_a_form() {
    Bench::new("ithaca-90plus,waiting-for-form,job")
        .send("05 0A")
        .did(&[JobLost, Reset])
        .wait(2000)
        .can_print(true);
    let mut bench = Bench::new("ithaca-90plus,form-inserted");
    bench
        .ask("05 07", "06 07")
        .ask("05 0A", "06 0A")
        .wait(2000)
        .ask("05 07", "15 07");
}

#[test]
fn only_power_on_restores_the_emulation() {
    let mut bench = Bench::new("ithaca-90plus");
    bench
        .send("1B 79 03 10 05 02")
        .wait(2000)
        .ask("10 04 01", "16");
    bench.apply("power-cycle").wait(2000).ask("05 04", "06 04");
}

#[test]
fn parallel_answers_on_pe_until_it_is_restored() {
    let mut bench = Bench::new("ithaca-90plus,link=parallel,paper-low");
    for (sent, level) in [("05 08", false), ("05 03", true), ("05 04", false)] {
        let now = bench.send(sent).now;
        assert_eq!(bench.printer.lines(now).paper_end, level, "{sent}");
    }
    bench.ask("05 09", "06 09").ask("05 0A", "").did(&[Reset]);
}

#[test]
fn init_must_be_held_for_100_ms() {
    for (millis, effects) in [(99, &[][..]), (100, &[Reset])] {
        let mut bench = Bench::new("ithaca-90plus,link=parallel,mechanical-error");
        bench.printer.set_init(bench.now, true);
        bench.wait(millis);
        bench.printer.set_init(bench.now, false);
        bench.did(effects);
    }
}

#[test]
fn dynamic_response_pushes_the_matching_inquiry() {
    Bench::new("ithaca-80plus,auto-status")
        .apply("cover-open")
        .says("15 08")
        .apply("fix")
        .says("06 08");
}

#[test]
fn bytes_meant_for_other_printers() {
    hazards(
        "ithaca-90plus",
        &[
            ("10 04 04", &[]),
            ("10 04 01", &[InputSwallowed]),
            ("10 04 01 05 04", &[InputSwallowed]),
            ("1D 05", &[InputSwallowed]),
            ("1D 05 0A", &[Reset]),
            ("1B 76", &[Cut]),
            ("1B 57 53 0A 00", &[SettingChanged, Fed]),
            ("7E 48 53 05 0A", &[TextLeftInBuffer, Printed, Reset]),
        ],
    );
    hazards("ithaca-90plus-epos", &[("05 0A", &[Fed]), ("1B 76", &[])]);
}

#[test]
fn the_epics_show_a_jam_by_its_own_bit_alone() {
    for model in ["ithaca-epic3000", "ithaca-9000", "ithaca-epic630"] {
        examples(
            model,
            &[
                ("paper-jam", "05 14", "06 14 2F 40 47 45 59 8C 8C 08"),
                ("paper-jam", "05 16", "06 16 29 50"),
                ("paper-low", "05 03", ""),
            ],
        );
    }
    examples(
        "ithaca-epic880",
        &[
            ("paper-jam", "05 14", "06 14 2F 40 47 46 59 00 00 00"),
            ("form-inserted", "05 14", "06 14 2F 48 47 42 59 00 00 00"),
        ],
    );
}
