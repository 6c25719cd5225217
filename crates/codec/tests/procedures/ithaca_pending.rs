//! An Ithaca's reset that has not run yet, and its INIT line in EPOS mode.

use posdiag_codec::ActionKind::Reset;
use posdiag_codec::{Report, Via};
use posdiag_sim::{Effect, JobState};

use crate::rig::{Words, check_accounts, ms, rig, secs};

fn advises_loss(report: &Report) -> bool {
    ["off and on", "inhibit", "power cycle"]
        .iter()
        .any(|words| report.mentions(words))
}

#[test]
fn a_held_reset_is_pending_with_what_it_waits_for_and_loses_nothing() {
    for (words, account, waits_for) in [
        (
            "cover-open",
            "needs-operator, printed-first: fault cover-open",
            "the cover is closed",
        ),
        (
            "paper-out,reset-waits-for-paper",
            "needs-operator, printed-first: fault paper-out",
            "paper is loaded",
        ),
        (
            "printing=40s",
            "needs-operator, printed-first: ready",
            "the buffer has printed",
        ),
        (
            "cover-open,silent-when-open@1s",
            "needs-operator, printed-first: unread",
            "the cover is closed",
        ),
        (
            "printing=40s,silent-when-open,cover-open@1s",
            "unverified, printed-first: unread",
            "the cover is closed",
        ),
    ] {
        for model in [
            "ithaca-90plus",
            "ithaca-epic3000",
            "ithaca-90plus,both-ports",
        ] {
            let mut rig = rig(&format!("{model},{words},till=queued"));
            let report = rig.act(Reset);
            let case = format!("{model},{words}: {:?}", report.action);
            assert_eq!(report.account(), account, "{case}");
            assert!(
                report.mentions("still pending") && report.mentions(waits_for),
                "{case}"
            );
            assert!(!advises_loss(&report) && !rig.had(Effect::Reset), "{case}");
            assert!(rig.printer.bytes_while_stalled() < 60, "{case}");

            rig.printer.apply(rig.now, "fix").unwrap();
            assert_eq!(
                rig.printer.till_jobs(rig.now + secs(60)),
                [JobState::Printed],
                "{case}"
            );
            assert!(rig.had(Effect::Reset), "{case}");
        }
    }
}

#[test]
fn a_missing_ack_alone_changes_no_outcome() {
    check_accounts(
        Reset,
        &[
            (
                "ithaca-90plus,both-ports",
                "done, printed-first: ready power-cycled",
            ),
            (
                "ithaca-90plus,both-ports,printing=6s",
                "done, printed-first: ready power-cycled",
            ),
            (
                "ithaca-90plus,inhibit-silent,printing=6s",
                "no-effect, kept: ready",
            ),
            (
                "ithaca-90plus,inhibit-silent,paper-out",
                "no-effect, kept: fault paper-out",
            ),
        ],
    );
}

#[test]
fn a_printer_that_is_silent_throughout_is_to_have_its_cover_closed_first() {
    for model in ["ithaca-90plus", "ithaca-90plus-epos"] {
        let report = rig(&format!("{model},cover-open,silent-when-open,job")).act(Reset);
        assert!(
            report.mentions("may be pending") && !report.mentions("off and on"),
            "{model}"
        );
    }
}

#[test]
fn a_printer_that_empties_its_buffer_first_gets_one_inquiry_a_second() {
    for (link, has_lines) in [("serial", true), ("serial", false), ("network", false)] {
        let mut rig = rig(&format!("ithaca-90plus,printing=15s,link={link}"));
        rig.has_lines = has_lines;
        let report = rig.act_with(Reset, |action| action.deadline = Some(secs(30)));
        assert_eq!(report.account(), "done, printed-first: ready power-cycled");
        let polls: Vec<_> = (rig.writes.iter())
            .filter(|write| (ms(2500)..secs(15)).contains(&write.0))
            .collect();
        assert_eq!(polls.len(), 12, "{link}");
        assert!(polls.iter().all(|write| write.2 == [0x05, 0x14]));
        assert!(rig.writes.len() * 2 <= 50, "{:?}", rig.sent());
        assert!(!has_lines || !rig.had(Effect::QuietPeriodBroken));
    }
}

#[test]
fn init_resets_a_printer_in_epos_mode() {
    for (words, via, can_read, expected, sends_command) in [
        (
            "",
            Some(Via::Init),
            true,
            "done, printed-first: ready",
            false,
        ),
        ("", Some(Via::Init), false, "done, discarded: unread", false),
        (
            ",inhibit",
            Some(Via::Init),
            true,
            "done, printed-first: ready",
            false,
        ),
        (
            ",mechanical-error",
            None,
            true,
            "done, discarded: ready",
            false,
        ),
        ("", None, true, "done, printed-first: ready", true),
        (
            ",inhibit",
            None,
            true,
            "unverified, printed-first: ready",
            true,
        ),
    ] {
        let mut rig = rig(&format!("ithaca-90plus-epos,link=parallel{words}"));
        rig.info.can_read = can_read;
        assert_eq!(
            rig.act_with(Reset, |action| action.via = via).account(),
            expected,
            "{words}"
        );
        assert_eq!(rig.has_sent("10 05 02"), sends_command, "{words}");
        assert_eq!(rig.had(Effect::Reset), expected.starts_with("done"));
    }
    let on_serial =
        rig("ithaca-90plus-epos").act_with(Reset, |action| action.via = Some(Via::Init));
    assert_eq!(on_serial.account(), "not sent: Unsupported");
}

#[test]
fn a_series_150_that_refuses_is_pointed_to_init() {
    assert!(
        rig("ithaca-150,refuse-reset")
            .act(Reset)
            .mentions("--via init")
    );
}

#[test]
fn a_reset_whose_fate_is_known_is_not_also_called_maybe_pending() {
    for words in ["", ",inhibit", ",cover-open,job"] {
        let report = rig(&format!("ithaca-90plus{words}")).act(Reset);
        assert!(!report.mentions("may be pending"), "{words}");
    }
}

#[test]
fn only_an_empty_roll_shows_that_the_waiting_data_prints_first() {
    check_accounts(
        Reset,
        &[
            (
                "ithaca-90plus,reset-waits-for-paper,paper-out,job",
                "needs-operator, printed-first: fault paper-out",
            ),
            (
                "ithaca-90plus,reset-waits-for-paper,paper-out,cover-open,job",
                "needs-operator, maybe-discarded: fault cover-open paper-out",
            ),
        ],
    );
}
