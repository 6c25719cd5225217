//! The test slip of NCR and Axiohm.

use crate::dialect::dle::slip::{FEED_AND_CUT, Slips};
use crate::session::slip::{Page, solid};
use crate::values::model::{Support, support};
use crate::values::source::{assumed, manual};

pub const SUPPORT: Support = support(
    "test",
    "text, 1B 2E and 1D 56, proved by 1D 72 01",
    &[
        manual("7197 Series II manual pp. 85, 119; APOS Premium manual p. 69; A794 guide p. 66"),
        assumed("the answer waits for the paper; the same commands on other models"),
    ],
);

pub static SLIPS: Slips = Slips {
    bar,
    cut: FEED_AND_CUT,
};

/// One row of dots, 24 times.
fn bar(page: &Page) -> Vec<u8> {
    let width = page.width_in_bytes(72);
    [
        &[0x1B, 0x2E, 0x00, width, 24, 0x00],
        &solid(width.into())[..],
    ]
    .concat()
}
