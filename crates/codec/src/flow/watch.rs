//! Polls for ever, and outlives a link that fails.

use std::time::Duration;

use super::status;
use super::vigil::Vigil;
use crate::error::Error;
use crate::procedure::Event;
use crate::report::Report;
use crate::session::Session;
use crate::status::Status;

pub async fn run(mut session: Session, interval: Duration) -> Report {
    let mut vigil: Option<Vigil> = None;
    let mut next = None;
    loop {
        let polled = match &mut vigil {
            Some(vigil) => vigil.poll(&mut session).await,
            None => Some(read(&mut session).await),
        };
        if let Some(status) = polled {
            vigil = match &status {
                Err(Error::Cancelled) => break,
                Ok(status) => Vigil::follow(vigil, status, &mut session, interval).await,
                Err(Error::Silent) if vigil.is_none() => {
                    Vigil::suspect(&mut session, interval).await
                }
                Err(_) => vigil,
            };
            // Before the caller hears of it, since a slow reader must not keep the till waiting.
            if session.link.blocks_others || status == Err(Error::Link) || session.pass.peer_left {
                session.close().await;
            }
            let reading = session.conclude(Report::of(status));
            session.notify(Event::Reading(Box::new(reading))).await;
        }
        if session.link.blocks_others {
            session.close().await;
        }
        // Keep the beat, but leave a shared printer to the till for a while after a slow poll.
        let on_the_beat = next
            .filter(|&due| due <= session.now)
            .unwrap_or(session.now)
            + interval;
        let due = on_the_beat.max(session.after(interval / 2));
        next = Some(due);
        let waited = match &mut vigil {
            Some(vigil) if session.is_open() => vigil.listen(&mut session, due).await,
            _ => session.sleep_until(due).await,
        };
        match waited {
            Err(Error::Cancelled) => break,
            Err(_) => session.close().await,
            Ok(()) => {}
        }
    }
    session.conclude(Report::of(Err(Error::Cancelled)))
}

async fn read(session: &mut Session) -> Result<Status, Error> {
    let status = status::connect_and_read(session).await?;
    if !status.is_fault() {
        session.model().family.confirm(session).await?;
    }
    Ok(status)
}
