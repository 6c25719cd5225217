//! The test slip, in Line Mode, StarPRNT or raster mode. The ETB counter proves it.

use std::time::Duration;

use super::{COMMANDS, COUNT, etb_count, font, frames};
use crate::session::slip::{COLUMNS, Page, Printout, Progress, SlipPrinter, solid};
use crate::session::{Session, Task};
use crate::steps::slip::poll;
use crate::values::error::Error;
use crate::values::link::Medium;
use crate::values::model::{Support, support};
use crate::values::plan::PlannedStep;
use crate::values::source::assumed;

pub const SUPPORT: Support = support(
    "test",
    "text, 1B 6B and 1B 64, proved by the ETB counter",
    &[
        COMMANDS,
        assumed("StarPRNT's graphics and raster mode, as a library sends them"),
    ],
);

const ROWS: u8 = 24;
const FEED_AND_CUT: &[u8] = &[0x1B, 0x64, 0x33];
/// Enters raster mode, on paper without a page length.
const RASTER_START: &[u8] = b"\x1B*rA\x1B*rP0\0";
const RASTER_END: &[u8] = b"\x1B*rB";
const FIRST_STARPRNT_VERSION: u8 = 4;
const MAY_LACK_TEXT: &str = "A TSP100, TSP100II or TSP100III has no font, and confirms this slip without printing it. If nothing came out, test again with --raster.";

pub struct Slips;

/// The ETB counter as it will be once all that was sent has been printed.
#[derive(Default)]
struct Awaited(Option<u8>);

impl SlipPrinter for Slips {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        let (width, name) = (page.width_in_bytes(72), page.reported_model());
        let version = page.last_status.first().map(|frame| frames::version(frame));
        let is_starprnt = version.is_some_and(|version| version >= FIRST_STARPRNT_VERSION);
        if page.slip.is_raster || (name.starts_with("TSP1") && !name.contains("IV") && !is_starprnt)
        {
            return Ok(
                Printout::default().and(&[&raster(page, width)], "the slip as dots, and a cut")
            );
        }
        let dots = solid(usize::from(width) * usize::from(ROWS));
        let bar: &[&[u8]] = match is_starprnt {
            true => &[
                &[0x1B, 0x1D, 0x53, 0x01, width, 0x00, ROWS, 0x00, 0x00],
                &dots,
            ],
            false => &[&[0x1B, 0x6B, width, 0x00], &dots, b"\n"],
        };
        let printout = page
            .text(b"\n")
            .and(bar, "a solid bar")
            .and(&[FEED_AND_CUT], "feed and cut");
        let may_be_tsp100 = version == Some(3)
            && name.is_empty()
            && matches!(page.link.medium, Medium::Usb | Medium::Network);
        Ok(printout.with_note(may_be_tsp100.then_some(MAY_LACK_TEXT)))
    }

    fn drawer(&self) -> Option<&'static [u8]> {
        Some(&[0x07])
    }

    fn proof(&self) -> PlannedStep {
        COUNT
            .planned()
            .and(", before and after each part, which shows that it was printed")
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        Box::pin(async move {
            let Some(count) = etb_count(session) else {
                return Ok(Progress::Unknown);
            };
            if !is_repeat {
                session.maker_state::<Awaited>().0 = Some((count + 1) % 32);
                session.tell(&COUNT).await?;
            }
            poll(session, until, has_counted).await
        })
    }
}

fn has_counted(session: &mut Session) -> Progress {
    if etb_count(session) == session.maker_state::<Awaited>().0 {
        Progress::Printed(
            "The printer's count of finished jobs went up, as it does when printing has ended.",
        )
    } else {
        Progress::NotYet
    }
}

fn raster(page: &Page, width: u8) -> Vec<u8> {
    let text = page
        .lines(COLUMNS)
        .into_iter()
        .flat_map(|line| font::rows(&line));
    let bar = (0..ROWS).map(|_| solid(width.into()));
    let rows = text.chain(bar).flat_map(|mut row| {
        row.resize(width.into(), 0);
        [&[b'b', width, 0x00], &row[..]].concat()
    });
    [RASTER_START, &rows.collect::<Vec<_>>(), RASTER_END].concat()
}
