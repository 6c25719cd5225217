//! Reading the state, in every family.

use posdiag_codec::{Error, Model, PortStatus, Procedure, State};

use crate::rig::{Words, check, ms, rig, secs};
use crate::trouble::Trouble;

#[test]
fn the_verdict_matches_the_printer_in_every_condition_and_nothing_changes() {
    for model in posdiag_sim::models() {
        for condition in posdiag_sim::conditions(model) {
            let mut rig = rig(&format!("{model},{condition},job"));
            let effects_at_start = rig.effects().to_vec();
            let status = rig.status().status.expect(condition);
            assert_eq!(
                status.state != State::Fault,
                rig.printer.can_print(rig.now),
                "{model} {condition}"
            );
            assert_eq!(rig.effects(), effects_at_start, "{model} {condition}");
            assert_eq!(rig.printer.queued_queries(), 0);
            let known = Model::find(model).unwrap().conditions();
            assert!(
                status
                    .conditions
                    .iter()
                    .all(|found| known.iter().any(|known| known.id == found.id)),
                "{model} {status:?}"
            );
        }
    }
}

#[test]
fn conditions_have_one_vocabulary() {
    let rows = [
        ("escpos", "ready"),
        ("escpos,paper-low", "warning paper-low"),
        ("escpos,paper-out,cover-open", "fault cover-open paper-out"),
        ("escpos,offline", "fault offline"),
        ("escpos,head-hot", "fault head-hot"),
        ("escpos,lagging", "ready"),
        ("escpos,lagging,cutter-error", "fault cutter-error"),
        (
            "ncr-7197,head-hot,drawer-open",
            "fault temperature-or-voltage drawer-open",
        ),
        ("ncr-7197,lazy-busy,cover-open", "fault cover-open"),
        ("axiohm-apos,paper-jam", "fault recovery-needed"),
        (
            "ithaca-90plus,paper-low,power-cycled",
            "warning paper-low power-cycled",
        ),
        ("ithaca-90plus,paper-out", "fault paper-out"),
        ("ithaca-90plus,micr-error", "fault micr-error"),
        ("ithaca-90plus,waiting-for-form", "fault waiting-for-form"),
        ("ithaca-90plus,mechanical-error", "fault unspecified-error"),
        ("ithaca-90plus-epos,cover-open", "fault cover-open"),
        ("ithaca-150", "ready"),
        ("ithaca-itherm280,cutter-error", "fault cutter-error"),
        (
            "ithaca-itherm280,mechanical-error",
            "fault mechanical-error",
        ),
        ("toshiba-bep,printing", "busy printing"),
        (
            "toshiba-bep,mode=label,command-error",
            "fault command-error",
        ),
        ("toshiba-bep,code=77", "fault unknown-code"),
        ("toshiba-tpcl,ribbon-out", "fault ribbon-out"),
        ("star,link=network,cover-open", "fault cover-open"),
        ("zebra,paper-out", "fault paper-out"),
        ("zebra,head-dirty", "warning maintenance-due"),
        ("zebra,no-hq,paused", "fault paused"),
        ("zebra,no-hq,paper-out", "Silent"),
    ];
    check(&rows, |spec| rig(spec).status().reading());
}

#[test]
fn a_sensor_that_is_not_read_is_not_reported() {
    let rows = [
        ("escpos", ""),
        ("axiohm-apos", "paper-low"),
        ("ithaca-90plus", "cutter-error"),
        ("ithaca-150", "cover-open paper-low cutter-error"),
        ("ithaca-itherm280", ""),
        ("toshiba-bep", "paper-low cutter-error"),
        ("zebra", "paper-low"),
        ("zebra,no-hq", "paper-low cutter-error"),
        ("ithaca-90plus,link=parallel", "cutter-error"),
        ("ithaca-80plus,link=parallel", "paper-low cutter-error"),
        (
            "escpos,link=usb,mute,paper-out",
            "cover-open paper-low cutter-error",
        ),
    ];
    check(&rows, |spec| {
        rig(spec).status().status.unwrap().not_reported.join(" ")
    });
    let lost_paper_low = rig("ithaca-90plus").with(Trouble::LoseReply(2)).status();
    assert_eq!(
        lost_paper_low.status.unwrap().not_reported,
        ["paper-low", "cutter-error"]
    );
    let lost_errors = rig("ithaca-itherm280").with(Trouble::LoseReply(1)).status();
    assert_eq!(lost_errors.status.unwrap().not_reported, ["cutter-error"]);
}

