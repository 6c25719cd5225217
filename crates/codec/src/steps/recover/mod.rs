//! Recovery: send the command, see whether the fault ends, and wait for the operator if asked.

mod insist;
mod progress;

use std::time::Duration;

use super::status;
use crate::session::{Attempt, Question, Received, STALL_BUDGET, Session, Verdict};
use crate::values::action::{Outcome, QueuedData};
use crate::values::error::Error;
use crate::values::plan::PlannedStep;
use crate::values::status::Status;
use progress::Progress;

pub use insist::clear;

const QUESTIONS_INTO_SILENCE: u32 = 12;
/// Bytes held back from a wait, for reading the whole state twice when something changes.
const RESERVE: usize = 48;

pub const IF_NOT_HEALTHY: &str = "there is a fault or no answer";

/// How a family recovers.
pub struct Recovery {
    /// `None` where the family has no command that keeps the data.
    pub command: Option<Question>,
    /// The printer needs the command after every fault, and shows no sign of being ready for it.
    pub after_every_fault: bool,
    /// It may be busy for no other reason than that it waits for the command.
    pub ends_busy: bool,
    /// Where a wait for a slip has a command of its own. That discards the job, so a recovery
    /// that keeps the queue sends none.
    pub cancel_slip: Option<Question>,
    /// What the command does to the queue when it takes effect.
    pub queued_data: QueuedData,
}

impl Recovery {
    pub const NO_COMMAND: Self = Self::of(None, QueuedData::Kept);

    pub const fn keeping(command: Question) -> Self {
        Self::of(Some(command), QueuedData::Kept)
    }

    pub const fn discarding(command: Question) -> Self {
        Self::of(Some(command), QueuedData::MaybeDiscarded)
    }

    const fn of(command: Option<Question>, queued_data: QueuedData) -> Self {
        Self {
            command,
            after_every_fault: false,
            ends_busy: false,
            cancel_slip: None,
            queued_data,
        }
    }

    pub fn plan(&self) -> Vec<PlannedStep> {
        vec![match &self.command {
            Some(command) => command.planned_if(IF_NOT_HEALTHY),
            None => PlannedStep::note(NO_COMMAND),
        }]
    }
}

const NO_COMMAND: &str = "This printer has no command that ends a fault and keeps its data, so none is sent. If the fault outlasts its remedy, `recover --clear` resets the printer and discards its queue.";

pub async fn run(
    session: &mut Session,
    attempt: &mut Attempt,
    recovery: Recovery,
) -> Result<Verdict, Error> {
    let until = session.after(attempt.action.wait);
    let before = match attempt.before.clone() {
        Some(before) => before,
        None => match blindly(session, attempt, &recovery, until).await? {
            Verdict {
                after: Some(after), ..
            } if after.is_fault() && session.now < until => attempt.before.insert(after).clone(),
            verdict => return Ok(verdict),
        },
    };
    if !before.is_fault() {
        return Ok(Verdict::new(
            Outcome::NotNeeded,
            "The printer had no fault, so it was sent no command.",
            before,
        ));
    }
    let mut progress = Progress::new(session, &recovery, attempt, before);
    progress.send_and_look(session).await?;
    progress.wait_for_operator(session, until).await?;
    let (mut status, command_was_the_cure) = (progress.status, progress.command_was_the_cure);
    // A check shows less than a whole reading, but recoveries in a row cannot each afford one.
    let is_worth_it = !attempt.action.wait.is_zero() || session.bytes.sent < STALL_BUDGET / 2;
    if status.stall.is_some() && is_worth_it && session.budget() >= Some(RESERVE / 2) {
        status = status::read(session).await?;
    }
    let cause = attempt.before.as_ref().map_or("", Status::cause);
    Ok(match (status.is_fault(), &recovery.command) {
        (true, None) => Verdict::new(Outcome::NeedsOperator, NO_COMMAND, status),
        (true, Some(_)) if !attempt.has_sent() => Verdict::new(
            Outcome::NeedsOperator,
            "Nothing was sent: the printer is waiting for a slip, and ending that wait discards the job.",
            status,
        ),
        (true, Some(_)) => {
            if status.command_can_help() && !attempt.action.kind.discards() {
                session.note("If the fault outlasts its remedy, try `recover --clear`, then `reset`. Both can discard queued receipts.");
            }
            Verdict::unless_faulted(
                Outcome::NeedsOperator,
                "The recovery command was sent.",
                status,
            )
        }
        (false, _) if command_was_the_cure => Verdict::new(
            Outcome::Done,
            format!(
                "The printer reported {cause} before the recovery command, and no fault after it."
            ),
            status,
        ),
        (false, _) => Verdict::new(
            Outcome::NotNeeded,
            format!("The fault ({cause}) ended when its cause did."),
            status,
        ),
    })
}

/// Some printers say nothing while their cover is open. A silent one may also be stalled, so
/// the wait is split into few questions.
async fn read_when_answering(session: &mut Session, until: Duration) -> Result<Status, Error> {
    let gap = until.saturating_sub(session.now) / QUESTIONS_INTO_SILENCE;
    loop {
        match status::read_briefly(session).await {
            Err(error) if error.is_bad_answer() && session.now < until => {}
            status => return status,
        }
        session
            .announce_wait("Waiting for the printer to answer", until)
            .await;
        session
            .listen(session.after(gap).min(until), Received::is_news)
            .await?;
    }
}

async fn blindly(
    session: &mut Session,
    attempt: &mut Attempt,
    recovery: &Recovery,
    until: Duration,
) -> Result<Verdict, Error> {
    let (outcome, evidence) = match &recovery.command {
        Some(command) => {
            attempt.sending(recovery.queued_data);
            session.family().tell(session, command).await?;
            (
                Outcome::Unverified,
                "The recovery command was sent, but there is no earlier state to compare with.",
            )
        }
        None => {
            session.note(NO_COMMAND);
            (Outcome::NotNeeded, "Nothing was sent.")
        }
    };
    Ok(Verdict::unless_faulted(
        outcome,
        evidence,
        read_when_answering(session, until).await?,
    ))
}
