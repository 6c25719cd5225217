//! The test slip, whose bar depends on the model.

use super::{APG, EMUPOS};
use crate::dialect::dle::slip::{FEED_AND_CUT, Slips, bar_of_columns};
use crate::session::slip::{Page, solid};
use crate::values::model::{Support, support};
use crate::values::source::assumed;

pub const SUPPORT: Support = support(
    "test",
    "text, GS v 0 and GS V, proved by 1D 72 01",
    &[APG, EMUPOS, assumed("the width of the bar")],
);

pub static SLIPS: Slips = Slips {
    bar,
    cut: FEED_AND_CUT,
};

/// These have no raster command.
const PRINT_COLUMNS: [&str; 2] = ["TM-U", "TM-P60"];
const ROWS: u8 = 24;

fn bar(page: &Page) -> Vec<u8> {
    let model = page.reported_model();
    if PRINT_COLUMNS.iter().any(|name| model.starts_with(name)) {
        return bar_of_columns(192);
    }
    let width = page.width_in_bytes(if model.starts_with("TM-T88") { 64 } else { 72 });
    let dots = solid(usize::from(width) * usize::from(ROWS));
    [
        &[0x1D, 0x76, 0x30, 0x00, width, 0x00, ROWS, 0x00],
        &dots[..],
    ]
    .concat()
}