#[test]
fn each_family_sends_only_its_own_questions() {
    let rows = [
        (
            "escpos",
            "10 04 01 10 04 04 10 04 02 10 04 03, 10 04 01 10 04 05 10 04 05 10 04 01",
        ),
        (
            "ncr-7197",
            "1D 04 01 1D 04 04 1D 04 02 1D 04 03, 1D 04 01 1D 04 05 1D 04 05 1D 04 01",
        ),
        (
            "ncr-7197,paper-out",
            "1D 04 01 1D 04 04 1D 04 02 1D 04 03, 1D 04 01",
        ),
        (
            "ncr-7167",
            "1D 04 01 1D 04 04 1D 04 02 1D 04 03, 1D 04 05 1D 04 05 1D 04 01",
        ),
        (
            "escpos-slip",
            "10 04 01 10 04 02 10 04 03 10 04 05, 10 04 01 10 04 04 10 04 04 10 04 01",
        ),
        ("ithaca-90plus", "05 14, 05 0F, 05 03"),
        ("ithaca-80plus", "05 14, 05 0F"),
        ("ithaca-itherm280", "05 14, 05 16"),
        ("toshiba-bep", "1B 57 53 0A 00"),
        ("toshiba-bep,mode=receipt", "1B 57 53 0A 00, 1B 57 53 0A 00"),
        ("star", "1B 06 01, 1B 06 01"),
        ("zebra", "7E 48 53 7E 48 51 45 53"),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        rig.status();
        assert!(rig.now < ms(50), "{spec} took {:?}", rig.now);
        rig.sent().join(", ")
    });
}

#[test]
fn a_silent_printer_is_given_up_within_two_and_a_half_seconds() {
    for model in posdiag_sim::models() {
        for link in ["serial", "network"] {
            let mut rig = rig(&format!("{model},mute,link={link}"));
            assert_eq!(rig.status().error, Some(Error::Silent), "{model}");
            assert!(
                (secs(2)..ms(2400)).contains(&rig.now),
                "{model} took {:?}",
                rig.now
            );
        }
    }
}

#[test]
fn an_echo_is_never_an_answer() {
    for model in posdiag_sim::models() {
        assert_eq!(
            rig(model).with(Trouble::Loopback).status().error,
            Some(Error::Echo),
            "{model}"
        );
    }
    assert_eq!(
        rig("escpos")
            .unknown()
            .with(Trouble::Loopback)
            .status()
            .error,
        Some(Error::Echo)
    );
    assert_eq!(
        rig("toshiba-bep,link=irtec")
            .with(Trouble::Loopback)
            .status()
            .error,
        Some(Error::Echo)
    );
    assert_eq!(
        rig("ncr-7197")
            .over_udp()
            .with(Trouble::Loopback)
            .status()
            .error,
        Some(Error::Echo)
    );
}

#[test]
fn an_old_answer_is_drained_and_shown() {
    let mut rig = rig("escpos,paper-out");
    rig.push(ms(0), &[0x12, 0x12]);
    assert_eq!(rig.status().reading(), "fault paper-out");
    let first = rig.exchanges()[0];
    assert_eq!(
        (&first.sent[..], &first.received[..]),
        (&[][..], &[0x12, 0x12][..])
    );
    assert_eq!(
        first.meaning,
        "already waiting: an answer to another question"
    );
}

#[test]
fn one_late_lost_or_doubled_reply_only_costs_time() {
    for model in posdiag_sim::models() {
        for at in 0..5 {
            for trouble in [
                Trouble::DelayReply(at, ms(1001)),
                Trouble::LoseReply(at),
                Trouble::DoubleReply(at, ms(1)),
                Trouble::Insert(at, 0, b"login: "),
            ] {
                for (words, expected) in [("", "ready"), (",paper-out", "fault paper-out")] {
                    let reading = rig(&format!("{model}{words}"))
                        .with(trouble.clone())
                        .status()
                        .reading();
                    assert_eq!(reading, expected, "{model} {trouble:?}");
                }
            }
        }
    }
}

