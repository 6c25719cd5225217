//! Recordings of a conversation with one printer. docs/traces.md describes the format.

mod card;
mod event;
mod exchanges;
mod lines;
mod masking;
mod parse;
mod parse_event;
mod pieces;
mod position;
mod queue;
mod record;
mod replay;
mod script;
mod step;
#[cfg(test)]
mod tests;
mod transcript;
mod words;
mod write;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::link::LineSettings;
use crate::support::failure::Failure;
use crate::support::safe_text::shown;
use crate::support::text_file::{self, in_file};
use event::Entry;

pub use card::Parties;
pub use queue::{QueueEvent, RecordedQueue};
pub use record::Recorder;
pub use replay::Replay;
pub use transcript::{Transcript, Transcripts};

const SIGNATURE: &str = "posdiag-trace";
/// Raise this only for a change that an older reader must not ignore, and keep reading the old.
const VERSION: u32 = 1;
const MOST_RECORDED: usize = 16 << 20;
/// Leaves room for the longest recording, saved again as UTF-16 with CRLF.
const MOST_READ: usize = 40 << 20;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Header {
    pub target: String,
    pub command: String,
    /// As given with `--model`.
    pub model: Option<String>,
    pub line: Option<LineSettings>,
    /// The target and the time that a test slip bore, which its replay must send again.
    pub slip: Option<(String, String)>,
}

/// Events are parsed as they are needed, because a parsed one is many times the size of its line.
#[derive(Debug, Clone)]
pub struct Trace {
    pub header: Header,
    text: Arc<String>,
    /// Where in the text the events are.
    events: Range<usize>,
}

impl Trace {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = text_file::read(path, MOST_READ).map_err(|error| {
            Failure::usage(
                format!("cannot read the trace {}: {error:#}", shown(path)),
                "Name a file that --trace wrote.",
            )
        })?;
        Self::parse(&bytes).map_err(|failure| in_file(path, failure))
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Failure> {
        parse::trace(bytes)
    }

    /// Each send, with what was received until the next. Bytes that follow no send come with an
    /// empty one. A datagram loses its sequence number, and joins the send that bore that number.
    pub fn exchanges(&self) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
        exchanges::of(self.entries().map(|(_, entry)| entry.event))
    }

    /// Each event on the link, with its offset.
    fn entries(&self) -> impl Iterator<Item = (usize, Entry)> {
        self.entries_from(self.events.start)
    }

    fn entries_from(&self, offset: usize) -> impl Iterator<Item = (usize, Entry)> {
        self.all_entries_from(offset)
            .filter(|(_, entry)| entry.event.is_on_the_link())
    }

    fn all_entries_from(&self, offset: usize) -> impl Iterator<Item = (usize, Entry)> {
        parse::entries(&self.text, offset..self.events.end)
    }
}
