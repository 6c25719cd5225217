//! The receipt printers A794 to A799 and the hybrids A760 and A776, which TPG, CognitiveTPG and HP
//! sold too. Pages are those of each one's programming guide, or of the A794's owner's guide.

use super::apos;
use crate::dialect::dle::Fitted::{Maybe, No, Yes};
use crate::dialect::dle::{self, Dialect};
use crate::dialect::gs::bits::{
    EITHER_COVER, common_buffered, hybrid_buffered, receipt_buffered, slip, status,
};
use crate::dialect::gs::{self, OF_HYBRIDS, abilities, actions};
use crate::values::model::{Detection, Model};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::{COVER_OPEN, PAPER_LOW, UNSPECIFIED_ERROR};

pub const OTHER_TCP_PORT: &str =
    "Its TCP port is a setting, and may not be 9100. The configuration printout may show it.";
const REAL_TIME_OFF: &str =
    "A job may have switched its real-time commands off. Switch it off and on.";

const AS_7197: Source = assumed("as on the NCR 7197");
const AS_A799: Source = assumed("as on the A799");
const AS_A794: Source = assumed("as on the A794; no command page of the A795 was found");
const AS_A760: Source = assumed("as on the A760");
const AS_A776: Source = assumed("as on the A776");
const CLEAR_PRINTER: Source = assumed("10 00 as on the 7193");
const A799_STATUS: Source = manual("A799II programming guide p. 97");
const A760_STATUS: Source = manual("A760 programming supplement p. 93");
const A776_STATUS: Source = manual("A776 programming guide, revision D, p. 85");
const UNNAMED: Source = assumed("what the APOS, the A799, the A760 and the 7167 have in common");

const fn model(id: &'static str, name: &'static str) -> Model {
    Model {
        id,
        maker: "Axiohm",
        name,
        forms: actions::FORMS,
        support: &[],
        silence_causes: &[OTHER_TCP_PORT],
        detection: Detection::NONE,
    }
}

pub static A794: Model = Model {
    support: &abilities(
        No,
        &[AS_A799],
        &[manual("A794 owner's guide p. 106"), AS_A776],
        &[AS_A799],
        &[manual("A794 owner's guide p. 63"), CLEAR_PRINTER],
    ),
    detection: Detection {
        usb: &[(0x05D9, Some(0xA794))],
        ..Detection::NONE
    },
    ..model("axiohm-a794", "Axiohm A794")
};

pub static A795: Model = Model {
    support: &abilities(No, &[AS_A794], &[AS_A794], &[AS_A794], &[AS_A794]),
    ..model("axiohm-a795", "Axiohm or TPG A795")
};

pub static A798: Model = Model {
    support: &abilities(
        No,
        &[AS_A799],
        &[manual("A798 programming guide p. 70"), AS_A776],
        &[manual("A798 programming guide p. 77")],
        &[
            manual("A798 programming guide, revision D, p. 34"),
            CLEAR_PRINTER,
        ],
    ),
    silence_causes: &[OTHER_TCP_PORT, REAL_TIME_OFF],
    ..model("axiohm-a798", "CognitiveTPG or HP A798")
};

pub static A799: Model = Model {
    support: &abilities(
        No,
        &[A799_STATUS, AS_7197],
        &[AS_A776],
        &[manual("A799 programming guide p. 93")],
        &[manual("A799 programming guide p. 35"), CLEAR_PRINTER],
    ),
    silence_causes: &[OTHER_TCP_PORT, REAL_TIME_OFF],
    ..model("axiohm-a799", "CognitiveTPG or HP A799")
};

pub static A760: Model = Model {
    support: &abilities(
        Yes,
        &[A760_STATUS, AS_7197],
        &[manual("A760 programming supplement pp. 86, 89"), AS_A776],
        &[AS_A776],
        &[AS_A776],
    ),
    silence_causes: &[OTHER_TCP_PORT, REAL_TIME_OFF],
    ..model("axiohm-a760", "Axiohm or TPG A760")
};

pub static A776: Model = Model {
    support: &abilities(
        Yes,
        &[A776_STATUS, AS_A760],
        &[manual("A776 programming guide, revision D, p. 78"), AS_A760],
        &[manual("A776 programming guide p. 94")],
        &[
            manual("A776 programming guide, revision D, p. 26"),
            CLEAR_PRINTER,
        ],
    ),
    ..model("axiohm-a776", "CognitiveTPG or HP A776")
};

/// During a fault nothing tells the two makers' printers apart, so it stands for NCR's too.
pub static RELATIVE: Model = Model {
    support: &abilities(Maybe, &[UNNAMED], &[UNNAMED], &[UNNAMED], &[UNNAMED]),
    detection: Detection {
        usb: &[(0x05D9, None)],
        ..Detection::NONE
    },
    ..model(
        "axiohm-relative",
        "Axiohm, TPG or NCR printer, model unknown",
    )
};

/// The A794, the A795 and the A798, for which no table of real-time status was found.
pub const RECEIPT: Dialect = Dialect {
    status: &status(COVER_OPEN, [AS_7197, AS_A799, AS_A799, AS_A799]),
    automatic: &dle::automatic_status(apos::OLDER_MODELS, UNSPECIFIED_ERROR),
    buffered: &receipt_buffered(AS_A799, AS_A799),
    ..gs::RECEIPT
};

pub const A799_DIALECT: Dialect = Dialect {
    status: &status(COVER_OPEN, [AS_7197, A799_STATUS, A799_STATUS, A799_STATUS]),
    buffered: &receipt_buffered(
        manual("A799 programming guide p. 87; A799II programming guide p. 88"),
        manual("A799 programming guide p. 94"),
    ),
    ..RECEIPT
};

pub const A760_DIALECT: Dialect = Dialect {
    status: &status(
        EITHER_COVER,
        [AS_7197, A760_STATUS, A760_STATUS, A760_STATUS],
    ),
    options: &slip(
        assumed("as on the A776; the A760's own table has the bit fixed at 0"),
        A760_STATUS,
    ),
    automatic: RECEIPT.automatic,
    buffered: &hybrid_buffered(AS_A776, manual("A760 programming supplement p. 95")),
    ..gs::HYBRID
};

pub const A776_DIALECT: Dialect = Dialect {
    status: &status(EITHER_COVER, [AS_7197, A776_STATUS, A776_STATUS, AS_A760]),
    options: &slip(A776_STATUS, AS_A760),
    buffered: &hybrid_buffered(manual("A776 programming guide pp. 83, 88"), AS_A760),
    ..A760_DIALECT
};

/// It may be an APOS, so it gets that one's remedies, which do the others no harm.
pub const RELATIVE_DIALECT: Dialect = Dialect {
    status: &apos::status(UNNAMED),
    options: apos::OF_RELATIVES,
    of_relatives: &[],
    may_lack: &[PAPER_LOW.id],
    buffered: &common_buffered(UNNAMED, OF_HYBRIDS),
    ..apos::DIALECT
};