#[test]
fn replies_that_overlap_must_agree() {
    // Each printer is faulted, and one reply has had bits flipped into a healthy one.
    let flipped: [(&str, usize, &[u8]); 6] = [
        (
            "ithaca-90plus,cover-open",
            0,
            b"\x06\x14\x2C\x40\x47\x41\x4B",
        ),
        ("ithaca-90plus,mechanical-error", 1, b"\x06\x0F\x2A\x43\x40"),
        ("axiohm-apos,paper-jam", 0, b"\x16\x12\x52\x12"),
        ("star,cover-open", 0, b"\x23\x06\0\0\0\0\0\0\0"),
        (
            "toshiba-bep,mode=label,paper-out",
            0,
            b"\x02\x03\x51\x00\x05",
        ),
        ("ncr-7197,cutter-error", 0, b"\x1E\x12\x52\x16"),
    ];
    for (spec, at, healthy) in flipped {
        let (mut honest, mut rig) = (rig(spec), rig(spec).with(Trouble::Replace(at, healthy)));
        assert_eq!(rig.status().reading(), honest.status().reading(), "{spec}");
        assert!(
            rig.writes.len() > honest.writes.len(),
            "{spec} was not asked again"
        );
    }
}

#[test]
fn an_endless_stream_ends_in_an_error_by_the_deadline() {
    for model in posdiag_sim::models() {
        for (start, gap, pattern) in [
            (1, 0, &b"A"[..]),
            (0, 0, b"\x11\x13"),
            (1, 20, b"z"),
            (1, 1, b"\x13"),
        ] {
            let mut rig = rig(&format!("{model},mute"));
            rig.byte_gap = ms(gap);
            rig.push(
                ms(start),
                &pattern.repeat(if gap == 0 {
                    70_000
                } else {
                    5000 / gap as usize
                }),
            );
            let error = rig.status().error.unwrap();
            assert!(gap > 0 || error == Error::Flood, "{model}: {error:?}");
            assert!(rig.now < ms(3700), "{model} took {:?}", rig.now);
        }
    }
}

#[test]
fn a_long_reply_on_a_slow_line_gets_its_time_on_the_wire() {
    let mut rig = rig("zebra");
    (rig.byte_gap, rig.info.byte_time) = (ms(8), ms(8));
    assert_eq!(rig.status().reading(), "ready");
    assert_eq!(rig.writes.len(), 1);
    assert!(rig.now > secs(1));
}

#[test]
fn port_lines_can_show_a_fault_but_never_readiness() {
    let rows = [
        ("escpos,link=usb,mute,paper-out", "fault paper-out"),
        ("escpos,link=usb,mute,cover-open", "fault unspecified-error"),
        ("escpos,link=usb,mute", "Silent"),
        ("escpos,link=parallel", "OneWay"),
        ("star,link=parallel,paper-out", "fault paper-out"),
    ];
    check(&rows, |spec| rig(spec).status().reading());
}

#[test]
fn cancelling_ends_a_wait_at_once() {
    let mut rig = rig("escpos,mute");
    rig.cancel_at = ms(300);
    assert_eq!(
        rig.run(Procedure::status(rig.settings)).error,
        Some(Error::Cancelled)
    );
    assert_eq!(rig.now, ms(300));
}

#[test]
fn one_line_alone_shows_a_stopped_printer() {
    for (selected, busy) in [(false, false), (true, true)] {
        let mut rig = rig("ithaca-90plus,link=parallel");
        rig.port = Some(PortStatus {
            paper_end: false,
            selected,
            error: false,
            busy,
        });
        assert_eq!(rig.status().reading(), "fault offline", "busy: {busy}");
    }
}

#[test]
fn a_link_that_never_runs_dry_is_given_up_by_the_deadline() {
    for from in 1..5 {
        for rig in [
            rig("escpos"),
            rig("ncr-7197").over_udp(),
            rig("toshiba-bep,link=irtec"),
        ] {
            let mut rig = rig.with(Trouble::Babble(from, ms(70), b"\x13"));
            assert_eq!(rig.status().status, None);
            assert!(
                rig.now < secs(7),
                "{:?} from {from} took {:?}",
                rig.info.medium,
                rig.now
            );
        }
    }
}

#[test]
fn what_a_peer_says_before_it_hangs_up_is_the_error() {
    // Before the question, and after it.
    for (said_at, cut_at) in [(ms(0), 2), (ms(1), 5)] {
        let mut rig = rig("escpos,link=network,mute").with(Trouble::Cut(cut_at, true));
        rig.push(said_at, b"Port in use\r\n");
        assert_eq!(
            rig.status().error,
            Some(Error::Junk(b"Port in use\r\n".into()))
        );
    }
}

#[test]
fn half_a_frame_is_not_silence() {
    let mut rig = rig("star,mute");
    rig.push(ms(5), b"\x23\x06\0");
    assert_eq!(rig.status().error, Some(Error::Junk(vec![0x23, 0x06, 0])));
}

#[test]
fn the_round_trip_is_reported() {
    let mut rig = rig("escpos");
    rig.latency = ms(30);
    assert_eq!(rig.status().round_trip, Some(ms(30)));
}
