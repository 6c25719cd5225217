//! Chooses the recorded step that answers a call. docs/traces.md gives the rules.

use std::time::{Duration, Instant};

use super::pieces;
use super::script::{PAUSE, Script};
use super::step::Cue;

/// A pause passes over at most this many steps: the repeats of one reading, but not whole polls.
const MOST_DROPPED: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Match {
    /// With where the cursor was.
    Step { place: usize, cursor: usize },
    /// The printer answered nothing at this time.
    Silence,
    /// The printer was not asked this.
    Lacking,
}

/// How far a replay has come.
#[derive(Default)]
pub struct Position {
    /// The step after the furthest one played.
    cursor: usize,
    last_call: Option<Instant>,
    /// When the last command was played, and its time in the trace.
    last_command: Option<(Instant, Duration)>,
    /// How long posdiag has chosen to wait since the last answer. Unlike the time that has passed,
    /// this does not grow on a busy machine.
    pub waited: Duration,
}

impl Position {
    /// A write that the trace lacks as a whole, in pieces that it may have.
    pub fn divide(&self, script: &Script, whole: Cue) -> Vec<Cue> {
        let Some(mut rest) = whole.divisible().filter(|bytes| !bytes.is_empty()) else {
            return vec![whole];
        };
        let is_recorded = |bytes: &[u8]| {
            let reach = 0..self.reach(script, &whole);
            script.places(&whole.with(bytes), reach).next().is_some()
        };
        let (mut cues, mut is_understood) = (Vec::new(), true);
        while !rest.is_empty() {
            // After unknown bytes, only a real-time answer is sure to be the same. Any other
            // could pass for proof that those bytes did their work.
            let mut lengths = (1..=rest.len()).rev().filter(|_| is_understood);
            let recorded = lengths.find(|&length| is_recorded(&rest[..length]));
            let length = recorded.or(pieces::real_time_question(rest));
            let length = length.unwrap_or_else(|| {
                is_understood = false;
                let next = |at: &usize| pieces::real_time_question(&rest[*at..]).is_some();
                (1..rest.len()).find(next).unwrap_or(rest.len())
            });
            cues.push(whole.with(&rest[..length]));
            rest = &rest[length..];
        }
        cues
    }

    /// `is_later_piece` says that the same write has had other pieces before this one.
    pub fn seek(&mut self, script: &Script, cue: &Cue, is_later_piece: bool) -> Match {
        let cursor = self.cursor;
        let from = self.start(script, cue);
        let place = self.choose(script, cue, from, is_later_piece);
        self.last_call = Some(Instant::now());
        if cue.is_question() && place != Some(cursor) && self.is_still_silent(script) {
            return Match::Silence;
        }
        // A port that is opened again, where the recording held it, marks the next poll.
        let is_extra_open = *cue == Cue::Open && place.is_some_and(|place| place < cursor);
        self.waited = if is_extra_open { PAUSE } else { Duration::ZERO };
        self.cursor = from;
        let Some(place) = place else {
            return Match::Lacking;
        };
        if cue.is_command() {
            self.last_command = Some((Instant::now(), script.time(place)));
        }
        self.cursor = from.max(place + 1);
        Match::Step { place, cursor }
    }

    /// Only a command passes a recorded command.
    fn reach(&self, script: &Script, cue: &Cue) -> usize {
        if cue.is_command() {
            script.end()
        } else {
            script.between_commands(self.cursor).end
        }
    }

    /// After a pause, what is left of the round is out of date.
    fn start(&self, script: &Script, cue: &Cue) -> usize {
        let round = script.next_round(self.cursor);
        let is_near =
            round - self.cursor <= MOST_DROPPED && round < script.between_commands(self.cursor).end;
        if self.waited >= PAUSE && is_near && *cue != Cue::Open {
            round
        } else {
            self.cursor
        }
    }

    fn choose(
        &self,
        script: &Script,
        cue: &Cue,
        from: usize,
        is_later_piece: bool,
    ) -> Option<usize> {
        // An answer from before a command says nothing about the time after it.
        let since_command = script.between_commands(from).start;
        let oldest = if cue.is_question() { since_command } else { 0 };
        let behind = script.places(cue, oldest..from).next_back();
        let mut later = script.places(cue, from..self.reach(script, cue)).peekable();
        let Some(mut ahead) = later.next() else {
            return behind;
        };
        // Silence after a command lasts for a time, however seldom posdiag now asks.
        while let Some(next) = later.next_if(|&next| {
            script.is_unanswered(ahead) && self.has_come(script, next) == Some(true)
        }) {
            ahead = next;
        }
        let has_paused =
            self.waited >= PAUSE || self.last_call.is_none_or(|at| at.elapsed() >= PAUSE);
        let is_in_round = ahead < script.next_round(from);
        // One write is never answered from two polls.
        let moves_on = is_in_round || (!is_later_piece && (ahead == from || has_paused));
        let repeated = behind.filter(|_| !moves_on && cue.is_question());
        repeated.or(Some(ahead))
    }

    /// Whether the recording, at this time after the last command, still had questions ahead of it
    /// that went unanswered.
    fn is_still_silent(&self, script: &Script) -> bool {
        if self.last_command.is_none() {
            return false;
        }
        let silent = (self.cursor..).take_while(|&place| script.is_unanswered(place));
        let last = silent.last();
        last.is_some_and(|last| self.has_come(script, last) == Some(false))
    }

    /// Whether as much time has passed since the last command as had at `place`.
    fn has_come(&self, script: &Script, place: usize) -> Option<bool> {
        let (played, recorded) = self.last_command?;
        Some(script.time(place) <= recorded + played.elapsed())
    }
}
