//! Signs of a change that cost a stalled printer nothing: its lines, and what it sends unasked.

use crate::decoder::FrameKind;
use crate::link::Lines;
use crate::session::Heard;
use crate::stall_record::{StallRecord, levels};

/// How surely something has changed, the surest last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    #[default]
    None,
    /// A till that shares the printer causes the same.
    Weak,
    Changed,
    /// The buffer has emptied.
    Drained,
}

/// Whether something came that may mean a change.
pub fn is_news(heard: &Heard) -> bool {
    heard.has_xon() || heard.has(FrameKind::Pushed) || heard.has(FrameKind::Stray)
}

/// `awaits_answer` says that a query of ours is waiting in the printer's buffer.
pub fn in_bytes(record: &mut StallRecord, heard: &Heard, awaits_answer: bool) -> Sign {
    let mut frames = heard.frames.iter();
    let last = frames.rfind(|frame| frame.kind != FrameKind::Junk);
    // A printer that repeats one frame on a timer is not bringing news.
    let Some(frame) = last.filter(|frame| frame.bytes != record.last_frame) else {
        return Sign::None;
    };
    record.last_frame.clone_from(&frame.bytes);
    if heard.has_xon() || (awaits_answer && heard.has(FrameKind::Stray)) {
        Sign::Drained
    } else if heard.has(FrameKind::Pushed) {
        Sign::Changed
    } else if heard.has(FrameKind::Stray) {
        Sign::Weak
    } else {
        Sign::None
    }
}

pub fn in_lines(record: &mut StallRecord, lines: Lines) -> Sign {
    let earlier = std::mem::replace(&mut record.line_levels, levels(lines));
    if earlier.first() == Some(&0) && lines.dsr == Some(true) {
        Sign::Drained
    } else if earlier != record.line_levels {
        Sign::Changed
    } else {
        Sign::None
    }
}
