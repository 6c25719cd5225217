//! Printers that differ from the manuals' models: relatives, slip stations, and missing answers.

use posdiag_codec::ActionKind::{Recover, RecoverAndClear, Reset};
use posdiag_codec::{Model, Report, Urgency, Via};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, check, check_accounts, ms, rig, secs};
use crate::trouble::Trouble;

const HYBRIDS: [&str; 5] = [
    "ncr-7167",
    "ncr-7168",
    "ncr-7169",
    "axiohm-a760",
    "axiohm-a776",
];

fn as_model(spec: &str, model: &str) -> Rig {
    let mut rig = rig(spec);
    rig.settings.model = Model::find(model);
    rig
}

/// The model, the reading, and what was not reported.
fn in_full(report: Report) -> String {
    let unread = report
        .status
        .as_ref()
        .map(|status| status.not_reported.join(" "));
    format!(
        "{}: {} [{}]",
        report.model.unwrap().id,
        report.reading(),
        unread.unwrap_or_default()
    )
}

#[test]
fn a_slip_printer_that_ignores_the_paper_question_is_ready_or_waits_for_a_slip() {
    for (given, model) in [
        ("escpos-slip", "escpos-slip"),
        ("escpos", "escpos"),
        ("", "escpos-slip"),
    ] {
        for (words, reading) in [
            ("form-inserted", "ready"),
            ("waiting-for-form", "fault waiting-for-form"),
        ] {
            let report = as_model(&format!("escpos-slip,slip-only,{words}"), given).status();
            assert_eq!(
                in_full(report),
                format!("{model}: {reading} [paper-out paper-low]")
            );
        }
    }
    let mut real = rig("escpos-slip,slip-only,form-inserted");
    real.status();
    assert_eq!(real.exchanges()[0].received, [0x16, 0x12, 0x12, 0x12]);
}

#[test]
fn an_unanswered_question_hides_only_its_own_sensor() {
    let rows = [
        (
            "escpos,cover-open,lacks=4",
            "escpos: fault cover-open [paper-out paper-low]",
        ),
        (
            "escpos,cover-open,lacks=3",
            "escpos: fault cover-open [cutter-error]",
        ),
        ("escpos,cover-open,lacks=1", "escpos: fault cover-open []"),
        (
            "escpos,cutter-error,lacks=2",
            "escpos: fault cutter-error [cover-open]",
        ),
        (
            "escpos,paper-out,lacks=4",
            "escpos: fault paper-out [paper-low]",
        ),
        ("escpos,lacks=4", "escpos: ready [paper-out paper-low]"),
        (
            "ncr-7197,cover-open,lacks=4",
            "ncr-7197: fault cover-open [paper-out paper-low]",
        ),
        (
            "ncr-7197,cutter-error,lacks=1",
            "ncr-7197: fault cutter-error []",
        ),
        // Only that answer would show that its paper has run out.
        (
            "ncr-7197,lazy-busy,paper-out,lacks=4",
            "ncr-7197: Silent []",
        ),
    ];
    check(&rows, |spec| in_full(rig(spec).status()));
    for (spec, _) in rows {
        let mut unknown = rig(spec).unknown();
        assert_eq!(
            unknown.status().reading(),
            rig(spec).status().reading(),
            "{spec}"
        );
        assert_eq!(unknown.effects(), [], "{spec}");
    }
    let mut no_slip = rig("axiohm-a776,lacks=5");
    assert_eq!(
        in_full(no_slip.status()),
        "axiohm-a776: ready [waiting-for-form]"
    );
}

#[test]
fn a_malformed_answer_hides_only_its_own_sensor_and_is_never_ready() {
    // The printer lacks the error question, and these bytes come in place of its answer.
    for bytes in [&b"\xFF"[..], b"\x00", b"ERR\r\n", b"\x12\x00"] {
        for (state, expected) in [(",cover-open", "fault cover-open"), ("", "")] {
            let mut rig = rig(&format!("ncr-7197,lacks=3{state}"))
                .with(Trouble::Follow(b"\x1D\x04\x03", bytes));
            let report = rig.status();
            assert!(state.is_empty() || bytes[0] != b'E' || report.mentions("got \"ERR\""));
            match &report.status {
                Some(status) => assert_eq!(
                    (report.reading().as_str(), &status.not_reported[..]),
                    (expected, &["cutter-error"][..])
                ),
                None => assert_eq!(expected, "", "{bytes:?}: {:?}", report.error),
            }
        }
    }
}

