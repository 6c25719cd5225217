use posdiag_codec::{Basis, FrameKind, Severity};

use crate::talk::{Talk, ask, bytes};

fn sent(question: &str) -> Talk {
    ask("escpos", question)
}

#[test]
fn each_real_time_bit() {
    sent("10 04 01").replies(
        "XX",
        &[(0x12, ""), (0x16, ""), (0x1A, "offline"), (0x1E, "offline")],
    );
    sent("10 04 02").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "cover-open"),
            (0x1A, "feed-button"),
            (0x32, "paper-out"),
            (0x52, "unspecified-error"),
        ],
    );
    sent("10 04 03").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "mechanical-error"),
            (0x1A, "cutter-error"),
            (0x32, "unrecoverable-error"),
            (0x52, "head-hot"),
        ],
    );
    // Bit 6 alone is a Citizen's presenter.
    sent("10 04 04").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "paper-low"),
            (0x1A, "paper-low"),
            (0x1E, "paper-low"),
            (0x32, "paper-out"),
            (0x52, ""),
            (0x7E, "paper-out paper-low"),
        ],
    );
}

#[test]
fn bits_that_some_models_leave_undefined_count_only_off_line() {
    let printer = sent("10 04 01");
    printer.replies(
        "XX",
        &[(0x32, ""), (0x52, ""), (0x5A, "offline feed-button")],
    );
    printer
        .reply("3A", "offline")
        .summary("waiting")
        .basis(Basis::Assumed);
}

#[test]
fn paper_out_needs_no_near_end_bits() {
    sent("10 04 04")
        .reply("72", "paper-out")
        .severity(Severity::Fault)
        .basis(Basis::Manual);
    sent("10 04 04")
        .reply("1E", "paper-low")
        .severity(Severity::Warning);
}

#[test]
fn a_reply_is_read_by_its_question() {
    sent("1B 40 1B 3D 01 10 04 01")
        .reply("16", "")
        .means("nothing to report");
    sent("10 04 02")
        .reply("16", "cover-open")
        .means("cover-open");
    sent("").stray("16");
}

#[test]
fn a_cause_comes_first_and_replaces_its_symptom() {
    sent("10 04 02").reply("76", "cover-open paper-out");
    sent("10 04 01")
        .reply("1E", "offline")
        .severity(Severity::Fault);
}

#[test]
fn each_automatic_status_bit() {
    let idle = sent("");
    idle.pushed("14 00 00 0F", "")
        .means("sent unasked: nothing to report");
    idle.pushes(
        "XX 00 00 00",
        &[
            (0x10, ""),
            (0x18, "offline"),
            (0x30, "cover-open"),
            (0x50, "feed-button"),
        ],
    );
    idle.pushes(
        "10 XX 00 00",
        &[
            (0x04, "mechanical-error"),
            (0x08, "cutter-error"),
            (0x20, "unrecoverable-error"),
            (0x40, "head-hot"),
        ],
    );
    idle.pushes(
        "10 00 XX 00",
        &[
            (0x01, "paper-low"),
            (0x02, "paper-low"),
            (0x04, "paper-out"),
            (0x08, "paper-out"),
            (0x60, ""),
        ],
    );
    idle.pushed("10 00 00 6F", "");
    sent("1D 61 0F").pushed("14 00 00 0F", "");
}

#[test]
fn flow_control_and_automatic_status_do_not_hide_the_reply() {
    sent("")
        .pushed("38 00 13 0C 00", "cover-open paper-out")
        .holds("38 00 0C 00");
    let frames = sent("10 04 04").frames("11 14 00 13 00 0F 72");
    let meanings: Vec<_> = frames.iter().map(|frame| &frame.meaning).collect();
    assert_eq!(
        meanings,
        [
            "XON",
            "XOFF",
            "sent unasked: nothing to report",
            "paper-out"
        ]
    );
}

#[test]
fn buffered_replies() {
    sent("1D 72 01").replies(
        "XX",
        &[
            (0x00, ""),
            (0x01, "paper-low"),
            (0x02, "paper-low"),
            (0x04, "paper-out"),
            (0x08, "paper-out"),
        ],
    );
    sent("1D 72 31").reply("0C", "paper-out");
    sent("1D 72 02").reply("01", "");
    sent("1D 49 01").reply("20", "").says("model id 20");
    sent("1D 49 02").reply("02", "").says("raw value 02");
    sent("1D 49 42")
        .reply("5F 45 50 53 4F 4E 00", "")
        .means("\"EPSON\"");
    sent("1D 49 41")
        .reply("5F '7.03 ESC/POS' 00", "")
        .says("7.03 ESC/POS");
    sent("1D 49 44").reply("5F 00", "");
    sent("1D 67 32 00 B2 00")
        .reply("5F 31 32 30 00", "")
        .means("120");
}

#[test]
fn statuses_without_a_table_are_shown_raw() {
    for question in ["10 04 07 01", "10 04 08 01", "10 04 12 02"] {
        sent(question).reply("76", "").says("raw value 76");
    }
}

#[test]
fn command_replies_and_notices() {
    let (clear, enter) = (
        sent("10 14 08 01 03 14 01 06 02 08"),
        sent("1D 28 45 03 00 01 49 4E"),
    );
    clear.reply("37 25 00", "").says("buffers cleared");
    clear.stray("37 20 00");
    enter.reply("37 20 00", "").says("user setting mode");
    enter.stray("37 25 00");
    sent("").pushed("3B 31 00", "").says("switched on");
    sent("").pushed("3B 30 00", "").says("switching off");
    sent("").pushed("35 40 40 00", "");
}

#[test]
fn text_in_a_block_is_never_a_status() {
    sent("10 04 01").stray("5F '2026' 00");
    sent("10 04 01").stray("3D '0r' 00");
}

#[test]
fn a_block_holds_eighty_bytes() {
    let block = |length| format!("5F '{}' 00", "A".repeat(length));
    sent("1D 49 43").reply(&block(80), "");
    sent("1D 49 43").rejects(&[&block(82), "5F 'TM-T'"]);
    sent("").stray(&block(80));
    sent("").rejects(&[&block(81)]);
}

#[test]
fn only_a_byte_with_the_fixed_bits_answers() {
    let valid = bytes("12 16 1A 1E 32 36 3A 3E 52 56 5A 5E 72 76 7A 7E");
    for byte in 0..=u8::MAX {
        let kinds = sent("10 04 01").kinds(&format!("{byte:02X}"));
        assert_eq!(kinds == "reply", valid.contains(&byte), "{byte:02X}");
    }
    sent("10 04 01").stray("00");
    sent("1D 72 01").stray("12");
    sent("10 04 01").rejects(&[
        "92",
        "17",
        "FF",
        "90",
        "14 00 00",
        "14 80 00 00",
        "14 00 00 80",
    ]);
}

#[test]
fn a_question_is_answered_once() {
    assert_eq!(sent("10 04 01").kinds("12 12"), "reply stray");
    assert_eq!(sent("10 04 01").kinds("14 00 12"), "junk stray reply");
}

#[test]
fn a_frame_that_began_before_the_question_does_not_answer_it() {
    let mut decoder = sent("").decoder();
    assert!(decoder.feed(b"_OLD").is_empty());
    decoder.sent(&bytes("1D 49 42"));
    let frames = decoder.feed(b"\0_EPSON\0");
    let kinds: Vec<_> = frames.iter().map(|frame| frame.kind).collect();
    assert_eq!(kinds, [FrameKind::Stray, FrameKind::Reply]);
    assert_eq!(decoder.flush(), None);
}
