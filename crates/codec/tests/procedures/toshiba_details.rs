//! A Toshiba's quiet period by model, the proofs of its reset, and B-SP compatibility.

use std::time::Duration;

use posdiag_codec::ActionKind::Reset;
use posdiag_codec::{LinkInfo, Medium, Model};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, check, check_accounts, ms, rig, secs};
use crate::trouble::Trouble;

fn as_plain_bep(spec: &str) -> Rig {
    let mut rig = rig(spec);
    rig.settings.model = Model::find("toshiba-bep");
    rig
}

fn behind_a_serial_server(spec: &str) -> Rig {
    let mut rig = rig(spec);
    rig.info = LinkInfo::new(Medium::Network);
    rig
}

/// When each write came, in whole seconds after the reset.
fn writes_after_the_reset(rig: &Rig) -> Vec<u64> {
    let reset = rig.time_of("1B 57 52 0A 00");
    let later = rig.writes.iter().filter(|write| write.0 > reset);
    later.map(|write| (write.0 - reset).as_secs()).collect()
}

#[test]
fn a_b_ep_that_is_silent_after_five_seconds_gets_thirty() {
    for (words, account, writes) in [
        (
            "link=usb",
            "unverified, maybe-discarded: ready",
            &[5, 30, 30][..],
        ),
        (
            "link=serial,no-ready-signal",
            "unverified, maybe-discarded: ready",
            &[5, 30, 30],
        ),
        // The simulator signals after three fifths of the period.
        ("link=serial", "done, discarded: ready", &[5, 17, 18]),
        // The connection ends, which shows that the radio is the printer's own.
        (
            "link=network",
            "unverified, maybe-discarded: ready",
            &[30, 30],
        ),
    ] {
        let mut rig = as_plain_bep(&format!("toshiba-bep-wlan,{words}"));
        assert_eq!(rig.act(Reset).account(), account, "{words}");
        assert_eq!(writes_after_the_reset(&rig), writes, "{words}");
    }
}

#[test]
fn the_wireless_model_is_left_alone_on_every_link() {
    for link in ["serial,no-ready-signal", "usb", "network", "ircomm"] {
        let mut rig = rig(&format!("toshiba-bep-wlan,link={link}"));
        rig.act(Reset);
        assert_eq!(writes_after_the_reset(&rig), [30, 30], "{link}");
    }
}

#[test]
fn a_deadline_ends_the_longer_wait_with_a_warning() {
    let mut rig = as_plain_bep("toshiba-bep-wlan,link=usb");
    let report = rig.act_with(Reset, |action| action.deadline = Some(secs(8)));
    assert_eq!(report.account(), "unverified, maybe-discarded: Silent");
    assert!(report.mentions("another 24 s") && rig.now < secs(8));
}

#[test]
fn a_serial_server_passes_the_signs_on_and_adds_no_wait() {
    for (spec, account, ends_at) in [
        ("toshiba-bep", "done, discarded: ready", 2970),
        ("toshiba-bep,mode=receipt", "done, discarded: ready", 2970),
        (
            "toshiba-bep-wlan,link=serial",
            "done, discarded: ready",
            17_970,
        ),
        (
            "toshiba-bep,no-ready-signal",
            "unverified, maybe-discarded: ready",
            5000,
        ),
        ("toshiba-tpcl,xonxoff", "done, discarded: ready", 2950),
    ] {
        let mut rig = behind_a_serial_server(spec);
        assert_eq!(rig.act(Reset).account(), account, "{spec}");
        assert!(
            (ms(ends_at)..ms(ends_at + 200)).contains(&rig.now),
            "{spec}: {:?}",
            rig.now
        );
    }
}

