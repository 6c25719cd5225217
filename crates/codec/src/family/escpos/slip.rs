//! The test slip, whose bar depends on the model.

use super::{APG, EMUPOS, WITH_SLIP};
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
/// The model ids of the TM-U200, U210 and U220, and of the TM-U230.
const IMPACT_IDS: [&str; 2] = ["0D", "2A"];
const ROWS: u8 = 24;

/// A printer without the raster command prints its dots as text, and the older ones give no name.
fn prints_columns(page: &Page) -> bool {
    match page.reported_model() {
        "" if page.model == &WITH_SLIP => true,
        "" => (page.detail("model-id")).is_some_and(|id| IMPACT_IDS.contains(&id)),
        model => PRINT_COLUMNS.iter().any(|name| model.starts_with(name)),
    }
}

fn bar(page: &Page) -> Vec<u8> {
    if prints_columns(page) {
        return bar_of_columns(192);
    }
    let model = page.reported_model();
    let width = page.width_in_bytes(if model.starts_with("TM-T88") { 64 } else { 72 });
    let dots = solid(usize::from(width) * usize::from(ROWS));
    [
        &[0x1D, 0x76, 0x30, 0x00, width, 0x00, ROWS, 0x00],
        &dots[..],
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::family::escpos::GENERIC;
    use crate::values::link::{LinkInfo, Medium};
    use crate::values::profile::Profile;
    use crate::values::slip::Slip;

    #[test]
    fn an_impact_printer_that_gives_no_name_gets_no_raster() {
        for (model, id, start) in [
            (&GENERIC, Some("0D"), [0x1B, 0x2A]),
            (&GENERIC, Some("2A"), [0x1B, 0x2A]),
            (&WITH_SLIP, None, [0x1B, 0x2A]),
            (&GENERIC, Some("20"), [0x1D, 0x76]),
            (&GENERIC, None, [0x1D, 0x76]),
        ] {
            let mut profile = Profile::default();
            profile.detail("model-id", id);
            let page = Page {
                slip: &Slip::new("lane3", "now"),
                model,
                profile: &profile,
                link: &LinkInfo::new(Medium::Serial),
                last_status: &[],
            };
            assert_eq!(bar(&page)[..2], start, "{} {id:?}", model.id);
        }
    }
}
