//! One module per printer family, and the trait through which everything else reaches them.

pub mod axiohm;
mod dle;
pub mod escpos;
mod gs;
pub mod ithaca;
pub mod ncr;
pub mod star;
pub mod toshiba;
pub mod zebra;

use std::fmt;
use std::future::Future;
use std::pin::Pin;
use std::time::Duration;

use crate::action::Action;
use crate::condition::Condition;
use crate::error::Error;
use crate::flow::act::{Attempt, Verdict};
use crate::flow::port;
use crate::link::{LinkInfo, Route};
use crate::model::Model;
use crate::plan::{PlanLink, PlannedStep};
use crate::profile::Profile;
use crate::session::{Question, Session};
use crate::status::{Answer, Stall, Status, root_cause_first};

pub type Task<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send + 'a>>;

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

/// How a printer is asked, and made to act.
pub trait Family: Language {
    /// Asks a real-time question, by whatever way and at whatever pace this family needs.
    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(session.ask_within(question, within))
    }

    /// Sends a real-time command that has no reply.
    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        Box::pin(session.tell(command))
    }

    /// Moves real-time questions to a route that bypasses the buffer, if one answers.
    fn try_free_route<'a>(&'a self, _session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    /// Where the answer to a question comes that [`Family::tell`] sent; `None` if it is lost.
    fn answer_route(&self, _session: &Session) -> Option<Route> {
        Some(Route::Main)
    }

    /// What an unknown printer is asked, and what it is asked next if it stays silent. `None`
    /// if another family's question finds this one.
    fn openings(&self, _session: &Session) -> Option<[Question; 2]> {
        Some([self.ping(), self.ping()])
    }

    /// Whether its opening could harm a printer that responds to an earlier family's.
    fn needs_silence(&self) -> bool {
        false
    }

    /// Whether it answers by another route, while the stream is silent.
    fn answers_elsewhere<'a>(&'a self, _session: &'a mut Session) -> Task<'a, bool> {
        Box::pin(async { Ok(false) })
    }

    /// Names the model of a printer that has answered one of [`Family::openings`].
    fn detect<'a>(
        &'a self,
        session: &'a mut Session,
        _answered: &'a Question,
    ) -> Task<'a, Option<&'static Model>> {
        Box::pin(async move { Ok(Some(session.model())) })
    }

    /// Settles what [`Family::detect`] had to leave open, now that the printer is free of faults.
    fn confirm<'a>(&'a self, _session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    /// One pass of status questions. The caller repeats a pass that failed or was disturbed.
    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status>;

    /// The status over a link that carries no replies.
    fn status_by_lines<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(async move { port::fault(session).await?.ok_or(Error::OneWay) })
    }

    /// Adds identity and counters, asking nothing that could stay queued behind a fault.
    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()>;

    /// What [`Family::act`] would send, or why it cannot.
    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error>;

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict>;
}