#[test]
fn a_desktop_model_gets_three_seconds_and_shows_its_start_by_xon_or_dsr() {
    for (spec, has_lines, outcome, ends_at) in [
        ("toshiba-tpcl,xonxoff", false, "done", 2950),
        ("toshiba-tpcl", true, "done", 2950),
        ("toshiba-tpcl", false, "unverified", 3000),
        (
            "toshiba-tpcl,xonxoff,ignore-reboot",
            true,
            "unverified",
            3000,
        ),
        ("toshiba-b850", false, "unverified", 500),
        ("toshiba-b850", true, "done", 450),
    ] {
        let mut rig = rig(spec);
        rig.has_lines = has_lines;
        assert!(rig.act(Reset).account().starts_with(outcome), "{spec}");
        assert!(!rig.had(Effect::QuietPeriodBroken), "{spec}");
        assert!(
            (ms(ends_at)..ms(ends_at + 200)).contains(&rig.now),
            "{spec}: {:?}",
            rig.now
        );
    }
    // A B-850 that was not named as one ends the wait by its own sign.
    let mut quick = rig("toshiba-b850,xonxoff");
    quick.settings.model = Model::find("toshiba-tpcl");
    assert!(quick.act(Reset).account().starts_with("done") && quick.now < secs(1));
}

#[test]
fn an_xon_that_has_another_cause_proves_nothing() {
    let refilled = "toshiba-tpcl,xonxoff,ignore-reboot,paper-out,job,fix@1s";
    check_accounts(Reset, &[(refilled, "unverified, maybe-discarded: ready")]);
    for (spec, bytes) in [
        ("toshiba-bep,ignore-reboot", &b"\x11"[..]),
        ("toshiba-tpcl,ignore-reboot", b"\xF8\x11"),
    ] {
        let mut rig = rig(spec).with(Trouble::FollowWrite(1, secs(1), bytes));
        assert!(rig.act(Reset).account().starts_with("unverified"), "{spec}");
    }
}

#[test]
fn labels_that_vanish_during_a_fault_were_discarded() {
    check_accounts(
        Reset,
        &[
            (
                "toshiba-bep,link=usb,paper-out,job",
                "needs-operator, discarded: fault paper-out",
            ),
            (
                "toshiba-bep,link=usb,paper-out,job,ignore-reboot",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
        ],
    );
}

#[test]
fn b_sp_compatibility_is_seen_through() {
    let rows = [
        ("b-sp,paused", "fault paused"),
        ("b-sp,paused,job", "fault paused"),
        ("b-sp,label-waiting,job", "fault label-waiting"),
        ("b-sp,printing", "busy printing"),
        ("b-sp,code=33", "fault battery-error"),
        ("b-sp,temperature-or-voltage", "fault ambient-temperature"),
        ("b-sp,head-hot", "fault head-hot"),
        ("b-sp,code=55", "fault paused"),
        ("printing", "busy printing"),
    ];
    check(&rows, |words| {
        let mut rig = rig(&format!("toshiba-bep,{words}"));
        let reading = rig.status().reading();
        assert_eq!(rig.effects(), [], "{words}");
        reading
    });
}

#[test]
fn a_merged_code_that_cannot_be_resolved_names_its_other_meanings() {
    for (words, question, reading, other) in [
        ("paused", b"\x1BWX\n\0", "busy printing", "paused"),
        ("code=33", b"\x1BWB\n\0", "fault head-hot", "battery"),
    ] {
        let report = rig(&format!("toshiba-bep,b-sp,{words}"))
            .with(Trouble::Ignore(question))
            .status();
        assert_eq!(report.reading(), reading);
        assert!(report.status.unwrap().conditions[0].summary.contains(other));
    }
    let mut watched = rig("toshiba-bep,printing=1m");
    watched.watch(Duration::from_secs(1), secs(10));
    assert_eq!(watched.times_sent("1B 57 58 0A 00"), 1);
}

#[test]
fn on_the_tec_link_only_the_last_ack_proves_a_reset() {
    let ignored = "toshiba-bep,link=irtec,command-error,ignore-reboot";
    check_accounts(Reset, &[(ignored, "unverified, maybe-discarded: ready")]);
    let mut unheard = rig("toshiba-bep,link=irtec").with(Trouble::LoseReply(3));
    assert!(unheard.act(Reset).mentions("may still run later"));
}
