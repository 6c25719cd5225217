//! Many runs in a row against one stalled printer.

use std::time::Duration;

use posdiag_codec::ActionKind::{Recover, RecoverAndClear, Reset};
use posdiag_codec::{Procedure, Report, StallRecord, Urgency};

use crate::rig::{Rig, Words, ms, rig, secs};

const MINUTE: Duration = secs(60);
const STALLED: [&str; 9] = [
    "ncr-7167,waiting-for-form",
    "axiohm-a776,paper-jam",
    "axiohm-a760,waiting-for-form",
    "axiohm-a799,cutter-error",
    "ncr-7197,cutter-error",
    "ncr-7197,paper-out",
    "axiohm-apos,paper-out",
    "ithaca-90plus,paper-out",
    "ithaca-90plus-epos,paper-out",
];

/// A printer on a link that gives no free sign of a change.
fn signless(spec: &str) -> Rig {
    let port = if spec.starts_with("ncr") {
        ",rtc=tcp"
    } else {
        ""
    };
    rig(&format!("{spec},link=network{port}")).remembering()
}

fn status_after(rig: &mut Rig, pause: Duration, urgency: Urgency) -> Report {
    rig.pause(pause);
    rig.settings.urgency = urgency;
    rig.status()
}

fn from_cron(rig: &mut Rig, runs: usize, pause: Duration) -> Vec<Report> {
    (0..runs)
        .map(|_| status_after(rig, pause, Urgency::Scheduled))
        .collect()
}

#[test]
fn every_run_says_fault_and_together_they_stay_within_the_budget() {
    for spec in STALLED {
        for (is_given, pause) in [(true, ms(20)), (true, MINUTE * 15), (false, MINUTE)] {
            let mut rig = signless(spec);
            rig.settings.model.take_if(|_| !is_given);
            let reports = from_cron(&mut rig, 400, pause);
            let expected = format!("fault {}", spec.split(',').nth(1).unwrap());
            assert!(reports.iter().all(|r| r.reading() == expected), "{spec}");
            assert!(reports.iter().all(|r| r.model == reports[0].model));
            let stored = rig.printer.bytes_while_stalled();
            assert!(stored <= 200, "{spec}: {stored}");
        }
    }
}

#[test]
fn no_mix_of_looking_passes_the_budget() {
    for spec in STALLED {
        let mut rig = signless(spec).unknown();
        for run in 0..300 {
            rig.pause(secs(5));
            rig.settings.urgency =
                [Urgency::Scheduled, Urgency::Attended, Urgency::Immediate][run % 3];
            rig.settings.reads_whole = run % 7 == 0;
            match run % 4 {
                0 => drop(rig.run(Procedure::probe(rig.settings, 50))),
                1 => drop(rig.watch(secs(1), secs(5))),
                _ => assert!(rig.status().reading().starts_with("fault"), "{spec}"),
            }
        }
        let stored = rig.printer.bytes_while_stalled();
        assert!(stored <= 200, "{spec}: {stored}");
    }
}

#[test]
fn a_known_stall_is_checked_with_two_bytes_less_and_less_often() {
    let mut rig = signless("ncr-7197,cutter-error");
    rig.status();
    rig.writes.clear();
    let reports = from_cron(&mut rig, 600, MINUTE);
    rig.writes
        .retain(|write| write.1 == posdiag_codec::Route::Main);
    assert!(rig.sent().iter().all(|write| write == "1D 05"));
    let gaps: Vec<_> = rig.writes.windows(2).map(|w| w[1].0 - w[0].0).collect();
    assert!(gaps[0] < MINUTE * 2 && gaps[gaps.len() - 1] > MINUTE * 30);

    let last = reports.iter().rfind(|r| r.remembered.is_some()).unwrap();
    assert_eq!(last.reading(), "fault cutter-error");
    assert!(last.remembered.unwrap().age >= MINUTE);
}

