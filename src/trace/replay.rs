//! Plays a trace back as a printer.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use posdiag_codec::{Lines, LinkInfo, Medium, Route, VendorRequest};

use super::Trace;
use super::event::{Entry, Event, Request, Sequence, split_sequence};
use super::position::{Match, Position};
use super::script::Script;
use super::step::{Cue, Step, buffered};
use crate::link::{LineSettings, Link};
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

/// A line change is recorded when it was seen, and a replay may look a moment sooner.
const LINE_SLACK: Duration = Duration::from_millis(25);
/// What was pushed this long after a question does not hold up the answer to the next.
const LATE: Duration = Duration::from_millis(100);

/// A recorded printer. Its clones and the links that it opens share one place in the trace.
#[derive(Clone)]
pub struct Replay {
    script: Arc<Script>,
    position: Arc<Mutex<Position>>,
}

impl Replay {
    pub fn new(trace: Trace) -> Self {
        Self {
            script: Arc::new(Script::new(trace)),
            position: Arc::default(),
        }
    }

    /// Plays the next recorded open, or the last one again.
    pub fn open(&self) -> Result<Box<dyn Link>, Failure> {
        let never_opened = || {
            let message = "the trace ends before the link was opened";
            Failure::new(Kind::OpenFailed, message, "Record it again.")
        };
        let Match::Step { place, cursor } = self.position().seek(&self.script, &Cue::Open, false)
        else {
            return Err(never_opened());
        };
        let step = self.script.step(place);
        step.failure.clone().map_or(Ok(()), Err)?;
        let mut link = ReplayLink {
            replay: self.clone(),
            info: step.info.clone().ok_or_else(never_opened)?,
            opened: Instant::now(),
            lines: self.script.lines_before(place.max(cursor)),
            pending: VecDeque::new(),
            live_sequences: HashMap::new(),
            closed: None,
            is_unrecorded: false,
            is_answered: false,
        };
        // A network peer greets each connection, but a port's old input comes only once.
        if place >= cursor || link.info.medium == Medium::Network {
            link.schedule(&step, None, Duration::ZERO);
        }
        Ok(Box::new(link))
    }

    fn position(&self) -> MutexGuard<'_, Position> {
        self.position.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct ReplayLink {
    replay: Replay,
    info: LinkInfo,
    opened: Instant,
    lines: Lines,
    /// What the printer has yet to do, in order, timed from `opened`.
    pending: VecDeque<Entry>,
    /// By recorded sequence number.
    live_sequences: HashMap<Sequence, Sequence>,
    closed: Option<Failure>,
    /// The trace lacks some of the last write, and no one has been told yet.
    is_unrecorded: bool,
    /// Bytes have been read since the last write.
    is_answered: bool,
}

impl ReplayLink {
    /// Gives the recorded result of `request`, or `None` if the trace lacks it.
    fn play(&mut self, request: &Request, timeout: Duration) -> Result<Option<Vec<u8>>, Failure> {
        self.closed.clone().map_or(Ok(()), Err)?;
        let (whole, sequence) = Cue::of(request, self.info.medium);
        let script = Arc::clone(&self.replay.script);
        let cues = self.replay.position().divide(&script, whole);
        let (mut reply, mut is_lacking, mut is_silent) = (None, false, false);
        let mut last_due = Duration::ZERO;
        for (index, cue) in cues.iter().enumerate() {
            let found = self.replay.position().seek(&script, cue, index > 0);
            let Match::Step { place, cursor } = found else {
                is_lacking |= found == Match::Lacking;
                is_silent |= found == Match::Silence;
                continue;
            };
            if place >= cursor {
                self.lines = script.lines_before(place);
                self.pending
                    .retain(|entry| !matches!(entry.event, Event::Lines(_)));
            }
            if place == cursor && index == 0 {
                // All that is pending came before this request, however early it is made now.
                let now = self.opened.elapsed();
                for entry in &mut self.pending {
                    entry.time = entry.time.min(now);
                }
            }
            let step = script.step(place).part(cue);
            is_silent |= script.is_unanswered(place);
            self.live_sequences.extend(step.sequence.zip(sequence));
            last_due = self.schedule(&step, sequence, last_due);
            wait(step.took.min(timeout))?;
            step.failure.map_or(Ok(()), Err)?;
            reply = Some(step.vendor_reply);
        }
        (self.is_unrecorded, self.is_answered) = (is_lacking && !is_silent, false);
        Ok(reply)
    }

