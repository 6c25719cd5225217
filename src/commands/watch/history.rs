//! What a watch remembers of one printer, in constant memory.

use std::time::Duration;

use posdiag_codec::State;
use serde::Serialize;

use crate::report::finding::Finding;
use crate::report::layout::{count, duration, millis};
use crate::support::failure::Kind;

/// A till that has the port for less than this is only printing a receipt.
const USUAL_PRINTING_TIME: Duration = Duration::from_secs(30);

/// Times are counted from the start of the watch.
#[derive(Default)]
pub struct History {
    /// The state, and the conditions or the kind of failure.
    current: Option<(&'static str, String)>,
    could_print: bool,
    /// The last state that was not hidden by another program having the port.
    last_seen_state: Option<&'static str>,
    began: Duration,
    pub since: Duration,
    pub last_read: Duration,
    available: Duration,
    /// The time for which another program had the port, which says nothing of the printer.
    unseen: Duration,
    is_in_use: bool,
    polls: usize,
    faults: usize,
    outages: usize,
    round_trips: Option<RoundTrips>,
}

struct RoundTrips {
    least: Duration,
    most: Duration,
    sum: Duration,
    count: u32,
}

/// The state that has just ended.
pub struct Previous {
    pub state: &'static str,
    pub lasted: Duration,
}

pub enum Reading {
    Same,
    /// The first reading has no previous state.
    Changed(Option<Previous>),
}

#[derive(Serialize)]
pub struct Summary {
    watched_ms: f64,
    polls: usize,
    pub availability: f64,
    faults: usize,
    outages: usize,
    round_trip_min_ms: Option<f64>,
    round_trip_mean_ms: Option<f64>,
    round_trip_max_ms: Option<f64>,
    #[serde(skip)]
    watched: Duration,
    #[serde(skip)]
    round_trips: Option<[Duration; 3]>,
}

impl Summary {
    pub const HEADING: [&str; 5] = [
        "Available",
        "Faults",
        "Outages",
        "Polls",
        "Round trip min/mean/max",
    ];

    pub fn cells(&self) -> [String; 5] {
        let times = self
            .round_trips
            .map(|times| times.map(|time| format!("{:.1}", millis(time))).join("/") + " ms");
        [
            format!("{:.1}%", self.availability * 100.0),
            self.faults.to_string(),
            self.outages.to_string(),
            self.polls.to_string(),
            times.unwrap_or_default(),
        ]
    }

    pub fn sentence(&self) -> String {
        let times = self.round_trips.map(|times| times.map(duration));
        let times = times.map(|[least, mean, most]| {
            format!("; round trip min {least}, mean {mean}, max {most}")
        });
        format!(
            "{} in {}: {:.1}% available, {}, {}{}",
            count(self.polls, "poll"),
            duration(self.watched),
            self.availability * 100.0,
            count(self.faults, "fault"),
            count(self.outages, "outage"),
            times.unwrap_or_default()
        )
    }
}

impl History {
    pub fn is_empty(&self) -> bool {
        self.polls == 0
    }

    /// Whether this poll only met the till at work, so that the last reading stands.
    pub fn can_skip(&self, finding: &Finding, now: Duration, interval: Duration) -> bool {
        let is_brief = now - self.last_read < USUAL_PRINTING_TIME + interval;
        is_in_use(finding) && !self.is_empty() && !self.is_in_use && is_brief
    }

