//! One thing that posdiag did, with what the printer did next.

use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium, Route};

use super::event::{Entry, Event, Request, Sequence, split_sequence};
use super::pieces;
use crate::support::failure::Failure;

/// A longer write is data, and is matched only as a whole.
const LONGEST_DIVIDED: usize = 64;
/// Like a real link's buffer, a replay drops what nobody reads. This is in bytes of memory.
const MOST_PENDING: usize = 4 << 20;

/// What must be equal for a live call to match a recorded one.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Cue {
    #[default]
    Open,
    Main(Vec<u8>),
    Interrupt(Vec<u8>),
    Udp(u16, Vec<u8>),
    HoldInit,
    Vendor {
        setup: (u8, u16, u16),
        has_reply: bool,
    },
    SetLine(String),
}

impl Cue {
    /// Also gives the sequence number, which takes no part in matching.
    pub fn of(request: &Request, medium: Medium) -> (Self, Option<Sequence>) {
        let cue = match request {
            Request::Send(route, bytes) => {
                let (sequence, bytes) = split_sequence(medium, *route, bytes);
                let cue = match route {
                    Route::Interrupt => Self::Interrupt(bytes.to_vec()),
                    Route::Udp(port) => Self::Udp(*port, bytes.to_vec()),
                    _ if sequence.is_some() => Self::Udp(0, bytes.to_vec()),
                    _ => Self::Main(bytes.to_vec()),
                };
                return (cue, sequence);
            }
            Request::HoldInit(_) => Self::HoldInit,
            Request::Vendor(setup) => Self::Vendor {
                setup: (setup.request, setup.value, setup.index),
                has_reply: setup.reply_length > 0,
            },
            Request::SetLine(line) => Self::SetLine(line.to_string()),
        };
        (cue, None)
    }

    /// Whether answers from after it say nothing about the time before it.
    pub fn is_command(&self) -> bool {
        match self {
            Self::Open => false,
            Self::Main(bytes) | Self::Interrupt(bytes) | Self::Udp(_, bytes) => {
                pieces::starts_with_command(bytes)
            }
            Self::Vendor { has_reply, .. } => !has_reply,
            Self::HoldInit | Self::SetLine(_) => true,
        }
    }

    pub fn is_question(&self) -> bool {
        *self != Self::Open && !self.is_command()
    }

    /// The bytes of a short write to a stream. A datagram is never divided.
    pub fn divisible(&self) -> Option<&[u8]> {
        match self {
            Self::Main(bytes) | Self::Interrupt(bytes) if bytes.len() <= LONGEST_DIVIDED => {
                Some(bytes)
            }
            _ => None,
        }
    }

    /// A write of `bytes` by the same route.
    pub fn with(&self, bytes: &[u8]) -> Self {
        match self {
            Self::Interrupt(_) => Self::Interrupt(bytes.to_vec()),
            _ => Self::Main(bytes.to_vec()),
        }
    }
}

#[derive(Default)]
pub struct Step {
    pub cue: Cue,
    /// Present for an open that succeeded.
    pub info: Option<LinkInfo>,
    pub sequence: Option<Sequence>,
    pub failure: Option<Failure>,
    pub vendor_reply: Vec<u8>,
    /// How long the call took to fail or to be answered.
    pub took: Duration,
    /// Receives, their failures and line changes, timed from the start of the step.
    pub reactions: Vec<Entry>,
}

/// Which of a write's reactions belong to one piece of it.
#[derive(Clone, Copy)]
pub enum Share {
    Nothing,
    Byte(usize),
    All,
}

/// The pieces of a recorded write that drew `received` bytes, as far as it is certain which of
/// them drew which.
pub fn shares(cue: &Cue, received: usize) -> Vec<(Cue, Share)> {
    let Some(mut rest) = cue.divisible() else {
        return Vec::new();
    };
    let commands = pieces::take(&mut rest, pieces::silent_command);
    let mut shares: Vec<_> = commands.iter().map(|c| (*c, Share::Nothing)).collect();
    let after_commands = rest;
    let questions = pieces::take(&mut rest, pieces::real_time_question);
    if rest.is_empty() && received == 0 {
        shares.extend(questions.into_iter().map(|piece| (piece, Share::Nothing)));
    } else if rest.is_empty() && received == questions.len() {
        shares.extend(questions.into_iter().zip((0..).map(Share::Byte)));
    } else if !after_commands.is_empty() {
        shares.push((after_commands, Share::All));
    } else if let Some((_, share)) = shares.last_mut() {
        *share = Share::All;
    }
    let shares = shares.into_iter();
    let cues = shares.map(|(piece, share)| (cue.with(piece), share));
    cues.filter(|(piece, _)| piece != cue).collect()
}

impl Step {
    /// The step as if only `piece` of its write had been sent.
    pub fn part(mut self, piece: &Cue) -> Self {
        let received = self.reactions.iter().map(|entry| entry.event.received());
        let shares = shares(&self.cue, received.map(<[u8]>::len).sum());
        match shares.iter().find(|(cue, _)| cue == piece) {
            None | Some((_, Share::All)) => {}
            Some((_, Share::Nothing)) => self.reactions.clear(),
            Some(&(_, Share::Byte(wanted))) => {
                let mut places = 0..;
                self.reactions.retain_mut(|entry| match &mut entry.event {
                    Event::Received { bytes, .. } => {
                        bytes.retain(|_| places.next() == Some(wanted));
                        !bytes.is_empty()
                    }
                    _ => false,
                });
            }
        }
        self
    }
}

/// As many of `entries` as a replay holds at once.
pub fn buffered(entries: impl Iterator<Item = Entry>) -> impl Iterator<Item = Entry> {
    entries.scan(MOST_PENDING, |room, entry| {
        let held = match &entry.event {
            Event::ReceiveFailed(_, why) => {
                let texts = [&why.message, &why.hint].into_iter().chain(&why.causes);
                texts.map(|text| size_of::<String>() + text.len()).sum()
            }
            event => event.received().len(),
        };
        *room = room.checked_sub(size_of::<Entry>() + held)?;
        Some(entry)
    })
}
