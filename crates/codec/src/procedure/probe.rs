//! Identity, counters and the quality of the link.

use super::stall::StallTracker;
use crate::session::Session;
use crate::values::error::{Error, if_answered};
use crate::values::profile::Profile;
use crate::values::report::{Ping, Report};
use crate::values::status::Status;

pub async fn run(mut session: Session, pings: u32) -> Report {
    let mut profile = Profile::default();
    let mut ping = Ping::default();
    let (mut stall, urgency) = (StallTracker::default(), session.settings.urgency);
    stall.recall(&mut session).await;
    let status = stall.look(&mut session, urgency).await;
    // Other runs need not wait for the rest.
    stall.remember(&mut session).await;
    let status = match status {
        Ok(status) => {
            identify_and_measure(&mut session, status, pings, &mut profile, &mut ping).await
        }
        failed => failed,
    };
    stall.remember(&mut session).await;
    if let Some(id) = &session.link.device_id {
        profile.read_device_id(id.as_bytes());
    }
    profile.detail("usb-ids", session.link.usb_ids.map(|ids| ids.to_string()));
    ping.round_trips.sort();
    session.conclude(Report {
        profile: Some(profile),
        ping: (ping.sent > 0).then_some(ping),
        ..Report::of(status)
    })
}

async fn identify_and_measure(
    session: &mut Session,
    mut status: Status,
    pings: u32,
    profile: &mut Profile,
    ping: &mut Ping,
) -> Result<Status, Error> {
    StallTracker::protect_reserves(session);
    if session.link.can_read && session.round_trip.is_some() {
        session.begin_pass(false);
        let identified = session
            .family()
            .identify(session, &mut status, profile)
            .await;
        if identified == Err(Error::BudgetSpent) {
            session.note("The stalled printer has no room for more questions. Probe again once the fault is fixed.");
        } else if if_answered(identified)?.is_none() {
            session.note(
                "The printer stopped answering questions about itself, so some facts are missing.",
            );
        }
        measure(session, pings, ping).await?;
    }
    Ok(status)
}

async fn measure(session: &mut Session, count: u32, ping: &mut Ping) -> Result<(), Error> {
    let question = session.family().ping();
    while ping.sent < count {
        if ping.sent.is_multiple_of(10) {
            let each = session.round_trip.unwrap_or(session.timeout());
            let until = session.after(each.saturating_mul(count - ping.sent));
            session.announce_wait("Measuring the link", until).await;
        }
        let answer = session.ask_real_time(&question).await;
        if answer == Err(Error::BudgetSpent) {
            session.note(
                "The measurement was cut short so as not to fill the stalled printer's buffer.",
            );
            break;
        }
        ping.sent += 1;
        if if_answered(answer)?.is_some() {
            ping.round_trips.extend(session.round_trip);
        } else {
            // A late answer must not be timed as the next one's.
            session
                .listen(session.after(session.timeout() / 4), |_| false)
                .await?;
        }
    }
    Ok(())
}
