//! The proof of an action does not depend on how long its answers take.

use posdiag_codec::ActionKind::{self, HardReset, Recover, Reset};

use crate::rig::{Rig, Words, rig};
use crate::trouble::Trouble;

const ROUND_TRIPS_MS: [u64; 6] = [100, 150, 350, 750, 1200, 2000];
const REBOOTERS: [&str; 7] = [
    "ncr-7197",
    "ncr-7197,xonxoff,auto-status",
    "ncr-7197,link=network,rtc=udp",
    "axiohm-apos",
    "escpos",
    "star",
    "zebra",
];

fn slow(spec: &str, millis: u64) -> Rig {
    rig(&format!("{spec},round-trip={millis}ms"))
}

fn check_outcome(specs: &[&str], words: &str, kind: ActionKind, outcome: &str) {
    let mut wrong = Vec::new();
    for spec in specs {
        for millis in ROUND_TRIPS_MS {
            let account = slow(&format!("{spec}{words}"), millis).act(kind).account();
            if !account.starts_with(outcome) {
                wrong.push(format!("{spec} at {millis} ms: {account}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_ignored_reboot_has_no_effect_at_any_round_trip() {
    check_outcome(&REBOOTERS, ",ignore-reboot", HardReset, "no-effect");
    check_outcome(
        &REBOOTERS[3..],
        ",link=network,ignore-reboot",
        HardReset,
        "no-effect",
    );
}

#[test]
fn a_real_reboot_is_done_at_any_round_trip() {
    check_outcome(&REBOOTERS, "", HardReset, "done");
    check_outcome(&REBOOTERS[3..], ",link=network", HardReset, "done");
}

#[test]
fn a_reset_or_a_recovery_is_done_at_any_round_trip() {
    let others = [
        "escpos,clone",
        "ithaca-90plus",
        "ithaca-90plus-epos",
        "ithaca-90plus-epos,xonxoff",
        "toshiba-bep",
    ];
    check_outcome(&[&REBOOTERS[..], &others].concat(), "", Reset, "done");
    check_outcome(&["ithaca-90plus"], ",inhibit", Reset, "no-effect");
    check_outcome(&["ncr-7197", "escpos"], ",cutter-error", Recover, "done");
}

#[test]
fn lost_answers_or_a_broken_link_do_not_pass_for_a_reboot() {
    for millis in ROUND_TRIPS_MS {
        for at in 6..40 {
            for troubles in [
                vec![Trouble::LoseReply(at), Trouble::LoseReply(at + 1)],
                vec![Trouble::Cut(at * 2, true), Trouble::LoseReply(at / 2 + 4)],
            ] {
                let mut rig = slow("ncr-7197,ignore-reboot", millis);
                rig.troubles = troubles;
                let account = rig.act(HardReset).account();
                assert!(!account.starts_with("done"), "{millis} {:?}", rig.troubles);
            }
        }
    }
}

#[test]
fn the_time_to_come_back_is_15_s_and_two_round_trips() {
    let mut gone = slow("ncr-7197,off@9s", 2000);
    assert_eq!(gone.act(HardReset).reading(), "Silent");
    let waited = gone.now - gone.time_of("1D FF");
    assert!((19..23).contains(&waited.as_secs()), "{waited:?}");
}
