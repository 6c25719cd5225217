//! The test slip of ESC/POS and its descendants, which differ in their graphics and their cut.

use std::time::Duration;

use super::FENCE;
use crate::session::slip::{Page, Printout, Progress, SlipPrinter, solid};
use crate::session::{Question, Session, Task};
use crate::steps::slip::ask_behind;
use crate::values::error::Error;
use crate::values::plan::PlannedStep;

pub const FEED_AND_CUT: &[u8] = &[0x1D, 0x56, 0x42, 0x00];
/// Pin 2, for 100 ms.
const KICK: &[u8] = &[0x1B, 0x70, 0x00, 0x32, 0xFA];
static PROOF: Question = Question::new(FENCE, "ask whether that has been printed");

pub struct Slips {
    pub bar: fn(&Page) -> Vec<u8>,
    pub cut: &'static [u8],
}

/// One line of eight-dot columns, which an impact head can print.
pub fn bar_of_columns(columns: u8) -> Vec<u8> {
    [
        &[0x1B, 0x2A, 0x00, columns, 0x00],
        &solid(columns.into())[..],
        b"\n",
    ]
    .concat()
}

impl SlipPrinter for Slips {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        let printout = page.text(b"\n").and(&[&(self.bar)(page)], "a solid bar");
        Ok(printout.and(&[self.cut], "feed and cut"))
    }

    fn drawer(&self) -> Option<&'static [u8]> {
        Some(KICK)
    }

    fn proof(&self) -> PlannedStep {
        PROOF.planned().and(", before and after each part")
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        _is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        Box::pin(ask_behind(session, &PROOF, until, |_| true))
    }
}
