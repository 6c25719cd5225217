//! Reads the state once.

use super::stall::StallTracker;
use crate::session::Session;
use crate::values::report::Report;

pub async fn run(mut session: Session) -> Report {
    let (mut stall, urgency) = (StallTracker::default(), session.settings.urgency);
    stall.recall(&mut session).await;
    let status = stall.look(&mut session, urgency).await;
    stall.remember(&mut session).await;
    session.conclude(Report::of(status))
}
