//! The relatives of the 7197: the receipt printers 7198 and 7199, and the hybrids 7167 to 7169.

use super::series_ii::{self, OTHER_PROTOCOL};
use crate::dialect::dle::Dialect;
use crate::dialect::dle::Fitted::{Maybe, No, Yes};
use crate::dialect::gs::bits::{
    EITHER_COVER, common_buffered, hybrid_buffered, receipt_buffered, slip, status,
};
use crate::dialect::gs::{self, OF_HYBRIDS, abilities, actions};
use crate::values::model::{Detection, Model, Support};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::COVER_OPEN;

pub const AS_SERIES_II: Source = assumed("as on the 7197 Series II");
const AS_7167: Source = assumed("as on the 7167");
const AS_A760: Source = assumed("as on the Axiohm A760");
const SLIP_STATUS: Source = manual("7167 owner's manual p. 180");

const LIKE_SERIES_II: &[Support] = &abilities(
    No,
    &[AS_SERIES_II],
    &[AS_SERIES_II],
    &[AS_SERIES_II],
    &[AS_SERIES_II],
);
const LIKE_7167: &[Support] = &abilities(Yes, &[AS_7167], &[AS_7167], &[AS_7167], &[AS_7167]);

const fn model(id: &'static str, name: &'static str, support: &'static [Support]) -> Model {
    Model {
        id,
        maker: "NCR",
        name,
        forms: actions::FORMS,
        support,
        silence_causes: &[OTHER_PROTOCOL],
        detection: Detection::NONE,
    }
}

pub static M7198: Model = model("ncr-7198", "NCR 7198", LIKE_SERIES_II);
pub static M7199: Model = model("ncr-7199", "NCR 7199", LIKE_SERIES_II);

pub static M7167: Model = Model {
    support: &abilities(
        Yes,
        &[SLIP_STATUS, AS_SERIES_II],
        &[manual("7167 owner's manual p. 168"), AS_A760],
        &[manual(
            "7167 owner's manual p. 180, and p. 169 of its 2002 edition",
        )],
        &[
            manual("7167 owner's manual p. 102"),
            assumed("10 00 as on the 7193"),
        ],
    ),
    detection: Detection {
        usb: &[(0x0404, Some(0x0311))],
        ..Detection::NONE
    },
    ..model("ncr-7167", "NCR 7167", &[])
};
pub static M7168: Model = model("ncr-7168", "NCR 7168", LIKE_7167);
pub static M7169: Model = model("ncr-7169", "NCR 7169", LIKE_7167);

pub static RELATIVE: Model = Model {
    support: &abilities(
        Maybe,
        &[AS_SERIES_II, AS_7167],
        &[AS_7167],
        &[AS_7167],
        &[AS_7167],
    ),
    ..model("ncr-relative", "NCR printer, model unknown", &[])
};

pub const RECEIPT: Dialect = Dialect {
    status: &status(COVER_OPEN, [AS_SERIES_II; 4]),
    buffered: &receipt_buffered(AS_SERIES_II, AS_SERIES_II),
    ..series_ii::DIALECT
};

pub const M7167_DIALECT: Dialect = Dialect {
    status: &status(EITHER_COVER, [AS_SERIES_II; 4]),
    options: &slip(assumed("as on the 7158"), SLIP_STATUS),
    automatic: RECEIPT.automatic,
    buffered: &hybrid_buffered(manual("7167 owner's manual pp. 165, 172"), AS_A760),
    updates: RECEIPT.updates,
    ..gs::HYBRID
};

/// The 7168 and the 7169.
pub const HYBRID: Dialect = Dialect {
    options: &slip(AS_7167, AS_7167),
    buffered: &hybrid_buffered(AS_7167, AS_A760),
    ..M7167_DIALECT
};

pub const RELATIVE_DIALECT: Dialect = Dialect {
    options: &slip(OF_HYBRIDS, OF_HYBRIDS),
    of_relatives: &[],
    buffered: &common_buffered(AS_SERIES_II, OF_HYBRIDS),
    ..RECEIPT
};