#[test]
fn a_healthy_printer_leaves_nothing_and_a_cure_removes_what_was_left() {
    let mut healthy = signless("ncr-7197");
    assert_eq!(healthy.status().reading(), "ready");
    assert_eq!(healthy.stall_record, None);

    let mut rig = signless("ncr-7197,paper-out,fix@1s");
    rig.status();
    assert!(rig.stall_record.is_some());
    let report = status_after(&mut rig, secs(1), Urgency::Scheduled);
    assert_eq!(
        (report.reading(), report.remembered),
        ("ready".into(), None)
    );
    assert_eq!(rig.stall_record, None);
}

#[test]
fn someone_who_has_loaded_paper_is_told_the_truth() {
    for (spec, expected) in [
        ("ncr-7197", "ready"),
        ("ithaca-90plus", "ready"),
        ("axiohm-apos", "fault recovery-needed"),
    ] {
        let mut rig = signless(&format!("{spec},paper-out,fix@40d"));
        from_cron(&mut rig, 39 * 24, MINUTE * 60);
        let report = status_after(&mut rig, MINUTE * 60 * 25, Urgency::Attended);
        assert_eq!(report.reading(), expected, "{spec}");
    }
}

#[test]
fn runs_from_a_terminal_leave_bytes_for_one_that_insists() {
    let mut rig = signless("ncr-7197,paper-out,fix@1h");
    let reports: Vec<_> = (0..150)
        .map(|_| status_after(&mut rig, secs(1), Urgency::Attended))
        .collect();
    assert!(reports[149].remembered.unwrap().can_ask_now);
    let report = status_after(&mut rig, MINUTE * 60, Urgency::Immediate);
    assert_eq!(report.reading(), "ready");
}

#[test]
fn a_sign_that_costs_nothing_is_acted_on_at_once() {
    // In turn: DSR, and the answers to datagrams.
    for spec in ["ithaca-90plus", "ncr-7197", "ncr-7197,link=network"] {
        let mut rig = rig(&format!("{spec},paper-out,fix@5h")).remembering();
        from_cron(&mut rig, 299, MINUTE);
        let report = status_after(&mut rig, MINUTE * 2, Urgency::Scheduled);
        assert_eq!(report.reading(), "ready", "{spec}");
    }
}

#[test]
fn actions_have_room_when_looking_has_none() {
    for (spec, kind) in [
        ("ncr-7197,cutter-error", Recover),
        ("ncr-7197,cutter-error", Reset),
        ("axiohm-apos,paper-out,fix@100s", Recover),
        ("ithaca-itherm280,cutter-error", RecoverAndClear),
    ] {
        for is_given in [true, false] {
            let mut rig = signless(spec);
            rig.settings.model.take_if(|_| !is_given);
            let spent = (0..200).map(|_| status_after(&mut rig, secs(1), Urgency::Immediate));
            assert!(!spent.last().unwrap().remembered.unwrap().can_ask_now);
            rig.pause(secs(1));
            let account = rig.act(kind).account();
            assert!(account.starts_with("done"), "{spec}: {account}");
            assert!(rig.printer.bytes_while_stalled() < 256, "{spec}");
            let after = status_after(&mut rig, secs(1), Urgency::Scheduled);
            assert!(after.reading().starts_with("ready"), "{spec}");
        }
    }
}

#[test]
fn a_recovery_that_cannot_help_costs_few_bytes_when_repeated() {
    let mut rig = signless("ncr-7197,paper-out");
    for _ in 0..15 {
        rig.pause(MINUTE);
        let account = rig.act(Recover).account();
        assert_eq!(account, "needs-operator, kept: fault paper-out");
    }
    assert!(rig.printer.bytes_while_stalled() <= 200);
}

#[test]
fn a_stalled_printer_that_is_mute_is_spared_too() {
    let mut rig = rig("ithaca-90plus,cover-open,silent-when-open").remembering();
    rig.has_lines = false;
    let reports = from_cron(&mut rig, 200, secs(10));
    assert!(reports.iter().all(|report| report.reading() == "Silent"));
    assert!(rig.printer.bytes_while_stalled() <= 200);
}

#[test]
fn another_printer_in_its_place_is_found() {
    let mut old = signless("ncr-7197,paper-out").unknown();
    old.status();
    let mut new = signless("star").unknown();
    new.stall_record = old.stall_record;
    let report = new.status();
    assert_eq!(report.reading(), "ready");
    assert_eq!((report.model.unwrap().id, new.effects()), ("star", &[][..]));
}

