//! A reset, and what proves it (p. 5-196).

use std::time::Duration;

use super::codes::{SAVING, WORKING};
use super::frames::{Command, Frame};
use super::models::WLAN_QUIET;
use super::quiet::{QuietPeriod, Sign};
use super::{Toshiba, keep_gap, labels_left, last_code, may_be_saving, tec};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{restart, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData, Via};
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::status::{State, Status};

const ESC_AT: Question = Question::new(&[0x1B, 0x40], "reset, in RECEIPT and SYSTEM modes");
const END_COMMAND: Question = Question::new(&[0x00], "end ESC @, if this mode does not know it");
/// The quiet period counts from the end of printing, which cannot be asked about once the reset
/// is sent. So printing gets this long to end beforehand, or this long on top afterwards.
const TIME_TO_FINISH_PRINTING: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(200);
const NO_SIGNAL: &str = "The reset was sent, and the printer answers after its quiet period. Only its ready signal would prove the reset, and that comes only on RS-232C with status response on.";
const NO_HANDSHAKE: &str = "The reset was sent, and the printer answers after its quiet period. Only XON or a drop of DSR would prove the reset, and those come only on RS-232C.";

fn command(printer: &Toshiba, action: &Action) -> Question {
    if action.via == Some(Via::EscAt) {
        ESC_AT
    } else {
        printer.question(Command::Reset)
    }
}

/// The quiet period in words.
fn period(printer: &Toshiba) -> String {
    let own = printer.quiet.as_secs_f32();
    if printer.is_portable && printer.quiet < WLAN_QUIET {
        format!(
            "{own} s ({} s if it is the wireless LAN model)",
            WLAN_QUIET.as_secs_f32()
        )
    } else {
        format!("{own} s")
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
    let quiet = period(printer);
    steps.push(PlannedStep::note(format!(
        "send nothing for {quiet} from the end of printing, or until it signals that it is ready"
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
    let delay = TIME_TO_FINISH_PRINTING * u32::from(still_working);
    let had_labels = attempt.before.is_some() && labels_left(session) > Some(0);
    let mut quiet = QuietPeriod::prepare(printer, session, attempt, still_working).await?;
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
        let sent = tec::send_reset(printer, session, &command).await;
        // A packet whose ACK was lost runs when its link times out.
        attempt.may_run_later |= sent.is_err();
        if let Some(fault) = sent? {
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
        session.note(format!("Send the printer nothing for {}.", period(printer)));
        return Ok(Verdict::not_waited_for());
    }
    let given_deadline = attempt.action.deadline.map(|limit| session.after(limit));
    let kept = quiet.keep(session, delay).await;
    // On Ctrl-C too.
    if may_be_half && quiet.sign.is_none() {
        end_command(session).await?;
    }
    kept?;
    let has_answered = quiet.extend_if_silent(session, given_deadline).await?;
    if command == ESC_AT && quiet.sign.is_none() && medium != Medium::IrTec {
        session.note("ESC @ is documented as a reset only in RECEIPT and SYSTEM modes. ESC WR is one in every mode.");
    }
    let after = if has_answered {
        status::read(session).await?
    } else {
        let deadline = given_deadline.unwrap_or(attempt.deadline(session, Duration::ZERO));
        let back = restart::status_when_back(session, attempt, deadline).await;
        attempt.may_run_later |= back.is_err();
        back?
    };
    // On that link it may be the closing EOT that has cleared an error.
    let before = attempt.before.as_ref().filter(|_| medium != Medium::IrTec);
    if let Some(evidence) = proof(before, &after, quiet.sign) {
        return Ok(Verdict::new(Outcome::Done, evidence, after));
    }
    let was_stopped_throughout =
        after.is_fault() && before.is_some_and(|before| before.same_faults(&after));
    let evidence = if was_stopped_throughout && had_labels && after.labels_left == Some(0) {
        attempt.queued_data = QueuedData::Discarded;
        "The labels that were waiting are gone, though the printer could not print them, so the reset has run."
    } else if printer.is_portable {
        NO_SIGNAL
    } else {
        NO_HANDSHAKE
    };
    Ok(Verdict::unless_faulted(
        Outcome::Unverified,
        evidence,
        after,
    ))
}

fn proof(before: Option<&Status>, after: &Status, sign: Option<Sign>) -> Option<String> {
    if sign == Some(Sign::ReadySignal) {
        return Some("The printer sent its ready signal after the reset.".into());
    }
    let before = before?;
    if before.has_latched_fault() && !after.is_fault() {
        let cause = before.cause();
        return Some(format!(
            "The printer reported {cause} before the reset, and does not now."
        ));
    }
    // A fault that ended meanwhile would bring the same signs.
    let evidence = match sign {
        _ if !before.same_faults(after) => return None,
        Some(Sign::Xon) => {
            "The printer sent XON after the reset, as it does when it starts (UNCONFIRMED for a reset)."
        }
        Some(Sign::Dsr) => {
            "The printer dropped DSR after the reset and raised it again, as it does when it starts (UNCONFIRMED for a reset)."
        }
        _ => return None,
    };
    Some(evidence.into())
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
