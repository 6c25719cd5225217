//! Waits for a printer to come back, by asking: no manual says how long a restart takes.

use std::time::Duration;

use super::status;
use crate::session::{Attempt, Received, Session};
use crate::values::error::Error;
use crate::values::status::Status;

pub const POLL: Duration = Duration::from_millis(200);
/// How often the handshake lines are read. That sends nothing.
pub const GLANCE: Duration = Duration::from_millis(50);
const LEAVING_ALONE: &str = "Leaving the printer alone while it resets";

/// What it took to get an answer.
pub struct Tries {
    /// From the first try to the start of the one that was answered.
    pub silence: Duration,
    pub unanswered: u32,
    /// A link that was opened anew failed.
    pub was_refused: bool,
}

/// Asks until an answer comes, reopening a link that the restart dropped.
pub async fn poll(
    session: &mut Session,
    deadline: Duration,
    period: Duration,
) -> Result<Tries, Error> {
    let family = session.family();
    let (question, window) = (
        family.ping(),
        period.max(session.expected_round_trip() * 3 / 2),
    );
    session
        .announce_wait("Waiting for the printer to answer", deadline)
        .await;
    let (mut is_first, mut unanswered, mut was_refused) = (true, 0, false);
    let first = session.now;
    loop {
        let (last, was_open) = (session.now, session.is_open());
        let answer = match session.open().await {
            Ok(()) => family.ask(session, &question, window).await,
            Err(error) => Err(error),
        };
        match answer {
            Err(Error::Link) if session.now < deadline => {
                session.close().await;
                was_refused |= !was_open;
                if std::mem::take(&mut is_first) && was_open {
                    // It was the restart that dropped this link, and that may be long over.
                    continue;
                }
            }
            Err(error) if error.is_bad_answer() && session.now < deadline => unanswered += 1,
            answer => {
                return answer.map(|_| Tries {
                    silence: last.saturating_sub(first),
                    unanswered,
                    was_refused,
                });
            }
        }
        session.sleep_until((last + window).min(deadline)).await?;
    }
}

/// Sends nothing until the moment comes or `enough` does, even if the restart drops the link.
pub async fn keep_quiet(
    session: &mut Session,
    until: Duration,
    enough: impl Fn(&Received) -> bool,
) -> Result<Received, Error> {
    session.announce_wait(LEAVING_ALONE, until).await;
    listen_quietly(session, until, until, enough).await
}

/// As [`keep_quiet`], but it also ends, with `true`, once DSR has dropped and returned.
pub async fn keep_quiet_watching_dsr(
    session: &mut Session,
    until: Duration,
    enough: impl Fn(&Received) -> bool,
) -> Result<(Received, bool), Error> {
    session.announce_wait(LEAVING_ALONE, until).await;
    let (mut all, mut has_dropped) = (Received::default(), false);
    while session.now < until && !enough(&all) {
        let next = session.after(GLANCE).min(until);
        let received = listen_quietly(session, next, until, &enough).await?;
        all.bytes.extend(received.bytes);
        all.frames.extend(received.frames);
        match session.lines().await?.dsr {
            Some(true) if has_dropped => return Ok((all, true)),
            dsr => has_dropped |= dsr == Some(false),
        }
    }
    Ok((all, false))
}

async fn listen_quietly(
    session: &mut Session,
    until: Duration,
    end_of_quiet: Duration,
    enough: impl Fn(&Received) -> bool,
) -> Result<Received, Error> {
    let received = match session.listen(until, enough).await {
        Err(Error::Link | Error::Flood) => {
            session.close().await;
            session
                .sleep_until(until)
                .await
                .map(|()| Received::default())
        }
        received => received,
    };
    if received.is_err() {
        let left = end_of_quiet
            .saturating_sub(session.now)
            .as_secs_f32()
            .ceil();
        session.note(format!(
            "The printer is resetting. Send it nothing for another {left} s."
        ));
    }
    received
}

/// The state of a printer that may still be starting.
pub async fn status_when_back(
    session: &mut Session,
    attempt: &Attempt,
    deadline: Duration,
) -> Result<Status, Error> {
    status_when_back_asking_every(session, attempt, deadline, POLL).await
}

pub async fn status_when_back_asking_every(
    session: &mut Session,
    attempt: &Attempt,
    deadline: Duration,
    period: Duration,
) -> Result<Status, Error> {
    if attempt.before.is_some() && session.link.can_read {
        poll(session, deadline, period).await?;
    }
    session.open().await?;
    if attempt.before.is_some() {
        status::read(session).await
    } else {
        status::read_briefly(session).await
    }
}
