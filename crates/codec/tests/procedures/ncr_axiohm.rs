use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Action, Medium, Model, Route, VendorRequest, Via, hex};
use posdiag_sim::Effect;

use crate::rig::{Words, check, check_accounts, ms, rig, secs};
use crate::trouble::Trouble;

#[test]
fn recover_fixes_what_a_command_can() {
    check_accounts(
        Recover,
        &[
            ("ncr-7197", "not-needed, kept: ready"),
            ("ncr-7197,cutter-error,job", "done, kept: ready"),
            (
                "ncr-7197,cutter-jammed",
                "needs-operator, kept: fault cutter-error",
            ),
            (
                "ncr-7197,paper-out",
                "needs-operator, kept: fault paper-out",
            ),
            (
                "ncr-7197,head-hot",
                "needs-operator, kept: fault temperature-or-voltage",
            ),
            ("ncr-7197,cutter-error,mute", "unverified, kept: Silent"),
            (
                "ncr-7197,cutter-error,link=network,rtc=udp",
                "done, kept: ready",
            ),
            (
                "axiohm-apos,cutter-error",
                "needs-operator, kept: fault cutter-error",
            ),
            ("axiohm-apos,cutter-error,fix", "done, kept: ready"),
            ("axiohm-apos,paper-out,fix", "done, kept: ready"),
            (
                "axiohm-apos,head-hot",
                "needs-operator, kept: fault temperature-or-voltage",
            ),
        ],
    );
    check_accounts(
        RecoverAndClear,
        &[
            ("ncr-7197,cutter-error,job", "done, discarded: ready"),
            (
                "ncr-7197,paper-out,job",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
        ],
    );
}

#[test]
fn both_modes_go_out_in_both_forms_each_in_one_write() {
    for spec in [
        "ncr-7197,cutter-error,job",
        "axiohm-apos,cutter-error,job,fix",
    ] {
        for (kind, via, bytes) in [
            (Recover, None, "1D 03 01"),
            (Recover, Some(Via::Dle), "10 05 01"),
            (RecoverAndClear, Some(Via::Gs), "1D 03 02"),
            (RecoverAndClear, Some(Via::Dle), "10 05 02"),
        ] {
            let mut rig = rig(spec);
            rig.act_with(kind, |action| action.via = via);
            let commands: Vec<_> = rig
                .sent()
                .into_iter()
                .filter(|write| !write.starts_with("1D 04") && write != "1D 05")
                .collect();
            assert_eq!(commands, [bytes]);
            assert_eq!(
                (rig.had(Effect::JobLost), rig.had(Effect::Printed)),
                (kind.discards(), !kind.discards())
            );
        }
    }
}

#[test]
fn a_physical_fault_is_not_waited_on_and_a_knife_gets_time_to_home() {
    let (mut paper, mut knife) = (rig("ncr-7197,paper-out"), rig("ncr-7197,cutter-jammed"));
    paper.act(Recover);
    knife.act(Recover);
    assert!(paper.now < ms(50) && (ms(1500)..ms(1700)).contains(&knife.now));
}

#[test]
fn wait_tells_the_operator_and_finishes_the_job() {
    let rows = [
        ("axiohm-apos,paper-out,job,fix@40s", "done, kept: ready"),
        (
            "axiohm-apos,cutter-jammed,job,cover-open@20s,fix@40s",
            "done, kept: ready",
        ),
        (
            "axiohm-apos,head-hot,job,no-head-hot@40s",
            "done, kept: ready",
        ),
        ("ncr-7197,cutter-jammed,job,fix@40s", "done, kept: ready"),
        ("ncr-7197,paper-out,job,fix@40s", "not-needed, kept: ready"),
        (
            "escpos,cutter-jammed,job,silent-when-open,cover-open@20s,fix@40s",
            "done, kept: ready",
        ),
        (
            "ithaca-90plus,paper-out,job,fix@40s",
            "not-needed, kept: ready",
        ),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        let report = rig.act_with(Recover, |action| action.wait = secs(120));
        assert!(
            (secs(40)..secs(47)).contains(&rig.now),
            "{spec} took {:?}",
            rig.now
        );
        assert!(
            rig.had(Effect::Printed) && !rig.had(Effect::JobLost),
            "{spec}"
        );
        assert!(rig.printer.bytes_while_stalled() <= 200 || spec.starts_with("escpos"));
        report.account()
    });
    let mut rig = rig("axiohm-apos,paper-out,cover-open@10s,fix@30s");
    rig.act_with(Recover, |action| action.wait = secs(120));
    assert_eq!(
        rig.instructions(),
        [
            "The paper has run out. Open the cover, load a new roll, close it.",
            "The cover is open. Close the cover."
        ]
    );
}

