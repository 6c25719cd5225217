use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Event, Via};
use posdiag_sim::Effect;

use crate::rig::{Words, check, check_accounts, ms, rig, secs};
use crate::trouble::Trouble;

#[test]
fn the_outcomes_of_a_reset_are_told_apart() {
    check_accounts(
        Reset,
        &[
            ("ithaca-90plus", "done, printed-first: ready power-cycled"),
            (
                "ithaca-90plus,power-cycled",
                "done, printed-first: ready power-cycled",
            ),
            (
                "ithaca-90plus,link=network",
                "done, printed-first: ready power-cycled",
            ),
            (
                "ithaca-90plus,waiting-for-form,job",
                "done, discarded: ready power-cycled",
            ),
            (
                "ithaca-90plus,paper-out",
                "done, discarded: fault paper-out power-cycled",
            ),
            (
                "ithaca-90plus,printing=4s",
                "done, printed-first: ready power-cycled",
            ),
            ("ithaca-90plus,refuse-reset", "refused, kept: ready"),
            ("ithaca-90plus,inhibit", "no-effect, kept: ready"),
            (
                "ithaca-90plus,inhibit,power-cycled",
                "no-effect, kept: ready",
            ),
            ("ithaca-90plus,inhibit-silent", "no-effect, kept: ready"),
            (
                "ithaca-90plus,inhibit,waiting-for-form",
                "no-effect, kept: fault waiting-for-form",
            ),
            (
                "ithaca-90plus,cover-open,job",
                "needs-operator, printed-first: fault cover-open",
            ),
            (
                "ithaca-90plus,printing=1m",
                "needs-operator, printed-first: ready",
            ),
            ("ithaca-90plus,hung", "unverified, maybe-discarded: Silent"),
            (
                "ithaca-90plus,mute,no-mute@1500ms",
                "unverified, maybe-discarded: ready power-cycled",
            ),
            (
                "ithaca-90plus,mute@1s,no-mute@10s",
                "done, printed-first: ready power-cycled",
            ),
            ("ithaca-80plus", "done, printed-first: ready power-cycled"),
            ("ithaca-150", "done, discarded: ready power-cycled"),
            (
                "ithaca-itherm280,cutter-error",
                "done, discarded: ready power-cycled",
            ),
        ],
    );
    check_accounts(
        HardReset,
        &[("ithaca-90plus", "done, printed-first: ready power-cycled")],
    );
    check_accounts(
        RecoverAndClear,
        &[(
            "ithaca-90plus,paper-out",
            "needs-operator, discarded: fault paper-out power-cycled",
        )],
    );
}

#[test]
fn each_outcome_says_what_to_do() {
    for (words, phrase) in [
        ("inhibit", "\"reset inhibit\""),
        ("inhibit,power-cycled", "proving this reset wiped"),
        (
            "cover-open,job",
            "still pending. It runs when the cover is closed",
        ),
        (
            "printing=1m",
            "still pending, and runs when the buffer has printed",
        ),
        ("hung", "cannot revive hung firmware"),
        ("form-inserted", "unclamped"),
        (
            "no-paper-out",
            "neither the emulation mode nor the top of form",
        ),
    ] {
        assert!(
            rig(&format!("ithaca-90plus,{words}"))
                .act(Reset)
                .mentions(phrase),
            "{words}"
        );
    }
    assert!(!rig("ithaca-90plus").act(Reset).mentions("unclamped"));
    assert!(
        !rig("ithaca-90plus,inhibit")
            .act(Reset)
            .mentions("proving this reset wiped")
    );
}

