//! A printer's state at one moment.

use crate::values::condition::{Condition, Role, Severity};
use crate::values::question::Question;
use crate::values::vocabulary::{self, COVER_OPEN, PAPER_LOW, PAPER_OUT};

const UNRELIABLE: &str = " (unreliable while the cover is open)";

/// The verdict on a printer that answered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// It can print.
    Ready,
    /// It prints, and needs attention soon.
    Warning,
    /// It is working and needs no one.
    Busy,
    /// It cannot print until someone acts.
    Fault,
}

impl State {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Ready => "ready",
            Self::Warning => "warning",
            Self::Busy => "busy",
            Self::Fault => "fault",
        }
    }
}

/// What a valid, fresh set of replies says.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The verdict.
    pub state: State,
    /// Everything reported, the root cause first.
    pub conditions: Vec<Condition>,
    /// Ids of the usual sensors about which this reading says nothing either way.
    pub not_reported: Vec<&'static str>,
    /// How many label formats wait in its buffer, if it says.
    pub formats_waiting: Option<u64>,
    /// How many labels are left of the batch that it is printing, if it says.
    pub labels_left: Option<u64>,
    /// Present while the printer's buffer is not draining, so that every byte sent counts.
    pub(crate) stall: Option<Stall>,
}

/// The cheapest way to see whether a stalled printer has changed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Stall {
    pub cheapest_question: Question,
    /// What `cheapest_question` gives while nothing has changed, in the bits of `mask`.
    pub answer: Vec<u8>,
    pub mask: u8,
    /// A buffered query without side effects: its answer comes when the stall ends.
    pub sentinel: Option<Question>,
    /// The whole reading, from which a later run can tell the status again.
    pub answers: Vec<Answer>,
}

impl Stall {
    pub fn is_shown_by(&self, reply: &[u8]) -> bool {
        let masked = |bytes: &[u8]| {
            bytes
                .iter()
                .map(|byte| byte & self.mask)
                .collect::<Vec<_>>()
        };
        masked(reply) == masked(&self.answer)
    }
}

/// A status question and its reply.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Answer {
    pub question: Vec<u8>,
    pub reply: Vec<u8>,
}

impl Answer {
    pub fn new(question: &Question, reply: &[u8]) -> Self {
        Self {
            question: question.bytes.to_vec(),
            reply: reply.to_vec(),
        }
    }
}

impl Status {
    pub(crate) fn new(conditions: Vec<Condition>) -> Self {
        let mut conditions = root_cause_first(conditions);
        if conditions.iter().any(|found| found.id == PAPER_OUT.id) {
            conditions.retain(|found| found.id != PAPER_LOW.id);
        }
        if conditions.iter().any(|found| found.id == COVER_OPEN.id) {
            for found in &mut conditions {
                if [PAPER_OUT.id, PAPER_LOW.id].contains(&found.id)
                    && !found.summary.ends_with(UNRELIABLE)
                {
                    found.summary.push_str(UNRELIABLE);
                }
            }
        }
        let any = |severity| conditions.iter().any(|found| found.severity == severity);
        let state = if any(Severity::Fault) {
            State::Fault
        } else if conditions.iter().any(|found| found.role == Role::Working) {
            State::Busy
        } else if any(Severity::Warning) {
            State::Warning
        } else {
            State::Ready
        };
        Self {
            state,
            conditions,
            not_reported: Vec::new(),
            formats_waiting: None,
            labels_left: None,
            stall: None,
        }
    }

    /// Whether the condition with this id holds.
    pub fn has(&self, id: &str) -> bool {
        self.conditions.iter().any(|found| found.id == id)
    }

    pub(crate) fn add(&mut self, more: Vec<Condition>) {
        let all = Self::new([std::mem::take(&mut self.conditions), more].concat());
        (self.state, self.conditions) = (all.state, all.conditions);
    }

    /// Whether there is a fault that only a command ends.
    pub(crate) fn has_latched_fault(&self) -> bool {
        self.faults().any(|found| found.role == Role::Latched)
    }

    pub(crate) fn is_fault(&self) -> bool {
        self.state == State::Fault
    }

    pub(crate) fn faults(&self) -> impl Iterator<Item = &Condition> {
        self.conditions
            .iter()
            .filter(|found| found.severity == Severity::Fault)
    }

    pub(crate) fn same_faults(&self, other: &Self) -> bool {
        self.faults()
            .map(|found| found.id)
            .eq(other.faults().map(|found| found.id))
    }

    /// Whether there is a fault, and nothing physical stands in the way of a command ending it.
    pub(crate) fn command_can_help(&self) -> bool {
        self.is_fault() && self.faults().all(|found| found.role != Role::Physical)
    }

    /// The id of the root cause, for use in a sentence.
    pub(crate) fn cause(&self) -> &'static str {
        self.conditions.first().map_or("no fault", |found| found.id)
    }
}

/// Sorts, drops repeats, and drops symptoms that a fault before them explains.
pub(crate) fn root_cause_first(mut conditions: Vec<Condition>) -> Vec<Condition> {
    conditions.sort_by_key(|found| (found.severity, vocabulary::rank(found.id)));
    let mut kept: Vec<Condition> = Vec::new();
    for found in conditions {
        let explained = found.role == Role::Symptom && !kept.is_empty();
        if !explained && kept.iter().all(|earlier| earlier.id != found.id) {
            kept.push(found);
        }
    }
    kept
}
