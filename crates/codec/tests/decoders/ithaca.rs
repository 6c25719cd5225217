use posdiag_codec::{Basis, Severity};

use crate::talk::{Talk, ask, model};

fn sent(question: &str) -> Talk {
    ask("ithaca-90plus", question)
}

#[test]
fn yes_or_no_inquiries() {
    for (id, ack, nak) in [
        ("01", "drawer 1 closed", "drawer-open"),
        ("02", "drawer 2 closed", "drawer-open"),
        ("03", "not low", "paper-low"),
        ("04", "paper present", "paper-out"),
        ("05", "slip sensor", "form-inserted"),
        ("06", "position sensor", "form-inserted"),
        ("08", "cover closed", "cover-open"),
        ("0E", "no mechanical error", "mechanical-error"),
    ] {
        let inquiry = sent(&format!("05 {id}"));
        inquiry.reply(&format!("06 {id}"), "").says(ack);
        inquiry.reply(&format!("15 {id}"), nak);
    }
    for (id, ack, nak) in [
        ("07", "clamp closed", "clamp open"),
        ("09", "buffer empty", "data waiting"),
        ("0A", "not yet done", "refused"),
        ("0B", "flag is now clear", "not reset"),
    ] {
        let inquiry = sent(&format!("05 {id}"));
        inquiry.reply(&format!("06 {id}"), "").says(ack);
        inquiry.reply(&format!("15 {id}"), "").says(nak);
    }
    sent("05 01")
        .reply("15 01", "drawer-open")
        .basis(Basis::Assumed);
    sent("05 0C").reply("06 0C", "").says("aborted");
    sent("05 04").reply("13 15 04", "paper-out");
    sent("05 04").pushed("15 08", "cover-open");
}

#[test]
fn all_status_examples() {
    let all = sent("05 14");
    all.reply("06 14 2C 40 47 41 4B", "")
        .means("nothing to report");
    all.reply("06 14 2C 40 4F 41 4B", "power-cycled")
        .severity(Severity::Info);
    all.reply("06 14 2C 40 45 61 4B", "cover-open")
        .basis(Basis::Manual);
    all.reply("06 14 2C 54 43 61 4B", "paper-out")
        .means("paper-out, data waiting");
    all.reply("06 14 2C 40 62 4C 4B", "waiting-for-form")
        .says("data waiting");
    ask("ithaca-itherm280", "05 14").reply("06 14 2F 40 47 41 59 8C 8C 08", "");
}

#[test]
fn each_all_status_bit_of_each_early_series() {
    // r1 to r3, and what the 90PLUS, the 80PLUS and the 150 make of them. A bit that a series
    // never sets shows a relative, and is read as the 90PLUS has it.
    const RAW: &str = "unknown-code";
    for (registers, expected) in [
        ("41 47 41", ["drawer-open"; 3]),
        ("42 47 41", ["drawer-open"; 3]),
        ("44 47 41", ["paper-out"; 3]),
        ("48 47 41", ["form-inserted", "form-inserted", RAW]),
        ("50 47 41", ["paper-low", "paper-low", RAW]),
        ("60 47 41", ["form-inserted"; 3]),
        ("40 46 41", [""; 3]),
        ("40 45 41", ["cover-open", "cover-open", ""]),
        ("40 43 41", [""; 3]),
        ("40 4F 41", ["power-cycled"; 3]),
        ("40 57 41", ["unspecified-error"; 3]),
        ("40 67 41", ["waiting-for-form", "waiting-for-form", RAW]),
        ("40 47 42", [""; 3]),
        ("40 47 44", ["", "", RAW]),
        ("40 47 49", ["waiting-for-form"; 3]),
        ("40 47 51", [RAW; 3]),
        ("40 47 61", ["offline"; 3]),
    ] {
        let series = ["ithaca-90plus", "ithaca-80plus", "ithaca-150"];
        for (series, expected) in series.into_iter().zip(expected) {
            ask(series, "05 14").reply(&format!("06 14 2C {registers} 49"), expected);
        }
    }
    ask("ithaca-80plus", "05 14")
        .reply("06 14 2C 50 47 41 49", "paper-low")
        .basis(Basis::Assumed);
}

const NATIVE: [&str; 10] = [
    "ithaca-90plus",
    "ithaca-80plus",
    "ithaca-150",
    "ithaca-itherm280",
    "ithaca-8000",
    "ithaca-9000",
    "ithaca-epic630",
    "ithaca-epic880",
    "ithaca-epic3000",
    "ithaca-relative",
];

#[test]
fn a_status_of_seven_bytes_is_a_later_models_whatever_the_model_given() {
    for series in NATIVE {
        for (registers, expected) in [
            ("40 47 41", ""),
            ("40 47 42", ""),
            ("44 47 61", "paper-out"),
            ("48 47 41", "form-inserted"),
            ("50 47 41", "paper-low"),
            ("40 45 61", "cover-open"),
            ("40 4F 41", "power-cycled"),
            ("40 57 41", "unspecified-error"),
            ("40 47 45", "paper-jam"),
            ("40 47 46", "paper-jam"),
            ("40 47 49", "waiting-for-form"),
            ("40 47 51", "unknown-code"),
        ] {
            ask(series, "05 14").reply(&format!("06 14 2F {registers} 59 8C 8C 08"), expected);
        }
    }
}

