//! What `status` with a given model costs on a slow network and on a slow line, for the families
//! that do not speak ESC/POS.

use std::time::Duration;

use crate::rig::{Words, rig};

const BYTE_TIME: Duration = Duration::from_nanos(10 * 1_000_000_000 / 9600);
const TOSHIBA_GAP: Duration = Duration::from_millis(20);

/// The printer, its reading, and the round trips that it takes.
const ROWS: &[(&str, &str, u32)] = &[
    ("ithaca-90plus", "ready", 3),
    ("ithaca-90plus,paper-out", "fault paper-out", 1),
    ("ithaca-90plus,cover-open", "fault cover-open", 2),
    ("ithaca-90plus,micr-error", "fault micr-error", 3),
    ("ithaca-80plus", "ready", 2),
    ("ithaca-80plus,cover-open", "fault cover-open", 1),
    ("ithaca-150", "ready", 2),
    ("ithaca-itherm280", "ready", 2),
    ("ithaca-8000,cutter-error", "fault cutter-error", 2),
    ("ithaca-epic3000", "ready", 2),
    ("ithaca-epic880,paper-jam", "fault paper-jam", 2),
    ("ithaca-relative", "ready", 3),
    ("toshiba-bep", "ready", 1),
    ("toshiba-bep,paper-out", "fault paper-out", 1),
    ("toshiba-bep,head-hot", "fault head-hot", 2),
    ("toshiba-bep,printing=1m", "busy printing", 2),
    ("toshiba-bep,b-sp,paused,job", "fault paused", 3),
    ("toshiba-bep,mode=receipt", "ready", 2),
    ("toshiba-bep,mode=receipt,paper-out", "fault paper-out", 1),
    ("toshiba-tpcl", "ready", 1),
    ("toshiba-tpcl,head-hot", "fault head-hot", 1),
    ("star", "ready", 2),
    ("star,paper-out", "fault paper-out", 1),
    ("suremark-4610", "ready", 1),
    ("suremark-4610,paper-out", "fault paper-out", 1),
    ("suremark-4610,short-status,xonxoff", "ready", 1),
    ("zebra", "ready", 1),
    ("zebra,paper-out", "fault paper-out", 1),
    ("zebra,paused", "fault paused", 1),
];

/// The time that a Toshiba's manual demands before each request.
fn gaps(spec: &str, requests: usize) -> Duration {
    TOSHIBA_GAP * requests as u32 * u32::from(spec.starts_with("toshiba"))
}

#[test]
fn at_a_round_trip_of_250_ms() {
    for (spec, reading, round_trips) in ROWS {
        for link in ["serial", "network"] {
            let mut rig = rig(&format!("{spec},link={link},round-trip=250ms"));
            rig.latency = Duration::ZERO;
            assert_eq!(rig.status().reading(), *reading, "{spec}");
            let taken = (rig.now - gaps(spec, rig.writes.len())).as_secs_f64() / 0.25;
            assert!(
                (taken - f64::from(*round_trips)).abs() < 0.02,
                "{spec} {link}: {taken}"
            );
        }
    }
}

#[test]
fn at_9600_baud_little_is_added_to_the_wire_time() {
    for (spec, reading, _) in ROWS {
        let mut rig = rig(&format!("{spec},paced"));
        (rig.latency, rig.info.byte_time) = (Duration::ZERO, BYTE_TIME);
        assert_eq!(rig.status().reading(), *reading, "{spec}");
        let exchanges = rig.exchanges();
        let bytes: usize = exchanges
            .iter()
            .map(|one| one.sent.len() + one.received.len())
            .sum();
        let least = BYTE_TIME * bytes as u32 + gaps(spec, rig.writes.len());
        assert!(
            rig.now.div_duration_f64(least) <= 1.2,
            "{spec}: {:?} for {least:?}",
            rig.now
        );
    }
}
