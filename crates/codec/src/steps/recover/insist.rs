//! Sends a command that should end a fault, and gives it time to.

use std::time::Duration;

use super::RESERVE;
use crate::session::{Question, Received, Session};
use crate::steps::status;
use crate::values::error::Error;
use crate::values::status::Status;
use crate::values::vocabulary::WAITING_FOR_FORM;

/// No manual says how long a knife takes to home, so look again at widening gaps.
const LOOK_AGAIN_MS: [u64; 6] = [0, 50, 100, 200, 400, 800];

pub fn waits_for_slip(status: &Status) -> bool {
    status.has(WAITING_FOR_FORM.id)
}

/// Ends what a command can end before a reset: a wait for a slip, then an error.
pub async fn clear(
    session: &mut Session,
    command: &Question,
    cancel_slip: &Question,
    mut status: Status,
) -> Result<Status, Error> {
    if waits_for_slip(&status) {
        status = end_slip_wait(session, cancel_slip, status).await?;
    }
    if status.is_fault() {
        status = insist(session, command, status, Status::command_can_help).await?;
    }
    Ok(status)
}

pub async fn end_slip_wait(
    session: &mut Session,
    command: &Question,
    mut status: Status,
) -> Result<Status, Error> {
    // The short check of a stall then follows the other fault, and would miss the end of the wait.
    if status.faults().count() > 1 {
        status.stall = None;
    }
    insist(session, command, status, waits_for_slip).await
}

/// Looks again for as long as `may_yet_end` holds, within limits of time and bytes.
pub async fn insist(
    session: &mut Session,
    command: &Question,
    mut status: Status,
    may_yet_end: fn(&Status) -> bool,
) -> Result<Status, Error> {
    let until = session.after(Duration::from_millis(LOOK_AGAIN_MS.iter().sum()));
    session
        .announce_wait("Waiting for the fault to clear", until)
        .await;
    for (look, delay) in LOOK_AGAIN_MS.into_iter().enumerate() {
        // Nothing acknowledges it, and a datagram may have been lost.
        if look == 0 || (session.sends_datagrams() && look % 2 == 0) {
            session.family().tell(session, command).await?;
        }
        let next = session.after(Duration::from_millis(delay));
        session.listen(next, Received::is_news).await?;
        // On a slow link the looks themselves use up the time.
        let is_last = session.now >= until;
        status = status::refresh(session, &status).await?;
        let is_tight = session.budget().is_some_and(|left| left < RESERVE);
        if is_last || is_tight || !may_yet_end(&status) {
            break;
        }
    }
    Ok(status)
}
