//! Recovery, reset and reboot of an ESC/POS printer.

use std::time::Duration;

use super::identity::{MODEL_ID, may_be_lookalike};
use crate::dialect::dle::buffer::{self, IS_EMPTY};
use crate::dialect::dle::{Dialect, FENCE, initialise};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::reboot::prove_by_silence;
use crate::steps::recover::{self, IF_NOT_HEALTHY, Recovery};
use crate::steps::status;
use crate::values::action::{Action, ActionKind, Outcome, QueuedData};
use crate::values::error::{Error, if_answered};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::status::Status;
use crate::values::vocabulary::WAITING_FOR_FORM;

const RECOVER: Question = Question::new(&[0x10, 0x05, 0x01], "recover and print on");
const RECOVER_AND_CLEAR: Question =
    Question::new(&[0x10, 0x05, 0x02], "clear the buffers and recover");
const CANCEL_SLIP: Question = Question::new(&[0x10, 0x05, 0x03], "end the wait for a slip");
const CLEAR_BUFFERS: Question = Question::new(
    &[0x10, 0x14, 0x08, 0x01, 0x03, 0x14, 0x01, 0x06, 0x02, 0x08],
    "clear the buffers",
);
/// A deselected printer ignores `ESC @`, so it is selected first.
const INITIALISE: Question = Question::new(
    &[0x1B, 0x3D, 0x01, 0x1B, 0x40],
    "select the printer and initialise it",
);
const ENTER_SETTINGS: Question = Question::new(
    &[0x1D, 0x28, 0x45, 0x03, 0x00, 0x01, 0x49, 0x4E],
    "enter user setting mode",
);
const LEAVE_SETTINGS: Question = Question::new(
    &[0x1D, 0x28, 0x45, 0x04, 0x00, 0x02, 0x4F, 0x55, 0x54],
    "leave it, which reboots",
);
const DROP_LINE: Question = Question::new(&[0x1B, 0x40], "drop any text that those commands left");
const PAPER_SENSOR: Question = Question::new(FENCE, "a question that waits its turn");
/// A deselected printer ignores the other queries. This comes last, since it changes something.
const SELECT_AND_ASK: Question = Question::new(
    &[0x1B, 0x3D, 0x01, 0x1D, 0x72, 0x01],
    "select the printer and ask again",
);

/// Many printers lack the clear command, so its answer is not awaited for a whole time-out.
const TIME_TO_CLEAR: Duration = Duration::from_millis(200);

pub fn plan(dialect: &Dialect, action: &Action, link: PlanLink) -> Vec<PlannedStep> {
    let clearing = dialect.plan_clearing(
        link,
        RECOVER_AND_CLEAR.planned_if(IF_NOT_HEALTHY),
        &CANCEL_SLIP,
    );
    let is_empty = |condition| {
        let unanswered = "that is not answered";
        let queries = [
            IS_EMPTY.planned_if(condition),
            MODEL_ID.planned_if(unanswered),
            SELECT_AND_ASK.planned_if(unanswered),
        ];
        queries.into_iter().filter(|_| link.info.can_read)
    };
    match action.kind {
        ActionKind::HardReset if link.info.can_read => is_empty("there is no fault")
            .chain([
                ENTER_SETTINGS.planned_if(buffer::condition(link)),
                LEAVE_SETTINGS.planned(),
                DROP_LINE.planned_if("the printer has no such mode"),
                PlannedStep::note("a silent printer gets the steps of a plain reset instead"),
            ])
            .collect(),
        ActionKind::Reset | ActionKind::HardReset => [CLEAR_BUFFERS.planned()]
            .into_iter()
            .chain(clearing)
            .chain(is_empty("clearing was not confirmed"))
            .chain(initialise::plan(action, link, &INITIALISE))
            .collect(),
        ActionKind::RecoverAndClear => clearing,
        kind => recovery(kind).plan(),
    }
}

fn recovery(kind: ActionKind) -> Recovery {
    let mut recovery = match kind {
        ActionKind::Recover => Recovery::keeping(RECOVER),
        _ => Recovery::discarding(RECOVER_AND_CLEAR),
    };
    recovery.cancel_slip = Some(CANCEL_SLIP);
    recovery
}

pub async fn run(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    let verdict = carry_out(session, attempt).await;
    let is_done = matches!(&verdict, Ok(verdict) if verdict.outcome == Outcome::Done);
    if attempt.has_sent() && attempt.action.kind.discards() && !is_done && may_be_lookalike(session)
    {
        session.note("An Ithaca in EPOS mode looks the same as this printer. If it is one, it holds the command as a reset, which may still run later.");
    }
    verdict
}

async fn carry_out(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    match attempt.action.kind {
        ActionKind::HardReset if attempt.before.is_some() => reboot(session, attempt).await,
        ActionKind::HardReset => {
            session.note("A reboot can strand a printer that is off line, and this one did not say that it is on line. It got an ordinary reset instead.");
            let verdict = reset(session, attempt).await?;
            Ok(Verdict {
                outcome: Outcome::Unverified,
                ..verdict
            })
        }
        ActionKind::Reset => reset(session, attempt).await,
        kind => {
            let mut recovery = recovery(kind);
            if kind.discards() && attempt.action.wait.is_zero() && ignores_clearing(attempt) {
                session.note("ESC/POS printers discard their queue on recovery only after a cutter or mechanical error. To discard it now, run reset.");
                if !may_be_lookalike(session) {
                    recovery.queued_data = QueuedData::Kept;
                }
            }
            // Epson's manuals do not say what becomes of the job that waited.
            attempt.done_proves_loss = !attempt.before.as_ref().is_some_and(waits_for_slip);
            recover::run(session, attempt, recovery).await
        }
    }
}

