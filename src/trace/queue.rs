//! What a print queue showed, and what was done to it. These events need no open link.

use std::time::Duration;

use super::Trace;
use super::event::Event;
use super::parse_event::{failure, shown};
use super::words::{Problem, Words};
use super::write::{self, CONTINUE, string};
use crate::queue::{Behind, Change, Jobs, Offline, Reading, System};
use crate::support::failure::{Failure, Kind};

const OFFLINE: [(Offline, &str); 2] = [(Offline::Set, "set"), (Offline::Reported, "reported")];
const MOST_CANDIDATES: usize = 32;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum QueueEvent {
    Read(Result<Reading, Failure>),
    Changed(Change, Result<(), Failure>),
}

impl QueueEvent {
    pub(super) fn parse(name: &str, words: &mut Words) -> Result<Self, Problem> {
        let change = |word: &str| Change::ALL.into_iter().find(|change| change.id() == word);
        Ok(match name {
            "queue" => Self::Read(Ok(reading(words)?)),
            "queue-failed" => Self::Read(Err(failure(words)?)),
            "queue-change" => Self::Changed(words.read("a change", change)?, Ok(())),
            _ => Self::Changed(words.read("a change", change)?, Err(failure(words)?)),
        })
    }

    pub(super) fn words(&self) -> String {
        match self {
            Self::Read(Ok(reading)) => format!("queue {}", reading_words(reading)),
            Self::Read(Err(why)) => format!("queue-failed {}", write::failure(why)),
            Self::Changed(change, Ok(())) => format!("queue-change {}", change.id()),
            Self::Changed(change, Err(why)) => {
                format!(
                    "queue-change-failed {} {}",
                    change.id(),
                    write::failure(why)
                )
            }
        }
    }
}

fn reading(words: &mut Words) -> Result<Reading, Problem> {
    let system = |word: &str| System::ALL.into_iter().find(|system| system.id() == word);
    let system = words.read("a kind of spooler", system)?;
    let name = shown(&words.word("the queue's name")?);
    let text = |key| words.values(key).next().map(shown);
    let flag = |key| words.flag(key).map(Option::unwrap_or_default);
    let seconds = |word: &str| Some(Duration::from_secs(word.parse::<u32>().ok()?.into()));
    let offline = |word: &str| Some(OFFLINE.iter().find(|(_, id)| *id == word)?.0);
    let candidates = words.values("candidate").take(MOST_CANDIDATES).map(shown);
    let behind = match text("printer") {
        Some(target) => Behind::Printer {
            target,
            line: text("line"),
        },
        None if flag("missing")? => Behind::Missing {
            candidates: candidates.collect(),
        },
        None => Behind::OutOfReach {
            advice: text("advice").unwrap_or_default(),
        },
    };
    Ok(Reading {
        system,
        name,
        port: text("port").unwrap_or_default(),
        behind,
        is_paused: flag("paused")?,
        is_rejecting: flag("rejecting")?,
        offline: words.field("offline", offline)?,
        polls_snmp: flag("snmp")?,
        complaint: text("complaint"),
        jobs: Jobs {
            count: words.number::<u32>("jobs")? as usize,
            held: words.number::<u32>("held")? as usize,
            oldest: words.field("oldest", seconds)?,
            unmoved: words.field("unmoved", seconds)?.unwrap_or_default(),
            is_sending: flag("sending")?,
            has_failed: flag("failed")?,
            ..Jobs::default()
        },
    })
}

fn reading_words(reading: &Reading) -> String {
    let jobs = &reading.jobs;
    let mut text = format!("{} {}", reading.system.id(), string(&reading.name));
    let mut texts = vec![("port", &reading.port)];
    match &reading.behind {
        Behind::Printer { target, line } => {
            texts.push(("printer", target));
            texts.extend(line.iter().map(|line| ("line", line)));
        }
        Behind::Missing { candidates } => texts.extend(candidates.iter().map(|c| ("candidate", c))),
        Behind::OutOfReach { advice } => texts.push(("advice", advice)),
    }
    texts.extend(reading.complaint.iter().map(|text| ("complaint", text)));
    let flags = [
        ("missing", matches!(reading.behind, Behind::Missing { .. })),
        ("paused", reading.is_paused),
        ("rejecting", reading.is_rejecting),
        ("snmp", reading.polls_snmp),
        ("sending", jobs.is_sending),
        ("failed", jobs.has_failed),
    ];
    for (key, _) in flags.iter().filter(|(_, is_set)| *is_set) {
        text += &format!(" {key}=yes");
    }
    if let Some((_, id)) = OFFLINE.iter().find(|pair| Some(pair.0) == reading.offline) {
        text += &format!(" offline={id}");
    }
    for (key, value) in texts {
        text += &format!("{CONTINUE}{key}={}", string(value));
    }
    text += &format!("{CONTINUE}jobs={} held={}", jobs.count, jobs.held);
    if let Some(oldest) = jobs.oldest {
        text += &format!(
            " oldest={} unmoved={}",
            oldest.as_secs(),
            jobs.unmoved.as_secs()
        );
    }
    text
}

