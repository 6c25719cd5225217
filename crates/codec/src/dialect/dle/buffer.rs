//! Holds a buffered command back until the printer would run it at once.
//!
//! Real-time status looks healthy all through a long job. Only a buffered query shows that
//! nothing is ahead, and one that is left waiting spoils no receipt.

use std::time::Duration;

use super::FENCE;
use crate::session::{Attempt, FrameKind, Question, Received, Session, Verdict};
use crate::steps::status;
use crate::values::action::Outcome;
use crate::values::error::{Error, optional};
use crate::values::link::Route;
use crate::values::plan::PlanLink;
use crate::values::status::Status;

pub const IS_EMPTY: Question = Question::new(FENCE, "ask whether the buffer is empty");

/// Receipts in the queue print first, so the first query gets this many time-outs.
const PATIENCE: u32 = 3;
/// An answer that is later than the round trip by more than this has waited behind a job.
const PROMPT: Duration = Duration::from_millis(250);

const BEHIND_A_FAULT: &str = "The rest of the reset was not sent, since it would wait behind the fault and run in the middle of a later receipt.";
const BEHIND_A_JOB: &str = "The printer did not get to the end of its buffer, so the reset was held back: it would have run in the middle of a later receipt. Run it again when printing has ended, or wait longer with --deadline 1m. If nothing is printing, switch the printer off and on.";

/// When a step that follows [`wait_until_empty`] is taken, in the words of a plan.
pub fn condition(link: PlanLink) -> &'static str {
    if link.info.can_read {
        "nothing is stalled or printing"
    } else {
        "the status lines show no fault"
    }
}

/// `None` if a buffered command may go now, or else the verdict on holding it back.
///
/// `status` is the latest reading. `queries` are asked in turn until one is answered. A printer
/// that stays silent gets the command all the same, since it needs it most.
pub async fn wait_until_empty(
    session: &mut Session,
    attempt: &mut Attempt,
    status: Option<Status>,
    queries: &[Question],
) -> Result<Option<Verdict>, Error> {
    let status = match status {
        // One lost answer must not be enough to leave a command behind a fault.
        None if session.link.can_read => optional(status::read_briefly(session).await)?,
        status => status,
    };
    Ok(match status {
        None => None,
        Some(status) if status.is_fault() => Some(behind_a_fault(status)),
        Some(_) if is_empty(session, attempt, queries).await? => None,
        Some(_) => {
            session.note("A status question is still in the printer's buffer. It prints nothing, but the till may get its answer.");
            let after = status::read(session).await?;
            Some(if after.is_fault() {
                behind_a_fault(after)
            } else {
                Verdict::new(Outcome::Refused, BEHIND_A_JOB, after)
            })
        }
    })
}

fn behind_a_fault(status: Status) -> Verdict {
    Verdict::unless_faulted(Outcome::NeedsOperator, BEHIND_A_FAULT, status)
}

async fn is_empty(
    session: &mut Session,
    attempt: &Attempt,
    queries: &[Question],
) -> Result<bool, Error> {
    let patience = session.timeout().saturating_mul(PATIENCE);
    let until = session.after(attempt.action.deadline.unwrap_or(patience));
    let round_trip = session.round_trip.unwrap_or_default();
    for query in queries {
        loop {
            let (asked, left) = (session.now, until.saturating_sub(session.now));
            let is_answered = ask(session, query, left.max(session.timeout())).await?;
            // A trace from before this question was asked holds the command all the same.
            if session.not_recorded {
                return Ok(true);
            }
            let has_waited = session.last_heard > asked + round_trip * 2 + PROMPT;
            if !is_answered || (has_waited && left.is_zero()) {
                break;
            }
            // The till may have sent more while the query waited, so that one is asked again.
            if !has_waited {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Whether `question`, which ends in a buffered query, gets its answer and no other.
pub async fn ask(
    session: &mut Session,
    question: &Question,
    within: Duration,
) -> Result<bool, Error> {
    session.begin_pass(false);
    let reason = "Waiting for the printer to work through its buffer";
    session.announce_wait(reason, session.after(within)).await;
    let any_answer =
        |received: &Received| received.has(FrameKind::Reply) || received.has(FrameKind::Stray);
    let round_trip = session.round_trip;
    let received = session
        .exchange(Route::Main, question, within, any_answer)
        .await?;
    // Time spent in the buffer says nothing about the link.
    session.round_trip = round_trip.or(session.round_trip);
    session.settle().await?;
    Ok(received.has(FrameKind::Reply) && !session.pass.disturbed)
}
