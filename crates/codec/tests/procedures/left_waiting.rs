//! No action leaves a command in the printer to run later, or else it says so.

use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Report, Via};
use posdiag_sim::{Channel, Effect};

use crate::rig::{Rig, Words, ms, rig, secs};
use crate::trouble::Trouble;

/// Whether a reset runs after the action has ended, once the fault or the job has too.
fn runs_later(rig: &mut Rig) -> bool {
    let seen = rig.effects().len();
    rig.printer.apply(rig.now, "fix").unwrap();
    if rig
        .settings
        .model
        .is_some_and(|model| model.maker == "Axiohm")
    {
        rig.printer
            .receive(rig.now, Channel::Stream, &[0x1D, 0x03, 0x01]);
    }
    rig.printer.can_print(rig.now + secs(600));
    let is_reset = |effect| matches!(effect, &Effect::Initialised | &Effect::Reset);
    rig.effects()[seen..].iter().any(is_reset)
}

fn warns(report: &Report) -> bool {
    report.mentions("may still run later, in the middle") || report.mentions("pending")
}

#[test]
fn nothing_runs_later_untold_on_any_model() {
    for model in crate::rig::distinct_models() {
        for state in [
            "paper-out,job",
            "cover-open,job",
            "printing=200s",
            "printing=200s,link=parallel",
        ] {
            for (words, no_wait) in [("", false), ("", true), (",mute", false)] {
                for kind in [Recover, RecoverAndClear, Reset, HardReset] {
                    let spec = format!("{model},{state}{words}");
                    if spec.parse::<posdiag_sim::Spec>().is_err() {
                        assert!(state.starts_with("cover-open"), "{spec}");
                        continue;
                    }
                    let mut rig = rig(&spec);
                    let report = rig.act_with(kind, |action| action.no_wait = no_wait);
                    assert!(
                        !runs_later(&mut rig) || warns(&report),
                        "{spec} {kind:?} {no_wait}: {}",
                        report.account()
                    );
                }
            }
        }
    }
}

#[test]
fn a_buffered_reset_is_held_back_from_a_stalled_or_printing_printer() {
    for model in ["ncr-7197", "axiohm-apos", "escpos,clone"] {
        for (state, outcome) in [
            ("paper-out,job", "needs-operator"),
            ("printing=60s", "refused"),
            ("printing=60s,paper-out@1s", "needs-operator"),
        ] {
            for (kind, no_wait) in [(Reset, false), (Reset, true), (HardReset, false)] {
                let mut rig = rig(&format!("{model},{state}"));
                let report = rig.act_with(kind, |action| action.no_wait = no_wait);
                let case = format!("{model},{state} {kind:?}: {:?}", rig.sent());
                assert!(report.account().starts_with(outcome), "{case}");
                for command in ["10 00", "1B 40", "1D FF", "1D 28 45"] {
                    let is_sent = rig.sent().iter().any(|write| write.contains(command));
                    assert!(!is_sent, "{case}");
                }
                assert!(!runs_later(&mut rig) && !warns(&report), "{case}");
            }
        }
    }
}

#[test]
fn a_long_job_is_waited_for_until_the_deadline_and_prints_whole() {
    for (model, kind) in [("ncr-7197", Reset), ("escpos", HardReset)] {
        let mut rig = rig(&format!("{model},printing=20s,job"));
        let report = rig.act_with(kind, |action| action.deadline = Some(secs(60)));
        assert!(report.account().starts_with("done"), "{model}");
        assert!(rig.had(Effect::Printed) && !rig.had(Effect::JobLost));
        assert!(rig.now < secs(23), "{:?}", rig.now);
    }
}

#[test]
fn one_lost_answer_does_not_make_a_faulted_printer_a_silent_one() {
    let mut rig = rig("ncr-7197,paper-out").with(Trouble::LoseReply(0));
    assert!(rig.act(Reset).account().starts_with("needs-operator"));
    assert!(!rig.has_sent("10 00"));
}

#[test]
fn a_deselected_printer_is_not_taken_for_a_printing_one() {
    for (spec, kind) in [
        ("escpos,clone,deselected", Reset),
        ("escpos,deselected", HardReset),
    ] {
        assert!(rig(spec).act(kind).account().starts_with("done"), "{spec}");
    }
}

#[test]
fn esc_at_is_never_left_as_half_a_command() {
    for (words, no_wait, cancel_at) in [
        ("", true, secs(60)),
        ("", false, ms(900)),
        (",mute", false, secs(60)),
    ] {
        let mut rig = rig(&format!("toshiba-bep{words}"));
        rig.cancel_at = cancel_at;
        rig.act_with(Reset, |action| {
            (action.via, action.no_wait) = (Some(Via::EscAt), no_wait);
        });
        assert!(
            rig.sent().join(",").contains("1B 40,00"),
            "{:?}",
            rig.sent()
        );
    }
}

#[test]
fn a_command_that_went_by_an_answering_route_leaves_no_warning() {
    let mut rig = rig("ncr-7197,paper-out,link=network,rtc=udp");
    let report = rig.act(Recover);
    assert_eq!(report.account(), "needs-operator, kept: fault paper-out");
    assert!(!warns(&report), "{:?}", report.notes);
}
