use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Error, Model};
use posdiag_sim::{Effect, JobState};

use crate::rig::{Rig, Words, check, ms, rig, secs};
use crate::trouble::Trouble;

const MODES: [&str; 4] = ["", ",xonxoff", ",short-status", ",short-status,xonxoff"];

fn suremark(words: &str) -> Rig {
    rig(format!("suremark-4610,{words}").trim_end_matches(','))
}

fn probing(mut rig: Rig) -> Rig {
    (rig.settings.model, rig.settings.intrusive) = (None, true);
    rig
}

#[test]
fn every_condition_is_found_and_read_in_every_mode_without_a_side_effect() {
    for mode in MODES {
        for condition in posdiag_sim::conditions("suremark-4610") {
            let mut rig = probing(suremark(&format!("{condition}{mode}")));
            let report = rig.probe();
            let is_fault = report.reading().starts_with("fault");
            assert_eq!(report.model.unwrap().id, "suremark-4610");
            assert_eq!(
                is_fault,
                !rig.printer.can_print(rig.now),
                "{condition}{mode}"
            );
            assert_eq!((rig.effects(), rig.printer.queued_queries()), (&[][..], 0));
        }
    }
}

#[test]
fn eight_bytes_tell_less_than_sixteen() {
    let rows = [
        ("paper-out", "fault paper-out; "),
        ("cover-open", "fault cover-open; "),
        ("cutter-error", "fault cutter-error; "),
        ("paper-low", "warning paper-low; "),
        (
            "short-status,paper-out",
            "fault unspecified-error; paper-low cutter-error",
        ),
        ("short-status,paper-low", "ready; paper-low cutter-error"),
        (
            "waits-for-release,paper-out,fix",
            "warning recovery-needed; ",
        ),
    ];
    check(&rows, |words| {
        let report = suremark(words).status();
        let reading = report.reading();
        format!(
            "{reading}; {}",
            report.status.unwrap().not_reported.join(" ")
        )
    });
}

#[test]
fn a_probe_gives_the_model_the_level_and_the_counters() {
    for (mode, model, level) in [
        ("short-status", "4610 TF6 or TM6", "44"),
        ("short-status,xonxoff", "4610 TF6 or TM6", "44"),
        ("", "4610 1xR or 2xR", "19"),
    ] {
        let profile = suremark(mode).probe().profile.unwrap();
        assert_eq!(
            (profile.model.unwrap(), profile.firmware.unwrap()),
            (model.into(), level.into())
        );
        let counters: Vec<_> = profile
            .counters
            .iter()
            .map(|one| (one.id, one.value))
            .collect();
        assert_eq!(
            counters,
            [
                ("cuts", 8736.0),
                ("cover-openings", 250.0),
                ("cutter-jams", 2.0)
            ]
        );
    }
    for words in ["paper-out", "printing"] {
        let profile = suremark(words).probe().profile.unwrap();
        assert!(profile.firmware.is_some() && profile.counters.is_empty());
    }
}

#[test]
fn each_action_in_each_mode() {
    let held = "waits-for-release,paper-out,job,fix";
    for (kind, words, expected) in [
        (Recover, "paper-low,no-paper-low", "not-needed, kept: ready"),
        (Recover, "mechanical-error,job", "done, kept: ready"),
        (Recover, held, "done, kept: ready"),
        (Recover, "head-hot", "needs-operator, kept: fault head-hot"),
        (
            Recover,
            "waiting-for-form",
            "needs-operator, kept: fault waiting-for-form",
        ),
        (
            RecoverAndClear,
            "waiting-for-form,job",
            "done, discarded: ready",
        ),
        (RecoverAndClear, held, "done, discarded: ready"),
        (Reset, "unrecoverable-error", "done, discarded: ready"),
        (HardReset, "no-paper-out", "done, discarded: ready"),
        (Reset, "instant-reset", "unverified, maybe-discarded: ready"),
        (
            Reset,
            "instant-reset,mechanical-error",
            "done, discarded: ready",
        ),
        (
            Reset,
            "instant-reset,head-hot,job",
            "done, discarded: fault head-hot",
        ),
        (Reset, "ignore-reboot", "unverified, maybe-discarded: ready"),
        (
            Reset,
            "ignore-reboot,waits-for-release,paper-out,job,fix",
            "no-effect, maybe-discarded: warning recovery-needed",
        ),
    ] {
        for mode in MODES {
            let mut rig = suremark(&format!("{words}{mode}"));
            assert_eq!(rig.act(kind).account(), expected, "{kind:?} {words}{mode}");
            assert!(kind != Recover || !rig.had(Effect::JobLost));
        }
    }
}

#[test]
fn a_wait_ends_with_the_release_that_the_printer_waits_for() {
    let mut rig = suremark("waits-for-release,paper-out,till=queued,fix@3s");
    let report = rig.act_with(Recover, |action| action.wait = secs(10));
    assert_eq!(report.account(), "done, kept: ready");
    assert_eq!(rig.printer.till_jobs(rig.now), [JobState::Printed]);
}

