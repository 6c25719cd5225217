//! The test slip.

use std::time::Duration;

use super::check_link;
use super::frames::Frame;
use crate::session::slip::{Page, Printout, Progress, SlipPrinter, solid};
use crate::session::{Question, Session, Task};
use crate::steps::slip::ask_behind;
use crate::values::error::Error;
use crate::values::model::{Support, support};
use crate::values::plan::PlannedStep;
use crate::values::source::{assumed, manual};
use crate::values::status::Status;

pub const SUPPORT: Support = support(
    "test",
    "text, 1B 2A and 0C, proved by 1B 00 80 00",
    &[
        manual("SureMark 1xR and 2xR Programming Guide pp. 9, 14, 66"),
        assumed("that 1B 2A begins the graphic which p. 66 describes"),
    ],
);

/// Unlike the usual status request, this waits until all before it is done.
static PROOF: Question = Question::new(
    &[0x1B, 0x00, 0x80, 0x00],
    "ask whether that has been printed",
);
/// In units of eight rows. The oldest models take a graphic of 2 KB at most.
const BAR_HEIGHT: u8 = 3;

pub struct Slips;

impl SlipPrinter for Slips {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        check_link(page.link)?;
        let width = page.width_in_bytes(72);
        let dots = solid(usize::from(width) * usize::from(BAR_HEIGHT) * 8);
        let bar: &[&[u8]] = &[&[0x1B, 0x2A, 0x00, width, BAR_HEIGHT], &dots];
        Ok(page
            .text(b"\n")
            .and(bar, "a solid bar")
            .and(&[&[0x0C]], "feed and cut"))
    }

    fn drawer(&self) -> Option<&'static [u8]> {
        Some(&[0x1B, 0x70, 0x00, 0x32, 0xFA])
    }

    fn proof(&self) -> PlannedStep {
        PROOF.planned().and(", before and after each part")
    }

    /// A till holds the buffer while it builds a receipt, and the slip would become part of that.
    fn has_job(&self, session: &Session, _status: &Status) -> bool {
        let frame = session
            .last_status
            .first()
            .and_then(|bytes| Frame::of(bytes));
        frame.is_some_and(|frame| frame.is_held() || !frame.has_empty_buffer())
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        _is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        let is_past = |reply: &[u8]| Frame::of(reply).is_some_and(|frame| !frame.is_held());
        Box::pin(ask_behind(session, &PROOF, until, is_past))
    }
}
