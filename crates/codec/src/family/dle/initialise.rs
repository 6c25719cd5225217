//! `ESC @`, proved by a buffered query in the same write: its answer can only come afterwards.

use crate::action::Outcome;
use crate::decoder::FrameKind;
use crate::error::Error;
use crate::flow::act::{Attempt, Verdict};
use crate::flow::status;
use crate::link::Route;
use crate::session::{Heard, Question, Session};

/// Receipts in the queue print first, so the first query gets this many time-outs.
const PATIENCE: u32 = 3;

pub const NOT_BEHIND_A_FAULT: &str = "The rest of the reset was not sent, since it would wait behind the fault and run in the middle of a later receipt.";

/// Sends `command` with each of `queries` in turn, until one is answered cleanly.
pub async fn run(
    session: &mut Session,
    attempt: &Attempt,
    command: &Question,
    queries: &[&[u8]],
) -> Result<Verdict, Error> {
    if let Some(result) = attempt.unchecked(session) {
        return session.tell(command).await.and(result);
    }
    let mut within = match attempt.before {
        Some(_) => attempt
            .action
            .deadline
            .unwrap_or(session.timeout().saturating_mul(PATIENCE)),
        None => session.timeout(),
    };
    let tries = if attempt.before.is_some() {
        queries.len()
    } else {
        1
    };
    for query in &queries[..tries] {
        session.begin_pass(false);
        session
            .announce_wait(
                "Waiting for the printer to work through its buffer",
                session.after(within),
            )
            .await;
        let question = Question::joined(
            &[&command.bytes, query],
            "initialise, then a buffered query",
        );
        let any_answer = |heard: &Heard| heard.has(FrameKind::Reply) || heard.has(FrameKind::Stray);
        let heard = session
            .exchange(Route::Main, &question, within, any_answer)
            .await?;
        session.settle().await?;
        if heard.has(FrameKind::Reply) && !session.pass.disturbed {
            let evidence =
                "The printer answered a query that was queued behind the initialise command.";
            return Ok(Verdict::new(
                Outcome::Done,
                evidence,
                status::read(session).await?,
            ));
        }
        within = session.timeout();
    }
    let evidence =
        "The initialise command was sent, but the query queued behind it was not answered.";
    Ok(Verdict::unless_faulted(
        Outcome::Unverified,
        evidence,
        status::read_briefly(session).await?,
    ))
}