#[test]
fn nothing_follows_a_discard_until_the_buffer_is_empty() {
    let mut rig = suremark("mechanical-error,job").with(Trouble::DelayReply(1, ms(600)));
    assert_eq!(rig.act(RecoverAndClear).account(), "done, discarded: ready");
    assert_eq!(rig.sent()[1], "10 05 32");
    assert!(rig.writes[2].0 >= rig.writes[1].0 + ms(600));
}

#[test]
fn a_printer_that_answers_two_requests_once_is_asked_one_at_a_time() {
    let once = Trouble::Replace(0, b"\x00\x0A\x08\x4F\x00\x44\x22\x00\x28\x00");
    let mut rig = suremark("short-status").with(once.clone());
    let readings = rig.watch(secs(2), secs(5));
    assert!(
        readings
            .iter()
            .all(|(_, report)| report.reading() == "ready")
    );
    assert!(rig.sent()[1..].iter().all(|write| write == "10 05 34"));
    // That one frame alone earns nothing.
    assert_eq!(
        suremark("head-hot").with(once).status().reading(),
        "fault head-hot"
    );
}

#[test]
fn data_that_looks_like_an_escape_is_read_once_nothing_follows_it() {
    // Line 16, with the button held, on DTR/DSR.
    let frame = b"\x00\x0A\x08\x4F\x00\x44\x22\x10\x30\x00";
    let mut rig = suremark("short-status");
    rig.troubles = (0..3).map(|at| Trouble::Replace(at, frame)).collect();
    assert_eq!(rig.status().reading(), "ready feed-button");
}

#[test]
fn a_watch_follows_a_fault_in_every_mode() {
    for mode in MODES {
        let mut rig = suremark(&format!("auto-status,head-hot@3s,fix@7s{mode}"));
        let mut seen: Vec<_> = rig
            .watch(secs(2), secs(11))
            .iter()
            .map(|(_, one)| one.reading())
            .collect();
        seen.dedup();
        assert_eq!(seen, ["ready", "fault head-hot", "ready"]);
    }
}

#[test]
fn a_frame_in_answer_to_the_toshiba_question_stops_the_search() {
    let mut rig = probing(suremark("")).with(Trouble::Ignore(b"\x1D\x49\x01"));
    let Some(Error::Junk(bytes)) = rig.probe().error else {
        panic!("no junk")
    };
    assert_eq!(Model::recognised_in(&bytes), Model::find("suremark-4610"));
    assert_eq!(rig.sent().last().unwrap(), "1B 76 00");
    assert_eq!(rig.effects(), []);
}

#[test]
fn its_question_is_harmless_on_the_printers_that_are_found_after_it() {
    for spec in [
        "toshiba-bep,mode=label",
        "toshiba-bep,mode=receipt",
        "toshiba-bep,mode=escpos",
        "toshiba-tpcl",
        "zebra",
    ] {
        let mut rig = probing(rig(spec));
        assert_eq!(rig.probe().reading(), "ready", "{spec}");
        assert!(rig.has_sent("1D 49 01") && !rig.has_sent("10 05 34"));
        assert_eq!(rig.effects(), [], "{spec}");
    }
}

#[test]
fn nothing_is_sent_to_its_usb_interface() {
    for mut rig in [suremark("link=usb"), suremark("link=usb").unknown()] {
        for report in [rig.status(), rig.probe(), rig.act(Reset)] {
            assert!(report.error.unwrap().to_string().contains("HID"));
        }
        assert!(rig.writes.is_empty());
    }
}

#[test]
fn a_frame_that_came_unasked_keeps_the_harmful_questions_away() {
    let pushed = b"\x00\x0A\x08\x4F\x00\x44\x20\x00\x28\x00";
    let mut known_at_once = suremark("").unknown();
    known_at_once.push(ms(0), pushed);
    assert_eq!(known_at_once.status().reading(), "ready");
    assert_eq!(known_at_once.sent()[0], "1D 49 01");

    let mut then_silent = probing(suremark("mute")).with(Trouble::FollowWrite(6, ms(5), pushed));
    then_silent.probe();
    assert!(!then_silent.has_sent("1B 76 00") && then_silent.effects().is_empty());
}

#[test]
fn a_damaged_and_a_late_answer_do_not_pass_for_a_restart() {
    for byte in 0..18 {
        let mut rig = suremark("ignore-reboot,round-trip=278ms");
        rig.troubles = vec![
            Trouble::DelayReply(4, ms(1715)),
            Trouble::LoseByte(5, byte),
            Trouble::LoseByte(8, byte),
        ];
        assert!(rig.act(Reset).account().starts_with("unverified"), "{byte}");
    }
}

#[test]
fn data_that_has_printed_or_still_waits_proves_nothing_of_a_reset() {
    let rows = [
        ("printing=1s,job", "unverified, maybe-discarded: ready"),
        ("printing=60s,job", "unverified, maybe-discarded: ready"),
        (
            "paper-out,job,fix@500ms,cover-open@1s",
            "needs-operator, maybe-discarded: fault cover-open",
        ),
        (
            "waits-for-release,paper-out,fix",
            "unverified, maybe-discarded: warning recovery-needed",
        ),
    ];
    check(&rows, |words| {
        suremark(&format!("ignore-reboot,{words}"))
            .act(Reset)
            .account()
    });
}
