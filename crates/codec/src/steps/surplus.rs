//! Checks a frame that has no checksum, without the cost of asking for it again.

use std::time::Duration;

use crate::session::Session;
use crate::values::error::Error;

const SHORTEST_WAIT: Duration = Duration::from_millis(1);

/// Whether the line stays quiet after a frame. A byte that was doubled or added inside the frame
/// pushes its last one out, and that one follows at once.
pub async fn none_follows(session: &mut Session) -> Result<bool, Error> {
    let until = session.after(session.link.byte_time.max(SHORTEST_WAIT) * 3 / 2);
    let received = session
        .listen(until, |received| !received.bytes.is_empty())
        .await?;
    Ok(received.bytes.is_empty())
}
