//! Cuts a printer's stream into frames, in whatever pieces it arrives.

use std::collections::VecDeque;
use std::fmt;

use super::language::{Language, Meaning, Scan};
use crate::values::condition::Condition;
use crate::values::redact::Redactor;
use crate::values::status::root_cause_first;

pub(crate) const XON: u8 = 0x11;
pub(crate) const XOFF: u8 = 0x13;
/// No printer's reply comes near this.
pub const LONGEST_REPLY: usize = 4096;

/// What a frame is to the question last sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameKind {
    /// Its answer, or a part of it.
    Reply,
    /// A status that the printer sends by itself.
    Pushed,
    /// XON, XOFF, or padding between frames.
    Filler,
    /// An answer to some other question.
    Stray,
    /// Nothing that this model sends.
    Junk,
}

impl FrameKind {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Reply => "reply",
            Self::Pushed => "pushed",
            Self::Filler => "filler",
            Self::Stray => "stray",
            Self::Junk => "junk",
        }
    }
}

/// One whole message from a printer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// What it is.
    pub kind: FrameKind,
    /// Its bytes, without any XON or XOFF that fell inside it.
    pub bytes: Vec<u8>,
    /// What it says, in words.
    pub meaning: String,
    /// The conditions that it shows.
    pub conditions: Vec<Condition>,
}

/// What a [`FrameKind::Filler`] frame is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filler {
    Xon,
    Xoff,
    /// A line end between frames.
    Padding,
}

impl Frame {
    pub(crate) fn filler(&self) -> Option<Filler> {
        (self.kind == FrameKind::Filler).then_some(match self.bytes[..] {
            [XON] => Filler::Xon,
            [XOFF] => Filler::Xoff,
            _ => Filler::Padding,
        })
    }
}

/// Tells replies from flow control, from frames pushed unasked, and from junk.
///
/// ```
/// use posdiag_codec::{Decoder, FrameKind, Model};
///
/// let mut decoder = Decoder::new(Model::find("escpos").unwrap());
/// decoder.sent(&[0x10, 0x04, 0x04]);
/// assert!(decoder.feed(&[0x14, 0x00]).is_empty());
/// let frames = decoder.feed(&[0x00, 0x0F, 0x72]);
/// assert_eq!(frames[0].kind, FrameKind::Pushed);
/// assert_eq!(frames[1].conditions[0].id, "paper-out");
/// ```
#[derive(Clone)]
pub struct Decoder {
    language: &'static dyn Language,
    question: Vec<u8>,
    pending: Vec<u8>,
    /// The frame in `pending` began before the question went out, so it cannot answer it.
    pending_is_old: bool,
    redactor: Redactor,
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("question", &self.question)
            .field("pending", &self.pending)
            .finish_non_exhaustive()
    }
}

impl Decoder {
    pub(crate) fn of(language: &'static dyn Language) -> Self {
        Self {
            language,
            question: Vec::new(),
            pending: Vec::new(),
            pending_is_old: false,
            redactor: Redactor::default(),
        }
    }

    /// Notes the question just sent. Many replies mean nothing without it.
    /// Status questions that were sent back to back are paired with their replies in order.
    pub fn sent(&mut self, question: &[u8]) {
        self.question = question.to_vec();
        self.pending_is_old = !self.pending.is_empty();
    }

    /// Takes the next bytes, and gives the frames that they complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Frame> {
        let mut bytes = bytes.to_vec();
        self.redactor.apply(&mut bytes);
        let mut unread = VecDeque::from(bytes);
        let mut frames = Vec::new();
        while let Some(byte) = unread.pop_front() {
            frames.extend(self.take(byte, &mut unread));
        }
        frames
    }

    /// Gives up on an unfinished frame, and returns it as junk.
    pub fn flush(&mut self) -> Option<Frame> {
        let meaning = Meaning::words("an unfinished frame");
        (!self.pending.is_empty()).then(|| frame(FrameKind::Junk, self.take_pending(), meaning))
    }

    /// The reply to `question`, if `bytes` are exactly that.
    pub(crate) fn whole_reply(
        language: &'static dyn Language,
        question: &[u8],
        bytes: &[u8],
    ) -> Option<Frame> {
        let mut decoder = Self::of(language);
        decoder.sent(question);
        let last = decoder.feed(bytes).pop();
        last.filter(|frame| frame.kind == FrameKind::Reply && frame.bytes == bytes)
    }

    fn take(&mut self, byte: u8, unread: &mut VecDeque<u8>) -> Option<Frame> {
        let family = self.language;
        if matches!(byte, XON | XOFF) && !family.next_is_binary(&self.pending) {
            let name = if byte == XON { "XON" } else { "XOFF" };
            return Some(frame(FrameKind::Filler, vec![byte], Meaning::words(name)));
        }
        self.pending.push(byte);
        let question = family.first_question(if self.pending_is_old {
            &[]
        } else {
            &self.question
        });
        let asked = question.len();
        let scan = family.scan(question, &self.pending);
        let (kind, meaning) = match scan {
            Scan::More if self.pending.len() < LONGEST_REPLY => return None,
            Scan::More => return self.flush(),
            Scan::Reply | Scan::ReplyPart => {
                (FrameKind::Reply, family.meaning(question, &self.pending))
            }
            Scan::Pushed => (FrameKind::Pushed, family.meaning(&[], &self.pending)),
            Scan::Padding => (FrameKind::Filler, Meaning::words("line end")),
            Scan::Stray | Scan::FirstIsStray => (
                FrameKind::Stray,
                Meaning::words("an answer to another question"),
            ),
            Scan::FirstIsJunk => (FrameKind::Junk, Meaning::words("not a valid reply")),
        };
        if scan == Scan::Reply {
            self.question.drain(..asked);
        }
        if matches!(scan, Scan::FirstIsJunk | Scan::FirstIsStray) {
            // A real frame may start inside the false one.
            for later in self.pending.drain(1..).rev() {
                unread.push_front(later);
            }
        }
        Some(frame(kind, self.take_pending(), meaning))
    }

    fn take_pending(&mut self) -> Vec<u8> {
        self.pending_is_old = false;
        std::mem::take(&mut self.pending)
    }
}

fn frame(kind: FrameKind, mut bytes: Vec<u8>, meaning: Meaning) -> Frame {
    // Whole, a password shows by its shape even when the strings before it were lost.
    Redactor::default().apply(&mut bytes);
    let prefix = if kind == FrameKind::Pushed {
        "sent unasked: "
    } else {
        ""
    };
    Frame {
        kind,
        bytes,
        meaning: format!("{prefix}{meaning}"),
        conditions: root_cause_first(meaning.conditions),
    }
}