#[test]
fn a_clone_that_ignores_the_first_question_after_opening_is_found() {
    let mut rig = rig("escpos,clone,ignores-first,link=usb").unknown();
    rig.info.usb_ids = None;
    assert_eq!(in_full(rig.status()), "escpos: ready []");
}

#[test]
fn a_relative_shows_what_the_model_that_it_goes_under_lacks() {
    for given in [
        "axiohm-apos",
        "ncr-7197",
        "axiohm-relative",
        "ncr-relative",
        "axiohm-a799",
        "",
    ] {
        for (spec, expected) in [
            ("axiohm-a799,paper-low", "warning paper-low"),
            ("ncr-7167,paper-low", "warning paper-low"),
            ("ncr-7167,form-inserted", "ready form-inserted"),
            ("ncr-7167,paper-jam", "fault paper-jam"),
            ("axiohm-a776,waiting-for-form", "fault waiting-for-form"),
        ] {
            let mut rig = as_model(spec, given);
            let report = rig.probe();
            assert_eq!(report.reading(), expected, "{spec} as {given}");
            assert!(
                !report.status.unwrap().not_reported.contains(&"paper-low")
                    || !spec.contains("low")
            );
            assert_eq!(
                (rig.effects(), rig.printer.queued_queries()),
                (&[][..], 0),
                "{spec} as {given}"
            );
        }
    }
}

#[test]
fn a_printer_is_named_only_by_what_it_says() {
    let rows = [
        ("axiohm-apos", "axiohm-apos: ready [paper-low]"),
        ("axiohm-a799", "axiohm-a799: ready []"),
        ("axiohm-a776,name=HP B780-0001", "axiohm-a776: ready []"),
        (
            "axiohm-a799,name=H300",
            "axiohm-relative: ready [paper-low]",
        ),
        ("axiohm-a799,printing", "axiohm-relative: ready [paper-low]"),
        (
            "axiohm-a799,paper-out",
            "axiohm-relative: fault paper-out [paper-low]",
        ),
        ("axiohm-a799,name=7197-1001", "ncr-relative: ready []"),
        ("ncr-7197,name=7194-1005", "ncr-relative: ready []"),
        ("ncr-7197,name=000000000000000", "ncr-7197: ready []"),
    ];
    check(&rows, |spec| in_full(rig(spec).unknown().status()));
    assert!(
        rig("ncr-7199,paper-out")
            .unknown()
            .status()
            .mentions("may be a 7198 or a 7199")
    );

    let readings = rig("axiohm-a799,paper-out,fix@3s")
        .unknown()
        .watch(secs(1), secs(6));
    let models =
        [&readings[0], &readings[readings.len() - 1]].map(|(_, report)| report.model.unwrap().id);
    assert_eq!(models, ["axiohm-relative", "axiohm-a799"]);
}

#[test]
fn only_discarding_ends_a_wait_for_a_slip() {
    let epson = ["escpos-slip", "escpos-slip,slip-only"];
    for printer in HYBRIDS.into_iter().chain(epson) {
        let spec = format!("{printer},waiting-for-form,job");
        let (neighbour, fate) = match epson.contains(&printer) {
            true => ("escpos", "maybe-discarded"),
            false => ("axiohm-apos", "discarded"),
        };
        for given in [printer.split(',').next().unwrap(), neighbour, ""] {
            let mut kept = as_model(&spec, given);
            assert_eq!(
                kept.act(Recover).account(),
                "needs-operator, kept: fault waiting-for-form",
                "{spec} as {given}"
            );
            assert_eq!(kept.effects(), []);

            let mut cleared = as_model(&spec, given);
            assert_eq!(
                cleared.act(RecoverAndClear).account(),
                format!("done, {fate}: ready"),
                "{spec} as {given}"
            );
            assert!(cleared.had(Effect::JobLost));
            assert_eq!(
                cleared.times_sent("1D 03 03") + cleared.times_sent("10 05 03"),
                1
            );

            let account = as_model(&spec, given).act(Reset).account();
            assert_eq!(account, "done, discarded: ready", "{spec} as {given}");
        }
    }
    let mut by_dle = rig("ncr-7167,waiting-for-form");
    by_dle.act_with(RecoverAndClear, |action| action.via = Some(Via::Dle));
    assert!(by_dle.has_sent("10 05 03"));

    let mut no_wait = rig("ncr-7167,cutter-error");
    no_wait.act(RecoverAndClear);
    assert!(!no_wait.has_sent("1D 03 03"));
}

