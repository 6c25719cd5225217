//! `ESC @`, proved by a buffered query in the same write: its answer can only come afterwards.

use super::{FENCE, buffer};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::status;
use crate::values::action::{Action, Outcome};
use crate::values::error::Error;
use crate::values::plan::{PlanLink, PlannedStep};

/// `10 00` homes the knife first, so the first query gets this many time-outs.
const PATIENCE: u32 = 3;

const PROOF: Question = Question::new(FENCE, "a question that is answered only once that has run");

pub fn plan(action: &Action, link: PlanLink, command: &Question) -> Vec<PlannedStep> {
    let mut steps = vec![command.planned_if(buffer::condition(link))];
    steps.extend((link.info.can_read && !action.no_wait).then(|| PROOF.planned()));
    steps
}

/// Sends `command` with each of `queries` in turn, until one is answered cleanly.
pub async fn run(
    session: &mut Session,
    attempt: &mut Attempt,
    command: &Question,
    queries: &[&[u8]],
) -> Result<Verdict, Error> {
    attempt.may_run_later = true;
    if let Some(result) = attempt.unchecked(session) {
        attempt.may_run_later = attempt.before.is_none();
        return session.tell(command).await.and(result);
    }
    let (mut within, queries) = match attempt.before {
        Some(_) => {
            let patience = session.timeout().saturating_mul(PATIENCE);
            (attempt.action.deadline.unwrap_or(patience), queries)
        }
        None => (session.timeout(), &queries[..1]),
    };
    for query in queries {
        let question = Question::joined(
            &[&command.bytes, query],
            "initialise, then a buffered query",
        );
        if buffer::ask(session, &question, within).await? {
            attempt.may_run_later = false;
            let evidence = "The printer answered a question that waited behind the reset, so the reset has run.";
            return Ok(Verdict::new(
                Outcome::Done,
                evidence,
                status::read(session).await?,
            ));
        }
        within = session.timeout();
    }
    let evidence = "The reset was sent, but the printer did not confirm that it has run.";
    Ok(Verdict::unless_faulted(
        Outcome::Unverified,
        evidence,
        status::read_briefly(session).await?,
    ))
}
