//! A trace arranged for replay: each thing that posdiag did, with what the printer did next.

use std::collections::HashMap;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route};

use super::event::{Entry, Event, Request, Sequence, split_sequence};
use crate::failure::{Failure, Kind};

/// What must be equal for a live call to match a recorded one.
#[derive(PartialEq, Eq, Hash)]
pub enum Cue {
    Open,
    Main(Vec<u8>),
    Interrupt(Vec<u8>),
    Udp(u16, Vec<u8>),
    HoldInit,
    Vendor(u8, u16, u16),
    SetLine(String),
}

impl Cue {
    /// Also gives the sequence number, which takes no part in matching.
    pub fn of(request: &Request, medium: Medium) -> (Self, Option<Sequence>) {
        match request {
            Request::Send(route, bytes) => {
                let (sequence, bytes) = split_sequence(medium, *route, bytes);
                let cue = match route {
                    Route::Interrupt => Self::Interrupt(bytes.to_vec()),
                    Route::Udp(port) => Self::Udp(*port, bytes.to_vec()),
                    _ => Self::Main(bytes.to_vec()),
                };
                (cue, sequence)
            }
            Request::HoldInit(_) => (Self::HoldInit, None),
            Request::Vendor(setup) => (Self::Vendor(setup.request, setup.value, setup.index), None),
            Request::SetLine(line) => (Self::SetLine(line.to_string()), None),
        }
    }
}

#[derive(Default)]
pub struct Step {
    /// Present for an open that succeeded.
    pub info: Option<LinkInfo>,
    pub sequence: Option<Sequence>,
    pub failure: Option<Failure>,
    pub vendor_reply: Vec<u8>,
    /// How long the call took to fail or to be answered.
    pub took: Duration,
    pub lines_before: Lines,
    /// Receives, their failures and line changes, timed from the start of the step.
    pub reactions: Vec<Entry>,
}

#[derive(Default)]
pub struct Script {
    pub steps: Vec<Step>,
    /// The indexes of each cue's steps, in order.
    places: HashMap<Cue, Vec<usize>>,
}

impl Script {
    pub fn new(entries: Vec<Entry>) -> Self {
        let mut script = Self::default();
        let (mut medium, mut start, mut opened_at) = (Medium::Serial, Duration::ZERO, 0);
        let mut lines = None;
        for Entry { time, event } in entries.into_iter().filter(is_the_printers_doing) {
            match event {
                Event::Opened(info) => {
                    (medium, start, opened_at) = (info.medium, time, script.steps.len());
                    lines = None;
                    script.begin(Cue::Open).info = Some(info);
                }
                Event::OpenFailed(failure) => script.begin(Cue::Open).failure = Some(failure),
                Event::Asked(request) => {
                    let (cue, sequence) = Cue::of(&request, medium);
                    let step = script.begin(cue);
                    step.sequence = sequence;
                    step.lines_before = lines.unwrap_or_default();
                    start = time;
                }
                // The first look at the lines stands for the time before it too.
                Event::Lines(first) if lines.is_none() => {
                    lines = Some(first);
                    let earlier = script.steps.iter_mut().skip(opened_at);
                    earlier.for_each(|step| step.lines_before = first);
                }
                Event::Closed => {}
                event => {
                    if let Event::Lines(changed) = event {
                        lines = Some(changed);
                    }
                    script.follow(time.saturating_sub(start), event);
                }
            }
        }
        script
    }

    /// The first step for `cue` from `cursor` on, or else the last one before it.
    pub fn find(&self, cue: &Cue, cursor: usize) -> Option<usize> {
        let places = self.places.get(cue)?;
        let ahead = places.partition_point(|&place| place < cursor);
        places.get(ahead).or(places.last()).copied()
    }

    fn begin(&mut self, cue: Cue) -> &mut Step {
        let place = self.steps.len();
        self.places.entry(cue).or_default().push(place);
        self.steps.push(Step::default());
        &mut self.steps[place]
    }

    fn follow(&mut self, time: Duration, event: Event) {
        let Some(step) = self.steps.last_mut() else {
            return;
        };
        match event {
            Event::Failed(failure) => (step.failure, step.took) = (Some(failure), time),
            Event::VendorReply(reply) => (step.vendor_reply, step.took) = (reply, time),
            event => step.reactions.push(Entry { time, event }),
        }
    }
}

/// A Ctrl-C that ended the recording must not end the replay.
fn is_the_printers_doing(entry: &Entry) -> bool {
    match &entry.event {
        Event::OpenFailed(why) | Event::Failed(why) | Event::ReceiveFailed(_, why) => {
            why.kind != Kind::Interrupted
        }
        _ => true,
    }
}