    /// Nothing arrives before `earliest`. Gives the time of the last bytes that answer the step.
    fn schedule(&mut self, step: &Step, live: Option<Sequence>, earliest: Duration) -> Duration {
        let now = self.opened.elapsed();
        let (mut last, mut last_due) = (now.max(earliest), earliest);
        for Entry { time, mut event } in step.reactions.iter().cloned() {
            if let Event::Received { route, bytes, .. } = &mut event
                && let (Some(recorded), _) = split_sequence(self.info.medium, *route, bytes)
            {
                let renumbered = match self.live_sequences.get(&recorded) {
                    Some(&mapped) => mapped,
                    // A stale reply must not pass for the answer by chance.
                    None if Some(recorded) == live => recorded.map(|byte| !byte),
                    None => recorded,
                };
                bytes[..renumbered.len()].copy_from_slice(&renumbered);
            }
            // The order of the lines counts, even where an editor got their times wrong.
            last = last.max(now + time);
            if matches!(event, Event::Received { .. }) && (last_due == earliest || time < LATE) {
                last_due = last;
            }
            let at = self.pending.partition_point(|entry| entry.time <= last);
            self.pending.insert(at, Entry { time: last, event });
        }
        self.pending = buffered(self.pending.drain(..)).collect();
        last_due
    }

    /// Takes the next thing to arrive on `wanted`, if it is due within `timeout`.
    fn take_arrival(&mut self, wanted: Route, timeout: Duration) -> Option<Entry> {
        let at = self.pending.iter().position(|entry| match entry.event {
            Event::Received { route, .. } | Event::ReceiveFailed(route, _) => route == wanted,
            _ => false,
        })?;
        let next = &self.pending[at];
        let was_waiting =
            matches!(next.event, Event::Received { were_waiting, .. } if were_waiting);
        let is_due = next.time.saturating_sub(self.opened.elapsed()) <= timeout;
        // Stale bytes must meet the sweep that cleared them, or they would pass for a reply.
        if is_due || was_waiting && timeout.is_zero() {
            self.pending.remove(at)
        } else {
            None
        }
    }
}

impl Link for ReplayLink {
    fn info(&self) -> LinkInfo {
        self.info.clone()
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        let request = Request::Send(route, bytes.to_vec());
        self.play(&request, timeout).map(drop)
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        self.closed.clone().map_or(Ok(()), Err)?;
        let Some(Entry { time, event }) = self.take_arrival(route, timeout) else {
            wait(timeout)?;
            if self.is_answered {
                self.replay.position().waited += timeout;
            }
            return Ok(Vec::new());
        };
        wait(time.saturating_sub(self.opened.elapsed()).min(timeout))?;
        match event {
            Event::Received { bytes, .. } => {
                self.is_answered = true;
                self.replay.position().waited = Duration::ZERO;
                Ok(bytes)
            }
            Event::ReceiveFailed(_, failure) => {
                if route == Route::Main && failure.kind == Kind::Closed {
                    self.closed = Some(failure.clone());
                }
                Err(failure)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn lacks_answer(&mut self) -> bool {
        let is_coming = |entry: &Entry| !matches!(entry.event, Event::Lines(_));
        !self.pending.iter().any(is_coming) && std::mem::take(&mut self.is_unrecorded)
    }

    fn lines(&mut self) -> Lines {
        let horizon = self.opened.elapsed() + LINE_SLACK;
        let changes = self.pending.iter().enumerate();
        let mut due = changes.take_while(|(_, entry)| entry.time <= horizon);
        // One change a look, as it was recorded, so that a short pulse is not skipped.
        let next = due.find_map(|(at, entry)| match entry.event {
            Event::Lines(lines) => Some((at, lines)),
            _ => None,
        });
        if let Some((at, lines)) = next {
            self.pending.remove(at);
            self.lines = lines;
        }
        self.lines
    }

    fn hold_init(&mut self, duration: Duration) -> Result<(), Failure> {
        let played = self.play(&Request::HoldInit(duration), Duration::ZERO)?;
        played.ok_or_else(|| not_recorded("an INIT pulse"))?;
        interrupt::sleep(duration);
        Ok(())
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        let played = self.play(&Request::Vendor(request), timeout)?;
        played.ok_or_else(|| not_recorded("this USB control request"))
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.pending.clear();
        let played = self.play(&Request::SetLine(line), Duration::ZERO)?;
        if played.is_none() && self.info.medium != Medium::Serial {
            return Err(not_recorded("a change of speed"));
        }
        self.info.byte_time = line.byte_time();
        Ok(())
    }
}

/// As on a real link, Ctrl-C fails only a call that has to wait.
fn wait(duration: Duration) -> Result<(), Failure> {
    interrupt::sleep(duration);
    if interrupt::requested() && !duration.is_zero() {
        let hint = "Run the command again to finish it.";
        return Err(Failure::new(Kind::Interrupted, "interrupted", hint));
    }
    Ok(())
}

fn not_recorded(what: &str) -> Failure {
    Failure::new(
        Kind::Unsupported,
        format!("the trace does not hold {what}"),
        "Replay it with the command that recorded it.",
    )
}
