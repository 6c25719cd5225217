//! `05 0A` is acknowledged before it happens, so only the power-cycled flag proves it (p. 85).

use super::inquiry::{ALL_STATUS, NAK};
use super::pending::{self, MAY_BE_PENDING, has_data_waiting};
use super::{Series, parallel};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{restart, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData, Via};
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::status::Status;
use crate::values::vocabulary::{COVER_OPEN, FORM_INSERTED, PAPER_OUT, POWER_CYCLED};

const RESET: Question = Question::new(&[0x05, 0x0A], "reset");
const CLEAR_FLAG: Question = Question::new(&[0x05, 0x0B], "clear the power-cycled flag");

pub const HUNG: &str = "A reset cannot revive hung firmware. If the printer stays silent with paper in and the cover closed, only a power cycle will.";
const FLAG_IS_SET: &str = "The power-cycled flag was clear before the reset, and is set now.";
const IGNORED: &str = "The printer says that it has not restarted, so no reset ran. Turn off \"reset inhibit\" in the printer's configuration menu, or switch it off and on once nothing is left to print.";
const REFUSED: &str = "The printer said no to the reset. Switch it off and on instead, once nothing is left to print.";
const REFUSED_FOR_INIT: &str = "The printer said no to the reset, as this model does while its parallel port is active. Reset it from that port with --via init.";

pub fn plan(series: &Series, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
    if action.kind == ActionKind::Recover {
        return Ok(Recovery::NO_COMMAND.plan());
    }
    let medium = link.info.medium;
    let takes_inquiry = medium != Medium::Parallel || series.resets_by_parallel_inquiry;
    if action.via == Some(Via::Enq) && !takes_inquiry {
        return Err(Error::unsupported(
            "this model ignores 05 0A on its parallel port",
            "Use --via init.",
        ));
    }
    let trigger = parallel::plan_reset(&RESET, form(series, action, medium), medium)?;
    let is_proved = link.info.can_read && !action.no_wait;
    let quiet = format!("send nothing for {} s", series.reset_time.as_secs());
    let mut steps = Vec::from_iter(is_proved.then(|| CLEAR_FLAG.planned_if("it is set")));
    steps.extend(trigger);
    steps.push(PlannedStep::note(quiet));
    steps.extend(is_proved.then(|| ALL_STATUS.planned().and(", to see the flag set again")));
    Ok(steps)
}

/// The form that was asked for, or the only one that works.
fn form(series: &Series, action: &Action, medium: Medium) -> Option<Via> {
    let needs_init = medium == Medium::Parallel && !series.resets_by_parallel_inquiry;
    action.via.or(needs_init.then_some(Via::Init))
}

pub async fn run(
    series: &Series,
    session: &mut Session,
    attempt: &mut Attempt,
) -> Result<Verdict, Error> {
    if attempt.action.kind == ActionKind::Recover {
        return recover::run(session, attempt, Recovery::NO_COMMAND).await;
    }
    let had_flag = attempt
        .before
        .as_ref()
        .is_some_and(|before| before.has(POWER_CYCLED.id));
    let flag_is_clear = !attempt.action.no_wait && clear_flag(session, attempt, had_flag).await?;
    attempt.sending(if series.reset_discards {
        QueuedData::MaybeDiscarded
    } else {
        fate_of_data(attempt)
    });
    let verdict = if session.link.medium == Medium::Parallel {
        by_parallel(series, session, attempt, flag_is_clear).await
    } else {
        by_inquiry(series, session, attempt, flag_is_clear).await
    };
    if pending::flags(session).is_none_or(|flags| flags.has_data_waiting) {
        warn_if_unsettled(session, &verdict);
    }
    match &verdict {
        Ok(Verdict {
            outcome: Outcome::Done,
            after,
            ..
        }) => warn_of_leftovers(session, after.as_ref().filter(|_| series.has_forms())),
        Ok(Verdict {
            outcome: Outcome::NoEffect | Outcome::Refused,
            ..
        }) => {
            attempt.queued_data = QueuedData::Kept;
            if had_flag && flag_is_clear {
                session.note("The printer had restarted earlier, and proving this reset wiped its note of that (the power-cycled flag). Restart the till's application, which would have read it.");
            }
        }
        Err(Error::Silent) => session.note(HUNG),
        _ => {}
    }
    verdict
}

/// An error or a wait is cancelled with its data. Otherwise the data prints first.
pub fn fate_of_data(attempt: &Attempt) -> QueuedData {
    match &attempt.before {
        Some(before) if before.faults().all(|fault| fault.id == COVER_OPEN.id) => {
            QueuedData::PrintedFirst
        }
        _ => QueuedData::MaybeDiscarded,
    }
}

