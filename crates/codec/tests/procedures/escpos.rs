use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_sim::Effect;

use crate::rig::{Words, check_accounts, ms, rig, secs};
use crate::trouble::Trouble;

const LEAVE_SETTINGS: &str = "1D 28 45 04 00 02 4F 55 54";

#[test]
fn recovery_says_what_becomes_of_the_queue() {
    check_accounts(
        Recover,
        &[
            ("escpos,cutter-error,job", "done, kept: ready"),
            (
                "escpos,paper-out,job",
                "needs-operator, kept: fault paper-out",
            ),
        ],
    );
    check_accounts(
        RecoverAndClear,
        &[
            ("escpos,mechanical-error,job", "done, discarded: ready"),
            (
                "escpos,paper-out,job",
                "needs-operator, kept: fault paper-out",
            ),
            (
                "escpos,paper-out,cutter-error,job",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
            ("escpos", "not-needed, kept: ready"),
        ],
    );
    assert!(
        rig("escpos,paper-out")
            .act(RecoverAndClear)
            .mentions("run reset")
    );
    assert!(!rig("escpos,paper-out").act(Recover).mentions("run reset"));
}

#[test]
fn reset_works_on_clones_too() {
    check_accounts(
        Reset,
        &[
            ("escpos", "done, discarded: ready"),
            ("escpos,deselected", "done, discarded: ready"),
            (
                "escpos,paper-out,job",
                "needs-operator, discarded: fault paper-out",
            ),
            ("escpos,clone", "done, maybe-discarded: ready"),
            ("escpos,clone,cutter-error,job", "done, discarded: ready"),
            (
                "escpos,clone,paper-out,job",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
            ("escpos,mute", "unverified, maybe-discarded: Silent"),
            (
                "escpos,link=parallel",
                "unverified, maybe-discarded: unread",
            ),
        ],
    );
    let mut clone = rig("escpos,clone");
    clone.act(Reset);
    assert_eq!(clone.effects(), [Effect::Initialised]);
    assert!(clone.now < ms(300));

    let mut without_gs_r = rig("escpos").with(Trouble::LoseReply(4));
    assert_eq!(without_gs_r.act(Reset).account(), "done, discarded: ready");
    assert!(without_gs_r.has_sent("1B 3D 01 1B 40 1D 49 01"));
}

#[test]
fn a_reboot_never_leaves_the_printer_in_user_setting_mode() {
    let mut faulted = rig("escpos,paper-out");
    assert_eq!(
        faulted.act(HardReset).account(),
        "needs-operator, kept: fault paper-out"
    );
    assert!(
        faulted
            .sent()
            .iter()
            .all(|write| write.starts_with("10 04"))
    );

    let mut silent = rig("escpos,mute");
    assert!(silent.act(HardReset).mentions("ordinary reset"));
    assert!(silent.had(Effect::Initialised) && !silent.had(Effect::Reset));

    // That reset may be proved, but it is not the reboot that was asked for.
    assert_eq!(
        rig("escpos,mute,no-mute@500ms").act(HardReset).account(),
        "unverified, discarded: ready"
    );

    let mut second_step_lost = rig("escpos").with(Trouble::LoseWrite(5));
    assert_eq!(
        second_step_lost.act(HardReset).account(),
        "done, discarded: ready"
    );

    // Real-time status looks healthy in that mode.
    let mut stranded = rig("escpos").with(Trouble::LoseWrite(5));
    let second_try = second_step_lost
        .sent()
        .iter()
        .rposition(|write| write == LEAVE_SETTINGS);
    stranded
        .troubles
        .push(Trouble::LoseWrite(second_try.unwrap()));
    assert_eq!(stranded.act(HardReset).reading(), "Silent");

    let mut interrupted = rig("escpos").with(Trouble::LoseReply(4));
    interrupted.cancel_at = ms(500);
    assert_eq!(interrupted.act(HardReset).reading(), "Cancelled");
    assert!(interrupted.had(Effect::Reset));
}

#[test]
fn a_clone_without_a_reboot_keeps_no_stray_text() {
    let mut clone = rig("escpos,clone");
    let report = clone.act(HardReset);
    assert!(report.account().starts_with("no-effect") && report.mentions("Many clones"));
    assert_eq!(clone.effects().last(), Some(&Effect::Initialised));
}

#[test]
fn unstick_sends_zeros_only_to_a_silent_printer() {
    for model in ["escpos", "ncr-7197", "toshiba-bep"] {
        let spec = format!("{model},stuck-in-image=1800");
        assert_eq!(rig(&spec).act(Reset).reading(), "Silent");
        let mut stuck = rig(&spec);
        stuck.info.byte_time = ms(1);
        assert!(
            stuck
                .act_with(Reset, |action| action.unstick = true)
                .account()
                .starts_with("done"),
            "{model}"
        );
        assert_eq!(stuck.writes[1].2, [0; 2048]);
        assert!(stuck.writes[2].0 >= stuck.writes[1].0 + ms(2048));
    }
    assert_eq!(
        rig("escpos,stuck-in-image")
            .unknown()
            .act_with(Reset, |action| action.unstick = true)
            .account(),
        "done, discarded: ready"
    );

    let mut healthy = rig("escpos");
    assert!(
        healthy
            .act_with(Reset, |action| action.unstick = true)
            .mentions("no zeros were sent")
    );
    assert!(healthy.writes.iter().all(|write| write.2.len() < 20));
    assert_eq!(
        rig("toshiba-bep,link=irtec")
            .act_with(Reset, |action| action.unstick = true)
            .account(),
        "not sent: Unsupported"
    );
}

#[test]
fn junk_stops_an_action_before_it_is_sent() {
    let mut rig = rig("escpos,baud=19200");
    rig.printer.set_host_line(9600, None);
    assert_eq!(rig.act(Reset).account(), "not sent: Junk");
}

#[test]
fn a_printer_that_was_only_busy_was_not_recovered() {
    assert_eq!(
        rig("escpos,offline,no-offline@300ms")
            .act(Recover)
            .account(),
        "not-needed, kept: ready"
    );
}

#[test]
fn a_reboot_that_worked_or_is_not_waited_for_is_not_checked_further() {
    for no_wait in [false, true] {
        let mut rig = rig("escpos");
        rig.act_with(HardReset, |action| action.no_wait = no_wait);
        assert_eq!(
            (rig.times_sent(LEAVE_SETTINGS), rig.times_sent("1D 72 01")),
            (1, 1)
        );
    }
}

#[test]
fn on_a_slow_link_a_discarded_queue_is_still_admitted() {
    let mut rig = rig("escpos");
    rig.latency = ms(450);
    assert_eq!(rig.act(Reset).account(), "done, discarded: ready");
}

#[test]
fn a_wait_ends_on_time_even_if_the_printer_falls_silent() {
    let mut rig = rig("escpos,paper-out,silent-when-open,cover-open@1s");
    let report = rig.act_with(Recover, |action| action.wait = secs(10));
    assert_eq!(report.account(), "unverified, kept: Silent");
    assert!((secs(10)..secs(13)).contains(&rig.now), "{:?}", rig.now);
}

#[test]
fn a_printer_that_was_silent_at_first_is_waited_for_only_if_asked_and_faulted() {
    for (words, wait, expected) in [
        (",paper-out,fix@5s", 10, "not-needed, kept: ready"),
        (
            ",paper-out,fix@5s",
            0,
            "needs-operator, kept: fault paper-out",
        ),
        ("", 10, "unverified, kept: ready"),
    ] {
        let mut rig = rig(&format!("escpos,mute,no-mute@500ms{words}"));
        let report = rig.act_with(Recover, |action| action.wait = secs(wait));
        assert_eq!(report.account(), expected, "{words} {wait}");
    }
}

#[test]
fn a_link_that_carries_no_answers_is_never_read() {
    let mut rig = rig("escpos,link=usb,paper-out");
    rig.info.can_read = false;
    assert_eq!(
        rig.act_with(Recover, |action| action.wait = secs(1))
            .account(),
        "needs-operator, kept: fault paper-out"
    );
}

#[test]
fn a_clone_that_lacks_a_question_can_be_faulted_but_never_ready() {
    for (lacked, unread) in [(1, ""), (2, "cover-open"), (3, "cutter-error")] {
        let faulted = rig(&format!("escpos,paper-out,lacks={lacked}")).status();
        assert_eq!(faulted.reading(), "fault paper-out");
        assert_eq!(faulted.status.unwrap().not_reported.join(" "), unread);
        assert_eq!(
            rig(&format!("escpos,lacks={lacked}")).status().reading(),
            "Silent"
        );
    }
}

#[test]
fn a_link_that_fails_in_user_setting_mode_is_opened_again_or_the_mode_is_told_of() {
    let mut whole = rig("escpos");
    whole.act(HardReset);
    let mut told = 0;
    for (step, reopens) in (0..whole.requests).flat_map(|step| [(step, true), (step, false)]) {
        let mut cut = rig("escpos").with(Trouble::Cut(step, reopens));
        let report = cut.act(HardReset);
        let is_stranded = !cut.printer.can_print(cut.now + secs(10));
        assert!(!(is_stranded && reopens), "{step}");
        assert!(
            !is_stranded || report.mentions("Switch it off and on"),
            "{step}"
        );
        told += usize::from(is_stranded);
    }
    assert!(told > 0);
}

#[test]
fn a_wait_outlasts_silence_and_a_power_cycle() {
    for (words, expected) in [
        (
            "cover-open,silent-when-open,fix@20s",
            "unverified, kept: ready",
        ),
        (
            "link=network,paper-out,off@5s,fix@6s,on@20s",
            "not-needed, kept: ready",
        ),
    ] {
        let mut rig = rig(&format!("escpos,{words}"));
        let report = rig.act_with(Recover, |action| action.wait = secs(60));
        assert_eq!(report.account(), expected, "{words}");
        assert_eq!(report.mentions("receipts are gone"), words.contains("off@"));
        assert!(rig.now < secs(28), "{words} took {:?}", rig.now);
    }
}

#[test]
fn discarding_is_suggested_only_where_it_can_help() {
    for (spec, is_suggested) in [("escpos,cutter-jammed", true), ("escpos,paper-out", false)] {
        assert_eq!(
            rig(spec).act(Recover).mentions("recover --clear"),
            is_suggested
        );
    }
}

#[test]
fn each_warning_comes_only_where_it_holds() {
    const ITHACA: &str = "An Ithaca in EPOS mode looks the same";
    const NOT_CLEARED: &str = "did not confirm that it cleared";
    const SELECT_WAITS: &str = "selects the printer is still in its buffer";
    const RUNS_LATER: &str = "may still run later, in the middle";
    const NO_MODE: &str = "did not enter user setting mode";
    let all = [ITHACA, NOT_CLEARED, SELECT_WAITS, RUNS_LATER, NO_MODE];
    let rows: [(_, _, &[&str]); 10] = [
        (
            rig("escpos,paper-out").unknown(),
            RecoverAndClear,
            &[ITHACA],
        ),
        (rig("escpos,paper-out").unknown(), Recover, &[]),
        (rig("escpos,paper-out").unknown(), HardReset, &[]),
        (rig("escpos,cutter-error").unknown(), RecoverAndClear, &[]),
        (rig("escpos,paper-out"), Reset, &[]),
        (rig("escpos,clone,paper-out"), Reset, &[NOT_CLEARED]),
        (rig("escpos,clone,cutter-error"), Reset, &[]),
        (rig("escpos,clone,printing=60s"), Reset, &[SELECT_WAITS]),
        (rig("escpos,clone"), HardReset, &[NO_MODE]),
        (rig("escpos,ignore-reboot"), HardReset, &[]),
    ];
    for (row, (mut rig, kind, expected)) in rows.into_iter().enumerate() {
        let report = rig.act(kind);
        let given: Vec<_> = all.into_iter().filter(|w| report.mentions(w)).collect();
        assert_eq!(given, expected, "row {row}");
    }
}

#[test]
fn a_reboot_that_is_not_waited_for_warns_only_if_it_may_be_waiting() {
    for (spec, warns) in [("escpos", false), ("escpos,clone", true)] {
        let report = rig(spec).act_with(HardReset, |action| action.no_wait = true);
        assert_eq!(report.mentions("may still run later"), warns, "{spec}");
    }
}