#[test]
fn a_wait_of_any_length_keeps_to_the_budget_and_lasts_to_its_end() {
    for spec in [
        "axiohm-apos,paper-out",
        "ncr-7197,cutter-jammed",
        "ncr-7197,paper-out",
        "ithaca-90plus,paper-out",
    ] {
        for wait in [secs(3), secs(120), secs(3000)] {
            let mut rig = rig(spec);
            let report = rig.act_with(Recover, |action| action.wait = wait);
            assert!(
                report.account().starts_with("needs-operator, kept: fault"),
                "{spec}: {}",
                report.account()
            );
            assert!(
                (wait..wait + secs(2)).contains(&rig.now),
                "{spec} took {:?} of {wait:?}",
                rig.now
            );
            assert!(rig.printer.bytes_while_stalled() <= 200);
        }
    }
}

#[test]
fn reset_is_proved_by_a_buffered_query_and_queues_nothing_behind_a_fault() {
    check_accounts(
        Reset,
        &[
            ("ncr-7197", "done, printed-first: ready"),
            ("ncr-7197,printing=2s", "done, printed-first: ready"),
            ("ncr-7197,printing=20s", "refused, kept: ready"),
            ("ncr-7197,cutter-error,job", "done, discarded: ready"),
            (
                "ncr-7197,paper-out",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
            ("ncr-7197,mute", "unverified, maybe-discarded: Silent"),
            (
                "ncr-7197,link=parallel",
                "unverified, maybe-discarded: unread",
            ),
            (
                "axiohm-apos,paper-out,fix,link=usb",
                "done, discarded: ready",
            ),
        ],
    );
    let rows = [
        ("ncr-7197", "1D 72 01, 10 00, 1B 40 1D 72 01"),
        (
            "ncr-7197,cutter-error",
            "1D 03 02, 1D 72 01, 10 00, 1B 40 1D 72 01",
        ),
        ("ncr-7197,paper-out", "1D 03 02"),
        ("ncr-7197,mute", "1D 03 02, 10 00, 1B 40 1D 72 01"),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        rig.act(Reset);
        rig.sent()
            .into_iter()
            .filter(|write| !write.starts_with("1D 04") && write != "1D 05")
            .collect::<Vec<_>>()
            .join(", ")
    });
    let mut hasty = rig("ncr-7197");
    assert_eq!(
        hasty
            .act_with(Reset, |action| action.no_wait = true)
            .account(),
        "unverified, printed-first: unread"
    );
    assert_eq!(hasty.sent().last().unwrap(), "1B 40");
}

#[test]
fn a_reboot_is_proved_by_silence_and_seen_within_300_ms() {
    for spec in [
        "ncr-7197",
        "ncr-7197,link=network",
        "axiohm-apos",
        "escpos",
        "escpos,link=network",
        "star",
        "zebra,link=network",
    ] {
        let mut rig = rig(spec);
        let report = rig.act(HardReset);
        assert!(
            report.account().starts_with("done") && report.reading() == "ready",
            "{spec}: {}",
            report.account()
        );
        assert!(
            rig.had(Effect::Reset) && rig.now < ms(1500 + 300),
            "{spec} took {:?}",
            rig.now
        );
    }
    check_accounts(
        HardReset,
        &[
            ("ncr-7197,ignore-reboot", "no-effect, printed-first: ready"),
            (
                "ncr-7197,unrecoverable-error",
                "needs-operator, maybe-discarded: fault unrecoverable-error",
            ),
            ("ncr-7197,hung", "unverified, maybe-discarded: Silent"),
        ],
    );
    let mut gone = rig("ncr-7197,off@1s");
    assert_eq!(
        gone.act_with(HardReset, |action| action.deadline = Some(secs(4)))
            .reading(),
        "Silent"
    );
    assert!((secs(4)..ms(4400)).contains(&gone.now));
}

#[test]
fn udp_numbers_its_requests_and_survives_loss_and_duplicates() {
    let mut plain = rig("ncr-7197").over_udp().unknown();
    assert_eq!(plain.status().reading(), "ready");
    assert_eq!(
        plain.sent()[..2],
        ["00 00 00 01 1D 04 01", "00 00 00 02 1D 04 05"]
    );
    assert_eq!(plain.exchanges()[0].received, [0, 0, 0, 1, 0x16]);

    let mut lossy = rig("ncr-7197,paper-low")
        .over_udp()
        .with(Trouble::LoseWrite(0))
        .with(Trouble::DoubleReply(0, ms(1)))
        .with(Trouble::DelayReply(1, ms(334)));
    assert_eq!(lossy.status().reading(), "warning paper-low");
    assert_eq!(
        lossy.sent()[..2],
        ["00 00 00 01 1D 04 01", "00 00 00 01 1D 04 01"]
    );
    assert!(
        lossy
            .exchanges()
            .iter()
            .any(|exchange| exchange.meaning == "a stale answer")
    );

    let mut lost_command = rig("ncr-7197,cutter-error")
        .over_udp()
        .with(Trouble::LoseWrite(6));
    assert_eq!(lost_command.act(Recover).account(), "done, kept: ready");
    assert_eq!(
        rig("ncr-7197").over_udp().act(Reset).account(),
        "not sent: Unsupported"
    );
}

