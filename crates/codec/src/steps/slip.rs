//! The two ways to learn that a slip has been printed: a question that waits behind it, or polls.

use std::time::Duration;

use super::status;
use crate::session::slip::Progress;
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;

pub const POLL: Duration = Duration::from_millis(100);

/// Asks a question that the printer answers only when it reaches it in its buffer.
pub async fn ask_behind(
    session: &mut Session,
    question: &Question,
    until: Duration,
    is_answer: fn(&[u8]) -> bool,
) -> Result<Progress, Error> {
    let is_answered = |received: &Received| received.of_kind(FrameKind::Reply).any(is_answer);
    let (round_trip, within) = (session.round_trip, until.saturating_sub(session.now));
    let received = (session.exchange(Route::Main, question, within, is_answered)).await?;
    // Time spent in the buffer says nothing about the link.
    session.round_trip = round_trip.or(session.round_trip);
    Ok(
        match is_answered(&received) && !received.has(FrameKind::Junk) {
            true => Progress::Printed("The printer confirmed that it got to the end of the slip."),
            false => Progress::NotYet,
        },
    )
}

/// Reads the state until `judge` finds an answer in it, or a fault or that moment comes.
pub async fn poll(
    session: &mut Session,
    until: Duration,
    judge: fn(&mut Session) -> Progress,
) -> Result<Progress, Error> {
    loop {
        let status = status::read(session).await?;
        match judge(session) {
            Progress::NotYet if !status.is_fault() && session.now < until => {
                session.sleep_until(session.after(POLL)).await?;
            }
            progress => return Ok(progress),
        }
    }
}
