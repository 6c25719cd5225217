use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_sim::Effect;

use crate::rig::{Words, check_accounts, rig, secs};
use crate::trouble::Trouble;

const HOST_STATUS: &[u8] = b"\x02030,0,0,1225,000,0,0,0,000,0,0,0\x03\r\n\x02001,0,0,0,1,2,6,0,00000000,1,000\x03\r\n\x021234,0\x03\r\n";

#[test]
fn a_star_reset_is_proved_by_its_etb_counter() {
    check_accounts(
        Reset,
        &[
            ("star", "done, discarded: ready"),
            (
                "star,link=network,paper-out,job",
                "done, discarded: fault paper-out",
            ),
            (
                "star,paper-out,job",
                "needs-operator, maybe-discarded: fault paper-out",
            ),
            ("star,printing", "unverified, maybe-discarded: ready"),
            ("star,mute", "unverified, maybe-discarded: Silent"),
        ],
    );
    let mut lost = rig("star").with(Trouble::LoseWrite(5));
    assert_eq!(
        lost.act(Reset).account(),
        "no-effect, maybe-discarded: ready"
    );
    assert_eq!(lost.sent()[2..6], ["17", "1B 06 01", "1B 06 01", "18"]);
    let mut hasty = rig("star");
    hasty.act_with(Reset, |action| action.no_wait = true);
    assert_eq!(hasty.sent()[2..], ["18"]);
    check_accounts(
        HardReset,
        &[
            ("star,cutter-error", "done, discarded: ready"),
            ("star,ignore-reboot", "no-effect, maybe-discarded: ready"),
        ],
    );
}

#[test]
fn a_star_warning_that_is_sent_once_is_not_lost() {
    let report = rig("star")
        .with(Trouble::Replace(0, b"\x23\x06\0\0\x40\0\0\0\0"))
        .status();
    assert_eq!(report.reading(), "warning buffer-overflow");
}

#[test]
fn a_zebra_is_resumed_cancelled_or_rebooted() {
    for (kind, expected, effects) in [
        (
            Recover,
            "done, kept: ready",
            &[Effect::Resumed, Effect::Printed][..],
        ),
        (
            RecoverAndClear,
            "done, discarded: ready",
            &[Effect::JobLost, Effect::Initialised, Effect::Resumed],
        ),
        (
            Reset,
            "done, discarded: fault paused",
            &[Effect::JobLost, Effect::Initialised],
        ),
        (
            HardReset,
            "done, discarded: ready",
            &[Effect::JobLost, Effect::Reset],
        ),
    ] {
        let mut rig = rig("zebra,paused,job");
        assert_eq!(
            (rig.act(kind).account().as_str(), rig.effects()),
            (expected, effects)
        );
    }
    assert_eq!(
        rig("zebra")
            .with(Trouble::LoseWrite(1))
            .act(Reset)
            .account(),
        "unverified, maybe-discarded: ready"
    );
    assert_eq!(
        rig("zebra")
            .act_with(Reset, |action| action.no_wait = true)
            .account(),
        "unverified, maybe-discarded: unread"
    );
}

#[test]
fn half_a_zebra_answer_is_never_ready() {
    assert_eq!(
        rig("zebra,cutter-error")
            .with(Trouble::Replace(0, HOST_STATUS))
            .status()
            .reading(),
        "fault cutter-error"
    );
    let flags = b"\x02ERRORS: 0 00000000 00000000\r\nWARNINGS: 0 00000000 00000000\x03";
    assert_eq!(
        rig("zebra,paused")
            .with(Trouble::Replace(0, flags))
            .status()
            .reading(),
        "fault paused"
    );
}

#[test]
fn the_zebra_password_is_in_no_exchange() {
    let mut rig = rig("zebra");
    rig.byte_gap = crate::rig::ms(1);
    rig.status();
    let received = String::from_utf8(rig.exchanges()[0].received.clone()).unwrap();
    assert!(received.contains("\x02****,0\x03") && !received.contains("1234"));
}

#[test]
fn a_zebra_reset_is_not_done_until_an_empty_queue_is_seen() {
    assert_eq!(
        rig("zebra,paper-out,job").act(Reset).account(),
        "needs-operator, maybe-discarded: fault paper-out"
    );
    let mut ignored = rig("zebra,printing=1m").with(Trouble::LoseSentByte(1, 1));
    assert_eq!(
        ignored.act(Reset).account(),
        "no-effect, maybe-discarded: ready"
    );
}