#[test]
fn recovery_retries_a_jammed_slip_which_is_then_waited_for() {
    check_accounts(
        Recover,
        &[
            (
                "ncr-7167,paper-jam",
                "needs-operator, kept: fault paper-jam",
            ),
            (
                "ncr-7167,paper-jam,fix",
                "needs-operator, kept: fault waiting-for-form",
            ),
            ("escpos-slip,mechanical-error", "done, kept: ready"),
        ],
    );
    check_accounts(
        RecoverAndClear,
        &[
            ("axiohm-a776,mechanical-error,job", "done, discarded: ready"),
            (
                "axiohm-a776,cutter-error,waiting-for-form,job",
                "done, discarded: ready",
            ),
        ],
    );
    let mut hidden = as_model("ncr-7167,cutter-error,waiting-for-form", "ncr-7197");
    assert_eq!(
        hidden.act(RecoverAndClear).account(),
        "done, discarded: ready"
    );

    let mut attended = rig("ncr-7167,paper-jam,job,no-paper-jam@10s,form-inserted@30s");
    let report = attended.act_with(Recover, |action| action.wait = secs(60));
    assert_eq!(report.account(), "done, kept: ready form-inserted");
    assert!(
        attended.had(Effect::Printed) && attended.instructions()[1].contains("Insert the slip")
    );
}

#[test]
fn an_apos_that_is_busy_with_no_cause_is_cured_by_recover() {
    for given in ["axiohm-apos", ""] {
        let mut rig = as_model("axiohm-apos,causeless,job,paper-out,fix", given);
        let status = rig.status().status.unwrap();
        let advice = status.conditions[0].remedy;
        assert!(
            advice.ends_with("run recover.") && !advice.contains("reset"),
            "{advice}"
        );
        assert_eq!(rig.act(Recover).account(), "done, kept: ready");
        assert!(rig.had(Effect::Printed) && !rig.had(Effect::JobLost));
    }
}

#[test]
fn an_unnamed_printer_is_credited_with_a_recovery_only_if_it_needed_one() {
    let rows = [
        ("axiohm-apos,paper-out,fix@20s", "done, kept: ready"),
        ("axiohm-apos,head-hot,no-head-hot@20s", "done, kept: ready"),
        ("axiohm-a799,paper-out,fix@20s", "not-needed, kept: ready"),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec).unknown();
        let report = rig.act_with(Recover, |action| action.wait = secs(60));
        assert!(rig.now < secs(26), "{spec} took {:?}", rig.now);
        report.account()
    });
}

#[test]
fn a_hybrid_tells_of_its_slips_and_cheques_and_no_cheque_is_read() {
    for model in HYBRIDS {
        let mut rig = rig(model);
        let counters = rig.probe().profile.unwrap().counters;
        let cheques = counters.iter().find(|counter| counter.id == "cheques-read");
        assert_eq!(cheques.map(|counter| counter.value), Some(42.0), "{model}");
        assert!(
            rig.sent()
                .iter()
                .all(|write| !write.contains("1B 77") && !write.contains("1F 0A"))
        );
    }
}

#[test]
fn every_stall_of_every_relative_keeps_to_the_budget_and_its_end_is_seen() {
    let is_relative = |model: &&str| model.starts_with("ncr") || model.starts_with("axiohm");
    for model in posdiag_sim::models().filter(is_relative) {
        for fault in ["paper-out", "waiting-for-form", "paper-out,one-at-a-time"] {
            if fault.starts_with("waiting") && !posdiag_sim::conditions(model).contains(&fault) {
                continue;
            }
            for given in [model, "axiohm-apos", ""] {
                let mut rig = as_model(&format!("{model},{fault}"), given).remembering();
                rig.has_lines = false;
                for run in 0..60 {
                    rig.settings.urgency = [Urgency::Scheduled, Urgency::Attended][run % 2];
                    rig.settings.reads_whole = run % 7 == 0;
                    assert!(
                        rig.status().reading().starts_with("fault"),
                        "{model} {fault} {given}"
                    );
                    rig.pause(ms(500));
                }
                rig.printer.apply(rig.now, "fix").unwrap();
                rig.settings.urgency = Urgency::Immediate;
                let expected = if model == "axiohm-apos" {
                    "fault recovery-needed"
                } else {
                    "ready"
                };
                assert_eq!(rig.status().reading(), expected, "{model} {fault} {given}");
                assert!(
                    rig.printer.bytes_while_stalled() <= 200,
                    "{model} {fault} {given}"
                );
            }
        }
    }
}