fn waits_for_slip(status: &Status) -> bool {
    status.has(WAITING_FOR_FORM.id)
}

/// `10 05 02` does nothing during a fault that has only a physical cause.
fn ignores_clearing(attempt: &Attempt) -> bool {
    let is_physical = |before: &Status| {
        before.is_fault()
            && !before.command_can_help()
            && !before.has_latched_fault()
            && !waits_for_slip(before)
    };
    attempt.before.as_ref().is_some_and(is_physical)
}

async fn reset(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    attempt.sending(QueuedData::MaybeDiscarded);
    let cleared = clear_buffers(session).await?;
    if cleared {
        attempt.queued_data = QueuedData::Discarded;
    }
    let mut status = attempt.before.clone();
    match status.clone() {
        Some(before) if before.is_fault() => {
            if !cleared && ignores_clearing(attempt) {
                session.note("The printer did not confirm that it cleared its buffers. To be rid of queued receipts, switch it off and on.");
            }
            status = Some(recover::clear(session, &RECOVER_AND_CLEAR, &CANCEL_SLIP, before).await?);
        }
        // Either it has no such command and the queue prints first, or the answer was lost.
        Some(_) => attempt.done_proves_loss = cleared,
        None => session.tell(&RECOVER_AND_CLEAR).await?,
    }
    let is_empty = cleared && status.as_ref().is_some_and(|status| !status.is_fault());
    if !is_empty && let Some(held_back) = wait_until_empty(session, attempt, status).await? {
        return Ok(held_back);
    }
    initialise::run(
        session,
        attempt,
        &INITIALISE,
        &[FENCE, &MODEL_ID.bytes, FENCE],
    )
    .await
}

async fn wait_until_empty(
    session: &mut Session,
    attempt: &mut Attempt,
    status: Option<Status>,
) -> Result<Option<Verdict>, Error> {
    let queries = [IS_EMPTY, MODEL_ID, SELECT_AND_ASK];
    let held_back = buffer::wait_until_empty(session, attempt, status, &queries).await?;
    if held_back.as_ref().map(|verdict| verdict.outcome) == Some(Outcome::Refused) {
        session.note("A command that selects the printer is still in its buffer. It matters only if a customer display shares the line.");
    }
    Ok(held_back)
}

async fn clear_buffers(session: &mut Session) -> Result<bool, Error> {
    if !session.link.can_read {
        return session.tell(&CLEAR_BUFFERS).await.map(|()| false);
    }
    let within = session.briefly(TIME_TO_CLEAR);
    Ok(if_answered(session.ask_within(&CLEAR_BUFFERS, within).await)?.is_some())
}

async fn reboot(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    if let Some(before) = attempt.before.clone().filter(|before| before.is_fault()) {
        let evidence = "Nothing was sent: the reboot would wait behind the fault, and later strand the printer in user setting mode.";
        return Ok(Verdict::unless_faulted(
            Outcome::NeedsOperator,
            evidence,
            before,
        ));
    }
    if let Some(held_back) = wait_until_empty(session, attempt, attempt.before.clone()).await? {
        return Ok(held_back);
    }
    attempt.sending(QueuedData::MaybeDiscarded);
    let entered = session.ask(&ENTER_SETTINGS).await;
    attempt.may_run_later = entered.is_err();
    // Whatever came of that, and on Ctrl-C too: a printer left in this mode prints nothing.
    leave_settings(session, attempt).await?;
    if entered.is_err() {
        session.tell(&DROP_LINE).await?;
    }
    // An echo does not show that the printer has left that mode, so the checks below go on.
    let entered = entered != Err(Error::Echo) && if_answered(entered)?.is_some();
    let mut verdict = prove_by_silence(session, attempt).await?;
    if verdict.outcome != Outcome::Done
        && !attempt.action.no_wait
        && if_answered(session.ask(&PAPER_SENSOR).await)?.is_none()
    {
        // Real-time status looks healthy in user setting mode. Only a buffered query shows it.
        leave_settings(session, attempt).await?;
        verdict = prove_by_silence(session, attempt).await?;
        if verdict.outcome != Outcome::Done {
            session.tell(&DROP_LINE).await?;
            session.ask(&PAPER_SENSOR).await?;
            verdict.after = Some(status::read(session).await?);
        }
    }
    // Unless it was not waited for, a reboot or a buffered query has shown that nothing is left.
    attempt.may_run_later &= attempt.action.no_wait;
    if !entered && verdict.outcome == Outcome::NoEffect {
        session.note("The printer did not enter user setting mode. Many clones have none.");
    }
    Ok(verdict)
}

/// Opens the link anew if it has failed since the printer may have entered user setting mode.
async fn leave_settings(session: &mut Session, attempt: &mut Attempt) -> Result<(), Error> {
    let mut sent = session.tell(&LEAVE_SETTINGS).await;
    if sent == Err(Error::Link) {
        session.close().await;
        sent = match session.open().await {
            Ok(()) => session.tell(&LEAVE_SETTINGS).await,
            failed => failed,
        };
    }
    if sent.is_err() {
        attempt.may_run_later = true;
        session.note("The link failed in the middle of the reboot, so the printer may be left in a mode in which it prints nothing. Switch it off and on.");
    }
    sent
}