#[test]
fn the_epics_have_bits_of_their_own() {
    let jam = "06 14 2F 40 47 45 59 8C 8C 08";
    for (series, basis) in [
        ("ithaca-epic3000", Basis::Manual),
        ("ithaca-epic630", Basis::Manual),
        ("ithaca-9000", Basis::Assumed),
        ("ithaca-90plus", Basis::Assumed),
    ] {
        ask(series, "05 14").reply(jam, "paper-jam").basis(basis);
    }
    ask("ithaca-epic630", "05 14")
        .reply("06 14 2F 48 47 41 59 8C 8C 08", "form-inserted")
        .summary("ticket");
    let epic_880 = ask("ithaca-epic880", "05 14");
    epic_880
        .reply("06 14 2F 48 47 42 59 00 00 00", "form-inserted")
        .summary("ticket");
    epic_880
        .reply("06 14 2F 40 47 46 59 00 00 00", "paper-jam")
        .basis(Basis::Manual);
    epic_880.reply("06 14 2F 40 67 42 59 00 00 00", "");
    for series in [
        "ithaca-epic3000",
        "ithaca-epic630",
        "ithaca-epic880",
        "ithaca-9000",
    ] {
        ask(series, "05 16").replies(
            "06 16 29 XX",
            &[
                (0x40, ""),
                (0x42, "paper-low"),
                (0x48, "unknown-code"),
                (0x50, "paper-jam"),
                (0xE0, "cutter-error"),
            ],
        );
    }
    ask("ithaca-8000", "05 16").reply("06 16 29 50", "cartridge-missing");
    ask("ithaca-relative", "05 16")
        .reply("06 16 29 50", "paper-jam")
        .summary("cartridge");
}

#[test]
fn a_bit_or_a_length_that_no_table_has_is_shown_raw() {
    for (series, question, reply, severity) in [
        (
            "ithaca-90plus",
            "05 14",
            "06 14 2C 40 47 51 4B",
            Severity::Warning,
        ),
        (
            "ithaca-relative",
            "05 14",
            "06 14 2C 40 47 51 4B",
            Severity::Fault,
        ),
        (
            "ithaca-epic3000",
            "05 14",
            "06 14 2F 40 67 41 59 8C 8C 08",
            Severity::Fault,
        ),
        (
            "ithaca-90plus",
            "05 14",
            "06 14 2D 40 47 41 4B 40",
            Severity::Fault,
        ),
        (
            "ithaca-8000",
            "05 14",
            "06 14 30 40 47 41 59 8C 8C 08 01",
            Severity::Fault,
        ),
        (
            "ithaca-90plus",
            "05 0F",
            "06 0F 2B 43 40 40",
            Severity::Fault,
        ),
        ("ithaca-8000", "05 16", "06 16 2A 40 40", Severity::Fault),
    ] {
        ask(series, question)
            .reply(reply, "unknown-code")
            .summary(reply)
            .severity(severity);
    }
    ask("ithaca-relative", "05 0F")
        .reply("06 0F 2A 43 47", "unknown-code")
        .severity(Severity::Fault);
    sent("05 14").reply("06 14 2D 44 47 61 4B 40", "paper-out unknown-code");
}

#[test]
fn the_further_inquiries_of_the_epics_and_the_counters() {
    let jams = ask("ithaca-epic880", "05 1D");
    jams.reply("06 1D 29 20", "");
    jams.reply("06 1D 29 21", "paper-jam")
        .summary("before the cutter");
    jams.reply("06 1D 29 22", "paper-jam")
        .summary("after the cutter");
    jams.reply("06 1D 29 28", "form-inserted");
    jams.reply("06 1D 29 30", "paper-jam");
    ask("ithaca-epic880", "05 1E")
        .reply("06 1E 29 23", "")
        .says("sensors 23");
    ask("ithaca-epic3000", "05 1C")
        .reply("06 1C 29 13", "")
        .says("19% full");
    let counter = ask("ithaca-itherm280", "1B 7E 54 03");
    counter
        .reply("7E 54 03 00 00 01 11", "")
        .says("counter 3 is 273");
    counter.rejects(&["7E 54 04 00 00 00 20"]);
}

#[test]
fn a_sibling_cites_its_own_guide() {
    for (id, guide) in [
        ("ithaca-80plus", "80PLUS"),
        ("ithaca-150", "Series 150"),
        ("ithaca-itherm280", "iTherm 280"),
        ("ithaca-8000", "8000"),
        ("ithaca-epic630", "Epic 630"),
        ("ithaca-epic880", "Epic 880"),
        ("ithaca-epic3000", "Epic 3000"),
    ] {
        let seen = ask(id, "05 0F").reply("06 0F 2A 47 40", "paper-out");
        for source in [seen.0.conditions[0].source, model(id).support[0].sources[0]] {
            assert!(source.citation.contains(guide), "{id}: {source}");
        }
    }
}

