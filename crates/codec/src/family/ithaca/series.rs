//! The models of the native mode, and how they differ.

use std::time::Duration;

use crate::session::Question;
use crate::values::action::Via;
use crate::values::model::{Detection, Model, Support, support};
use crate::values::source::{Source, assumed, manual};

/// Stated for the parallel port, and assumed for the others (p. 85).
pub const RESET_TIME: Duration = Duration::from_secs(2);

pub struct Series {
    /// The page on `ENQ 20`.
    pub source: Source,
    /// The bits of `ENQ 20` that mean something, in r1 to r4.
    pub defined: [u8; 4],
    /// Which of the inquiries 3, 8 and 22 it has.
    pub extra_inquiries: &'static [u8],
    pub reset_time: Duration,
    /// Whether a reset drops the buffer, and does not print it first.
    pub reset_discards: bool,
    /// Whether `05 0A` works on its parallel port.
    pub resets_by_parallel_inquiry: bool,
}

impl Series {
    pub fn knows(&self, inquiry: &Question) -> bool {
        self.extra_inquiries.contains(&inquiry.bytes[1])
    }

    pub fn abilities_in(&self, r4: u8) -> String {
        let names = [
            (0x01, "receipts"),
            (0x02, "forms"),
            (0x08, "cutter"),
            (0x10, "partial cut"),
            (0x20, "MICR"),
        ];
        let fitted = names
            .iter()
            .filter(|(mask, _)| r4 & self.defined[3] & mask != 0);
        fitted.map(|(_, name)| *name).collect::<Vec<_>>().join(", ")
    }
}

const GUIDE_90: Source = manual("Series 90PLUS guide Rev Q pp. 83-88");
const GUIDE_80: Source = manual("Series 80PLUS guide pp. 49-54");
const GUIDE_150: Source = manual("Series 150 guide pp. 62-67");
const GUIDE_280: Source = manual("iTherm 280 guide pp. 175-178");
const RESET_90: Source = manual("Series 90PLUS guide Rev Q pp. 85, 145");
const AS_90PLUS: Source = assumed("as on the 90PLUS");

const fn abilities(
    status: &'static str,
    source: &'static [Source],
    reset: &'static [Source],
) -> [Support; 4] {
    [
        support("status", status, source),
        support("probe", "05 15", source),
        support("recover --clear", "as reset", reset),
        support("reset", "05 0A, or the parallel INIT line", reset),
    ]
}

pub const NATIVE: Series = Series {
    source: GUIDE_90,
    defined: [0x3F, 0x3F, 0x2F, 0x3B],
    extra_inquiries: &[3, 8],
    reset_time: RESET_TIME,
    reset_discards: false,
    resets_by_parallel_inquiry: true,
};

pub const ITHACA: Model = Model {
    id: "ithaca-90plus",
    maker: "TransAct",
    name: "Ithaca 90PLUS",
    forms: &[Via::Enq, Via::Init],
    support: &abilities(
        "05 14, 05 0F, 05 03",
        &[GUIDE_90],
        &[RESET_90, assumed("its 2 s on links other than parallel")],
    ),
    silence_causes: &[
        "It is in EPOS mode: try --model ithaca-90plus-epos.",
        "Its firmware has hung. A reset cannot revive that: switch it off and on.",
        "The till has told it not to answer status questions (1B 79 06).",
    ],
    detection: Detection::NONE,
};

pub static SERIES_90PLUS: Model = Model {
    detection: Detection {
        order: Some(3),
        usb: &[(0x0613, None)],
        id_marks: &["PCOS", "IPCL"],
        ..Detection::NONE
    },
    ..ITHACA
};

pub const AS_80PLUS: Series = Series {
    source: GUIDE_80,
    defined: [0x17, 0x1E, 0x21, 0x19],
    extra_inquiries: &[8],
    ..NATIVE
};

pub static SERIES_80PLUS: Model = Model {
    id: "ithaca-80plus",
    name: "Ithaca 80PLUS",
    support: &abilities("05 14, 05 0F", &[GUIDE_80], &[AS_90PLUS]),
    detection: Detection {
        id_marks: &["M80CL"],
        ..Detection::NONE
    },
    ..ITHACA
};

pub const AS_150: Series = Series {
    source: GUIDE_150,
    defined: [0x27, 0x1D, 0x2B, 0x0B],
    extra_inquiries: &[],
    // Its ACK means that it is ready for data (p. 64).
    reset_time: Duration::ZERO,
    reset_discards: true,
    resets_by_parallel_inquiry: false,
};

pub static SERIES_150: Model = Model {
    id: "ithaca-150",
    name: "Ithaca 150",
    support: &abilities(
        "05 14, 05 0F; it has no cover switch",
        &[GUIDE_150],
        &[manual("Series 150 guide p. 64")],
    ),
    detection: Detection {
        id_marks: &["M150CL"],
        ..Detection::NONE
    },
    ..ITHACA
};

pub const AS_280: Series = Series {
    source: GUIDE_280,
    defined: [0x17, 0x1E, 0x21, 0x19],
    extra_inquiries: &[8, 22],
    ..NATIVE
};

pub static ITHERM_280: Model = Model {
    id: "ithaca-itherm280",
    name: "Ithaca iTherm 280",
    support: &abilities(
        "05 14, 05 0F, 05 16",
        &[GUIDE_280],
        &[manual("iTherm 280 guide p. 178"), AS_90PLUS],
    ),
    detection: Detection {
        id_marks: &["PJ1000CL", "M280 PCOS", "ITHERM 280"],
        ..Detection::NONE
    },
    ..ITHACA
};
