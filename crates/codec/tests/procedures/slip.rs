//! The test slip.

use posdiag_codec::{Label, Model, Procedure, Report, Slip, hex};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, check, ms, rig, secs};
use crate::trouble::Trouble;

fn test_with(rig: &mut Rig, adjust: impl FnOnce(&mut Slip)) -> Report {
    let mut slip = Slip::new("lane3", "2026-12-23 06:30:00 UTC");
    slip.label = Label::new(50, 30);
    adjust(&mut slip);
    rig.run(Procedure::test(rig.settings, slip))
}

fn test(rig: &mut Rig) -> Report {
    test_with(rig, |_| {})
}

fn paper(rig: &Rig) -> String {
    String::from_utf8_lossy(rig.printer.paper()).into()
}

fn has_drawer(model: &str) -> bool {
    !model.starts_with("toshiba") && model != "zebra"
}

/// Each simulated model with each condition that stops it.
fn faults() -> Vec<(&'static str, &'static str)> {
    let pairs = posdiag_sim::models().flat_map(|model| {
        posdiag_sim::conditions(model)
            .into_iter()
            .map(move |word| (model, word))
    });
    let stops =
        |(model, word): &(&str, &str)| !rig(&format!("{model},{word}")).printer.can_print(secs(0));
    pairs.filter(stops).collect()
}

#[test]
fn every_model_prints_the_slip_and_does_nothing_else() {
    use Effect::*;
    assert!(Model::all().all(|model| model.support.iter().any(|row| row.feature == "test")));
    for model in posdiag_sim::models() {
        for delay in ["0ms", "600ms"] {
            let mut rig = rig(&format!("{model},round-trip={delay}"));
            assert_eq!(
                test(&mut rig).account(),
                "done, kept: ready",
                "{model} {delay}"
            );
            let paper = paper(&rig).replace('\n', "");
            assert!(
                paper.starts_with("TEST 2026-12-23 06:30:00 UTClane3"),
                "{model}: {paper}"
            );
            assert!(
                paper.contains("Firmware ") && !paper.contains('\u{FFFD}'),
                "{model}: {paper}"
            );
            let is_expected = |effect| [Printed, Fed, Cut, TextLeftInBuffer].contains(effect);
            assert!(
                rig.effects().iter().all(is_expected),
                "{model}: {:?}",
                rig.effects()
            );
            let cuts = rig
                .effects()
                .iter()
                .filter(|effect| **effect == Cut)
                .count();
            assert_eq!(cuts, usize::from(has_drawer(model)), "{model}");
        }
    }
}

#[test]
fn nothing_is_queued_behind_any_fault() {
    for (model, word) in faults() {
        let mut rig = rig(&format!("{model},{word}"));
        let account = test_with(&mut rig, |slip| slip.opens_drawer = has_drawer(model)).account();
        let is_silent = account == "not sent: Silent";
        assert!(
            is_silent || account.starts_with("needs-operator, kept: fault"),
            "{model},{word}: {account}"
        );
        assert!(
            rig.writes.iter().all(|write| write.2.len() <= 12),
            "{model},{word}"
        );
        assert_eq!(
            (rig.effects(), rig.printer.queued_queries()),
            (&[][..], 0),
            "{model},{word}"
        );
    }
}

#[test]
fn a_fault_in_mid_slip_is_reported_and_little_is_left_behind_it() {
    for (model, word) in faults() {
        let mut rig = rig(&format!("{model},mid-print={word}")).remembering();
        let report = test(&mut rig);
        let account = report.account();
        assert!(
            account.starts_with("needs-operator, kept: fault"),
            "{model},{word}: {account}"
        );
        assert!(report.mentions("while it printed") && !report.mentions("blank"));
        assert!(
            !rig.had(Effect::Cut) && !rig.had(Effect::BufferOverrun),
            "{model},{word}"
        );
        assert!(
            rig.printer.bytes_while_stalled() <= 200 || !has_drawer(model),
            "{model},{word}"
        );
        assert!(rig.now < secs(8), "{model},{word}: {:?}", rig.now);
    }
}

#[test]
fn a_printer_that_dies_in_mid_slip_is_never_done() {
    for model in posdiag_sim::models() {
        for word in ["hung", "off", "mute"] {
            let mut rig = rig(&format!("{model},mid-print={word}"));
            let account = test(&mut rig).account();
            assert!(
                account.starts_with("unverified"),
                "{model},{word}: {account}"
            );
        }
    }
}

#[test]
fn after_a_fault_in_mid_slip_the_next_run_sees_the_cure() {
    for model in ["ncr-7197", "ithaca-90plus", "escpos"] {
        let mut rig = rig(&format!("{model},mid-print=paper-out,fix@20s")).remembering();
        test(&mut rig);
        rig.pause(secs(30));
        assert_eq!(rig.status().reading(), "ready", "{model}");
    }
}

