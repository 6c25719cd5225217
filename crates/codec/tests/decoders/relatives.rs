//! The relatives of the 7197 and the APOS, and the slip stations of all three makers.

use posdiag_codec::Basis;

use crate::talk::{ask, model};

const RECEIPT: [&str; 6] = [
    "ncr-7198",
    "ncr-7199",
    "axiohm-a794",
    "axiohm-a795",
    "axiohm-a798",
    "axiohm-a799",
];
const HYBRIDS: [&str; 5] = [
    "ncr-7167",
    "ncr-7168",
    "ncr-7169",
    "axiohm-a760",
    "axiohm-a776",
];
const OTHERS: [&str; 4] = ["ncr-7197", "axiohm-apos", "ncr-relative", "axiohm-relative"];

fn all() -> impl Iterator<Item = &'static str> {
    RECEIPT.into_iter().chain(HYBRIDS).chain(OTHERS)
}

#[test]
fn whatever_the_model_a_relatives_bits_are_read() {
    for id in all() {
        ask(id, "1D 04 02").replies(
            "XX",
            &[(0x12, ""), (0x56, "cover-open"), (0x72, "paper-out")],
        );
        ask(id, "1D 04 03").replies("XX", &[(0x16, "paper-jam"), (0x1A, "cutter-error")]);
        ask(id, "1D 04 04").replies(
            "XX",
            &[(0x12, ""), (0x1E, "paper-low"), (0x72, "paper-out")],
        );
    }
}

#[test]
fn slip_status() {
    let epson = [("escpos", "10 04 05"), ("escpos-slip", "10 04 05")];
    for (id, question) in all().map(|id| (id, "1D 04 05")).chain(epson) {
        let slip = ask(id, question);
        slip.reply("76", "")
            .means("receipt station selected, no slip is in");
        slip.reply("7A", "waiting-for-form")
            .says("slip station selected");
        // Some clones answer 12 to any question, so on ESC/POS it is no condition.
        let inserted = if id.starts_with("escpos") {
            ""
        } else {
            "form-inserted"
        };
        slip.reply("12", inserted)
            .says("slip station selected, a slip is in");
        slip.reply("52", inserted).says("partly in");
    }
    ask("ncr-7167", "1D 03 03 1D 04 05").reply("76", "");
}

#[test]
fn one_byte_status() {
    for id in RECEIPT {
        ask(id, "1D 05").replies(
            "XX",
            &[(0x90, ""), (0x93, "paper-low"), (0xDC, "cover-open")],
        );
    }
    for id in HYBRIDS {
        ask(id, "1D 05").replies(
            "XX",
            &[
                (0xB0, ""),
                (0x90, "form-inserted"),
                (0xF8, "unspecified-error"),
            ],
        );
        ask(id, "1D 05")
            .reply("B4", "cover-open")
            .summary("ribbon cover");
    }
}

#[test]
fn a_question_that_may_go_unanswered_is_told_from_the_one_behind_it() {
    let both = ask("ncr-7167", "1D 04 05 1D 05");
    let meanings =
        |received| Vec::from_iter(both.frames(received).into_iter().map(|frame| frame.meaning));
    assert_eq!(
        meanings("76 B0"),
        [
            "receipt station selected, no slip is in",
            "nothing to report"
        ]
    );
    assert_eq!(both.kinds("76 B0"), "reply reply");
    ask("axiohm-a799", "1D 04 05 1D 05").reply("90", "");

    // The second byte may answer either question, so it is not read as a wait for a slip.
    let frames = ask("escpos", "10 04 01 10 04 05 10 04 05 10 04 01").frames("1E 1E");
    assert_eq!(
        [&frames[0].meaning, &frames[1].meaning],
        ["offline", "raw value 1E"]
    );
}

#[test]
fn four_questions_in_one_write_are_answered_in_order() {
    let frames = ask("escpos-slip", "10 04 01 10 04 02 10 04 03 10 04 05").frames("1E 16 12 7A");
    let ids: Vec<_> = frames.iter().map(crate::talk::ids).collect();
    assert_eq!(ids, ["offline", "cover-open", "", "waiting-for-form"]);
}

