//! What came during one wait, and whether it amounts to an answer.

use std::time::Duration;

use super::Question;
use super::decoder::{Filler, Frame, FrameKind};
use crate::values::error::Error;

/// Everything that came during one wait.
#[derive(Debug, Default)]
pub struct Received {
    pub bytes: Vec<u8>,
    pub frames: Vec<Frame>,
    /// When the first of the bytes came.
    pub began_at: Duration,
}

impl Received {
    pub fn of_kind(&self, kind: FrameKind) -> impl Iterator<Item = &[u8]> {
        let frames = self.frames.iter().filter(move |frame| frame.kind == kind);
        frames.map(|frame| frame.bytes.as_slice())
    }

    /// The answers to questions that have one byte each.
    pub fn reply_bytes(&self) -> Vec<u8> {
        self.of_kind(FrameKind::Reply).flatten().copied().collect()
    }

    pub fn has(&self, kind: FrameKind) -> bool {
        self.of_kind(kind).next().is_some()
    }

    pub fn has_unexpected(&self) -> bool {
        self.has(FrameKind::Junk) || self.has(FrameKind::Stray)
    }

    /// A zero passes for another question's answer or the start of a frame, but it is also what a
    /// dead line or a wrong speed gives.
    pub(super) fn is_only_zeros(&self) -> bool {
        let is_zero = |frame: &Frame| frame.kind == FrameKind::Stray && frame.bytes == [0];
        self.frames.iter().all(is_zero) && (!self.frames.is_empty() || self.bytes == [0])
    }

    /// Some families' answers look like pushed frames once no question is waiting.
    pub(super) fn has_surplus(&self) -> bool {
        self.has(FrameKind::Stray) || self.has(FrameKind::Pushed)
    }

    /// Whether something came that may mean that the printer's state has changed.
    pub fn is_news(&self) -> bool {
        self.has_xon() || self.has_surplus()
    }

    pub fn has_xon(&self) -> bool {
        self.has_filler(Filler::Xon)
    }

    pub fn has_xoff(&self) -> bool {
        self.has_filler(Filler::Xoff)
    }

    fn has_filler(&self, filler: Filler) -> bool {
        self.frames
            .iter()
            .any(|frame| frame.filler() == Some(filler))
    }

    /// The reply, unless junk came with it: text is full of bytes that pass for a status.
    pub fn reply(&self, question: &Question) -> Result<Vec<u8>, Error> {
        match self.of_kind(FrameKind::Reply).next() {
            Some(reply) if !self.has(FrameKind::Junk) => Ok(reply.to_vec()),
            _ => Err(self.failure(question)),
        }
    }

    pub fn failure(&self, question: &Question) -> Error {
        let telling = self.has_unexpected();
        why_unanswered(&question.bytes, if telling { &self.bytes } else { &[] })
    }

    pub(super) fn describe(&self) -> String {
        let mut meanings: Vec<&str> = self
            .frames
            .iter()
            .filter(|frame| frame.filler() != Some(Filler::Padding))
            .map(|frame| frame.meaning.as_str())
            .collect();
        meanings.dedup();
        match meanings.len() {
            0 if self.bytes.is_empty() => "no answer".into(),
            0 => "part of a frame".into(),
            1..=6 => meanings.join("; "),
            _ => format!("{}; and more", meanings[..3].join("; ")),
        }
    }
}

/// Names what came in place of an answer.
pub fn why_unanswered(sent: &[u8], received: &[u8]) -> Error {
    if received.is_empty() {
        Error::Silent
    } else if sent.len() > 1 && received.windows(sent.len()).any(|window| window == sent) {
        Error::Echo
    } else {
        Error::Junk(received.to_vec())
    }
}