#[test]
fn the_outcome_follows_the_proof() {
    let rows = [
        ("escpos,paper-low", "done, kept: warning paper-low"),
        ("escpos,printing=2s", "done, kept: ready"),
        ("escpos,printing=60s", "unverified, kept: ready"),
        ("escpos,deselected", "unverified, kept: ready"),
        ("escpos,link=parallel", "unverified, kept: unread"),
        ("escpos,off", "not sent: Silent"),
        ("ncr-7197,link=usb", "done, kept: ready"),
        ("ncr-7197,link=network,rtc=udp", "done, kept: ready"),
        ("axiohm-apos,link=usb", "done, kept: ready"),
        (
            "ithaca-90plus,form-inserted",
            "needs-operator, kept: ready form-inserted",
        ),
        ("star,link=network", "done, kept: ready"),
        ("star,printing=60s", "unverified, kept: ready"),
        ("suremark-4610,printing=60s", "refused, kept: ready"),
        ("zebra,no-hq", "unverified, kept: ready"),
        ("zebra,printing=60s", "refused, kept: ready"),
        ("toshiba-bep,printing=1s", "done, kept: ready"),
        ("toshiba-bep,printing=60s", "refused, kept: busy printing"),
        ("toshiba-bep,link=usb", "done, kept: ready"),
        ("toshiba-bep,link=ircomm", "done, kept: ready"),
        ("toshiba-bep,link=irtec", "not sent: Unsupported"),
        ("toshiba-bep,mode=receipt", "unverified, kept: ready"),
        ("toshiba-bep,mode=label", "not sent: Unsupported"),
    ];
    check(&rows, |spec| test(&mut rig(spec)).account());
    let mut parallel = rig("escpos,link=parallel,mid-print=paper-out");
    assert!(test(&mut parallel).account().starts_with("needs-operator"));
}

#[test]
fn nothing_is_printed_on_a_cheque_in_an_epson_hybrid() {
    let spec = "escpos-slip,form-inserted";
    for mut rig in [rig(spec), rig(spec).unknown()] {
        let account = test_with(&mut rig, |slip| slip.opens_drawer = true).account();
        assert_eq!(account, "needs-operator, kept: ready form-inserted");
        assert_eq!(rig.effects(), []);
    }
    // A slip is the only paper that a TM-U295 has.
    let mut slip_only = rig("escpos-slip,slip-only,form-inserted");
    assert_eq!(test(&mut slip_only).account(), "done, kept: ready");
}

#[test]
fn a_link_that_is_cut_at_any_step_never_gives_done_without_the_slip() {
    for model in [
        "escpos",
        "ncr-7197",
        "ithaca-90plus",
        "star",
        "zebra",
        "toshiba-bep",
    ] {
        let mut whole = rig(model);
        test(&mut whole);
        for step in 0..whole.requests {
            let mut rig = rig(model).with(Trouble::Cut(step, false));
            let is_done = test(&mut rig).account().starts_with("done");
            assert!(
                !is_done || paper(&rig) == paper(&whole),
                "{model} at {step}"
            );
        }
    }
}

#[test]
fn the_bytes_are_those_of_the_manuals() {
    let rows: [(&str, &[&str]); 11] = [
        (
            "escpos",
            &[
                "1D 76 30 00 48 00 18 00 FF",
                "1D 56 42 00",
                "1B 70 00 32 FA",
            ],
        ),
        ("escpos,name=TM-T88V", &["1D 76 30 00 40 00 18 00 FF"]),
        ("escpos,name=TM-U220", &["1B 2A 00 C0 00 FF"]),
        (
            "ncr-7197",
            &["1B 2E 00 48 18 00 FF", "1D 56 42 00", "1B 70 00 32 FA"],
        ),
        ("axiohm-apos", &["1B 2E 00 48 18 00 FF"]),
        ("ithaca-90plus", &["1B 4B 78 00 FF", "1B 71 00", "1B 78 01"]),
        ("ithaca-90plus-epos", &["1B 2A 00 78 00 FF"]),
        (
            "suremark-4610",
            &["1B 2A 00 48 03 FF", "0C", "1B 00 80 00", "1B 70 00"],
        ),
        ("star", &["1B 6B 48 00 FF", "1B 64 33", "17", "07"]),
        ("star,name=mC-Print3", &["1B 1D 53 01 48 00 18 00 00 FF"]),
        (
            "star,name=TSP143IIIU,link=usb",
            &["1B 2A 72 41 1B 2A 72 50 30 00 62 48 00 3F F3 FF 0F F3 FF 00"],
        ),
    ];
    for (spec, starts) in rows {
        let mut rig = rig(spec);
        let report = test_with(&mut rig, |slip| slip.opens_drawer = true);
        assert_eq!(report.account(), "done, kept: ready", "{spec}");
        assert!(
            rig.had(Effect::DrawerOpened) && rig.had(Effect::Cut),
            "{spec}"
        );
        for start in starts {
            assert!(
                rig.sent().iter().any(|write| write.starts_with(start)),
                "{spec}: {start}"
            );
        }
    }
    let mut narrow = rig("ncr-7197");
    test_with(&mut narrow, |slip| slip.paper_width = Some(58));
    assert!(narrow.has_sent(&format!("1B 2E 00 30 18 00{}", " FF".repeat(48))));
}