#[test]
fn a_hybrids_buffered_status_has_other_bits() {
    for id in HYBRIDS {
        let rows = [
            (0x00, ""),
            (0x60, "form-inserted"),
            (0x80, "temperature-or-voltage"),
            (0x01, "paper-low"),
            (0x02, "cover-open"),
            (0x04, "paper-out"),
            (0x08, "cutter-error"),
        ];
        ask(id, "1B 76").replies("XX", &rows);
        let rows = [
            (0x60, ""),
            (0x63, "paper-low"),
            (0x6C, "paper-out"),
            (0x40, "form-inserted"),
            (0x20, "form-inserted"),
            (0x00, "form-inserted"),
        ];
        ask(id, "1D 72 01").replies("XX", &rows);
        ask(id, "1D 72 02").replies("XX", &[(0x03, ""), (0x00, "drawer-open")]);
    }
    for id in RECEIPT {
        ask(id, "1B 76").reply("60", "temperature-or-voltage");
        ask(id, "1D 72 01").replies("XX", &[(0x05, "paper-out"), (0x02, "cover-open")]);
    }
    for id in ["ncr-relative", "axiohm-relative"] {
        ask(id, "1B 76").replies("XX", &[(0x60, ""), (0x04, "paper-out")]);
        ask(id, "1D 72 01").replies(
            "XX",
            &[(0x63, ""), (0x6C, "paper-out"), (0x05, "paper-out")],
        );
    }
}

#[test]
fn identity_counters_and_updates() {
    for (id, byte) in [
        ("ncr-7167", "A1"),
        ("axiohm-a799", "25"),
        ("axiohm-a776", "2B"),
        ("ncr-7199", "B6"),
    ] {
        ask(id, "1D 49 01")
            .reply(byte, "")
            .means(&format!("model id {byte}"));
    }
    let fitted = ask("axiohm-a776", "1D 49 02");
    fitted
        .reply("0A", "")
        .means("type 0A, fitted: knife, cheque reader");
    fitted.reply("2A", "").says("cheque reader, cheque imager");
    ask("axiohm-a760", "1D 49 40 8F")
        .reply("8F 30 30 30 30 30 30 34 32 0D", "")
        .means("42");
    ask("axiohm-a799", "1F 0B 08")
        .reply("01 08 01 00 01", "")
        .means("DHCP is on");
    ask("ncr-7167", "")
        .pushed("90 A1 B1", "paper-out")
        .basis(Basis::Assumed);
    ask("ncr-7167", "").pushes("90 XX B1", &[(0xA2, "paper-low"), (0xA5, "form-inserted")]);
    ask("axiohm-a794", "").pushes("14 00 XX 00", &[(0x03, "paper-low"), (0x0C, "paper-out")]);
}

#[test]
fn only_a_models_own_manual_counts_as_a_manual() {
    for (id, question, reply, condition, basis) in [
        ("axiohm-a799", "1D 04 04", "1E", "paper-low", Basis::Manual),
        ("axiohm-a799", "1D 04 01", "1E", "offline", Basis::Assumed),
        ("axiohm-apos", "1D 04 04", "1E", "paper-low", Basis::Assumed),
        ("axiohm-a776", "1D 04 03", "16", "paper-jam", Basis::Manual),
        ("axiohm-a760", "1D 04 03", "16", "paper-jam", Basis::Assumed),
        ("ncr-7167", "1D 04 03", "16", "paper-jam", Basis::Assumed),
        (
            "ncr-7167",
            "1D 04 05",
            "7A",
            "waiting-for-form",
            Basis::Manual,
        ),
        (
            "axiohm-a760",
            "1D 04 05",
            "7A",
            "waiting-for-form",
            Basis::Manual,
        ),
        (
            "axiohm-a776",
            "1D 04 05",
            "7A",
            "waiting-for-form",
            Basis::Assumed,
        ),
    ] {
        ask(id, question).reply(reply, condition).basis(basis);
    }
    for id in [
        "ncr-7168",
        "ncr-7169",
        "ncr-7198",
        "ncr-7199",
        "axiohm-a795",
        "ncr-relative",
        "axiohm-relative",
    ] {
        let sources = model(id).conditions().into_iter().map(|found| found.source);
        let abilities = model(id)
            .support
            .iter()
            .flat_map(|one| one.sources)
            .copied();
        assert!(
            sources
                .chain(abilities)
                .all(|source| source.basis == Basis::Assumed),
            "{id}"
        );
    }
}

#[test]
fn a_bit_that_is_in_no_table_is_shown_raw() {
    ask("ithaca-90plus-epos", "10 04 03")
        .reply("52", "unknown-code")
        .summary("52 in status 3");
}