    pub fn record(&mut self, finding: &Finding, now: Duration) -> Reading {
        (self.available, self.unseen) = (self.available_by(now), self.unseen_by(now));
        self.is_in_use = is_in_use(finding);
        (self.last_read, self.could_print) = (
            now,
            finding.state().is_some_and(|state| state != State::Fault),
        );
        self.polls += 1;
        if let Some(time) = finding.report.round_trip {
            let trips = self.round_trips.get_or_insert(RoundTrips {
                least: time,
                most: time,
                sum: Duration::ZERO,
                count: 0,
            });
            *trips = RoundTrips {
                least: trips.least.min(time),
                most: trips.most.max(time),
                sum: trips.sum + time,
                count: trips.count.saturating_add(1),
            };
        }
        let new = (finding.state_id(), finding.gist());
        if self.current.as_ref() == Some(&new) {
            return Reading::Same;
        }
        let previous = self.current.replace(new).map(|(state, _)| Previous {
            state,
            lasted: now - self.since,
        });
        if !self.is_in_use {
            let earlier = self.last_seen_state.replace(finding.state_id());
            let entered = |state| finding.state_id() == state && earlier != Some(state);
            self.faults += usize::from(entered("fault"));
            self.outages += usize::from(entered("unknown"));
        }
        self.since = now;
        if previous.is_none() {
            self.began = now;
        }
        Reading::Changed(previous)
    }

    fn available_by(&self, now: Duration) -> Duration {
        self.available
            + if self.could_print {
                now - self.last_read
            } else {
                Duration::ZERO
            }
    }

    fn unseen_by(&self, now: Duration) -> Duration {
        self.unseen + (now - self.last_read) * u32::from(self.is_in_use)
    }

    pub fn summary(&self, now: Duration) -> Summary {
        let watched = now - self.began - self.unseen_by(now);
        let availability = if watched.is_zero() {
            f64::from(u8::from(self.could_print))
        } else {
            self.available_by(now).div_duration_f64(watched)
        };
        let trips = self
            .round_trips
            .as_ref()
            .map(|trips| [trips.least, trips.sum / trips.count, trips.most]);
        let [round_trip_min_ms, round_trip_mean_ms, round_trip_max_ms] =
            trips.map_or([None; 3], |times| times.map(|time| Some(millis(time))));
        Summary {
            watched: now,
            round_trips: trips,
            watched_ms: millis(now),
            polls: self.polls,
            availability,
            faults: self.faults,
            outages: self.outages,
            round_trip_min_ms,
            round_trip_mean_ms,
            round_trip_max_ms,
        }
    }
}

fn is_in_use(finding: &Finding) -> bool {
    (finding.failure.as_ref()).is_some_and(|failure| failure.kind == Kind::InUse)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::failure::Failure;

    fn failed(kind: Kind) -> Finding {
        Finding {
            failure: Some(Failure::new(kind, "", "")),
            ..Finding::blank("watch")
        }
    }

    #[test]
    fn a_port_that_another_program_has_is_no_outage() {
        let (mut history, second) = (History::default(), Duration::from_secs(1));
        let in_use = failed(Kind::InUse);
        assert!(!history.can_skip(&in_use, second, second));
        history.record(&in_use, second);
        assert_eq!(history.summary(second * 2).outages, 0);
        history.record(&failed(Kind::Silent), second * 3);
        assert!(history.can_skip(&in_use, second * 33, second));
        assert!(!history.can_skip(&in_use, second * 34, second));
        history.record(&in_use, second * 34);
        history.record(&failed(Kind::Silent), second * 60);
        assert_eq!(history.summary(second * 61).outages, 1);
    }

    #[test]
    fn a_failure_is_one_outage_however_its_kind_changes() {
        let (mut history, second) = (History::default(), Duration::from_secs(1));
        assert!(matches!(
            history.record(&failed(Kind::Closed), second),
            Reading::Changed(None)
        ));
        assert!(matches!(
            history.record(&failed(Kind::Closed), second * 2),
            Reading::Same
        ));
        let Reading::Changed(Some(previous)) = history.record(&failed(Kind::Refused), second * 4)
        else {
            panic!("a new kind of failure is a change");
        };
        assert_eq!((previous.state, previous.lasted), ("unknown", second * 3));
        assert_eq!(
            history.summary(second * 5).sentence(),
            "3 polls in 5.0 s: 0.0% available, 0 faults, 1 outage"
        );
    }
}
