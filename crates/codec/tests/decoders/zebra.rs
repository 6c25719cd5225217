use posdiag_codec::{FrameKind, Severity};

use crate::talk::{Talk, ask, ids};

const FIRST: &str = "030,0,0,1225,000,0,0,0,000,0,0,0";
const SECOND: &str = "001,0,0,0,1,2,6,0,00000000,1,000";

fn sent(question: &str) -> Talk {
    ask("zebra", &format!("'{question}'"))
}

fn string(text: &str) -> String {
    format!("02 '{text}' 03 0D 0A ")
}

/// The string with one field, counted from 1, replaced.
fn with(text: &str, field: usize, value: &str) -> String {
    let mut fields: Vec<_> = text.split(',').collect();
    fields[field - 1] = value;
    string(&fields.join(","))
}

fn flags(errors: &str, warnings: &str) -> String {
    string(&format!(
        "\r\n  PRINTER STATUS  \r\n   ERRORS:   {errors}\r\n   WARNINGS: {warnings}\r\n"
    ))
}

const NONE: &str = "0 00000000 00000000";

#[test]
fn a_real_reply_shows_its_faults_and_not_its_password() {
    let strings = [
        "030,1,1,1225,000,0,0,0,000,0,0,0",
        "001,0,0,1,1,2,6,0,00000000,1,000",
        "1234,0",
    ];
    let mut frames = sent("~HS").frames(&strings.map(string).concat());
    frames.retain(|frame| frame.kind != FrameKind::Filler);
    assert!(frames.iter().all(|frame| frame.kind == FrameKind::Reply));
    let found: Vec<_> = frames.iter().map(ids).collect();
    assert_eq!(found, ["paper-out paused", "ribbon-out", ""]);
    assert_eq!(frames[2].bytes, b"\x02****,0\x03");
    assert_eq!(frames[2].meaning, "password, hidden");
}

#[test]
fn each_host_status_flag() {
    let status = sent("~HS");
    status.reply(&string(FIRST), "");
    status.reply(&string(SECOND), "").means("nothing to report");
    for (field, condition) in [
        (2, "paper-out"),
        (3, "paused"),
        (6, "printing"),
        (7, "diagnostic-mode"),
        (10, "memory-error"),
        (11, "ambient-temperature"),
        (12, "head-hot"),
    ] {
        status.reply(&with(FIRST, field, "1"), condition);
    }
    for (field, condition) in [
        (2, ""),
        (3, "cover-open"),
        (4, "ribbon-out"),
        (6, ""),
        (7, ""),
        (8, "label-waiting"),
    ] {
        status.reply(&with(SECOND, field, "1"), condition);
    }
    status.reply(&with(SECOND, 6, "K"), "");
    status
        .reply(&string("001,0,0,1,1,2,6,0,00000100,1,000"), "ribbon-out")
        .says("100 labels left");
}

#[test]
fn narrow_fields_are_read_and_shown_as_text() {
    sent("~HS")
        .reply(&string("030,1,0,0832,0,0,0,0,000,0,0,0"), "paper-out")
        .says("\"030,1,0,0832,0,0,0,0,000,0,0,0\"");
    sent("~HS")
        .reply(&with(FIRST, 5, "009"), "")
        .means("9 formats waiting");
}

#[test]
fn each_error_flag() {
    for (mask, condition) in [
        (0x1, "paper-out"),
        (0x2, "ribbon-out"),
        (0x4, "cover-open"),
        (0x8, "cutter-error"),
        (0x10, "head-hot"),
        (0x20, "motor-hot"),
        (0x40, "head-failure"),
        (0x80, "head-failure"),
        (0x100, "unrecoverable-error"),
        (0x200, "head-failure"),
        (0x400, "unknown-code"),
        (0x800, "unknown-code"),
        (0x1000, "paper-jam"),
        (0x2000, "mechanical-error"),
        (0x4000, "paper-jam"),
        (0x8000, "paper-jam"),
        (0x1_0000, "paused"),
        (0x2_0000, "paper-jam"),
        (0x4_0000, "black-mark-error"),
        (0x8_0000, "black-mark-error"),
        (0x10_0000, "unknown-code"),
    ] {
        sent("~HQES")
            .reply(&flags(&format!("1 00000000 {mask:08X}"), NONE), condition)
            .severity(Severity::Fault);
    }
    sent("~HQES")
        .reply(&flags("1 00000001 00000000", NONE), "unknown-code")
        .summary("100000000");
}

