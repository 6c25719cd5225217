//! What a procedure found.

use std::time::Duration;

use crate::values::action::ActionResult;
use crate::values::error::Error;
use crate::values::model::Model;
use crate::values::profile::Profile;
use crate::values::status::Status;

/// The result of a procedure, or of one poll of a watch.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// The model that was given or found.
    pub model: Option<&'static Model>,
    /// The last state read; for an action, the state afterwards. Never present beside `error`.
    pub status: Option<Status>,
    /// Why there is no status.
    pub error: Option<Error>,
    /// What came of a recovery, a reset or a test.
    pub action: Option<ActionResult>,
    /// What a probe learned.
    pub profile: Option<Profile>,
    /// The link as a probe measured it.
    pub ping: Option<Ping>,
    /// How long the last answered question took.
    pub round_trip: Option<Duration>,
    /// Present when a stalled printer was not asked, and `status` or `error` is an earlier one.
    pub remembered: Option<Remembered>,
    /// Warnings and assumptions that the reader should see, as whole sentences.
    pub notes: Vec<String>,
}

impl Report {
    pub(crate) fn of(status: Result<Status, Error>) -> Self {
        Self {
            error: status.as_ref().err().cloned(),
            status: status.ok(),
            ..Self::default()
        }
    }
}

/// How a result came from an earlier reading. It is a fault or silence, and never anything better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remembered {
    /// How long ago the printer was last asked.
    pub age: Duration,
    /// Whether [`Urgency::Immediate`](crate::Urgency::Immediate) would ask it. An action always does.
    pub can_ask_now: bool,
}

/// Loss and delay of a link.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ping {
    /// How many questions were sent.
    pub sent: u32,
    /// The round trip of each one that was answered, the shortest first.
    pub round_trips: Vec<Duration>,
}