#[test]
fn silent_tcp_falls_back_to_udp_and_names_the_setting() {
    let mut rig = rig("ncr-7197,link=network,rtc=udp,paper-out");
    let report = rig.status();
    assert_eq!(report.reading(), "fault paper-out");
    assert!(report.mentions("Ethernet RTC Protocol"));
    assert_eq!(
        rig.writes
            .iter()
            .filter(|write| write.1 == Route::Main)
            .count(),
        1
    );
}

#[test]
fn usb_takes_real_time_commands_on_their_own_path() {
    let mut apos = rig("axiohm-apos,link=usb,paper-out,fix");
    assert_eq!(apos.act(Recover).account(), "done, kept: ready");
    assert!(apos.writes.iter().all(|write| write.1 == Route::Interrupt));

    let mut ncr = rig("ncr-7197,link=usb,cutter-error");
    let report = ncr.act(Recover);
    assert_eq!(report.account(), "done, kept: ready");
    assert!(report.mentions("assumed") && ncr.writes.is_empty());
    assert_eq!(
        ncr.controls[0],
        VendorRequest {
            request: 0x14,
            value: 0x0101,
            index: 0,
            reply_length: 1
        }
    );
    assert_eq!(
        ncr.controls[5],
        VendorRequest {
            request: 0x15,
            value: 0x0201,
            index: 0,
            reply_length: 0
        }
    );
    assert_eq!(
        rig("ncr-7197,link=usb,usb-stall").status().reading(),
        "Link"
    );
}

#[test]
fn a_plan_shows_the_bytes_or_says_why_not() {
    let plan = |id, kind, via, medium| {
        let mut action = Action::new(kind);
        action.via = via;
        match Model::find(id).unwrap().plan(&action, medium) {
            Ok(steps) => steps
                .iter()
                .map(|step| hex(&step.bytes))
                .collect::<Vec<_>>()
                .join(","),
            Err(error) => error.to_string(),
        }
    };
    let serial = Medium::Serial;
    assert_eq!(
        plan("ncr-7197", Recover, Some(Via::Dle), serial),
        "10 05 01"
    );
    assert_eq!(
        plan("ncr-7197", Reset, None, serial),
        "1D 03 02,1D 72 01,10 00,1B 40,1D 72 01"
    );
    assert_eq!(
        plan("axiohm-apos", HardReset, None, serial),
        "1D 03 02,1D 72 01,1D FF"
    );
    assert_eq!(
        plan("ncr-7197", Recover, Some(Via::Init), serial),
        "ncr-7197 has no \"init\" form"
    );
    assert_eq!(plan("escpos", RecoverAndClear, None, serial), "10 05 02");
    assert_eq!(
        plan("escpos", Reset, None, serial),
        "10 14 08 01 03 14 01 06 02 08,10 05 02,1D 72 01,1D 49 01,1B 3D 01 1D 72 01,1B 3D 01 1B 40,1D 72 01"
    );
    assert_eq!(
        plan("escpos", HardReset, None, serial),
        "1D 72 01,1D 49 01,1B 3D 01 1D 72 01,1D 28 45 03 00 01 49 4E,1D 28 45 04 00 02 4F 55 54,1B 40,"
    );
    assert_eq!(plan("ithaca-90plus", Recover, None, serial), "");
    assert_eq!(
        plan("ithaca-90plus", Reset, None, Medium::Parallel),
        "05 0B,05 0A,,,05 14"
    );
    assert_eq!(
        plan("ithaca-90plus", Reset, Some(Via::Init), Medium::Parallel),
        "05 0B,,,05 14"
    );
    assert_eq!(
        plan("ithaca-90plus", Reset, Some(Via::Enq), serial),
        "05 0B,05 0A,,05 14"
    );
    assert_eq!(
        plan("ithaca-90plus", Reset, Some(Via::Init), serial),
        "only a parallel port has an INIT line"
    );
    assert_eq!(
        plan("ithaca-150", Reset, None, Medium::Parallel),
        "05 0B,,,05 14"
    );
    assert_eq!(
        plan("ithaca-150", Reset, Some(Via::Enq), Medium::Parallel),
        "this model ignores 05 0A on its parallel port"
    );
    assert_eq!(plan("ithaca-90plus-epos", Recover, None, serial), "");
    assert_eq!(plan("ithaca-90plus-epos", Reset, None, serial), "10 05 02,");
    assert_eq!(plan("toshiba-bep", Recover, None, serial), "");
    assert_eq!(
        plan("toshiba-bep", Reset, Some(Via::EscAt), serial),
        "1B 40,,00"
    );
    assert_eq!(
        plan("toshiba-bep-braces", Reset, None, serial),
        "7B 57 52 7C 7D,"
    );
    assert_eq!(plan("star", Recover, None, serial), "");
    assert_eq!(plan("star", Reset, None, serial), "17,18");
    assert_eq!(plan("star", HardReset, None, serial), "1B 06 18");
    assert_eq!(plan("zebra", Recover, None, serial), "7E 50 53");
    assert_eq!(plan("zebra", Reset, None, serial), "7E 4A 41 7E 48 49");
    assert_eq!(plan("zebra", HardReset, None, serial), "7E 4A 52");

    let steps = Model::find("escpos")
        .unwrap()
        .plan(&Action::new(Recover), serial);
    assert!(steps.unwrap()[0].purpose.contains("if there is a fault"));
}