#[test]
fn a_relative_in_its_place_is_named_however_little_room_was_left() {
    for runs in [1, 100] {
        let mut old = signless("axiohm-apos,cutter-error").unknown();
        (0..runs).for_each(|_| drop(status_after(&mut old, secs(1), Urgency::Attended)));
        let mut new = signless("ncr-7167").unknown();
        (new.stall_record, new.now) = (old.stall_record, old.now);
        let report = status_after(&mut new, secs(1), Urgency::Immediate);
        assert_eq!(
            (report.reading().as_str(), report.model.unwrap().id),
            ("ready", "ncr-7167")
        );
        assert_eq!(new.stall_record, None);
    }
}

#[test]
fn a_record_of_another_maker_than_the_usb_ids_show_is_dropped() {
    let mut old = rig("axiohm-apos,link=usb,cutter-error").remembering();
    old.status();
    let mut new = rig("ncr-7197,link=usb,cutter-error")
        .remembering()
        .unknown();
    new.stall_record = old.stall_record;
    assert_eq!(new.status().model.unwrap().id, "ncr-7197");
    assert!(new.stall_record.unwrap().contains("model ncr-7197"));
}

const VERSION_1: &str = "\
posdiag stall record 1
model ncr-7197
bytes-sent 61
checks 20
check-cost 2
began-ms 1799999000000
checked-ms 1799999940000
next-check-ms 1800000200000
next-extra-check-ms 0
answer 1D 04 01 = 1E
answer 1D 04 04 = 12
answer 1D 04 02 = 52
answer 1D 04 03 = 1A
lines 02 02 02 02 02 02
last-frame
link-was-down false
free-route false
end
";

#[test]
fn a_record_of_version_1_is_read() {
    let mut rig = signless("ncr-7197,cutter-error").unknown();
    rig.stall_record = Some(VERSION_1.into());
    let report = rig.status();
    assert_eq!(report.reading(), "fault cutter-error");
    assert_eq!(report.remembered.unwrap().age.as_secs(), 60);
    assert_eq!(rig.sent(), [""; 0]);
    assert_eq!(rig.stall_record.unwrap(), VERSION_1);
    assert!(
        VERSION_1
            .replace('\n', "\r\n")
            .parse::<StallRecord>()
            .is_ok()
    );
}

#[test]
fn a_record_can_neither_say_ready_nor_be_half_read() {
    let healthy = VERSION_1
        .replace("= 1E", "= 16")
        .replace("= 52", "= 12")
        .replace("= 1A", "= 12");
    let mut rig = signless("ncr-7197,paper-out");
    rig.stall_record = Some(healthy);
    assert_eq!(rig.status().reading(), "fault paper-out");

    for cut in 0..VERSION_1.len() - 1 {
        assert!(VERSION_1[..cut].parse::<StallRecord>().is_err(), "{cut}");
    }
    assert!(
        VERSION_1
            .replace("record 1", "record 10")
            .parse::<StallRecord>()
            .is_err()
    );
}

#[test]
fn one_reading_that_shows_another_fault_and_no_stall_does_not_renew_the_budget() {
    let mut rig = signless("ncr-7197,paper-out");
    rig.stall_record = Some(VERSION_1.replace("end\n", "seems-drained\nend\n"));
    assert_eq!(rig.status().remembered, None);
    let record = rig.stall_record.unwrap();
    assert!(
        record.contains("bytes-sent 6") || record.contains("bytes-sent 7"),
        "{record}"
    );
    assert!(!record.contains("seems-drained"));
}

#[test]
fn runs_that_get_only_junk_are_rationed_and_go_on_saying_so() {
    let mut rig = rig("ncr-7197,paper-out,baud=9600").remembering();
    rig.printer.set_host_line(300, None);
    let reports = from_cron(&mut rig, 100, secs(10));
    assert!(reports.iter().all(|report| report.reading() == "Junk"));
    assert!(rig.printer.bytes_while_stalled() <= 200);
}
