//! An index of a trace's steps, a few bytes for each. A step is parsed when it is played.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::time::Duration;

use posdiag_codec::{Lines, Medium};

use super::Trace;
use super::event::{Entry, Event};
use super::step::{Cue, Step, buffered, shares};
use crate::support::failure::Kind;

/// A gap this long before a write starts a new round of questions, such as a poll of `watch`.
pub const PAUSE: Duration = Duration::from_millis(200);

/// Offsets and places fit in a `u32`, since the size of a trace is limited.
struct Summary {
    offset: u32,
    medium: Medium,
    lines_before: Lines,
    is_unanswered: bool,
}

/// A cue's hash, in halves so that a row of the index needs no padding.
type Key = [u32; 2];

pub struct Script {
    trace: Trace,
    steps: Vec<Summary>,
    /// Each cue and each piece of one, with its place. Sorted.
    places: Vec<(Key, u32)>,
    /// The places of the steps that start a round, and of those that are commands.
    rounds: Vec<u32>,
    commands: Vec<u32>,
}

impl Script {
    pub fn new(trace: Trace) -> Self {
        let mut script = Self {
            trace: trace.clone(),
            steps: Vec::new(),
            places: Vec::new(),
            rounds: Vec::new(),
            commands: Vec::new(),
        };
        let (mut medium, mut lines, mut opened_at) = (Medium::Serial, None, 0);
        let (mut cue, mut received, mut last_time) = (Cue::Open, 0, Duration::ZERO);
        for (offset, Entry { time, event }) in printers_doing(trace.entries()) {
            let place = script.steps.len();
            match &event {
                Event::Opened(info) => (medium, lines, opened_at) = (info.medium, None, place),
                // The first look at the lines stands for the time before it too.
                Event::Lines(seen) if lines.replace(*seen).is_none() => {
                    let earlier = script.steps.iter_mut().skip(opened_at);
                    earlier.for_each(|step| step.lines_before = *seen);
                }
                Event::Received { .. } | Event::VendorReply(_) => {
                    (received, last_time) = (received + event.received().len(), time);
                    if let Some(step) = script.steps.last_mut() {
                        step.is_unanswered = false;
                    }
                }
                _ => {}
            }
            let next = match &event {
                Event::Opened(_) | Event::OpenFailed(_) => Cue::Open,
                Event::Asked(request) => Cue::of(request, medium).0,
                _ => continue,
            };
            script.index_pieces(&cue, received);
            if next == Cue::Open || cue != Cue::Open && time >= last_time + PAUSE {
                script.rounds.push(place as u32);
            }
            (cue, received, last_time) = (next, 0, time);
            if cue.is_command() {
                script.commands.push(place as u32);
            }
            script.places.push((key(&cue), place as u32));
            script.steps.push(Summary {
                offset: offset as u32,
                medium,
                lines_before: lines.unwrap_or_default(),
                is_unanswered: cue.is_question(),
            });
        }
        script.index_pieces(&cue, received);
        script.places.sort_unstable();
        script
    }

    /// Lets each piece of the latest step be found by itself.
    fn index_pieces(&mut self, cue: &Cue, received: usize) {
        let place = self.steps.len().saturating_sub(1) as u32;
        let pieces = shares(cue, received).into_iter();
        self.places
            .extend(pieces.map(|(piece, _)| (key(&piece), place)));
    }

    /// The steps in `range` that hold `cue`, in order.
    pub fn places(&self, cue: &Cue, range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        let key = key(cue);
        let row = |place: usize| self.places.partition_point(|at| *at < (key, place as u32));
        let rows = &self.places[row(range.start)..row(range.end.max(range.start))];
        rows.iter().map(|(_, place)| *place as usize)
    }

    /// The first place from `from` on where a round starts, or else the end.
    pub fn next_round(&self, from: usize) -> usize {
        let next = self.rounds.partition_point(|&at| (at as usize) < from);
        self.rounds.get(next).map_or(self.end(), |&at| at as usize)
    }

    /// From the last command before `cursor` up to the next one.
    pub fn between_commands(&self, cursor: usize) -> Range<usize> {
        let next = self.commands.partition_point(|&at| (at as usize) < cursor);
        let start = self.commands[..next].last().map_or(0, |&at| at as usize);
        start
            ..self
                .commands
                .get(next)
                .map_or(self.end(), |&at| at as usize)
    }

    pub fn end(&self) -> usize {
        self.steps.len()
    }

    /// Whether a question stands there that the printer did not answer.
    pub fn is_unanswered(&self, place: usize) -> bool {
        self.steps.get(place).is_some_and(|step| step.is_unanswered)
    }

    pub fn lines_before(&self, place: usize) -> Lines {
        self.steps[place.min(self.end() - 1)].lines_before
    }

    pub fn time(&self, place: usize) -> Duration {
        let first = self.entries(place).next();
        first.map_or(Duration::ZERO, |entry| entry.time)
    }

    pub fn step(&self, place: usize) -> Step {
        let (mut step, start) = (Step::default(), self.time(place));
        let reactions = self.entries(place).filter_map(|Entry { time, event }| {
            let time = time.saturating_sub(start);
            match event {
                Event::Opened(info) => step.info = Some(info),
                Event::OpenFailed(failure) => step.failure = Some(failure),
                Event::Asked(request) => {
                    (step.cue, step.sequence) = Cue::of(&request, self.steps[place].medium);
                }
                Event::Failed(failure) => (step.failure, step.took) = (Some(failure), time),
                Event::VendorReply(reply) => (step.vendor_reply, step.took) = (reply, time),
                Event::Closed => {}
                event => return Some(Entry { time, event }),
            }
            None
        });
        let mut reactions: Vec<_> = buffered(reactions).collect();
        // The first look at the lines is no change: it is in `lines_before` already.
        let mut lines = self.steps[place].lines_before;
        reactions.retain(|entry| match entry.event {
            Event::Lines(seen) => std::mem::replace(&mut lines, seen) != seen,
            _ => true,
        });
        Step { reactions, ..step }
    }

    fn entries(&self, place: usize) -> impl Iterator<Item = Entry> {
        let end = self.steps.get(place + 1).map(|next| next.offset as usize);
        let entries = self.trace.entries_from(self.steps[place].offset as usize);
        printers_doing(entries.take_while(move |(offset, _)| Some(*offset) != end))
            .map(|(_, entry)| entry)
    }
}

fn key(cue: &Cue) -> Key {
    let mut hasher = DefaultHasher::new();
    cue.hash(&mut hasher);
    let hash = hasher.finish();
    [(hash >> 32) as u32, hash as u32]
}

/// A Ctrl-C that ended the recording must not end the replay.
fn printers_doing(
    entries: impl Iterator<Item = (usize, Entry)>,
) -> impl Iterator<Item = (usize, Entry)> {
    entries.filter(|(_, entry)| match &entry.event {
        Event::OpenFailed(why) | Event::Failed(why) | Event::ReceiveFailed(_, why) => {
            why.kind != Kind::Interrupted
        }
        _ => true,
    })
}
