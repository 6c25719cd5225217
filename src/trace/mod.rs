//! Recordings of a conversation with one printer. docs/traces.md describes the format.

mod event;
mod masking;
mod parse;
mod record;
mod replay;
mod script;
#[cfg(test)]
mod tests;
mod words;
mod write;

use std::collections::HashMap;
use std::path::Path;

use crate::failure::Failure;
use crate::link::LineSettings;
use crate::text::shown;
use crate::text_file::{self, in_file};
use event::{Entry, Event, Request, split_sequence};
use posdiag_codec::Medium;

pub use record::Recorder;
pub use replay::Replay;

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
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trace {
    pub header: Header,
    entries: Vec<Entry>,
}

impl Trace {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = text_file::read(path, MOST_READ).map_err(|error| {
            Failure::usage(
                format!("cannot read the trace {}: {error}", shown(path)),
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
    pub fn exchanges(&self) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> + use<> {
        let mut exchanges = vec![(Vec::new(), Vec::new())];
        let mut numbered = HashMap::new();
        let mut medium = Medium::Serial;
        for entry in &self.entries {
            match &entry.event {
                Event::Opened(info) => {
                    medium = info.medium;
                    exchanges.push(Default::default());
                }
                Event::Asked(Request::Send(route, bytes)) => {
                    let (sequence, sent) = split_sequence(medium, *route, bytes);
                    numbered.extend(sequence.map(|sequence| (sequence, exchanges.len())));
                    exchanges.push((sent.to_vec(), Vec::new()));
                }
                Event::Asked(_) => exchanges.push(Default::default()),
                Event::Received { route, bytes, .. } => {
                    let (sequence, received) = split_sequence(medium, *route, bytes);
                    let asked = sequence.and_then(|sequence| numbered.get(&sequence).copied());
                    let at = asked.unwrap_or(exchanges.len() - 1);
                    exchanges[at].1.extend(received);
                }
                _ => {}
            }
        }
        exchanges.retain(|(sent, received)| !sent.is_empty() || !received.is_empty());
        exchanges.into_iter()
    }
}