#[test]
fn a_command_is_repeated_only_where_that_can_help() {
    for (mut rig, wait, times) in [
        (rig("ncr-7197,cutter-jammed"), 0, 1..=1),
        (rig("ncr-7197,cutter-jammed").over_udp(), 0, 2..=3),
        (rig("ncr-7197,cutter-jammed"), 10, 3..=6),
        (rig("ncr-7197,paper-out"), 10, 1..=1),
        // It shows no sign of being ready for the command.
        (rig("axiohm-apos,paper-out"), 10, 10..=40),
    ] {
        rig.act_with(Recover, |action| action.wait = secs(wait));
        assert!(
            times.contains(&rig.times_sent("1D 03 01")),
            "{:?}",
            rig.sent()
        );
    }
}

#[test]
fn a_wait_ends_on_a_whole_fresh_reading() {
    for model in ["ncr-7197", "axiohm-apos"] {
        for wait in [secs(3), secs(120)] {
            let mut rig = rig(&format!("{model},paper-out,drawer-open@1s"));
            let report = rig.act_with(Recover, |action| action.wait = wait);
            assert_eq!(
                report.reading(),
                "fault paper-out drawer-open",
                "{model} {wait:?}"
            );
        }
    }
}

#[test]
fn a_slow_or_lossy_link_is_not_taken_for_a_reboot_or_for_its_absence() {
    let mut lossy = rig("ncr-7197,ignore-reboot").with(Trouble::LoseReply(5));
    assert_eq!(
        lossy.act(HardReset).account(),
        "unverified, printed-first: ready"
    );
    assert!(lossy.writes.len() < 30, "the polls are paced");

    for (spec, expected) in [
        ("ncr-7197", "done, printed-first: ready"),
        ("ncr-7197,ignore-reboot", "no-effect, printed-first: ready"),
    ] {
        let mut slow = rig(spec);
        slow.latency = ms(450);
        assert_eq!(slow.act(HardReset).account(), expected);
    }
}

#[test]
fn a_datagram_that_only_ends_in_a_status_is_junk() {
    let mut padded = rig("ncr-7197")
        .over_udp()
        .with(Trouble::Insert(0, 4, b"OK"));
    assert_eq!(padded.status().reading(), "ready");
    assert_eq!(padded.times_sent("00 00 00 01 1D 04 01"), 2);

    let mut stranger = rig("ncr-7197")
        .over_udp()
        .with(Trouble::Babble(0, ms(100), b"no printer"));
    assert_eq!(stranger.act(Recover).account(), "not sent: Junk");
}

#[test]
fn a_short_recovery_that_fails_ends_on_a_whole_fresh_reading() {
    let mut rig = rig("ncr-7197,cutter-jammed,drawer-open@1s");
    assert_eq!(rig.act(Recover).reading(), "fault cutter-error drawer-open");
}

#[test]
fn a_recovery_that_leaves_a_slip_wait_alone_says_that_it_sent_nothing() {
    let report = rig("ncr-7167,waiting-for-form").act(Recover);
    assert!(report.account().starts_with("needs-operator, kept"));
    assert!(report.mentions("Nothing was sent"), "{report:?}");
}

#[test]
fn a_knife_error_that_shows_during_a_wait_gets_the_command_at_once() {
    let changed = "cover-open@400ms,cutter-error@1s,no-paper-out@1s,cover-closed@1s";
    let mut rig = rig(&format!("ncr-7197,paper-out,{changed}"));
    let report = rig.act_with(Recover, |action| action.wait = secs(10));
    assert_eq!(report.account(), "done, kept: ready");
    assert!(rig.now < secs(2), "{:?}", rig.now);
}
