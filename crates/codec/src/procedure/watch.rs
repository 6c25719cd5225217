//! Polls for ever, and outlives a link that fails.

use std::time::Duration;

use super::stall::StallTracker;
use crate::catalog::lookalikes;
use crate::session::Session;
use crate::values::error::Error;
use crate::values::link::Medium;
use crate::values::report::Report;
use crate::values::request::Event;
use crate::values::settings::Urgency;
use crate::values::status::Status;

/// A connection that gets no answer may be waiting behind the till's, and each new one would
/// queue up behind it. So it is kept for this long, and after each further silence twice as long.
const FIRST_WAIT_IN_LINE: Duration = Duration::from_secs(8);
/// The printer may instead have taken the connection, and then the till is waiting for us.
const LONGEST_WAIT_IN_LINE: Duration = Duration::from_secs(30);

pub async fn run(mut session: Session, interval: Duration) -> Report {
    let mut stall = StallTracker::default();
    let mut urgency = session.settings.urgency;
    let (mut next, mut reported_check) = (None, None);
    let mut wait_in_line = FIRST_WAIT_IN_LINE;
    loop {
        stall.recall(&mut session).await;
        let mut status = poll(&mut session, &mut stall, urgency).await;
        stall.remember(&mut session).await;
        if status == Err(Error::Cancelled) {
            break;
        }
        urgency = Urgency::Scheduled;
        let was_asked = session.remembered.is_none();
        let may_be_in_line = was_asked
            && status == Err(Error::Silent)
            && session.link.medium == Medium::Network
            && session.round_trip.is_none();
        // Before the caller hears of it, since a slow reader must not keep the till waiting.
        let is_broken = status == Err(Error::Link) || session.pass.peer_left;
        if is_broken || (lets_go(&session) && !may_be_in_line) {
            session.close().await;
        }
        let has_given_up = !was_asked && stall.has_given_up(&session);
        if has_given_up {
            (status, session.remembered) = (Err(Error::BudgetSpent), None);
        }
        let is_new = was_asked || has_given_up || reported_check != stall.checked_at();
        reported_check = stall.checked_at().filter(|_| !is_broken);
        let reading = session.conclude(Report::of(status));
        if is_new {
            session.notify(Event::Reading(Box::new(reading))).await;
        }
        // Keep the beat, but leave a shared printer to the till for a while after a slow poll.
        let on_the_beat = next
            .filter(|&due| due <= session.now)
            .unwrap_or(session.now)
            + interval;
        let due = on_the_beat.max(session.after(interval / 2));
        next = Some(due);
        let waited = if may_be_in_line && !is_broken {
            let longer = LONGEST_WAIT_IN_LINE.min(wait_in_line * 2);
            let patience = std::mem::replace(&mut wait_in_line, longer);
            await_turn(&mut session, &mut stall, patience, due).await
        } else {
            if was_asked {
                wait_in_line = FIRST_WAIT_IN_LINE;
            }
            stall.wait(&mut session, due).await
        };
        match waited {
            Err(Error::Cancelled) => break,
            Err(_) => session.close().await,
            Ok(()) => {}
        }
    }
    session.conclude(Report::of(Err(Error::Cancelled)))
}

fn lets_go(session: &Session) -> bool {
    !(session.settings.holds_link).unwrap_or(!session.link.blocks_others)
}

async fn poll(
    session: &mut Session,
    stall: &mut StallTracker,
    urgency: Urgency,
) -> Result<Status, Error> {
    let status = stall.look(session, urgency).await?;
    if !status.is_fault() {
        lookalikes::confirm(session).await?;
    }
    // On a shared link the answer would go to whoever has the link by then.
    if !lets_go(session) {
        stall.leave_query(session, &status).await;
    }
    Ok(status)
}

/// Sends nothing more on a connection that has had no answer, until the printer turns to it.
async fn await_turn(
    session: &mut Session,
    stall: &mut StallTracker,
    patience: Duration,
    next_poll: Duration,
) -> Result<(), Error> {
    let received = session
        .listen(session.after(patience), |received| {
            !received.bytes.is_empty()
        })
        .await;
    if received
        .as_ref()
        .is_ok_and(|received| !received.bytes.is_empty())
    {
        stall.heard_again();
    } else if received
        .as_ref()
        .is_err_and(|error| *error == Error::Cancelled)
    {
        return Err(Error::Cancelled);
    }
    if lets_go(session) || received.is_err() {
        session.close().await;
    }
    session.sleep_until(next_poll).await
}
