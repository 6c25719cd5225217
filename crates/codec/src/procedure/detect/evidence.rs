//! What bytes that were not the awaited answer say about their sender.

use std::time::Duration;

use crate::session::{Decoder, Frame, FrameKind, Question};
use crate::values::model::Model;
use crate::values::printable::banner_in;

/// A question that got no clean answer in its time.
pub struct Unanswered {
    pub model: &'static Model,
    pub question: Question,
    pub sent_at: Duration,
}

impl Unanswered {
    pub fn is_answered_by(&self, bytes: &[u8]) -> bool {
        self.answer_length(bytes).is_some()
    }

    /// The length of the answer to this question that `bytes` hold, if they hold one.
    fn answer_length(&self, bytes: &[u8]) -> Option<usize> {
        let mut decoder = Decoder::new(self.model);
        decoder.sent(&self.question.bytes);
        let mut frames = decoder.feed(bytes);
        frames.extend(decoder.flush());
        let reply = frames.iter().find(|frame| frame.kind == FrameKind::Reply)?;
        // Beside a one-byte answer, only the answers to its other askings are no junk.
        let is_junk = |frame: &Frame| match frame.kind {
            FrameKind::Stray if reply.bytes.len() == 1 => {
                Decoder::whole_reply(self.model.family(), &self.question.bytes, &frame.bytes)
                    .is_none()
            }
            kind => kind == FrameKind::Junk,
        };
        let is_clean = !frames.iter().any(is_junk);
        // Junk is full of bytes that pass for a one-byte answer, and a doubtful answer is no
        // reason to repeat an intrusive question.
        let stands_out = reply.bytes.len() > 1 && !super::is_intrusive(self.model);
        (is_clean || stands_out).then_some(reply.bytes.len())
    }
}

/// The question that these bytes answer. A short answer can hide inside a long one, so the
/// longest counts, and of its askings the first.
pub fn answered<'a>(asked: &'a [Unanswered], bytes: &[u8]) -> Option<&'a Unanswered> {
    let bytes = beside_banner(bytes);
    let lengths = asked
        .iter()
        .filter_map(|asked| Some((asked.answer_length(bytes)?, asked)));
    let (_, longest) = lengths.rev().max_by_key(|(length, _)| *length)?;
    Some(longest)
}

/// What came just before or just after a server's banner, or else all of the bytes.
fn beside_banner(bytes: &[u8]) -> &[u8] {
    match banner_in(bytes) {
        Some(banner) if banner.start == 0 => &bytes[banner.end..],
        Some(banner) if banner.end == bytes.len() => &bytes[..banner.start],
        _ => bytes,
    }
}

impl Model {
    /// The model that these bytes point to, if they start with a frame that only one maker sends.
    pub fn recognised_in(bytes: &[u8]) -> Option<&'static Self> {
        signed(bytes)
    }
}

/// The model whose unmistakable frame these bytes start with.
pub fn signed(bytes: &[u8]) -> Option<&'static Model> {
    Model::all()
        .filter(|model| model.detection.order.is_some())
        .find(|model| {
            let frames = Decoder::new(model).feed(bytes);
            let first = frames.iter().find(|frame| frame.kind != FrameKind::Filler);
            first.is_some_and(|Frame { kind, bytes, .. }| {
                *kind == FrameKind::Pushed && model.family().is_signature(bytes)
            })
        })
}

/// Whether these are lines of text, as a serial server's banner is and no printer's answer.
pub fn is_banner(bytes: &[u8]) -> bool {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.contains(&b'\n') && bytes.iter().all(is_text)
}
