//! The models of the native mode, and the id text that names each.

use super::epos::{Epos, SERIES_90PLUS_EPOS};
use super::series::*;
use crate::session::Entry;
use crate::values::action::Via;
use crate::values::model::{Detection, Model, Support, support};
use crate::values::source::{Source, assumed, manual};

/// The first row has the marks that every Ithaca bears, and a later row's outrank them.
pub static MODELS: &[Entry] = &[
    (&RELATIVE, &EARLY_RELATIVE),
    (&SERIES_90PLUS, &AS_90PLUS),
    (&SERIES_90PLUS_EPOS, &Epos),
    (&SERIES_80PLUS, &AS_80PLUS),
    (&SERIES_150, &AS_150),
    (&ITHERM_280, &AS_280),
    (&ITHACA_8000, &AS_8000),
    (&ITHACA_9000, &AS_9000),
    (&EPIC_630, &AS_EPIC_630),
    (&EPIC_880, &AS_EPIC_880),
    (&EPIC_3000, &AS_EPIC_3000),
];

pub const HAS_HUNG: &str = "Its firmware has hung, which no reset cures. If it stays silent with paper in and the cover closed, switch it off and on.";

const RESET_90: Source = manual("Series 90PLUS guide Rev Q pp. 85, 145");
const RESET_ASSUMED: Source = assumed("as on the 90PLUS");
const ID_ASSUMED: Source = assumed("that its id holds its model number");

const fn abilities(
    status: &'static str,
    source: &'static [Source],
    reset: &'static [Source],
) -> [Support; 5] {
    [
        support("status", status, source),
        support("probe", "05 15", source),
        support("recover --clear", "as reset", reset),
        support("reset", "05 0A, or the parallel INIT line", reset),
        super::slip::SUPPORT,
    ]
}

const fn marked(id_marks: &'static [&'static str]) -> Detection {
    Detection {
        id_marks,
        ..Detection::NONE
    }
}

pub const ITHACA: Model = Model {
    id: "ithaca-90plus",
    maker: "TransAct",
    name: "Ithaca 90PLUS",
    forms: &[Via::Enq, Via::Init],
    support: &abilities(
        "05 14, 05 0F, 05 03",
        &[AS_90PLUS.source],
        &[RESET_90, assumed("its 2 s on links other than parallel")],
    ),
    silence_causes: &[
        "It is in EPOS mode: try --model ithaca-90plus-epos.",
        HAS_HUNG,
        "The till has told it not to answer status questions (1B 79 06).",
    ],
    detection: Detection::NONE,
};

pub static RELATIVE: Model = Model {
    id: "ithaca-relative",
    name: "Ithaca PcOS printer",
    support: &abilities(
        "05 14, 05 0F, and by the length of the first answer 05 03 or 05 16",
        &[EARLY_RELATIVE.source, LATER_RELATIVE.source],
        &[RESET_ASSUMED],
    ),
    detection: Detection {
        order: Some(3),
        usb: &[(0x0613, None)],
        ..marked(&["PCOS", "IPCL"])
    },
    ..ITHACA
};

/// Its guide prints three id texts (Rev M p. 91; Rev Q pp. 133, 135).
static SERIES_90PLUS: Model = Model {
    detection: marked(&["M90CL", "S90 PCOS", "SERIES 90;", "MODEL:90;"]),
    ..ITHACA
};

static SERIES_80PLUS: Model = Model {
    id: "ithaca-80plus",
    name: "Ithaca 80PLUS",
    support: &abilities(
        "05 14, 05 0F",
        &[AS_80PLUS.source],
        &[
            manual("Series 80PLUS guide, ENQ 10"),
            assumed("the 2 s of the 90PLUS"),
        ],
    ),
    detection: marked(&["M80CL"]),
    ..ITHACA
};

static SERIES_150: Model = Model {
    id: "ithaca-150",
    name: "Ithaca 150",
    support: &abilities(
        "05 14, 05 0F; it has no cover switch",
        &[AS_150.source],
        &[manual("Series 150 guide p. 64")],
    ),
    detection: marked(&["M150CL"]),
    ..ITHACA
};

/// Its guide gives it the `PJ1000CL` of a POSjet, so that is no mark. A trademark sign may stand
/// between its name and its number.
static ITHERM_280: Model = Model {
    id: "ithaca-itherm280",
    name: "Ithaca iTherm 280",
    support: &abilities(
        "05 14, 05 16",
        &[AS_280.source],
        &[manual("iTherm 280 guide pp. 178, 317")],
    ),
    detection: marked(&["M280 PCOS", "ITHERM"]),
    ..ITHACA
};

static ITHACA_8000: Model = Model {
    id: "ithaca-8000",
    name: "Ithaca 8000",
    support: &abilities(
        "05 14, 05 16",
        &[AS_8000.source, ID_ASSUMED],
        &[manual("Ithaca 8000 guide p. 287")],
    ),
    detection: marked(&["M8000 PCOS", "ITHACA 8000"]),
    ..ITHACA
};

/// It is thought to give the id of the Epic 3000, so only `--model` names it.
static ITHACA_9000: Model = Model {
    id: "ithaca-9000",
    name: "Ithaca 9000",
    support: &abilities("05 14, 05 16", &[AS_9000.source], &[RESET_ASSUMED]),
    detection: marked(&[]),
    ..ITHACA
};

static EPIC_630: Model = Model {
    id: "ithaca-epic630",
    name: "TransAct Epic 630",
    support: &abilities(
        "05 14, 05 16",
        &[AS_EPIC_630.source, ID_ASSUMED],
        &[RESET_ASSUMED],
    ),
    detection: marked(&["M630 PCOS", "EPIC 630"]),
    ..ITHACA
};

static EPIC_880: Model = Model {
    id: "ithaca-epic880",
    name: "TransAct Epic 880",
    support: &abilities(
        "05 14, 05 16",
        &[AS_EPIC_880.source],
        &[manual("Epic 880 guide p. 165"), RESET_ASSUMED],
    ),
    detection: marked(&["M880CL", "M880 PCOS", "EPIC 880"]),
    ..ITHACA
};

static EPIC_3000: Model = Model {
    id: "ithaca-epic3000",
    name: "TransAct Epic 3000 or Ithaca 9000",
    support: &abilities("05 14, 05 16", &[AS_EPIC_3000.source], &[RESET_ASSUMED]),
    detection: marked(&["M9100CL", "M9000 PCOS"]),
    ..ITHACA
};
