//! The models, and how they differ.

use std::time::Duration;

use super::{Toshiba, codes};
use crate::session::Entry;
use crate::values::action::Via;
use crate::values::link::Medium;
use crate::values::model::{Detection, Model, support};
use crate::values::source::{Source, assumed, manual};

pub const OTHER_PORT: &str =
    "It listens on another port. 8000 is likelier than 9100 (UNCONFIRMED).";

pub static MODELS: &[Entry] = &[
    (&BEP, &PORTABLE),
    (&BEP_WLAN, &PORTABLE_WLAN),
    (&BEP_BRACES, &PORTABLE_BRACES),
    (&DESKTOP, &DESKTOP_TPCL),
    (&B_850, &DESKTOP_B_850),
];

/// The wireless LAN model needs this on every link (p. 5-196).
pub const WLAN_QUIET: Duration = Duration::from_secs(30);

const STATUS: &[Source] = &[
    codes::EIS,
    assumed("severities and remedies, from the codes' meanings"),
];
const IDENTITY: Source = manual("B-EP interface specification pp. 5-203 to 5-208, 8-97");
const RESET: Source = manual("B-EP interface specification pp. 5-196, 7-42");
const DESKTOP_RESET: Source = manual("B-SX interface specification p. 226; B-850 p. 181");

const IN_SELF_TEST: &str = "It is printing a self-test, during which it does not communicate.";
const IN_GRAPHIC: &str = "A job broke off inside a graphic, so it takes every byte as image data: try reset --unstick, or switch it off and on.";
const BRACES_ONLY: &str = "Its CODE setting is braces only: try --model toshiba-bep-braces.";

const PORTABLE: Toshiba = Toshiba {
    codes: codes::PORTABLE,
    source: codes::EIS,
    is_portable: true,
    uses_braces: false,
    quiet: Duration::from_secs(5),
};

const B_EP: Model = Model {
    id: "toshiba-bep",
    maker: "Toshiba TEC",
    name: "Toshiba B-EP",
    forms: &[Via::EscWr, Via::EscAt],
    support: &[
        support("status", "ESC WS, answered in form A or B", STATUS),
        support("probe", "ESC WB, WV, IT and WX", &[IDENTITY]),
        support("recover --clear", "as reset", &[RESET]),
        support("reset", "ESC WR, or ESC @", &[RESET]),
        support(
            "irtec:",
            "TEC packets",
            &[
                manual("B-EP interface specification pp. 3-3 to 3-39"),
                assumed("the CRC, derived from its example packets"),
            ],
        ),
        super::slip::SUPPORT,
    ],
    silence_causes: &[
        IN_SELF_TEST,
        IN_GRAPHIC,
        "It was reset or switched on in the last 5 s, or 30 s for the wireless LAN model.",
        BRACES_ONLY,
    ],
    detection: Detection::NONE,
};

pub static BEP: Model = Model {
    detection: Detection {
        order: Some(6),
        intrusive: true,
        usb: &[(0x08A6, None)],
        id_marks: &["TPCL", "B-EP"],
        own_media: &[Medium::IrComm, Medium::IrTec],
        ..Detection::NONE
    },
    ..B_EP
};

const PORTABLE_WLAN: Toshiba = Toshiba {
    quiet: WLAN_QUIET,
    ..PORTABLE
};

pub static BEP_WLAN: Model = Model {
    id: "toshiba-bep-wlan",
    name: "Toshiba B-EP, wireless LAN model",
    silence_causes: &[
        IN_SELF_TEST,
        IN_GRAPHIC,
        "It was reset or switched on in the last 30 s.",
        OTHER_PORT,
        BRACES_ONLY,
    ],
    ..B_EP
};

const PORTABLE_BRACES: Toshiba = Toshiba {
    uses_braces: true,
    ..PORTABLE
};

pub static BEP_BRACES: Model = Model {
    id: "toshiba-bep-braces",
    name: "Toshiba B-EP set to braces only",
    forms: &[Via::EscWr],
    support: &[
        support("status", "{WS|}", STATUS),
        support("probe", "{WB|}, {WV|}, {IT|} and {WX|}", &[IDENTITY]),
        support("recover --clear", "as reset", &[RESET]),
        support(
            "reset",
            "{WR|}",
            &[RESET, manual("B-EP interface specification p. 5-4")],
        ),
        super::slip::SUPPORT,
    ],
    silence_causes: &[
        IN_SELF_TEST,
        IN_GRAPHIC,
        "It is not in TPCL mode, and has taken the request as text.",
    ],
    ..B_EP
};

const DESKTOP_TPCL: Toshiba = Toshiba {
    codes: codes::DESKTOP,
    source: codes::DRIVER,
    is_portable: false,
    uses_braces: false,
    // The B-SX gives no time, and an older model asks for this.
    quiet: Duration::from_secs(3),
};

const ANY_DESKTOP: Model = Model {
    id: "toshiba-tpcl",
    name: "Toshiba desktop TPCL printer",
    forms: &[Via::EscWr],
    support: &[
        support(
            "status",
            "ESC WS",
            &[
                manual("B-SX interface specification pp. 227, 268"),
                codes::DRIVER,
            ],
        ),
        support(
            "probe",
            "ESC WB and WV",
            &[manual("B-SX p. 228; B-EV4 p. 169")],
        ),
        support("recover --clear", "as reset", &[DESKTOP_RESET]),
        support(
            "reset",
            "ESC WR",
            &[
                DESKTOP_RESET,
                assumed("XON or DSR shows a reset, as it does a power-on"),
            ],
        ),
        super::slip::SUPPORT,
    ],
    silence_causes: &[
        IN_GRAPHIC,
        "It is set to other control codes than ESC, LF and NUL.",
    ],
    ..B_EP
};

pub static DESKTOP: Model = ANY_DESKTOP;

const DESKTOP_B_850: Toshiba = Toshiba {
    quiet: Duration::from_millis(500),
    ..DESKTOP_TPCL
};

static B_850: Model = Model {
    id: "toshiba-b850",
    name: "Toshiba B-850",
    ..ANY_DESKTOP
};
