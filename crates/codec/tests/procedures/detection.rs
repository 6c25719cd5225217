//! Finding the family, without side effects.

use posdiag_codec::{Error, Procedure};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, check, ms, rig, secs};
use crate::trouble::Trouble;

/// Silence rules no family out, so each is asked twice.
const GENTLE: [&str; 6] = [
    "10 04 04",
    "10 04 03",
    "05 04",
    "05 04",
    "1B 06 01 00",
    "1B 06 01 00",
];

fn found(rig: &mut Rig) -> String {
    let report = rig.run(Procedure::detect(rig.settings));
    report
        .model
        .filter(|_| report.error.is_none())
        .map_or_else(|| report.reading(), |model| model.id.into())
}

fn intrusive(spec: &str) -> Rig {
    let mut rig = rig(spec).unknown();
    rig.settings.intrusive = true;
    rig
}

#[test]
fn probe_finds_every_family_healthy_or_faulted_and_changes_nothing() {
    for model in posdiag_sim::models() {
        for link in ["serial", "network", "usb"] {
            for condition in ["no-paper-out"]
                .into_iter()
                .chain(posdiag_sim::conditions(model))
            {
                let mut rig = intrusive(&format!("{model},link={link},{condition}"));
                let is_stopped = !rig.printer.can_print(rig.now);
                let has_own_ids =
                    link == "usb" && ["axiohm-apos", "axiohm-a794", "ncr-7167"].contains(&model);
                let expected = match (model, link) {
                    // A hybrid is read fully under the id that it has always had.
                    ("escpos-slip", _) => "escpos",
                    // Only a printer that is free of faults gives its name.
                    ("ncr-7197" | "ncr-7198" | "ncr-7199", _) if is_stopped => "ncr-7197",
                    _ if is_stopped
                        && !has_own_ids
                        && (model.starts_with("ncr") || model.starts_with("axiohm")) =>
                    {
                        "axiohm-relative"
                    }
                    // Only its USB id, or a buffered query, tells it from any other ESC/POS printer.
                    ("ithaca-90plus-epos", "serial" | "network") => "escpos",
                    ("ithaca-9000", _) => "ithaca-epic3000",
                    ("toshiba-bep" | "toshiba-bep-wlan", "network") => "toshiba-bep-wlan",
                    ("suremark-4610", "usb") => "Unsupported",
                    ("toshiba-b850", _) => "toshiba-tpcl",
                    ("toshiba-bep-wlan", _) => "toshiba-bep",
                    _ => model,
                };
                assert_eq!(found(&mut rig), expected, "{link} {condition}");
                assert_eq!(rig.effects(), [], "{model} {link} {condition}");
                assert_eq!(
                    rig.printer.queued_queries(),
                    0,
                    "{model} {link} {condition}"
                );
            }
        }
    }
}

#[test]
fn status_and_watch_change_nothing_on_any_printer_healthy_faulted_or_mute() {
    for model in posdiag_sim::models() {
        for link in ["serial", "network"] {
            for words in ["", ",paper-out,job", ",mute", ",mute,paper-out,job"] {
                for knows_model in [false, true] {
                    let mut rig = rig(&format!("{model},link={link}{words}"));
                    if !knows_model {
                        rig = rig.unknown();
                    }
                    let report = rig.status();
                    let readings = rig.watch(secs(2), secs(15));
                    assert_eq!(rig.effects(), [], "{model} {link} {words} {knows_model}");
                    let is_asked = knows_model
                        || !["toshiba", "suremark", "zebra"]
                            .iter()
                            .any(|family| model.starts_with(family));
                    let expected = match words {
                        "" if is_asked => "ready",
                        ",paper-out,job" if is_asked => "fault paper-out",
                        _ => "Silent",
                    };
                    assert_eq!(report.reading(), expected, "{model} {link} {words}");
                    assert_eq!(readings[0].1.reading(), expected, "{model} {link} {words}");
                }
            }
        }
    }
}

#[test]
fn the_questions_come_in_the_safe_order() {
    let mut gentle = rig("escpos,mute").unknown();
    assert_eq!(found(&mut gentle), "Silent");
    assert_eq!(gentle.sent(), GENTLE);

    let mut thorough = intrusive("ithaca-90plus,mute,link=network");
    assert_eq!(found(&mut thorough), "Silent");
    let mut sent = thorough.sent();
    sent.dedup();
    assert_eq!(
        sent,
        [
            "10 04 04",
            "00 00 00 01 1D 04 01",
            "10 04 03",
            "05 04",
            "1B 06 01 00",
            "1D 49 01",
            "1B 76 00",
            "1B 57 53 0A 00",
            "7E 48 49"
        ]
    );
    assert!(
        thorough.had(Effect::Fed),
        "this is why only probe goes so far"
    );
}

#[test]
fn the_common_families_are_found_at_once_or_after_the_first_turn() {
    for (spec, limit) in [
        ("escpos", 20),
        ("ncr-7197", 20),
        ("axiohm-apos", 20),
        ("ithaca-90plus", 1270),
        ("ithaca-90plus,link=network", 2420),
        ("star,link=network", 1020),
        ("zebra,link=usb", 20),
    ] {
        let mut rig = rig(spec).unknown();
        assert!(spec.starts_with(&found(&mut rig)));
        assert!(rig.now < ms(limit), "{spec} took {:?}", rig.now);
    }
}