/// Adds that the reset may be pending, unless the verdict says that it is or that it is not.
pub fn warn_if_unsettled(session: &mut Session, verdict: &Result<Verdict, Error>) {
    let is_settled = verdict.as_ref().is_ok_and(|verdict| {
        matches!(
            verdict.outcome,
            Outcome::Done | Outcome::Refused | Outcome::NoEffect
        ) || verdict.evidence.contains("still pending")
    });
    if !is_settled {
        session.note(MAY_BE_PENDING);
    }
}

pub fn warn_of_leftovers(session: &mut Session, after: Option<&Status>) {
    if after.is_some_and(|after| after.has(FORM_INSERTED.id)) {
        session.note("A form is in the printer, and the reset has unclamped it. Take it out, or the next receipt prints on it.");
    }
    session.note("A reset restores neither the emulation mode nor the top of form.");
}

/// Whether the flag is now known to be clear.
async fn clear_flag(
    session: &mut Session,
    attempt: &Attempt,
    had_flag: bool,
) -> Result<bool, Error> {
    if attempt.before.is_none() || pending::flags(session).is_none() {
        return Ok(false);
    }
    if !had_flag {
        return Ok(true);
    }
    if_answered(session.ask(&CLEAR_FLAG).await)?;
    Ok(if_answered(status::read_briefly(session).await)?
        .is_some_and(|status| !status.has(POWER_CYCLED.id)))
}

async fn by_inquiry(
    series: &Series,
    session: &mut Session,
    attempt: &mut Attempt,
    flag_is_clear: bool,
) -> Result<Verdict, Error> {
    if !session.link.can_read {
        session.tell(&RESET).await?;
        return Err(Error::OneWay);
    }
    let (quiet_until, deadline) = (
        session.after(series.reset_time),
        attempt.deadline(session, series.reset_time),
    );
    let reply = match session.ask(&RESET).await {
        // The reset may have taken the connection with it.
        Err(Error::Link) => None,
        reply => if_answered(reply)?.map(|reply| reply[0]),
    };
    if reply == Some(NAK) {
        let evidence = if series.resets_by_parallel_inquiry {
            REFUSED
        } else {
            REFUSED_FOR_INIT
        };
        return Ok(Verdict::new(
            Outcome::Refused,
            evidence,
            status::read(session).await?,
        ));
    }
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let had_data = has_data_waiting(session);
    let may_be_held = match &attempt.before {
        Some(before) => had_data || before.has(COVER_OPEN.id),
        None => reply.is_some(),
    };
    restart::keep_quiet(session, quiet_until, |_| false).await?;
    let after = match pending::await_restart(series, session, attempt, had_data, deadline).await {
        Err(Error::Silent | Error::BudgetSpent) if may_be_held => {
            return Ok(pending::in_silence(attempt));
        }
        after => after?,
    };
    let unproved =
        "The printer answers now, but cannot show whether it restarted just now or earlier.";
    Ok(judge_by_flag(
        session,
        attempt,
        flag_is_clear,
        after,
        unproved,
    ))
}

/// A missing ACK does not show that the reset was ignored, so it plays no part in this.
fn judge_by_flag(
    session: &Session,
    attempt: &mut Attempt,
    flag_is_clear: bool,
    after: Status,
    unproved: &str,
) -> Verdict {
    let Some(flags) = pending::flags(session).filter(|_| flag_is_clear) else {
        return Verdict::unless_faulted(Outcome::Unverified, unproved, after);
    };
    if flags.was_reset {
        return Verdict::new(Outcome::Done, FLAG_IS_SET, after);
    }
    let Some(evidence) = pending::evidence(&flags, &after) else {
        return Verdict::new(Outcome::NoEffect, IGNORED, after);
    };
    // It has shown that an empty roll is no error that a reset cancels, data and all.
    if after.is_fault() && after.faults().all(|fault| fault.id == PAPER_OUT.id) {
        attempt.queued_data = QueuedData::PrintedFirst;
    }
    Verdict::new(Outcome::NeedsOperator, evidence, after)
}

async fn by_parallel(
    series: &Series,
    session: &mut Session,
    attempt: &mut Attempt,
    flag_is_clear: bool,
) -> Result<Verdict, Error> {
    let via = form(series, &attempt.action, Medium::Parallel);
    parallel::send_reset(session, &RESET, via).await?;
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let restarted = parallel::saw_restart(session, attempt).await?;
    session.last_status.clear();
    let after = status::read(session).await?;
    Ok(if restarted && !flag_is_clear {
        Verdict::new(Outcome::Done, parallel::LINES_SHOWED_IT, after)
    } else {
        judge_by_flag(
            session,
            attempt,
            flag_is_clear,
            after,
            parallel::NOTHING_SHOWED_IT,
        )
    })
}
