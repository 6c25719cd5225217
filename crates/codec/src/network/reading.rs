//! Status frames that come by another way than the print port, read by their family's decoder.

use super::device::Reading;
use super::protocol::Protocol;
use crate::session::{Decoder, Frame, FrameKind};
use crate::values::condition::Condition;
use crate::values::model::Model;
use crate::values::source::{Source, assumed};
use crate::values::status::Status;

const ENPC: Source =
    assumed("ENPC repeats a healthy printer's automatic status, so a faulted one's too");

/// The frames in `bytes`, if there is nothing else in them.
fn frames(model: &str, question: &[u8], bytes: &[u8]) -> Option<Vec<Frame>> {
    let mut decoder = Decoder::new(Model::find(model)?);
    decoder.sent(question);
    let wanted = if question.is_empty() {
        FrameKind::Pushed
    } else {
        FrameKind::Reply
    };
    let frames = decoder.feed(bytes);
    let is_clean = frames.iter().all(|frame| frame.kind == wanted);
    (is_clean && !frames.is_empty()).then_some(frames)
}

fn conditions(frames: Vec<Frame>) -> impl Iterator<Item = Condition> {
    frames.into_iter().flat_map(|frame| frame.conditions)
}

/// No capture shows these bytes during a fault, so their silence about one proves nothing.
pub fn of_enpc(frame: [u8; 4]) -> Option<Reading> {
    let found = conditions(frames("escpos", &[], &frame)?).map(|condition| Condition {
        source: ENPC,
        ..condition
    });
    Some(Reading {
        protocol: Protocol::Enpc,
        status: Status::new(found.collect()),
        is_confirmed: false,
    })
}

/// The manual promises one frame and a real card sends two. A fault in either counts.
pub fn of_star(stream: &[u8]) -> Option<Reading> {
    let frames = frames("star", &[], stream)?;
    // Text can pass for a frame, but not with a zero in it.
    let is_binary = frames.iter().all(|frame| frame.bytes.contains(&0));
    is_binary.then(|| Reading {
        protocol: Protocol::StarStatus,
        status: Status::new(conditions(frames).collect()),
        is_confirmed: true,
    })
}

/// The manual does not give the layout of the reply, and one reply is only part of the state.
pub fn of_ncr(command: &[u8], answer: u8) -> Option<Reading> {
    let frames = frames("ncr-7197", command, &[answer])?;
    Some(Reading {
        protocol: Protocol::Ncr,
        status: Status::new(conditions(frames).collect()),
        is_confirmed: false,
    })
}
