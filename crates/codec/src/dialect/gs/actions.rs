//! Recovery, reset and reboot of an NCR or Axiohm printer.

use crate::dialect::dle::buffer::{self, IS_EMPTY};
use crate::dialect::dle::{Dialect, FENCE, initialise};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::reboot;
use crate::steps::recover::{self, IF_NOT_HEALTHY, Recovery};
use crate::values::action::{Action, ActionKind, QueuedData, Via};
use crate::values::error::Error;
use crate::values::link::Medium;
use crate::values::plan::{PlanLink, PlannedStep};

const CLEAR_PRINTER: Question = Question::new(&[0x10, 0x00], "clear printer");
const INITIALISE: Question = Question::new(&[0x1B, 0x40], "initialise");
const REBOOT: Question = Question::new(&[0x1D, 0xFF], "reboot");

pub const FORMS: &[Via] = &[Via::Gs, Via::Dle];

fn recover_command(action: &Action) -> Question {
    let (keep, clear) = ("recover and print on", "clear the buffers and recover");
    match (action.via == Some(Via::Dle), action.kind.discards()) {
        (false, false) => Question::new(&[0x1D, 0x03, 0x01], keep),
        (false, true) => Question::new(&[0x1D, 0x03, 0x02], clear),
        (true, false) => Question::new(&[0x10, 0x05, 0x01], keep),
        (true, true) => Question::new(&[0x10, 0x05, 0x02], clear),
    }
}

fn cancel_slip(action: &Action) -> Question {
    let label = "end the wait for a slip and clear the buffers";
    match action.via {
        Some(Via::Dle) => Question::new(&[0x10, 0x05, 0x03], label),
        _ => Question::new(&[0x1D, 0x03, 0x03], label),
    }
}

/// `real_time` turns a real-time command into the steps that carry it over this link.
pub fn plan(
    dialect: &Dialect,
    action: &Action,
    link: PlanLink,
    real_time: impl Fn(PlannedStep) -> Vec<PlannedStep>,
) -> Result<Vec<PlannedStep>, Error> {
    let recover = recover_command(action).planned_if(IF_NOT_HEALTHY);
    let steps = match action.kind.discards() {
        true => dialect.plan_clearing(link, recover, &cancel_slip(action)),
        false => vec![recover],
    };
    let mut steps: Vec<_> = steps.into_iter().flat_map(real_time).collect();
    if !matches!(action.kind, ActionKind::Reset | ActionKind::HardReset) {
        return Ok(steps);
    }
    if link.info.medium == Medium::Datagram {
        return Err(Error::unsupported(
            "UDP carries only real-time commands, and a reset is not one",
            "Run recover --clear here, or reset on the printer's TCP address.",
        ));
    }
    let can_read = link.info.can_read;
    steps.extend(can_read.then(|| IS_EMPTY.planned_if("no fault remains")));
    let condition = buffer::condition(link);
    if action.kind == ActionKind::HardReset {
        steps.push(REBOOT.planned_if(condition));
    } else {
        steps.push(CLEAR_PRINTER.planned_if(condition));
        steps.extend(initialise::plan(action, link, &INITIALISE));
    }
    Ok(steps)
}

/// `after_every_fault` is for a printer that is known never to resume by itself.
pub async fn run(
    dialect: &Dialect,
    session: &mut Session,
    attempt: &mut Attempt,
    after_every_fault: bool,
) -> Result<Verdict, Error> {
    let command = recover_command(&attempt.action);
    let mut recovery = match attempt.action.kind {
        ActionKind::Recover => Recovery::keeping(command),
        ActionKind::RecoverAndClear => Recovery::discarding(command),
        _ => return reset(session, attempt, &command).await,
    };
    recovery.after_every_fault = after_every_fault;
    recovery.cancel_slip = Some(cancel_slip(&attempt.action));
    recovery.ends_busy = !dialect.resumes_by_itself;
    recover::run(session, attempt, recovery).await
}

async fn reset(
    session: &mut Session,
    attempt: &mut Attempt,
    clear: &Question,
) -> Result<Verdict, Error> {
    let mut status = attempt.before.clone();
    if !attempt.was_healthy() {
        attempt.sending(QueuedData::MaybeDiscarded);
        match status {
            Some(before) => {
                status = Some(
                    recover::clear(session, clear, &cancel_slip(&attempt.action), before).await?,
                )
            }
            None => session.family().tell(session, clear).await?,
        }
    }
    let queries = [IS_EMPTY, IS_EMPTY];
    if let Some(held_back) = buffer::wait_until_empty(session, attempt, status, &queries).await? {
        return Ok(held_back);
    }
    if attempt.was_healthy() {
        attempt.sending(QueuedData::PrintedFirst);
    }
    attempt.may_run_later = attempt.before.is_none();
    if attempt.action.kind == ActionKind::HardReset {
        session.tell(&REBOOT).await?;
        session.note(
            "That 1D FF reboots the printer outside a firmware download is assumed (UNCONFIRMED).",
        );
        reboot::prove_by_silence(session, attempt).await
    } else {
        session.tell(&CLEAR_PRINTER).await?;
        initialise::run(session, attempt, &INITIALISE, &[FENCE, FENCE]).await
    }
}
