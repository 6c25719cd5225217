//! The trait that says where a family's frames end and what they mean.

use std::fmt;

use crate::values::condition::Condition;
use crate::values::link::LinkInfo;
use crate::values::question::Question;
use crate::values::status::{Answer, Stall, root_cause_first};

/// What the bytes collected so far amount to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scan {
    /// The valid start of a frame.
    More,
    /// The whole answer.
    Reply,
    /// One frame of an answer that may have several.
    ReplyPart,
    Pushed,
    Padding,
    /// A whole answer to something else.
    Stray,
    /// The first byte alone answers something else; scan the rest again.
    FirstIsStray,
    /// No frame starts with these bytes; scan again from the second.
    FirstIsJunk,
}

/// What a frame says.
#[derive(Debug, Default)]
pub struct Meaning {
    pub conditions: Vec<Condition>,
    pub words: Option<String>,
}

impl Meaning {
    pub fn of(conditions: Vec<Condition>) -> Self {
        Self {
            conditions,
            words: None,
        }
    }

    pub fn words(words: impl Into<String>) -> Self {
        Self::default().and(words)
    }

    pub fn and(self, words: impl Into<String>) -> Self {
        let words = match self.words {
            Some(earlier) => format!("{earlier}, {}", words.into()),
            None => words.into(),
        };
        Self {
            words: Some(words),
            ..self
        }
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let conditions = root_cause_first(self.conditions.clone());
        let parts: Vec<&str> = conditions
            .iter()
            .map(|found| found.id)
            .chain(self.words.as_deref())
            .collect();
        f.write_str(&if parts.is_empty() {
            "nothing to report".into()
        } else {
            parts.join(", ")
        })
    }
}

/// What a printer's bytes mean. A sibling model is another value of the same type.
pub trait Language: Sync {
    /// Judges `pending`, which grows by one byte a call, as an answer to `question`.
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan;

    /// Of several questions that were sent at once, the one that is answered first.
    fn first_question<'a>(&self, sent: &'a [u8]) -> &'a [u8] {
        sent
    }

    /// Whether `11` or `13` would be data here, and not XON or XOFF.
    fn next_is_binary(&self, _pending: &[u8]) -> bool {
        false
    }

    /// Explains a whole frame. `question` is empty for one that came unasked.
    fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning;

    /// Whether a frame that came unasked can only be this family's.
    fn is_signature(&self, _frame: &[u8]) -> bool {
        false
    }

    /// Every row of its status tables.
    fn conditions(&self) -> Vec<Condition>;

    /// Whether questions pile up in its buffer during a fault.
    fn fills_when_stalled(&self) -> bool {
        false
    }

    /// How to check on the printer, if these answers show that its buffer is not draining.
    fn stall(&self, _link: &LinkInfo, _answers: &[Answer]) -> Option<Stall> {
        None
    }

    /// The cheapest question that it answers in any state, without a side effect.
    fn ping(&self) -> Question;
}
