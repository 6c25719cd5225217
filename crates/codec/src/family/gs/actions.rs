//! Recovery, reset and reboot of an NCR or Axiohm printer.

use crate::action::{Action, ActionKind, Outcome, PlannedStep, QueuedData, Via};
use crate::error::Error;
use crate::family::dle::{FENCE, initialise};
use crate::flow::act::{Attempt, Verdict};
use crate::flow::recover::{self, Recovery};
use crate::flow::restart;
use crate::link::Medium;
use crate::session::{Question, Session};

const CLEAR_PRINTER: Question = Question::new(&[0x10, 0x00], "clear printer");
const INITIALISE: Question = Question::new(&[0x1B, 0x40], "initialise");
const PROOF: Question = Question::new(FENCE, "a buffered query");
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

pub fn plan(action: &Action, medium: Medium) -> Result<Vec<PlannedStep>, Error> {
    let mut steps = vec![recover_command(action).planned_if("there is a fault")];
    match action.kind {
        ActionKind::Reset | ActionKind::HardReset if medium == Medium::Datagram => {
            return Err(Error::unsupported(
                "UDP carries only real-time commands, and a reset is not one",
                "Run recover --clear here, or reset on the printer's TCP address.",
            ));
        }
        ActionKind::Reset => steps.extend([
            CLEAR_PRINTER.planned(),
            INITIALISE.planned_if("no fault remains"),
            PROOF.planned_if("that was sent, to prove it"),
        ]),
        ActionKind::HardReset => steps.push(REBOOT.planned_if("no fault remains")),
        _ => {}
    }
    Ok(steps)
}

/// `after_every_fault` is for a printer that never resumes by itself.
pub async fn run(
    session: &mut Session,
    attempt: &mut Attempt,
    after_every_fault: bool,
) -> Result<Verdict, Error> {
    let command = recover_command(&attempt.action);
    let recovery = match attempt.action.kind {
        ActionKind::Recover => Recovery::keeping(command),
        ActionKind::RecoverAndClear => Recovery::discarding(command),
        _ => return reset(session, attempt, &command).await,
    };
    recover::run(
        session,
        attempt,
        Recovery {
            after_every_fault,
            ..recovery
        },
    )
    .await
}

async fn reset(
    session: &mut Session,
    attempt: &mut Attempt,
    clear: &Question,
) -> Result<Verdict, Error> {
    let is_hard = attempt.action.kind == ActionKind::HardReset;
    attempt.sending(if attempt.was_healthy() {
        QueuedData::PrintedFirst
    } else {
        QueuedData::MaybeDiscarded
    });
    let mut status = attempt.before.clone();
    match status.take_if(|before| before.is_fault()) {
        Some(before) => status = Some(recover::insist(session, clear, before).await?),
        None if status.is_none() => session.model().family.tell(session, clear).await?,
        None => {}
    }
    if !is_hard {
        session.tell(&CLEAR_PRINTER).await?;
        if let Some(faulted) = status.take_if(|status| status.is_fault()) {
            status = Some(crate::flow::status::refresh(session, &faulted).await?);
        }
    }
    if let Some(after) = status.filter(|status| status.is_fault()) {
        return Ok(Verdict::unless_faulted(
            Outcome::NeedsOperator,
            initialise::NOT_BEHIND_A_FAULT,
            after,
        ));
    }
    if is_hard {
        session.tell(&REBOOT).await?;
        session.note(
            "That 1D FF reboots the printer outside a firmware download is assumed (UNCONFIRMED).",
        );
        restart::prove_by_silence(session, attempt).await
    } else {
        initialise::run(session, attempt, &INITIALISE, &[FENCE, FENCE]).await
    }
}
