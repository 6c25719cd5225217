//! Releasing, discarding and resetting. All three commands run on arrival.

use super::frames::Frame;
use super::reading::last_frame;
use crate::session::{Attempt, Question, Received, Session, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{reboot, status};
use crate::values::action::{ActionKind, Outcome};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::plan::PlannedStep;

const RELEASE: Question = Question::new(&[0x10, 0x05, 0x31], "release the buffer and print on");
pub const DISCARD: Question = Question::new(&[0x10, 0x05, 0x32], "discard the buffer");
const RESET: Question = Question::new(&[0x10, 0x05, 0x40], "reset");

/// The command of a recovery; `None` for a reset.
fn recovery(kind: ActionKind) -> Option<Recovery> {
    match kind {
        ActionKind::Recover => Some(Recovery::keeping(RELEASE)),
        ActionKind::RecoverAndClear => Some(Recovery::discarding(DISCARD)),
        _ => None,
    }
}

pub fn plan(kind: ActionKind) -> Vec<PlannedStep> {
    vec![match recovery(kind).and_then(|recovery| recovery.command) {
        Some(command) => command.planned_if("there is a fault, a hold or no answer"),
        None => RESET.planned(),
    }]
}

pub async fn run(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    let Some(recovery) = recovery(attempt.action.kind) else {
        return reset(session, attempt).await;
    };
    let (command, queued_data) = (recovery.command.clone(), recovery.queued_data);
    let verdict = recover::run(session, attempt, recovery).await?;
    let is_only_held = is_held(session)
        && verdict
            .after
            .as_ref()
            .is_some_and(|after| !after.is_fault());
    let Some(command) = command.filter(|_| is_only_held) else {
        return Ok(verdict);
    };
    attempt.sending(queued_data);
    session.family().tell(session, &command).await?;
    let after = status::read(session).await?;
    Ok(if is_held(session) {
        Verdict::unless_faulted(
            Outcome::NoEffect,
            "Printing is still on hold after the recovery command.",
            after,
        )
    } else {
        Verdict::new(
            Outcome::Done,
            "Printing was on hold before the recovery command, and is not now.",
            after,
        )
    })
}

fn is_held(session: &Session) -> bool {
    last_frame(session).is_some_and(|frame| frame.is_held())
}

/// Nothing may follow this command until a status shows the buffer empty (2004 guide p. 161).
pub async fn discard(session: &mut Session) -> Result<(), Error> {
    if !session.link.can_read {
        return session.tell(&DISCARD).await;
    }
    let is_empty = |received: &Received| {
        let mut frames = received
            .frames
            .iter()
            .filter_map(|frame| Frame::of(&frame.bytes));
        frames.any(|frame| frame.has_empty_buffer())
    };
    session
        .exchange(Route::Main, &DISCARD, session.timeout(), is_empty)
        .await
        .map(drop)
}

/// No manual says how long a reset takes, so one that causes no silence may still have run.
async fn reset(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    let has_data = |session: &Session| last_frame(session).map(|frame| !frame.has_empty_buffer());
    let (was_held, had_data) = (is_held(session), has_data(session) == Some(true));
    let verdict = reboot::run(session, attempt, &RESET).await?;
    let (
        Some(before),
        Some(after),
        Outcome::NoEffect | Outcome::Unverified | Outcome::NeedsOperator,
    ) = (&attempt.before, verdict.after.clone(), verdict.outcome)
    else {
        return Ok(verdict);
    };
    let is_still_stopped = after.is_fault() && before.same_faults(&after);
    let proof = if before.has_latched_fault() && !after.is_fault() {
        format!(
            "The printer reported {} before the reset, and does not now.",
            before.cause()
        )
    } else if is_still_stopped && had_data && has_data(session) == Some(false) {
        "The data that was waiting is gone, though the printer could not print it.".into()
    } else if was_held && is_held(session) && had_data && has_data(session) == Some(true) {
        let evidence = "The printer still holds its data, so it ignored the reset.";
        return Ok(Verdict::unless_faulted(Outcome::NoEffect, evidence, after));
    } else {
        let evidence =
            "The reset was sent and the printer answers, but it keeps no sign of a reset.";
        return Ok(Verdict::unless_faulted(
            Outcome::Unverified,
            evidence,
            after,
        ));
    };
    Ok(Verdict::new(Outcome::Done, proof, after))
}
