//! `05 0A` is acknowledged before it happens, so only the power-cycled flag proves it (p. 85).

use std::time::Duration;

use super::inquiry::{self, ALL_STATUS, NAK};
use super::{Series, parallel};
use crate::session::{Attempt, Question, Session, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{port, restart, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData, Via};
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::plan::{Delivery, PlanLink, PlannedStep};
use crate::values::status::Status;
use crate::values::vocabulary::{COVER_OPEN, FORM_INSERTED, POWER_CYCLED};

const RESET: Question = Question::new(&[0x05, 0x0A], "reset");
const CLEAR_FLAG: Question = Question::new(&[0x05, 0x0B], "clear the power-cycled flag");
const INIT_TIME: Duration = Duration::from_millis(100);
/// Faster polling starves printing (p. 144).
const POLL: Duration = Duration::from_millis(250);

pub const HUNG: &str =
    "A reset cannot revive hung firmware. If the printer stays silent, switch it off and on.";
const FLAG_IS_SET: &str = "The power-cycled flag was clear before the reset, and is set now.";
const IGNORED: &str = "The printer says that it has not restarted, so no reset ran. Turn off \"reset inhibit\" in the printer's configuration menu, or switch it off and on.";

pub fn plan(series: &Series, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
    if action.kind == ActionKind::Recover {
        return Ok(Recovery::NO_COMMAND.plan());
    }
    let medium = link.info.medium;
    let init = PlannedStep::note("hold the INIT line for 100 ms").by(Delivery::HoldInit(INIT_TIME));
    let needs_init = medium == Medium::Parallel && !series.resets_by_parallel_inquiry;
    let trigger = match action.via {
        Some(Via::Init) if medium != Medium::Parallel => {
            return Err(Error::unsupported(
                "only a parallel port has an INIT line",
                "Leave out --via, or use a target such as /dev/parport0.",
            ));
        }
        Some(Via::Enq) if needs_init => {
            return Err(Error::unsupported(
                "this model ignores 05 0A on its parallel port",
                "Use --via init.",
            ));
        }
        via if needs_init || via == Some(Via::Init) => vec![init],
        None if medium == Medium::Parallel => vec![
            RESET.planned_if("the port is not busy"),
            init.and(", if it is busy"),
        ],
        _ => vec![RESET.planned()],
    };
    let is_proved = link.info.can_read && !action.no_wait;
    let quiet = format!("send nothing for {} s", series.reset_time.as_secs());
    let mut steps = Vec::from_iter(is_proved.then(|| CLEAR_FLAG.planned_if("it is set")));
    steps.extend(trigger);
    steps.push(PlannedStep::note(quiet));
    steps.extend(is_proved.then(|| ALL_STATUS.planned().and(", to see the flag set again")));
    Ok(steps)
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
    // The printer holds a reset until its buffer has printed.
    attempt.may_run_later =
        attempt.before.is_none() || session.last_status.is_empty() || has_data_waiting(session);
    match &verdict {
        Ok(Verdict {
            outcome: Outcome::Done,
            after,
            ..
        }) => warn_of_leftovers(session, after.as_ref()),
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
    if attempt.before.is_none() || session.last_status.is_empty() {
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
    attempt: &Attempt,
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
        return Ok(Verdict::new(
            Outcome::Refused,
            "The printer said no to the reset. Switch it off and on instead.",
            status::read(session).await?,
        ));
    }
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    restart::keep_quiet(session, quiet_until, |_| false).await?;
    let mut after = restart::status_when_back(session, attempt, deadline).await?;
    while flag_is_clear
        && !after.has(POWER_CYCLED.id)
        && !after.is_fault()
        && has_data_waiting(session)
        && session.now < deadline
    {
        session
            .announce_wait("Waiting for the buffer to print", deadline)
            .await;
        session.sleep_until(session.after(POLL)).await?;
        let reset_ends = session.after(series.reset_time.max(POLL));
        if session.lines().await?.dsr == Some(false)
            || session
                .ask_within(&ALL_STATUS, session.briefly(POLL))
                .await
                .is_err()
        {
            restart::keep_quiet(session, reset_ends, |_| false).await?;
        }
        after = restart::status_when_back(session, attempt, deadline).await?;
    }
    // A missing ACK does not show that the reset was ignored.
    let is_held = has_data_waiting(session);
    Ok(if !flag_is_clear {
        Verdict::unless_faulted(
            Outcome::Unverified,
            "The printer answers now, but cannot show whether it restarted just now or earlier.",
            after,
        )
    } else if after.has(POWER_CYCLED.id) {
        Verdict::new(Outcome::Done, FLAG_IS_SET, after)
    } else if is_held && after.has(COVER_OPEN.id) {
        Verdict::new(
            Outcome::NeedsOperator,
            "The reset is still pending. It runs when the cover is closed and the buffer has printed.",
            after,
        )
    } else if is_held && !after.is_fault() {
        Verdict::new(
            Outcome::NeedsOperator,
            "The reset is still pending, and runs when the buffer has printed. If nothing is printing, \"reset inhibit\" is on.",
            after,
        )
    } else {
        Verdict::new(Outcome::NoEffect, IGNORED, after)
    })
}

fn has_data_waiting(session: &Session) -> bool {
    session
        .last_status
        .first()
        .is_some_and(|all| inquiry::has_data_waiting(all))
}

async fn by_parallel(
    series: &Series,
    session: &mut Session,
    attempt: &Attempt,
    flag_is_clear: bool,
) -> Result<Verdict, Error> {
    let uses_init = match attempt.action.via {
        Some(via) => via == Via::Init,
        None => !series.resets_by_parallel_inquiry || port::is_busy(session).await?,
    };
    if uses_init {
        session.hold_init(INIT_TIME).await?;
    } else {
        session.tell(&RESET).await?;
    }
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let reset_time = super::series::RESET_TIME;
    let (quiet_until, deadline) = (
        session.after(reset_time),
        attempt.deadline(session, reset_time),
    );
    session
        .announce_wait("Watching the status lines", quiet_until)
        .await;
    let restarted = parallel::saw_restart(session, quiet_until, deadline).await?;
    let after = status::read(session).await?;
    Ok(if flag_is_clear && after.has(POWER_CYCLED.id) {
        Verdict::new(Outcome::Done, FLAG_IS_SET, after)
    } else if restarted && !flag_is_clear {
        Verdict::new(
            Outcome::Done,
            "The status lines went off line after the reset, and came back.",
            after,
        )
    } else if flag_is_clear && !after.is_fault() && !has_data_waiting(session) {
        Verdict::new(Outcome::NoEffect, IGNORED, after)
    } else {
        Verdict::unless_faulted(
            Outcome::Unverified,
            "A parallel port does not acknowledge a reset, and the status lines did not show one.",
            after,
        )
    })
}
