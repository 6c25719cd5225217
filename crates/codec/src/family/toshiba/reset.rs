//! A reset, and the quiet period in which the printer must be left alone (p. 5-196).

use std::time::Duration;

use super::codes::{FINISHED, SAVING, WORKING};
use super::frames::{Command, Frame};
use super::models::WLAN_QUIET;
use super::{Toshiba, keep_gap, last_code, may_be_saving, tec};
use crate::session::{Attempt, FrameKind, Question, Received, Session, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{restart, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData, Via};
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::status::State;

const ESC_AT: Question = Question::new(&[0x1B, 0x40], "reset, in RECEIPT and SYSTEM modes");
const END_COMMAND: Question = Question::new(&[0x00], "end ESC @, if this mode does not know it");
/// The quiet period counts from the end of printing, which cannot be asked about once the reset
/// is sent. So printing gets this long to end beforehand, or this long on top afterwards.
const TIME_TO_FINISH_PRINTING: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(200);

fn command(printer: &Toshiba, action: &Action) -> Question {
    if action.via == Some(Via::EscAt) {
        ESC_AT
    } else {
        printer.question(Command::Reset)
    }
}

fn quiet_period(printer: &Toshiba, medium: Medium) -> Duration {
    if printer.is_portable && medium == Medium::Network {
        WLAN_QUIET
    } else {
        printer.quiet
    }
}

pub fn plan(printer: &Toshiba, action: &Action, link: PlanLink) -> Vec<PlannedStep> {
    if action.kind == ActionKind::Recover {
        return Recovery::NO_COMMAND.plan();
    }
    let (command, medium) = (command(printer, action), link.info.medium);
    let mut steps = match medium {
        Medium::IrComm => vec![
            command
                .planned()
                .and(", alone on its link, which is then closed"),
        ],
        Medium::IrTec => tec::plan_reset(&command),
        _ => vec![command.planned()],
    };
    let quiet = quiet_period(printer, medium).as_secs_f32();
    steps.push(PlannedStep::note(format!(
        "send nothing for {quiet} s from the end of printing, or until the ready signal"
    )));
    if command == ESC_AT && medium != Medium::IrTec {
        let at = steps.len() - usize::from(action.no_wait);
        steps.insert(at, END_COMMAND.planned());
    }
    steps
}

pub async fn run(
    printer: &Toshiba,
    session: &mut Session,
    attempt: &mut Attempt,
) -> Result<Verdict, Error> {
    if attempt.action.kind == ActionKind::Recover {
        return recover::run(session, attempt, Recovery::NO_COMMAND).await;
    }
    let command = command(printer, &attempt.action);
    if command == ESC_AT && may_be_saving(session) {
        return Err(Error::unsupported(
            "the printer may be saving commands, and would then store ESC @ with them",
            "Leave out --via.",
        ));
    }
    let still_working = !attempt.action.no_wait && let_printing_end(session, attempt).await?;
    let medium = session.link.medium;
    let quiet = quiet_period(printer, medium)
        + if still_working {
            TIME_TO_FINISH_PRINTING
        } else {
            Duration::ZERO
        };
    attempt.sending(QueuedData::MaybeDiscarded);
    // The printer finishes what it is printing first.
    attempt.may_run_later = still_working
        || attempt.before.is_none()
        || (attempt.action.no_wait && last_code(session).is_some_and(|code| code.is(&WORKING)));
    // In TPCL mode ESC @ only begins a command, which would swallow the start of the next job.
    let may_be_half = command == ESC_AT
        && medium != Medium::IrTec
        && (is_tpcl(session) || attempt.before.is_none());
    if medium == Medium::IrTec {
        if let Some(fault) = tec::send_reset(printer, session, &command).await? {
            attempt.queued_data = QueuedData::Kept;
            let evidence = "On this link the printer runs no command while it is in error.";
            return Ok(Verdict::unless_faulted(Outcome::Refused, evidence, fault));
        }
    } else {
        send(session, &command).await?;
    }
    if attempt.action.no_wait {
        if may_be_half {
            end_command(session).await?;
        }
        session.note(format!(
            "Send the printer nothing for {} s.",
            quiet.as_secs_f32()
        ));
        return Ok(Verdict::not_waited_for());
    }
    let signal_delay = match medium {
        Medium::Serial | Medium::IrTec => session.expected_round_trip(),
        _ => Duration::ZERO,
    };
    let (quiet_until, deadline) = (
        session.after(quiet + signal_delay),
        attempt.deadline(session, quiet),
    );
    let signalled = if medium == Medium::IrTec {
        tec::await_last_ack(session, quiet_until).await?
    } else {
        // The end of a job is announced with the same code: first, and on every link.
        let is_ready = |received: &Received| {
            medium == Medium::Serial && signals(received) > usize::from(still_working)
        };
        let received = restart::keep_quiet(session, quiet_until, is_ready).await;
        let signalled = received.as_ref().is_ok_and(is_ready);
        // On Ctrl-C too.
        if may_be_half && !signalled {
            end_command(session).await?;
        }
        received.map(|_| signalled)?
    };
    if command == ESC_AT && !signalled && medium != Medium::IrTec {
        session.note("ESC @ is documented as a reset only in RECEIPT and SYSTEM modes. ESC WR is one in every mode.");
    }
    let after = restart::status_when_back(session, attempt, deadline).await?;
    Ok(match &attempt.before {
        _ if signalled => Verdict::new(
            Outcome::Done,
            "The printer sent its ready signal after the reset.",
            after,
        ),
        Some(before)
            if before.has_latched_fault() && !after.has(before.cause()) && !after.is_fault() =>
        {
            Verdict::new(
                Outcome::Done,
                format!(
                    "The printer reported {} before the reset, and does not now.",
                    before.cause()
                ),
                after,
            )
        }
        _ => Verdict::unless_faulted(
            Outcome::Unverified,
            "The reset was sent, and the printer answers after its quiet period. Only its ready signal would prove the reset, and that comes only on RS-232C with status response on.",
            after,
        ),
    })
}

async fn end_command(session: &mut Session) -> Result<(), Error> {
    if session.open().await.is_ok() {
        session.tell(&END_COMMAND).await?;
    }
    Ok(())
}

pub fn is_tpcl(session: &Session) -> bool {
    matches!(
        session
            .last_status
            .first()
            .and_then(|frame| Frame::of(frame)),
        Some(Frame::Status { .. })
    )
}

/// Whether the printer is still at work after the wait.
async fn let_printing_end(session: &mut Session, attempt: &Attempt) -> Result<bool, Error> {
    let until = session.after(TIME_TO_FINISH_PRINTING);
    let mut is_busy = attempt
        .before
        .as_ref()
        .is_some_and(|before| before.state == State::Busy);
    while is_busy && last_code(session).is_some_and(|code| code.is(&WORKING)) && session.now < until
    {
        session
            .announce_wait("Waiting for printing to end", until)
            .await;
        session.sleep_until(session.after(POLL)).await?;
        is_busy = if_answered(status::read_briefly(session).await)?
            .is_none_or(|status| status.state == State::Busy);
    }
    Ok(is_busy && !last_code(session).is_some_and(|code| code.is(&SAVING)))
}

async fn send(session: &mut Session, command: &Question) -> Result<(), Error> {
    if session.link.medium != Medium::IrComm {
        keep_gap(session).await?;
        return session.tell(command).await;
    }
    session.close().await;
    session.open().await?;
    keep_gap(session).await?;
    session.tell(command).await?;
    session.close().await;
    Ok(())
}

fn signals(received: &Received) -> usize {
    let frames = received
        .of_kind(FrameKind::Pushed)
        .chain(received.of_kind(FrameKind::Stray));
    frames
        .filter_map(|frame| Frame::of(frame)?.code())
        .filter(|code| code.is(&FINISHED))
        .count()
}
