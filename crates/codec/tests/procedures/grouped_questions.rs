//! How many round trips a reading of an ESC/POS, NCR or Axiohm printer takes, and what it does
//! when questions cannot go together.

use std::time::Duration;

use crate::rig::{Rig, Words, ms, rig, secs};
use crate::trouble::Trouble;

const TRIP: Duration = ms(250);

fn models() -> impl Iterator<Item = &'static str> {
    let kinds = ["escpos", "ncr", "axiohm"];
    posdiag_sim::models().filter(move |model| kinds.iter().any(|kind| model.starts_with(kind)))
}

/// Each model in each of its conditions, and in none.
fn specs() -> impl Iterator<Item = String> {
    models().flat_map(|model| {
        let conditions = posdiag_sim::conditions(model)
            .into_iter()
            .chain(["no-paper-out"]);
        conditions.map(move |condition| format!("{model},{condition}"))
    })
}

fn far(spec: &str) -> Rig {
    let mut rig = rig(&format!("{spec},link=network,round-trip=250ms"));
    rig.latency = Duration::ZERO;
    rig
}

/// The reading, and the round trips that it took.
fn timed(rig: &mut Rig) -> (String, f64) {
    let started = rig.now;
    (
        rig.status().reading(),
        (rig.now - started).div_duration_f64(TRIP),
    )
}

#[test]
fn with_the_model_it_takes_two_healthy_or_faulted() {
    for spec in specs() {
        let expected = rig(&spec).status().reading();
        assert_eq!(timed(&mut far(&spec)), (expected, 2.0), "{spec}");
    }
}

#[test]
fn without_the_model_it_takes_at_most_four() {
    for spec in specs() {
        let mut rig = far(&spec).unknown();
        let (reading, trips) = timed(&mut rig);
        let is_fault = !rig.printer.can_print(rig.now);
        assert_eq!(reading.starts_with("fault"), is_fault, "{spec}: {reading}");
        // A stopped NCR or Axiohm is not asked its name.
        let expected = if is_fault && !spec.starts_with("escpos") {
            3.08
        } else {
            4.0
        };
        assert_eq!(trips, expected, "{spec}");
    }
}

#[test]
fn by_udp_it_takes_two() {
    for spec in [
        "ncr-7197",
        "ncr-7197,paper-out",
        "ncr-7167,waiting-for-form",
    ] {
        let expected = rig(spec).status().reading();
        assert_eq!(timed(&mut far(spec).over_udp()), (expected, 2.0), "{spec}");
    }
}

#[test]
fn a_later_run_during_a_stall_takes_at_most_two() {
    for (spec, expected) in [("ncr-7197,paper-out", 2.0), ("axiohm-a799,paper-out", 1.0)] {
        let mut rig = far(spec).remembering();
        rig.status();
        rig.pause(secs(60));
        assert_eq!(
            timed(&mut rig),
            ("fault paper-out".into(), expected),
            "{spec}"
        );
    }
}

#[test]
fn a_slip_printer_without_a_roll_takes_two() {
    assert_eq!(
        timed(&mut far("escpos-slip,slip-only")),
        ("ready".into(), 2.0)
    );
}

#[test]
fn at_9600_baud_it_takes_no_longer_than_its_bytes() {
    for spec in specs() {
        let mut rig = rig(&format!("{spec},paced"));
        (rig.latency, rig.info.byte_time) = (Duration::ZERO, secs(10) / 9600);
        rig.status();
        let exchanges = rig.exchanges();
        let bytes: usize = exchanges
            .iter()
            .map(|one| one.sent.len() + one.received.len())
            .sum();
        assert!(
            bytes <= 32 && rig.now <= rig.info.byte_time * bytes as u32,
            "{spec}: {bytes} in {:?}",
            rig.now
        );
    }
}

#[test]
fn no_write_holds_more_than_four_status_questions() {
    for spec in specs() {
        for mut rig in [rig(&spec), rig(&spec).unknown()] {
            rig.status();
            for write in rig.sent() {
                assert!(
                    write.matches("10 04").count() + write.matches("1D 04").count() <= 4,
                    "{write}"
                );
            }
        }
    }
}

#[test]
fn a_printer_that_drops_delays_or_shifts_answers_is_read_all_the_same() {
    for spec in specs() {
        let expected = rig(&spec).status().reading();
        let quirks = ["one-at-a-time", "slow-answers", "ignores-first", "lagging"];
        for quirk in quirks
            .into_iter()
            .filter(|quirk| *quirk != "lagging" || spec.starts_with("escpos"))
        {
            let spec = format!("{spec},{quirk}");
            assert_eq!(rig(&spec).status().reading(), expected, "{spec}");
            let mut unknown = rig(&spec).unknown();
            let is_fault = unknown.status().reading().starts_with("fault");
            assert_eq!(is_fault, expected.starts_with("fault"), "{spec}");
            assert_eq!(unknown.effects(), [], "{spec}");
            assert!(unknown.printer.bytes_while_stalled() < 100, "{spec}");
        }
    }
}

#[test]
fn a_watch_stops_grouping_questions_for_a_printer_that_drops_them() {
    let mut rig = rig("escpos,one-at-a-time");
    let readings = rig.watch(secs(2), secs(20));
    assert!(
        readings.len() > 8
            && readings
                .iter()
                .all(|(_, report)| report.reading() == "ready")
    );
    assert_eq!(rig.times_sent("10 04 01 10 04 04 10 04 02 10 04 03"), 2);
}

#[test]
fn no_single_lost_or_surplus_byte_hides_a_fault_that_only_one_answer_shows() {
    for (spec, model) in [
        ("ncr-7167,waiting-for-form", "ncr-7167"),
        ("ncr-7167,waiting-for-form", "axiohm-apos"),
        ("ncr-7167,waiting-for-form,drawer-open", "axiohm-apos"),
        ("escpos-slip,waiting-for-form", "escpos"),
        ("escpos-slip,waiting-for-form,drawer-open", "escpos"),
        ("ncr-7197,lazy-busy,paper-out", "ncr-7197"),
        ("ncr-7197,lazy-busy,cover-open,drawer-open", "ncr-7197"),
    ] {
        let expected = rig(spec).status().reading();
        for (at, byte, gap) in (0..32).map(|case| (case / 8, case / 2 % 4, case as u64 % 2)) {
            for trouble in [
                Trouble::LoseByte(at, byte),
                Trouble::DoubleByte(at, byte),
                Trouble::Insert(at, byte, b"\x12"),
                Trouble::Insert(at, byte, b"\x16"),
            ] {
                for given in [posdiag_codec::Model::find(model), None] {
                    let mut rig = rig(spec).with(trouble.clone());
                    (rig.settings.model, rig.byte_gap, rig.info.byte_time) =
                        (given, ms(gap), ms(gap));
                    assert_eq!(
                        rig.status().reading(),
                        expected,
                        "{spec} {given:?} {trouble:?} {gap}"
                    );
                }
            }
        }
    }
}