#[test]
fn the_printer_is_left_alone_for_two_seconds_and_no_longer() {
    for (spec, ready_at) in [
        ("ithaca-90plus", 2000),
        ("ithaca-90plus,link=network", 2000),
        ("ithaca-90plus,printing=3s", 5000),
        ("ithaca-150", 0),
    ] {
        let mut rig = rig(spec);
        rig.act(Reset);
        assert!(
            !rig.had(Effect::QuietPeriodBroken) && !rig.had(Effect::FlagCleared),
            "{spec}: {:?}",
            rig.effects()
        );
        assert!(
            (ms(ready_at)..ms(ready_at + 300)).contains(&rig.now),
            "{spec} took {:?}",
            rig.now
        );
    }
}

#[test]
fn a_flag_that_would_not_clear_proves_nothing() {
    let mut rig = rig("ithaca-90plus,power-cycled,inhibit").with(Trouble::LoseWrite(3));
    assert_eq!(
        rig.act(Reset).account(),
        "unverified, printed-first: ready power-cycled"
    );
}

#[test]
fn no_wait_leaves_the_flag_alone() {
    let mut rig = rig("ithaca-90plus,power-cycled");
    assert_eq!(
        rig.act_with(Reset, |action| action.no_wait = true)
            .account(),
        "unverified, printed-first: unread"
    );
    assert!(!rig.has_sent("05 0B") && rig.had(Effect::Reset) && rig.now < ms(50));
}

#[test]
fn recover_has_no_command_and_names_clear() {
    for model in ["ithaca-90plus", "ithaca-90plus-epos", "toshiba-bep", "star"] {
        let mut faulted = rig(&format!("{model},paper-out,job"));
        let report = faulted.act(Recover);
        assert_eq!(report.account(), "needs-operator, kept: fault paper-out");
        assert!(report.mentions("recover --clear") && faulted.effects().is_empty());
        assert_eq!(
            rig(&format!("{model},mute")).act(Recover).account(),
            "not sent: Silent"
        );
    }
}

#[test]
fn epos_mode_has_no_flag_so_it_needs_another_sign() {
    let rows = [
        ("ithaca-90plus-epos", "unverified, printed-first: ready"),
        ("ithaca-90plus-epos,xonxoff", "done, printed-first: ready"),
        (
            "ithaca-90plus-epos,mechanical-error",
            "done, discarded: ready",
        ),
        (
            "ithaca-90plus-epos,mechanical-error,inhibit",
            "needs-operator, maybe-discarded: fault mechanical-error",
        ),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        rig.has_lines = false;
        let report = rig.act(Reset);
        assert!(rig.has_sent("10 05 02") && !rig.had(Effect::QuietPeriodBroken));
        report.account()
    });
    check_accounts(
        Reset,
        &[
            ("ithaca-90plus-epos", "done, printed-first: ready"),
            (
                "ithaca-90plus-epos,inhibit",
                "unverified, printed-first: ready",
            ),
        ],
    );
    assert!(rig("ithaca-90plus-epos").act(Reset).mentions("top of form"));
    assert!(
        rig("ithaca-90plus-epos,hung")
            .act(Reset)
            .mentions("hung firmware")
    );
}

#[test]
fn parallel_status_comes_from_pe_which_is_restored() {
    for can_read in [false, true] {
        for (words, expected) in [
            ("paper-low", "warning paper-low"),
            ("no-paper-out", "ready"),
        ] {
            let mut rig = rig(&format!("ithaca-90plus,link=parallel,{words}"));
            rig.info.can_read = can_read;
            assert_eq!(rig.status().reading(), expected);
            assert_eq!(rig.sent().last().unwrap(), "05 04");
            assert!(!rig.printer.lines(rig.now).paper_end);
        }
        let mut stopped = rig("ithaca-90plus,link=parallel,paper-out");
        stopped.info.can_read = can_read;
        assert_eq!(stopped.status().reading(), "fault paper-out");
        assert!(stopped.writes.is_empty());
    }
}

