//! What a session remembers: of one pass, and of the printer.

use std::time::Duration;

use super::Question;
use super::delay::Delay;

/// What has happened during one pass of questions.
#[derive(Debug, Default)]
pub struct Pass {
    /// An earlier pass failed, so its answers may still be on their way.
    pub is_repeat: bool,
    pub(super) has_asked: bool,
    /// Junk or a surplus answer came, so answers may be paired with the wrong questions.
    pub disturbed: bool,
    /// A valid answer came that no question was waiting for.
    pub had_surplus: bool,
    /// The link was opened anew, so nothing that was asked before can still be answered.
    pub was_reopened: bool,
    /// The peer hung up after sending junk, so there is no one to ask again.
    pub peer_left: bool,
    /// The start of all that has come.
    pub overheard: Vec<u8>,
}

/// What a family has learned about this printer and link.
#[derive(Debug, Default)]
pub struct Memory {
    /// Real-time commands go by datagram, beside the stream.
    pub uses_datagrams: bool,
    pub tried_datagrams: bool,
    pub sequence: u32,
    /// The question that bears this sequence number, if it is unanswered, and when it went out.
    pub unanswered_datagram: Option<(Question, Duration)>,
    pub delay: Delay,
    /// Signs of another maker than the given model's have been looked for.
    pub model_was_checked: bool,
    /// Whether the printer knows its family's newer status question, once that is settled.
    pub has_extended_status: Option<bool>,
    /// The last status reply, whole.
    pub last_status: Vec<Vec<u8>>,
    /// The last junk that came, and that no valid answer has followed.
    pub greeting: Vec<u8>,
    /// Nothing may be sent before this moment.
    pub not_before: Duration,
}