#[test]
fn free_evidence_allows_a_question_that_is_otherwise_unsafe() {
    let rows = [
        ("toshiba-bep,link=usb", "toshiba-bep"),
        ("toshiba-bep,link=ircomm", "toshiba-bep"),
        ("toshiba-bep,link=irtec", "toshiba-bep"),
        ("ncr-7197,link=network,rtc=udp", "ncr-7197"),
        ("toshiba-bep", "Silent"),
    ];
    check(&rows, |spec| found(&mut rig(spec).unknown()));

    let mut pushing = rig("toshiba-bep").unknown();
    pushing.push(ms(0), b"\x01\x024020000\x03\x04\r\n");
    assert_eq!(found(&mut pushing), "toshiba-bep");
    assert_eq!(pushing.sent(), ["1B 76 00"]);

    let mut periodic = rig("ithaca-90plus").unknown();
    periodic.push(ms(0), b"\x06\x14\x2C\x40\x47\x41\x4B");
    assert_eq!(found(&mut periodic), "ithaca-90plus");
    assert_eq!(periodic.sent(), ["05 04", "05 15"]);

    let mut star = rig("star").unknown();
    star.push(ms(0), b"\x23\x06\0\0\0\0\0\0\0");
    assert_eq!(found(&mut star), "star");
    assert_eq!(star.sent(), ["1B 06 01 00"]);
}

#[test]
fn a_printer_that_said_anything_or_bears_a_label_is_spared_the_intrusive_questions() {
    let mut garbled = intrusive("ithaca-90plus,mute");
    garbled.push(ms(500), b"\xF8\xFE");
    assert_eq!(garbled.status().error, Some(Error::Junk(vec![0xF8, 0xFE])));
    assert_eq!(garbled.effects(), []);

    let mut labelled = intrusive("ithaca-90plus,mute,link=usb");
    assert_eq!(found(&mut labelled), "Silent");
    assert_eq!(labelled.effects(), []);
}

#[test]
fn one_lost_byte_does_not_change_the_family() {
    for model in ["ncr-7197", "axiohm-apos", "escpos"] {
        for at in 1..3 {
            assert_eq!(
                found(&mut rig(model).unknown().with(Trouble::LoseByte(at, 0))),
                model
            );
        }
    }
    assert_eq!(
        found(&mut intrusive("toshiba-bep").with(Trouble::LoseReply(0))),
        "toshiba-bep"
    );
}

#[test]
fn a_one_way_port_needs_a_label_or_a_model() {
    assert_eq!(
        rig("ithaca-150,link=parallel")
            .unknown()
            .status()
            .model
            .unwrap()
            .id,
        "ithaca-150"
    );
    assert_eq!(
        rig("escpos,link=parallel").unknown().status().error,
        Some(Error::OneWay)
    );
}

#[test]
fn noise_that_passes_for_a_frame_does_not_change_the_questions() {
    // In turn like a frame of Toshiba, Ithaca and Star.
    for noise in [&b"\x0212.5"[..], b"\x15\x04", b"#&       "] {
        let mut rig = rig("ithaca-90plus,mute").unknown();
        rig.push(ms(0), noise);
        found(&mut rig);
        assert_eq!(rig.sent(), GENTLE, "{noise:?}");
    }
}

#[test]
fn one_stray_byte_does_not_change_the_family() {
    for (model, trouble) in [
        ("escpos", Trouble::Insert(1, 0, b"A")),
        // A Star with a black-mark error answers the `04` of `10 04 04` as an Epson would.
        ("star", Trouble::Replace(0, b"\x12")),
    ] {
        assert_eq!(found(&mut rig(model).unknown().with(trouble)), model);
    }
    let mut toshiba = intrusive("toshiba-bep");
    toshiba.push(ms(500), b"\x11");
    assert_eq!(found(&mut toshiba), "toshiba-bep");
}

#[test]
fn a_byte_of_noise_in_another_makers_answer_is_no_late_answer() {
    for noise in [&b"2"[..], b"RING"] {
        let mut rig = rig("ithaca-90plus")
            .unknown()
            .with(Trouble::Insert(0, 1, noise));
        assert_eq!(found(&mut rig), "ithaca-90plus");
        assert!(
            rig.times_sent("10 04 04") == 1 && rig.now < secs(2),
            "{:?}",
            rig.sent()
        );
    }
}

#[test]
fn a_letter_of_a_text_is_no_answer_to_the_first_question() {
    let mut rig = rig("ithaca-90plus").unknown();
    rig.push(ms(1), b" alr");
    assert_eq!(rig.status().reading(), "ready");
    assert_eq!(rig.effects(), []);
}

#[test]
fn a_model_that_is_given_must_still_answer() {
    assert_eq!(found(&mut rig("escpos")), "escpos");
    assert_eq!(found(&mut rig("escpos,mute")), "Silent");
}

#[test]
fn a_printer_that_detection_cannot_name_is_sent_no_command() {
    use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
    for spec in ["ncr-7197,mute", "escpos,hung", "ncr-7197,link=parallel"] {
        let mut asked = rig(spec).unknown();
        asked.info.device_id = None;
        asked.status();
        for kind in [Recover, RecoverAndClear, Reset, HardReset] {
            let mut rig = rig(spec).unknown();
            rig.info.device_id = None;
            let account = rig.act(kind).account();
            assert!(account.starts_with("not sent"), "{spec}: {account}");
            assert_eq!(rig.sent(), asked.sent(), "{spec} {kind:?}");
        }
    }
}
