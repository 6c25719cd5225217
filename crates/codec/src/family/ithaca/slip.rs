//! The test slip, in the native mode and in EPOS mode.

use std::time::Duration;

use crate::dialect::dle::slip::{Slips, bar_of_columns};
use crate::session::slip::{Page, Printout, Progress, SlipPrinter, solid};
use crate::session::{Question, Session, Task};
use crate::steps::slip::ask_behind;
use crate::values::error::Error;
use crate::values::model::{Support, support};
use crate::values::plan::PlannedStep;
use crate::values::source::{assumed, manual};

pub const SUPPORT: Support = support(
    "test",
    "text, 1B 4B and 1B 76, proved by 1B 71",
    &[
        manual("Series 90PLUS guide Rev Q pp. 75-76, 105; 80PLUS guide p. 37"),
        assumed("the feed before the cut; the same commands on other models"),
    ],
);

pub const EPOS_SUPPORT: Support = support(
    "test",
    "text, 1B 2A and 1B 6D, proved by 1D 72 01",
    &[assumed("the commands of Epson's impact printers")],
);

/// Two inches, at 60 dots each.
const BAR_COLUMNS: u8 = 120;
/// Firmware before 2.13 lacks the marker, and would print any other number as a character.
static MARKER: Question = Question::new(&[0x1B, 0x71, 0x00], "ask whether that has been printed");

pub static EPOS: Slips = Slips {
    bar: |_| bar_of_columns(BAR_COLUMNS),
    cut: b"\n\n\n\n\n\n\n\n\x1B\x6D",
};

pub struct Native;

impl SlipPrinter for Native {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        let bar = [
            &[0x1B, 0x4B, BAR_COLUMNS, 0x00],
            &solid(BAR_COLUMNS.into())[..],
            b"\r\n",
        ];
        let printout = page.text(b"\r\n").and(&bar, "a solid bar");
        Ok(printout.and(&[&b"\r\n".repeat(8), &[0x1B, 0x76]], "feed and cut"))
    }

    fn drawer(&self) -> Option<&'static [u8]> {
        Some(&[0x1B, 0x78, 0x01])
    }

    fn proof(&self) -> PlannedStep {
        MARKER.planned().and(", before and after each part")
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        _is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        // A till's own markers have other numbers.
        Box::pin(ask_behind(session, &MARKER, until, |reply| {
            reply == [0x01, 0x00]
        }))
    }
}