#[test]
fn a_label_has_the_commands_of_the_manuals() {
    let label = |mut rig: Rig| {
        assert_eq!(test(&mut rig).account(), "done, kept: ready");
        let longest = rig
            .writes
            .iter()
            .map(|write| &write.2)
            .max_by_key(|bytes| bytes.len());
        String::from_utf8(longest.unwrap().clone()).unwrap()
    };
    let toshiba = label(rig("toshiba-bep"));
    assert!(toshiba.starts_with(
        "\x1BD0330,0500,0300\n\0\x1BC\n\0\x1BLC;0000,0020,0240,0020,0,9\n\0\x1BLC;0240,0035,"
    ));
    assert!(toshiba.ends_with("\x1BXS;I,0001,0002C1011\n\0"));
    let mut braces = rig("toshiba-bep,braces-only");
    braces.settings.model = Model::find("toshiba-bep-braces");
    assert!(label(braces).ends_with("|}{XS;I,0001,0002C1011|}"));
    assert!(label(rig("zebra")).starts_with("^XA^FO0,8^GB400,24,24^FS^FO16,40^A0N,20,20^FDTEST "));
}

#[test]
fn what_cannot_be_printed_is_refused_before_anything_is_sent() {
    type Adjust = fn(&mut Slip);
    let cases: [(Rig, Adjust); 3] = [
        (rig("toshiba-bep"), |slip| slip.label = None),
        (rig("zebra"), |slip| slip.opens_drawer = true),
        (rig("ncr-7197,link=network").over_udp(), |_| {}),
    ];
    for (mut rig, adjust) in cases {
        assert_eq!(
            test_with(&mut rig, adjust).account(),
            "not sent: Unsupported"
        );
        assert!(rig.writes.is_empty());
    }
}

#[test]
fn a_star_that_may_have_no_font_names_the_way_to_print_on_it() {
    let mut tsp100 = rig("star,name=TSP143IIILAN,link=network");
    assert!(test(&mut tsp100).mentions("--raster") && !tsp100.had(Effect::Printed));
    let report = test_with(&mut tsp100, |slip| slip.is_raster = true);
    assert!(!report.mentions("--raster") && tsp100.had(Effect::Printed));
}

#[test]
fn a_model_that_is_found_gets_its_own_slip() {
    for model in [
        "escpos",
        "ncr-7197",
        "axiohm-apos",
        "ithaca-90plus",
        "ithaca-90plus-epos",
        "star",
    ] {
        let mut rig = rig(model).unknown();
        rig.latency = ms(20);
        let report = test(&mut rig);
        assert_eq!(
            (report.account().as_str(), report.model.unwrap().id),
            ("done, kept: ready", model)
        );
    }
}

#[test]
fn no_name_can_carry_a_command() {
    let name = "\x1Bp\0\x07&%D1^XZ~JR|}{WR|}! U1 \"\n\u{11b}";
    for model in posdiag_sim::models() {
        let has_name = posdiag_sim::words(model)
            .iter()
            .any(|word| word.0.starts_with("name="));
        let own = if has_name {
            r",name=\x1Bp&%D1^XZ|}"
        } else {
            ""
        };
        let mut rig = rig(&format!("{model}{own}"));
        test_with(&mut rig, |slip| slip.target = name.into());
        let paper = paper(&rig);
        assert!(
            paper
                .replace('\n', "")
                .contains("?p????D1?XZ?JR???WR??? U1 ???"),
            "{model}: {paper}"
        );
        assert!(
            !paper.contains(['&', '%', '^', '|']),
            "{model}: {}",
            hex(paper.as_bytes())
        );
        assert!(
            !rig.had(Effect::DrawerOpened) && !rig.had(Effect::Reset),
            "{model}"
        );
    }
}

#[test]
fn the_plan_is_what_is_sent() {
    for model in ["ithaca-90plus-epos", "star"] {
        let mut rig = rig(model);
        let slip = Slip::new("lane3", "now");
        let plan = rig
            .settings
            .model
            .unwrap()
            .plan_test(&slip, &rig.info)
            .unwrap();
        rig.run(Procedure::test(rig.settings, slip));
        assert!(
            plan.len() > 3 && plan.iter().all(|step| rig.has_sent(&hex(&step.bytes))),
            "{model}"
        );
    }
}
