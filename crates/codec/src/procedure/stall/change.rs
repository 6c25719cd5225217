//! Detection of a change that cost a stalled printer nothing: its lines, and what it sends unasked.

use crate::session::{FrameKind, Received};
use crate::values::link::Lines;
use crate::values::stall_record::{StallRecord, levels};

/// How surely something has changed, the surest last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    #[default]
    None,
    /// A till that shares the printer causes the same.
    Possible,
    Certain,
    /// The buffer has emptied.
    Drained,
}

/// `awaits_answer` says that a query of ours is waiting in the printer's buffer.
pub fn in_bytes(record: &mut StallRecord, received: &Received, awaits_answer: bool) -> Change {
    let mut frames = received.frames.iter();
    let last = frames.rfind(|frame| frame.kind != FrameKind::Junk);
    // A printer that repeats one frame on a timer is not bringing news.
    let Some(frame) = last.filter(|frame| frame.bytes != record.last_frame) else {
        return Change::None;
    };
    record.last_frame.clone_from(&frame.bytes);
    if received.has_xon() || (awaits_answer && received.has(FrameKind::Stray)) {
        Change::Drained
    } else if received.has(FrameKind::Pushed) {
        Change::Certain
    } else if received.has(FrameKind::Stray) {
        Change::Possible
    } else {
        Change::None
    }
}

pub fn in_lines(record: &mut StallRecord, lines: Lines) -> Change {
    let earlier = std::mem::replace(&mut record.line_levels, levels(lines));
    if earlier.first() == Some(&0) && lines.dsr == Some(true) {
        Change::Drained
    } else if earlier != record.line_levels {
        Change::Certain
    } else {
        Change::None
    }
}
