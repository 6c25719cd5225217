//! What the caller chooses before a procedure starts.

use std::time::Duration;

use super::model::Model;

/// What every procedure needs.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Settings {
    /// The printer's model; `None` to find it.
    pub model: Option<&'static Model>,
    /// How long to wait for each reply.
    pub timeout: Duration,
    /// Let the search for the model go on to questions that other makers' printers take as
    /// text, a feed or a cut. Off by default.
    pub intrusive: bool,
    /// The caller answers [`Request::Recall`](crate::Request::Recall) and [`Request::Remember`](crate::Request::Remember), so that all runs share
    /// one byte budget for a stalled printer. Off by default.
    pub remembers: bool,
    /// How soon a printer that is known to be stalled is asked again.
    pub urgency: Urgency,
    /// Ask such a printer everything while there is room, and not only whether it has changed.
    pub reads_whole: bool,
    /// Whether a watch keeps the link between polls; `None` to go by
    /// [`LinkInfo::blocks_others`](crate::LinkInfo::blocks_others).
    pub holds_link: Option<bool>,
}

/// How much a fresh answer from a stalled printer is needed. Each level has bytes kept for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Urgency {
    /// No one is waiting, so it is asked less and less often.
    Scheduled,
    /// A person is waiting.
    Attended,
    /// A fresh answer was demanded.
    Immediate,
}

impl Settings {
    /// A time-out of one second, and no intrusive questions.
    pub fn new(model: Option<&'static Model>) -> Self {
        Self {
            model,
            timeout: Duration::from_secs(1),
            intrusive: false,
            remembers: false,
            urgency: Urgency::Scheduled,
            reads_whole: false,
            holds_link: None,
        }
    }
}
