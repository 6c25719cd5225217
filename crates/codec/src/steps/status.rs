//! Reads the state, and repeats a reading that cannot be trusted.

use super::port;
use crate::session::Session;
use crate::values::error::{Error, if_answered};
use crate::values::printable::banner_in;
use crate::values::status::Status;
use crate::values::vocabulary::EXPECTED_SENSORS;

const MOST_PASSES: u8 = 3;

pub async fn read(session: &mut Session) -> Result<Status, Error> {
    read_allowing(session, 2).await
}

/// Gives up at the first silence, for when something else will be tried anyway.
pub async fn read_briefly(session: &mut Session) -> Result<Status, Error> {
    match read_allowing(session, 1).await {
        Err(Error::Silent) if session.family().hears_late_answer(session).await? => {
            read(session).await
        }
        status => status,
    }
}

/// The state again, at the least cost in bytes: a stalled printer gets one short question.
pub async fn refresh(session: &mut Session, last: &Status) -> Result<Status, Error> {
    match if_answered(is_unchanged(session, last).await)? {
        Some(true) => Ok(last.clone()),
        _ => read(session).await,
    }
}

/// Asks a stalled printer its cheapest question. Of any other, nothing is known without reading.
pub async fn is_unchanged(session: &mut Session, last: &Status) -> Result<bool, Error> {
    let Some(stall) = &last.stall else {
        return Ok(false);
    };
    if port::is_busy(session).await? {
        return Ok(false);
    }
    session.begin_pass(false);
    let answer = session.ask_real_time(&stall.cheapest_question).await?;
    Ok(stall.is_shown_by(&answer) && !session.pass.disturbed)
}

async fn read_allowing(session: &mut Session, silences: u8) -> Result<Status, Error> {
    let read = if session.link.can_read && !port::is_busy(session).await? {
        trusted_pass(session, silences).await
    } else {
        status_by_lines(session).await
    };
    session.pass.ended_in_silence = read == Err(Error::Silent);
    let mut status = match read {
        Err(Error::Silent) => port::fault(session).await?.ok_or(Error::Silent)?,
        // The fault began during the reading, and stopped a question on its way.
        Err(Error::Link) if port::is_busy(session).await? => {
            port::fault(session).await?.ok_or(Error::Link)?
        }
        read => read?,
    };
    if status.stall.is_some() {
        session.saw_stall();
    } else if !session.pass.ended_in_silence {
        session.saw_draining();
    }
    let known = session.family().conditions();
    let unread = std::mem::take(&mut status.not_reported);
    let lacks = |id: &&str| unread.contains(id) || known.iter().all(|found| found.id != *id);
    let others = unread.iter().filter(|id| !EXPECTED_SENSORS.contains(id));
    let lacked = EXPECTED_SENSORS
        .into_iter()
        .filter(lacks)
        .chain(others.copied());
    status.not_reported = lacked.filter(|id| !status.has(id)).collect();
    Ok(status)
}

async fn trusted_pass(session: &mut Session, mut silences: u8) -> Result<Status, Error> {
    let (mut failure, mut has_met_banner) = (Error::Silent, false);
    let (mut pass, mut most_passes) = (0, MOST_PASSES);
    while pass < most_passes {
        if pass > 0 {
            session.get_back_in_step().await?;
        }
        session.begin_pass(pass > 0);
        pass += 1;
        session.pass.is_last_try = silences == 1;
        match session.family().status(session).await {
            Ok(status) if !session.pass.disturbed => return Ok(status),
            Ok(_) => failure = Error::Inconsistent,
            // Silence says less than whatever went wrong before it.
            Err(Error::Silent) => silences -= 1,
            Err(error) if error.is_bad_answer() => failure = error,
            Err(error) => return Err(error),
        }
        if silences == 0 || session.pass.peer_left {
            break;
        }
        // A serial server's banner comes once, and is no failure of the printer's.
        if is_banner(&failure) && !std::mem::replace(&mut has_met_banner, true) && pass > 1 {
            most_passes += 1;
        }
    }
    Err(failure)
}

fn is_banner(error: &Error) -> bool {
    matches!(error, Error::Junk(bytes) if banner_in(bytes).is_some())
}

async fn status_by_lines(session: &mut Session) -> Result<Status, Error> {
    match session.family().status_by_lines(session).await? {
        Some(status) => Ok(status),
        None => port::fault(session).await?.ok_or(Error::OneWay),
    }
}