#[test]
fn each_warning_flag() {
    let warning = |mask: u32| flags(NONE, &format!("1 00000000 {mask:08X}"));
    for (mask, condition, words) in [
        (0x1, "maintenance-due", "calibrating"),
        (0x2, "maintenance-due", "cleaning"),
        (0x4, "maintenance-due", "worn"),
        (0x8, "paper-low", "nearly"),
        (0x2000, "unknown-code", "00002000"),
    ] {
        sent("~HQES")
            .reply(&warning(mask), condition)
            .summary(words)
            .severity(Severity::Warning);
    }
    // A kiosk printer's paper position.
    sent("~HQES").reply(&warning(0xFF0), "");
}

#[test]
fn flag_examples() {
    let query = sent("~HQES");
    query.reply(&flags(NONE, NONE), "");
    query.reply(
        &flags("1 00000000 00000005", "1 00000000 00000002"),
        "cover-open paper-out maintenance-due",
    );
    query.reply(
        &flags("1 00000000 0000000B", NONE),
        "cutter-error paper-out ribbon-out",
    );
}

#[test]
fn text_replies() {
    let identity = "ZT230-200dpi,V72.20.01Z,8,4096KB";
    sent("~HI").reply(&string(identity), "").says(identity);
    sent("~HI")
        .reply(&format!("'{identity}' 0D 0A"), "")
        .says(identity);
    let meters = string("\r\n PRINT METERS\r\n  TOTAL NONRESETTABLE:   21744 cm\r\n");
    sent("~HQOD")
        .reply(&meters, "")
        .says("TOTAL NONRESETTABLE: 21744 cm");
    let serial = string("\r\n SERIAL NUMBER\r\n  41A06440023\r\n");
    sent("~HQSN").reply(&serial, "").says("41A06440023");
    sent("~HQSN").rejects(&[&meters]);
    sent("~HQOD").rejects(&[&serial]);
    sent("~HI").rejects(&[
        &string("ZT230,V72,x,4096KB"),
        &string("ZT230,V72,8,4096"),
        "'HTTP/1.1 400' 0D 0A",
    ]);
    sent("~HS").stray(&string(identity));
    sent("~HS").rejects(&[&format!("'{identity}' 0D 0A")]);
}

#[test]
fn a_reply_to_another_query_is_stray() {
    sent("~HS").stray(&flags(NONE, NONE));
    sent("~HQES").stray(&string(FIRST));
}

#[test]
fn malformed_replies_are_junk() {
    sent("~HS").rejects(&[
        &with(FIRST, 2, ""),
        &with(FIRST, 2, "2"),
        &with(FIRST, 2, "00"),
        &with(FIRST, 1, ""),
        &with(FIRST, 4, "12x5"),
        &with(FIRST, 12, "0,0"),
        &with(SECOND, 3, "x"),
        &with(SECOND, 6, "22"),
        &string(&FIRST[4..]),
        &format!("02 '{FIRST}'"),
        "'~HS'",
    ]);
    for errors in [
        "0 00000000 00000001",
        "1 00000000 00000000",
        "1 00000000 0000001",
        "1 00000000 +0000001",
        "1 00000001",
        "",
    ] {
        sent("~HQES").rejects(&[&flags(errors, NONE), &flags(NONE, errors)]);
    }
    assert_eq!(
        sent("~HS").kinds(&format!("02 '0' 02 '{FIRST}' 03")),
        "junk junk reply"
    );
}