#[test]
fn each_state_bit_and_code() {
    let state = sent("05 0F");
    state.replies(
        "06 0F 2A XX 40",
        &[
            (0x43, ""),
            (0x42, ""),
            (0x41, "cover-open"),
            (0x47, "paper-out"),
            (0x53, "unspecified-error"),
        ],
    );
    for code in [0x41, 0x42, 0x44, 0x46, 0x49] {
        state.replies("06 0F 2A 43 XX", &[(code, "waiting-for-form")]);
    }
    for code in [0x43, 0x45, 0x48, 0x4A, 0x4B] {
        state.replies("06 0F 2A 43 XX", &[(code, "printing")]);
    }
    state.reply("06 0F 2A 53 4F", "micr-error");
    state.reply("06 0F 2A 43 47", "unknown-code").summary("47");
    ask("ithaca-150", "05 0F").reply("06 0F 2A 41 40", "");
}

#[test]
fn each_error_status_bit() {
    ask("ithaca-itherm280", "05 16").replies(
        "06 16 29 XX",
        &[
            (0x40, ""),
            (0x41, "cover-open"),
            (0x42, "paper-low"),
            (0x44, "paper-out"),
            (0x48, "ink-low"),
            (0x50, "cartridge-missing"),
            (0x60, "cutter-error"),
            (0xC0, "mechanical-error"),
            (0xE0, "cutter-error"),
        ],
    );
}

#[test]
fn the_identity_has_a_length_without_an_offset() {
    let id = "MFG:Ithaca-Periph.;CMD:M90CL,IPCL;CLS:PRINTER;MDL:S90 PcOS;\
              DES:Ithaca-Peripherals Series 90;REV:02.20;OPTS:$9103";
    sent("05 15")
        .reply(&format!("06 15 70 '{id}'"), "")
        .says(id);
}

#[test]
fn markers_listings_and_journal_counts() {
    sent("1B 71 2A").reply("01 2A", "").says("marker 2A");
    sent("1B 71 11").reply("01 11", "").says("marker 11");
    sent("05 04").stray("01 2A");
    let later = |question| ask("ithaca-itherm280", question);
    later("05 17")
        .reply("06 17 'FREE' 0D 0A 00", "")
        .says("FREE");
    later("05 18").reply("06 18 2B 01 10 40", "");
    later("05 19")
        .reply("06 19 2A 11 13", "")
        .holds("06 19 2A 11 13");
    later("05 19").reply("15 19 2A 00 00", "");
}

#[test]
fn malformed_replies_are_junk() {
    sent("05 14").rejects(&[
        "06 14 2C 00 47 41 4B",
        "06 14 2C 40 C7 41 4B",
        "06 14 2C 40 47 41 0B",
        "06 14 2B 40 47 41",
        "06 14 04 40 47 41 4B",
        "06 14 44 40 47 41 4B",
        "06 14 2C 40 47 41",
        "15 14 2C 40 47 41 4B",
        "05 14",
    ]);
    sent("05 0F").rejects(&["06 0F 29 43", "06 0F 2A 03 40", "06 0F 2A C3 40"]);
    sent("05 16").rejects(&["06 16 28", "06 16 29 00"]);
    sent("05 04").rejects(&["06 0D", "06 00", "06", "04"]);
}

#[test]
fn an_endless_listing_is_given_up() {
    let mut decoder = sent("05 17").decoder();
    assert!(decoder.feed(&[0x06, 0x17]).is_empty());
    assert!(decoder.feed(&[b'A'; 4093]).is_empty());
    let frames = decoder.feed(b"A");
    assert_eq!((frames[0].kind.id(), frames[0].bytes.len()), ("junk", 4096));
}

#[test]
fn each_bit_in_epos_mode() {
    let epos = |question| ask("ithaca-90plus-epos", question);
    epos("10 04 01").replies("XX", &[(0x12, ""), (0x16, ""), (0x1A, "offline")]);
    epos("10 04 02").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "cover-open"),
            (0x1A, "feed-button"),
            (0x32, "paper-out"),
            (0x52, "unspecified-error"),
        ],
    );
    epos("10 04 03").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "mechanical-error"),
            (0x1A, "cutter-error"),
            (0x32, "unrecoverable-error"),
        ],
    );
    epos("10 04 04").replies(
        "XX",
        &[
            (0x12, ""),
            (0x16, "paper-low"),
            (0x1A, "paper-low"),
            (0x32, "paper-out"),
            (0x52, "paper-out"),
        ],
    );
    epos("10 04 04")
        .reply("72", "paper-out")
        .basis(Basis::Assumed);
    for question in ["1B 76", "1D 72 01"] {
        epos(question).replies(
            "XX",
            &[(0x01, "paper-low"), (0x02, "paper-low"), (0x60, "")],
        );
    }
    epos("1D 49 01").reply("00", "").says("model id 00");
}