#[test]
fn a_parallel_reset_is_confirmed_from_the_lines_or_not_at_all() {
    for (spec, via, can_read, expected, sends_inquiry) in [
        (
            "ithaca-90plus",
            None,
            false,
            "done, printed-first: ready",
            true,
        ),
        (
            "ithaca-90plus",
            Some(Via::Init),
            false,
            "done, printed-first: ready",
            false,
        ),
        (
            "ithaca-90plus,waiting-for-form",
            None,
            false,
            "done, discarded: ready",
            false,
        ),
        (
            "ithaca-90plus,inhibit",
            None,
            false,
            "unverified, printed-first: ready",
            true,
        ),
        (
            "ithaca-90plus,paper-out",
            None,
            false,
            "needs-operator, maybe-discarded: fault paper-out",
            false,
        ),
        ("ithaca-150", None, false, "done, discarded: ready", false),
        (
            "ithaca-90plus",
            None,
            true,
            "done, printed-first: ready power-cycled",
            true,
        ),
        (
            "ithaca-90plus,inhibit",
            None,
            true,
            "no-effect, kept: ready",
            true,
        ),
    ] {
        let mut rig = rig(&format!("{spec},link=parallel"));
        rig.info.can_read = can_read;
        assert_eq!(
            rig.act_with(Reset, |action| action.via = via).account(),
            expected,
            "{spec}"
        );
        assert_eq!(rig.has_sent("05 0A"), sends_inquiry, "{spec}");
        assert!(
            (ms(1900)..secs(2) + ms(300)).contains(&rig.now),
            "{spec} took {:?}",
            rig.now
        );
    }
}

#[test]
fn the_error_line_without_busy_gives_the_fault_and_the_init_pulse() {
    for can_read in [false, true] {
        let stopped = |model| {
            let mut rig = rig(&format!("{model},link=parallel,lazy-busy,paper-out"));
            rig.info.can_read = can_read;
            let lines = rig.printer.lines(rig.now);
            assert!(lines.error && !lines.busy);
            rig
        };
        for model in ["ithaca-90plus", "ncr-7197"] {
            assert_eq!(stopped(model).status().reading(), "fault paper-out");
        }
        for via in [None, Some(Via::Init)] {
            let mut rig = stopped("ithaca-90plus");
            rig.act_with(Reset, |action| action.via = via);
            assert_eq!(rig.effects(), [Effect::Reset], "{via:?}");
        }
    }
}

#[test]
fn a_reset_without_a_model_recognises_epos_mode() {
    let mut rig = rig("ithaca-90plus-epos").unknown();
    assert_eq!(rig.act(Reset).account(), "done, printed-first: ready");
    assert_eq!(rig.effects(), [Effect::Reset]);
}

#[test]
fn in_epos_mode_xoff_or_xon_alone_proves_no_reset() {
    for (at, byte) in [(ms(100), b"\x13"), (secs(1), b"\x11")] {
        let mut rig = rig("ithaca-90plus-epos,inhibit").with(Trouble::FollowWrite(3, at, byte));
        let report = rig.act(Reset);
        assert_eq!(rig.sent()[3], "10 05 02");
        assert_eq!(report.account(), "unverified, printed-first: ready");
        assert!(!report.mentions("top of form"));
    }
}

#[test]
fn a_printer_that_was_silent_before_the_reset_is_not_polled_after_it() {
    let mut rig = rig("ithaca-90plus,hung");
    rig.act(Reset);
    assert_eq!(rig.sent(), ["05 14", "05 0A", "05 14"]);
}

#[test]
fn the_quiet_period_is_announced() {
    let mut rig = rig("ithaca-90plus");
    rig.act(Reset);
    let end = rig.time_of("05 0A") + secs(2);
    assert!(
        rig.events
            .iter()
            .any(|(_, event)| matches!(event, Event::Waiting { until, .. } if *until == end))
    );
}

#[test]
fn an_unlisted_state_is_busy_and_never_ready() {
    let mut rig = rig("ithaca-90plus").with(Trouble::Replace(1, b"\x06\x0F\x2A\x43\x47"));
    assert_eq!(rig.status().reading(), "busy unknown-code");
}
