//! The relatives of the 7197 and the APOS, slip stations, and printers that drop questions.

use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

#[test]
fn a_receipt_model_answers_as_its_guide_says() {
    for model in ["axiohm-a794", "axiohm-a795", "axiohm-a798", "axiohm-a799"] {
        examples(
            model,
            &[
                ("", "1D 05", "90"),
                ("paper-low", "1D 05", "93"),
                ("cover-open", "1D 05", "DC"),
                ("", "1D 04 04", "12"),
                ("paper-low", "1D 04 04", "1E"),
                ("paper-out", "1D 04 04", "72"),
                ("", "1D 04 05 1D 05", "90"),
                ("", "1D 04 06 1D 05", "90"),
                ("", "1D 72 05", ""),
            ],
        );
    }
    examples("axiohm-a799", &[("", "1D 49 01", "25")]);
    examples("ncr-7199", &[("", "1D 04 05 1D 04 06 1D 05", "12 90")]);
}

#[test]
fn a_hybrid_answers_as_its_manual_says() {
    for model in [
        "ncr-7167",
        "ncr-7168",
        "ncr-7169",
        "axiohm-a760",
        "axiohm-a776",
    ] {
        examples(
            model,
            &[
                ("", "1D 05", "B0"),
                ("form-inserted", "1D 05", "90"),
                ("cutter-error", "1D 05 1D 04 03", "F8 1A"),
                ("paper-jam", "1D 04 01 1D 04 02 1D 04 03", "1E 52 16"),
                ("", "1D 04 05 1D 05", "76 B0"),
                ("", "1D 04 06 1D 05", "B0"),
                ("waiting-for-form", "1D 04 01 1D 04 05", "16 7A"),
                ("form-inserted", "1D 04 05", "12"),
                ("", "1B 76 1D 72 01", "00 60"),
                ("form-inserted", "1B 76", "60"),
                ("paper-low", "1D 72 01", "63"),
                ("lazy-busy,paper-out", "1D 72 01", "6C"),
                ("", "1D 49 02", "0A"),
                ("", "1D 49 40 8F", "8F 30 30 30 30 30 30 34 32 0D"),
            ],
        );
        hazards(
            model,
            &[
                ("1B 77 01", &[ChequeRead]),
                ("1F 0A 84", &[Fed]),
                ("1F 7A 01", &[SettingChanged]),
            ],
        );
    }
    examples("ncr-7167", &[("", "1D 49 01", "A1")]);
    examples("axiohm-a776", &[("", "1D 49 01", "2B")]);
    Bench::new("ncr-7167,auto-status")
        .apply("paper-out")
        .says("90 A1 B1");
}

#[test]
fn only_the_third_recovery_ends_a_wait_for_a_slip() {
    for (model, prefix) in [
        ("ncr-7167", "1D 03"),
        ("axiohm-a776", "10 05"),
        ("escpos-slip", "10 05"),
    ] {
        Bench::new(&format!("{model},waiting-for-form,job"))
            .ask(&format!("{prefix} 01 {prefix} 02 10 04 05"), "7A")
            .did(&[])
            .ask(&format!("{prefix} 03 10 04 05"), "76")
            .did(&[JobLost, ErrorCleared]);
    }
}

#[test]
fn a_relative_resumes_by_itself() {
    Bench::new("axiohm-a799,paper-out,job")
        .apply("fix")
        .can_print(true)
        .did(&[Printed]);
}

#[test]
fn some_printers_drop_or_delay_answers() {
    let four = "10 04 01 10 04 02 10 04 03 10 04 04";
    examples(
        "escpos",
        &[
            ("", four, "16 12 12 12"),
            ("one-at-a-time", four, "16"),
            ("ignores-first", four, "12 12 12"),
            ("lacks=1", four, "12 12 12"),
        ],
    );
    examples(
        "escpos-slip",
        &[(
            "slip-only,form-inserted",
            &format!("{four} 10 04 05"),
            "16 12 12 12",
        )],
    );
    Bench::new("escpos,slow-answers")
        .ask(four, "")
        .wait(80)
        .says("16 12")
        .wait(80)
        .says("12 12");
    examples(
        "axiohm-apos",
        &[(
            "causeless,paper-out,fix",
            "1D 04 01 1D 04 02 1D 05",
            "1E 12 98",
        )],
    );
}
