//! A reboot waits for an empty buffer, and is `done` only for a real silence.

use posdiag_codec::ActionKind::HardReset;

use crate::rig::{Rig, Words, ms, rig, secs};
use crate::trouble::Trouble;

/// A reboot that is cancelled just after it has written `bytes`.
fn stopped_after(spec: &str, bytes: &str) -> Rig {
    let mut whole = rig(spec);
    whole.act(HardReset);
    let mut stopped = rig(spec);
    stopped.cancel_at = whole.time_of(bytes) + ms(1);
    stopped.act(HardReset);
    stopped
}

/// The numbers of the reply and of the request at which the wait for the restart begins.
fn start_of_wait(spec: &str) -> (usize, usize) {
    let stopped = stopped_after(spec, "1D FF");
    (stopped.replies, stopped.requests)
}

fn account_with(spec: &str, troubles: Vec<Trouble>) -> String {
    let mut rig = rig(spec);
    rig.troubles = troubles;
    rig.act(HardReset).account()
}

#[test]
fn a_buffer_that_was_slow_to_empty_is_asked_again_before_a_reboot() {
    let until_query = stopped_after("ncr-7197", "1D 72 01");
    assert_eq!(until_query.times_sent("1D 72 01"), 1);
    let answer = until_query.replies - 1;

    for (delay, queries) in [(ms(100), 1), (ms(600), 2)] {
        let mut rig = rig("ncr-7197").with(Trouble::DelayReply(answer, delay));
        rig.act(HardReset);
        assert!(rig.has_sent("1D FF"));
        assert_eq!(rig.times_sent("1D 72 01"), queries, "{delay:?}");
    }
}

#[test]
fn answers_that_are_held_up_are_no_silence() {
    let spec = "ncr-7197,ignore-reboot";
    let (first, _) = start_of_wait(spec);
    for at in first..first + 6 {
        for delay in [ms(900), ms(1500), secs(3)] {
            let account = account_with(spec, vec![Trouble::DelayReply(at, delay)]);
            assert!(!account.starts_with("done"), "{at} {delay:?}: {account}");
        }
    }
}

#[test]
fn answers_lost_one_by_one_are_no_silence() {
    for round_trip in ["350ms", "750ms", "2s"] {
        let spec = format!("ncr-7197,ignore-reboot,round-trip={round_trip}");
        let (first, _) = start_of_wait(&spec);
        let lost = [1, 3, 5, 7, 9].map(|nth| Trouble::LoseReply(first + nth));
        let account = account_with(&spec, lost.into());
        assert!(account.starts_with("unverified"), "{spec}: {account}");
    }
}

#[test]
fn after_a_broken_link_two_unanswered_questions_are_too_few() {
    let spec = "ncr-7197,ignore-reboot,round-trip=750ms";
    let (first, request) = start_of_wait(spec);
    let account = |count: usize| {
        let lost = (first..first + count).map(Trouble::LoseReply);
        let cut = Trouble::Cut(request - 2, true);
        account_with(spec, lost.chain([cut]).collect())
    };
    assert!(account(2).starts_with("unverified"), "{}", account(2));
    assert!(account(5).starts_with("done"), "{}", account(5));
}

#[test]
fn a_restart_that_outlasts_the_paced_questions_is_done() {
    for round_trip in ["350ms", "2s"] {
        let spec = format!("ncr-7197,ignore-reboot,round-trip={round_trip}");
        let mut ignoring = rig(&spec);
        ignoring.act(HardReset);
        let sent = ignoring.time_of("1D FF").as_millis();
        let (off, on) = (sent + 1500, sent + 11_000);
        let account = account_with(&format!("{spec},off@{off}ms,on@{on}ms"), vec![]);
        assert!(account.starts_with("done"), "{spec}: {account}");
    }
}

#[test]
fn a_flood_of_answers_ends_the_wait_without_a_verdict() {
    let spec = "ncr-7197,round-trip=750ms";
    let (_, request) = start_of_wait(spec);
    let flood = Trouble::Babble(request, ms(1), &[0x90; 997]);
    let mut flooded = rig(spec).with(flood);
    let account = flooded.act(HardReset).account();
    assert_eq!(account, "unverified, printed-first: Flood");
    assert!(flooded.now < flooded.time_of("1D FF") + ms(750));
}
