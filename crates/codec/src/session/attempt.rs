//! An action under way, and what came of it.

use std::time::Duration;

use super::Session;
use crate::values::action::{Action, Outcome, QueuedData};
use crate::values::error::Error;
use crate::values::status::Status;

/// How long a printer may take to answer again, after its quiet period.
const GRACE: Duration = Duration::from_secs(15);

/// An action under way.
pub struct Attempt {
    pub action: Action,
    /// `None` if the printer was silent.
    pub before: Option<Status>,
    pub queued_data: QueuedData,
    /// Whether an action that is done has surely discarded what it may have.
    pub done_proves_loss: bool,
    /// What was sent can wait in the printer, and nothing has shown that it is not waiting.
    pub may_run_later: bool,
    has_sent: bool,
}

impl Attempt {
    pub fn new(action: Action) -> Self {
        Self {
            action,
            before: None,
            queued_data: QueuedData::Kept,
            done_proves_loss: true,
            may_run_later: false,
            has_sent: false,
        }
    }

    pub fn has_sent(&self) -> bool {
        self.has_sent
    }

    /// Call this before the write, which may take effect even if it fails.
    pub fn sending(&mut self, queued_data: QueuedData) {
        self.has_sent = true;
        self.queued_data = queued_data;
    }

    /// When to give up on a printer that must be left alone for `quiet` from now.
    pub fn deadline(&self, session: &Session, quiet: Duration) -> Duration {
        let usual = quiet + GRACE + session.expected_round_trip() * 2;
        session.after(self.action.deadline.unwrap_or(usual))
    }

    /// The result of a command after which nothing is to be asked, or can be.
    pub fn unchecked(&self, session: &Session) -> Option<Result<Verdict, Error>> {
        if self.action.no_wait {
            Some(Ok(Verdict::not_waited_for()))
        } else {
            (!session.link.can_read).then_some(Err(Error::OneWay))
        }
    }

    /// Whether the printer is known to have been free of faults.
    pub fn was_healthy(&self) -> bool {
        self.before
            .as_ref()
            .is_some_and(|before| !before.is_fault())
    }
}

/// What a family says of its action: the outcome, why, and the state afterwards.
pub struct Verdict {
    pub outcome: Outcome,
    pub evidence: String,
    pub after: Option<Status>,
}

impl Verdict {
    pub fn new(outcome: Outcome, evidence: impl Into<String>, after: Status) -> Self {
        Self {
            outcome,
            evidence: evidence.into(),
            after: Some(after),
        }
    }

    pub fn unread(evidence: impl Into<String>) -> Self {
        Self {
            outcome: Outcome::Unverified,
            evidence: evidence.into(),
            after: None,
        }
    }

    pub fn not_waited_for() -> Self {
        Self::unread("The command was sent, and its result was not waited for.")
    }

    /// However the action went, a fault that outlasts it is what the reader must act on.
    pub fn unless_faulted(outcome: Outcome, evidence: &str, after: Status) -> Self {
        if after.is_fault() {
            let evidence = format!("{evidence} The printer still reports {}.", after.cause());
            Self::new(Outcome::NeedsOperator, evidence, after)
        } else {
            Self::new(outcome, evidence, after)
        }
    }
}
