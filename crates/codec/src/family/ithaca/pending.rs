//! A reset that the printer holds until its buffer has printed (pp. 85, 145).
//!
//! Cutting the power would lose what is in that buffer, so nothing here advises it.

use std::time::Duration;

use super::inquiry::{ALL_STATUS, Flags};
use super::series::Series;
use super::status::last_all_status;
use crate::session::{Attempt, Session, Verdict};
use crate::steps::restart::{self, GLANCE};
use crate::values::action::Outcome;
use crate::values::error::Error;
use crate::values::status::Status;
use crate::values::vocabulary::{COVER_OPEN, PAPER_OUT, POWER_CYCLED};

/// Faster polling starves printing, and the inquiries may fill the buffer (pp. 130, 144).
pub const POLL: Duration = Duration::from_secs(1);

pub const MAY_BE_PENDING: &str = "The reset may be pending, and may still run later: an Ithaca holds it until the cover is closed, there is paper and the buffer has printed. See to those first, since cutting the power loses any waiting receipts.";
const LEAVE_IT_ON: &str = "Leave the printer on, or any waiting receipts are lost.";

/// The flags of the last reading, if that had them.
pub fn flags(session: &Session) -> Option<Flags> {
    last_all_status(session).map(Flags::of)
}

pub fn has_data_waiting(session: &Session) -> bool {
    flags(session).is_some_and(|flags| flags.has_data_waiting)
}

/// What a person must see to before a held reset runs.
pub fn obstacle(status: &Status) -> Option<&'static str> {
    match (status.has(COVER_OPEN.id), status.has(PAPER_OUT.id)) {
        (true, true) => Some("paper is loaded, the cover is closed"),
        (true, false) => Some("the cover is closed"),
        (false, true) => Some("paper is loaded"),
        (false, false) => None,
    }
}

/// Why a reset that has not run still will; `None` if nothing would hold it back.
pub fn evidence(flags: &Flags, after: &Status) -> Option<String> {
    let waits_for = match obstacle(after) {
        Some(obstacle) if flags.has_data_waiting || after.has(COVER_OPEN.id) => obstacle.into(),
        _ if !flags.has_data_waiting || flags.is_halted => return None,
        _ if after.is_fault() => format!("the {} is cleared", after.cause()),
        _ => {
            return Some(format!(
                "The reset is still pending, and runs when the buffer has printed. {LEAVE_IT_ON} If nothing is printing, the printer is set to ignore resets."
            ));
        }
    };
    Some(format!(
        "The reset is still pending. It runs when {waits_for} and the buffer has printed. {LEAVE_IT_ON}"
    ))
}

/// A printer is off line while it holds a reset, and may then leave inquiries unanswered.
pub fn in_silence(attempt: &Attempt) -> Verdict {
    let (outcome, waits_for) = match attempt.before.as_ref().and_then(obstacle) {
        Some(obstacle) => (Outcome::NeedsOperator, obstacle),
        None => (Outcome::Unverified, "the cover is closed, there is paper"),
    };
    Verdict {
        outcome,
        evidence: format!(
            "The printer has gone silent, as it may while a reset is still pending. The reset runs when {waits_for} and the buffer has printed. {LEAVE_IT_ON}"
        ),
        after: None,
    }
}

/// The state once the reset has run, or something other than printing holds it, or time is up.
///
/// `had_data` says that the buffer was not empty when the reset was sent.
pub async fn await_restart(
    series: &Series,
    session: &mut Session,
    attempt: &Attempt,
    mut had_data: bool,
    deadline: Duration,
) -> Result<Status, Error> {
    loop {
        session.last_status.clear();
        let after =
            restart::status_when_back_asking_every(session, attempt, deadline, POLL).await?;
        let has_data = has_data_waiting(session);
        let is_settled = after.has(POWER_CYCLED.id) || after.is_fault() || !(has_data || had_data);
        if is_settled || session.now >= deadline {
            return Ok(after);
        }
        // The buffer empties a moment before the last line is out and the reset begins.
        if !has_data || poll_while_printing(session, deadline).await? {
            let until = session.after(series.reset_time);
            restart::keep_quiet(session, until, |_| false).await?;
        }
        had_data = has_data;
    }
}

/// Asks one inquiry a second until its answer changes. `true` if the reset may be running now.
async fn poll_while_printing(session: &mut Session, deadline: Duration) -> Result<bool, Error> {
    let reason = "The reset is pending: waiting for the buffer to print";
    session.announce_wait(reason, deadline).await;
    let has_dsr = session.lines().await?.dsr == Some(true);
    loop {
        let next = session.after(POLL).min(deadline);
        while session.now < next {
            let glance = if has_dsr { GLANCE } else { POLL };
            session.sleep_until(session.after(glance).min(next)).await?;
            if has_dsr && session.lines().await?.dsr == Some(false) {
                return Ok(true);
            }
        }
        if session.now >= deadline {
            return Ok(false);
        }
        match session.ask(&ALL_STATUS).await {
            Ok(all) if session.last_status.contains(&all) => {}
            Ok(all) => {
                let flags = Flags::of(&all);
                return Ok(!flags.was_reset && !flags.has_data_waiting);
            }
            Err(error) if error.is_bad_answer() || error == Error::Link => return Ok(true),
            Err(error) => return Err(error),
        }
    }
}