/// Plays a trace's queue. The last reading is played again when there are no more.
pub struct RecordedQueue {
    trace: Trace,
    /// The offset of the last event that was played.
    place: Option<usize>,
    last: Result<Reading, Failure>,
}

impl RecordedQueue {
    /// `None` for a trace without a queue.
    pub fn of(trace: &Trace) -> Option<Self> {
        // This spares every other trace a pass over its events.
        trace.text.contains("queue").then_some(())?;
        let mut events = trace.all_entries_from(trace.events.start);
        let last = events.find_map(|(_, entry)| match entry.event {
            Event::Queue(event) => match *event {
                QueueEvent::Read(first) => Some(first),
                QueueEvent::Changed(..) => None,
            },
            _ => None,
        })?;
        Some(Self {
            trace: trace.clone(),
            place: None,
            last,
        })
    }

    fn next(&self) -> Option<(usize, QueueEvent)> {
        let start = self.place.unwrap_or(self.trace.events.start);
        let mut events = self.trace.all_entries_from(start);
        events.find_map(|(offset, entry)| match entry.event {
            Event::Queue(event) if Some(offset) != self.place => Some((offset, *event)),
            _ => None,
        })
    }

    /// Never answers from the other side of a change.
    pub fn read(&mut self) -> Result<Reading, Failure> {
        if let Some((offset, QueueEvent::Read(reading))) = self.next() {
            (self.place, self.last) = (Some(offset), reading);
        }
        self.last.clone()
    }

    pub fn change(&mut self, change: Change) -> Result<(), Failure> {
        match self.next() {
            Some((offset, QueueEvent::Changed(recorded, result))) if recorded == change => {
                self.place = Some(offset);
                result
            }
            _ => Err(Failure::new(
                Kind::Unsupported,
                "the trace does not hold this change to the queue",
                "Replay it with the command that recorded it.",
            )),
        }
    }

    /// The trace from the last event that was played.
    pub fn rest(&self) -> Trace {
        let mut rest = self.trace.clone();
        rest.events.start = self.place.unwrap_or(rest.events.start);
        rest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVENTS: &str = r#"  0.000100 queue windows "Lane 3" missing=yes paused=yes snmp=yes offline=set
         + port="USB001"
         + candidate="USB002"
         + complaint="out of paper"
         + jobs=3 held=1 oldest=7200 unmoved=60
  0.000200 queue-change set-online
  0.000300 queue-change-failed resume permission
         + message="no"
         + hint="Ask."
  0.000400 queue cups "q" rejecting=yes sending=yes failed=yes
         + port="serial:/dev/ttyUSB0"
         + printer="/dev/ttyUSB0"
         + line="19200 8 none 1"
         + jobs=0 held=0
"#;

    fn trace() -> Trace {
        Trace::parse(format!("posdiag-trace 1\n{EVENTS}").as_bytes()).unwrap()
    }

    #[test]
    fn the_events_are_written_as_they_were_read() {
        let trace = trace();
        let entries = trace.all_entries_from(trace.events.start);
        let written: String = entries.map(|(_, entry)| write::entry(&entry)).collect();
        assert_eq!(written, EVENTS);
    }

    #[test]
    fn a_reading_after_a_change_needs_that_change() {
        let mut queue = RecordedQueue::of(&trace()).unwrap();
        for _ in 0..2 {
            assert_eq!(queue.read().unwrap().jobs.count, 3);
        }
        assert_eq!(
            queue.change(Change::Purge).unwrap_err().kind,
            Kind::Unsupported
        );
        assert_eq!(queue.change(Change::SetOnline), Ok(()));
        assert_eq!(
            queue.change(Change::Resume).unwrap_err().kind,
            Kind::Permission
        );
        for _ in 0..2 {
            assert_eq!(queue.read().unwrap().name, "q");
        }
    }
}