#[test]
fn a_zebra_may_finish_its_label_but_keep_no_more() {
    for (formats, labels, expected) in [
        (7, 100, "no-effect, maybe-discarded: ready"),
        (7, 0, "no-effect, maybe-discarded: ready"),
        (0, 100, "no-effect, maybe-discarded: ready"),
        (0, 1, "done, discarded: ready"),
    ] {
        let reply = format!(
            "\x02030,0,0,1225,{formats:03},0,0,0,000,0,0,0\x03\r\n\
             \x02001,0,0,0,1,2,6,0,{labels:08},1,000\x03\r\n\x021234,0\x03\r\n\
             \x02ERRORS: 0 00000000 00000000 WARNINGS: 0 00000000 00000000\x03"
        );
        let mut rig = rig("zebra").with(Trouble::Replace(2, reply.leak().as_bytes()));
        assert_eq!(rig.act(Reset).account(), expected, "{formats} {labels}");
    }
}

#[test]
fn flags_lost_twice_do_not_hide_a_zebra_cutter_fault() {
    const IDENTITY: &[u8] = b"\x02ZT230-200dpi,V72.20.01Z,8,4096KB\x03\r\n";
    for second in [Trouble::LoseReply(1), Trouble::LoseByte(1, 0)] {
        let mut rig = rig("zebra,cutter-error")
            .with(Trouble::Replace(0, HOST_STATUS))
            .with(second);
        assert_eq!(rig.status().reading(), "fault cutter-error");
    }
    // Lost without a trace, from a printer that has sent them before.
    let readings = rig("zebra,cutter-error")
        .with(Trouble::Replace(1, HOST_STATUS))
        .with(Trouble::Replace(2, IDENTITY))
        .watch(secs(2), secs(4));
    assert_eq!(readings[1].1.reading(), "fault cutter-error");
}

#[test]
fn a_damaged_request_does_not_pass_for_a_zebra_without_error_flags() {
    let mut rig = rig("zebra,cutter-error").with(Trouble::LoseSentByte(0, 6));
    assert_eq!(rig.status().reading(), "fault cutter-error");
}

const MEDIA_OUT: &str = "\x02ERRORS: 1 00000000 00000001\r\nWARNINGS: 0 00000000 00000000\x03\r\n";

#[test]
fn a_zebra_fault_stands_beside_a_narrow_or_malformed_string() {
    for first in ["030,1,0,0832,0,0,0,0,000,0,0,0", "030,1,0,0832", "ERROR"] {
        let reply = format!("\x02{first}\x03\r\n{MEDIA_OUT}").leak().as_bytes();
        let mut rig = rig("zebra");
        rig.troubles = (0..3).map(|at| Trouble::Replace(at, reply)).collect();
        assert_eq!(rig.status().reading(), "fault paper-out", "{first}");
    }
}

#[test]
fn a_zebra_with_narrow_fields_prints_but_is_not_called_ready() {
    let report = rig("zebra,narrow-fields").status();
    assert_eq!(report.reading(), "warning unknown-code");
    let summary = &report.status.unwrap().conditions[0].summary;
    assert!(summary.contains("\"030,0,0,1225,0,0,0,0,000,0,0,0\""));
    assert_eq!(
        rig("zebra,narrow-fields,paused").status().reading(),
        "fault paused"
    );
    // One lost digit only costs a second reading.
    assert_eq!(
        rig("zebra")
            .with(Trouble::LoseByte(0, 1))
            .status()
            .reading(),
        "ready"
    );
}

#[test]
fn the_formats_that_wait_in_a_zebra_are_counted_before_and_after_an_action() {
    let nine = "\x02030,0,1,1225,009,0,0,0,000,0,0,0\x03\r\n\x02001,0,0,0,1,2,6,0,00000100,1,000\x03\r\n\x021234,0\x03\r\n\x02ERRORS: 0 00000000 00000000 WARNINGS: 0 00000000 00000000\x03";
    let counts = |status: posdiag_codec::Status| (status.formats_waiting, status.labels_left);
    let report = rig("zebra,paused")
        .with(Trouble::Replace(0, nine.as_bytes()))
        .act(RecoverAndClear);
    assert_eq!(
        counts(report.action.unwrap().before.unwrap()),
        (Some(9), Some(100))
    );
    assert_eq!(counts(report.status.unwrap()), (Some(0), Some(0)));
    assert_eq!(
        counts(rig("zebra,paper-out").status().status.unwrap()),
        (None, None)
    );
}
