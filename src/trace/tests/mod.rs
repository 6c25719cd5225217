mod format;
mod pasting;
mod recording;
mod regrouping;
mod replaying;

use std::time::Duration;

use super::{Replay, Trace};

/// Longer than any recorded delay that a test waits for, and never waited out.
const PATIENT: Duration = Duration::from_secs(30);

fn trace(events: &str) -> Trace {
    Trace::parse(format!("posdiag-trace 1\n{events}").as_bytes()).unwrap()
}

fn replay(events: &str) -> Replay {
    Replay::new(trace(events))
}
