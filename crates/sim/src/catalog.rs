//! The table of models, which is the only place that names every maker.

use crate::family::axiohm::{self, A700};
use crate::family::ncr::Ncr;
use crate::family::{escpos, ithaca, star, suremark, toshiba, zebra};
use crate::firmware::Firmware;
use crate::values::condition::Condition::*;
use crate::values::link::Interface;
use crate::values::model::Model;
use std::time::Duration;

/// A model, and the firmware that runs on it.
#[derive(Debug)]
pub(crate) struct Row {
    pub model: Model,
    pub firmware: fn() -> Box<dyn Firmware>,
}

const fn row(name: &'static str, like: Model, firmware: fn() -> Box<dyn Firmware>) -> Row {
    let model = Model { name, ..like };
    Row { model, firmware }
}

impl Row {
    const fn with_product(mut self, usb_product: u16) -> Self {
        self.model.usb_ids.1 = usb_product;
        self
    }
}

/// The manuals give reset times as "about". Ending this much early lets a host that counts from
/// its own write, and not from the arrival of the last byte, keep the quiet period.
const fn about(millis: u64) -> Duration {
    Duration::from_millis(millis - 50)
}

const ESCPOS: Model = Model {
    name: "escpos",
    faults: &[
        CoverOpen,
        PaperOut,
        CutterError,
        CutterJammed,
        MechanicalError,
        HeadHot,
        Unrecoverable,
        Offline,
    ],
    reported_only: &[PaperLow, DrawerOpen],
    words: &[
        "auto-status",
        "name",
        "lagging",
        "clone",
        "deselected",
        "one-at-a-time",
        "slow-answers",
        "ignores-first",
        "lacks",
    ],
    interface: None,
    portable: false,
    usb_ids: (0x04B8, 0x0202),
    room: 4096,
    real_time_takes_room: false,
    // No manual gives a time for this family, or for those that inherit it.
    start_time: Duration::from_millis(1500),
    quiet_reset: false,
};

const ITHACA: Model = Model {
    name: "ithaca-90plus",
    faults: &[
        CoverOpen,
        PaperOut,
        MechanicalError,
        WaitingForForm,
        MicrError,
    ],
    reported_only: &[PaperLow, DrawerOpen, PowerCycled, FormInserted],
    words: &[
        "auto-status",
        "name",
        "inhibit",
        "inhibit-silent",
        "refuse-reset",
        "both-ports",
        "reset-waits-for-paper",
        "lazy-busy",
    ],
    usb_ids: (0x0613, 0),
    // Inquiries can fill the buffer (90PLUS guide p. 130), and a reset takes 2 s (p. 85).
    room: 256,
    real_time_takes_room: true,
    start_time: about(2000),
    quiet_reset: true,
    ..ESCPOS
};

const ITHERM: Model = Model {
    name: "ithaca-itherm280",
    faults: &[
        CoverOpen,
        PaperOut,
        CutterError,
        CutterJammed,
        MechanicalError,
    ],
    reported_only: &[PaperLow, DrawerOpen, PowerCycled],
    ..ITHACA
};

const EPIC: Model = Model {
    name: "ithaca-epic3000",
    faults: &[
        CoverOpen,
        PaperOut,
        PaperJam,
        CutterError,
        CutterJammed,
        MechanicalError,
    ],
    ..ITHERM
};

const TOSHIBA: Model = Model {
    name: "toshiba-bep",
    faults: &[
        CoverOpen,
        PaperOut,
        PaperJam,
        HeadHot,
        HeadFailure,
        TemperatureOrVoltage,
        BatteryLow,
        CommandError,
        Paused,
        LabelWaiting,
    ],
    reported_only: &[],
    words: &[
        "auto-status",
        "name",
        "code",
        "mode",
        "braces-only",
        "no-ready-signal",
        "b-sp",
    ],
    portable: true,
    usb_ids: (0x08A6, 0),
    // B-EP interface specification pp. 3-43, 5-196.
    room: 512 * 1024,
    start_time: about(5000),
    quiet_reset: true,
    ..ESCPOS
};

const TOSHIBA_DESKTOP: Model = Model {
    name: "toshiba-tpcl",
    faults: &[
        CoverOpen,
        PaperOut,
        PaperJam,
        CutterError,
        CutterJammed,
        RibbonOut,
        HeadHot,
        MotorHot,
        CommandError,
        Paused,
        LabelWaiting,
    ],
    words: &["auto-status", "name", "code", "braces-only"],
    portable: false,
    // The longest time that a desktop model's specification gives.
    start_time: about(3000),
    ..TOSHIBA
};

const AXIOHM: Model = Model {
    faults: &[
        CoverOpen,
        PaperOut,
        CutterError,
        CutterJammed,
        HeadHot,
        TemperatureOrVoltage,
        Unrecoverable,
    ],
    words: &[
        "auto-status",
        "name",
        "lazy-busy",
        "one-at-a-time",
        "slow-answers",
        "ignores-first",
        "lacks",
    ],
    usb_ids: (0x05D9, 0),
    room: 256,
    real_time_takes_room: true,
    ..ESCPOS
};

const AXIOHM_HYBRID: Model = Model {
    faults: &[
        CoverOpen,
        PaperOut,
        PaperJam,
        MechanicalError,
        CutterError,
        CutterJammed,
        HeadHot,
        TemperatureOrVoltage,
        Unrecoverable,
        WaitingForForm,
    ],
    reported_only: &[PaperLow, DrawerOpen, FormInserted],
    ..AXIOHM
};

const NCR: Model = Model {
    // Only a buffered query shows a failed head (Series II manual p. 136), so it cannot stall.
    reported_only: &[PaperLow, DrawerOpen, HeadFailure],
    words: &[
        "auto-status",
        "name",
        "lazy-busy",
        "rtc",
        "usb-stall",
        "one-at-a-time",
        "slow-answers",
        "ignores-first",
        "lacks",
    ],
    usb_ids: (0x0404, 0),
    ..AXIOHM
};

const NCR_HYBRID: Model = Model {
    faults: AXIOHM_HYBRID.faults,
    reported_only: AXIOHM_HYBRID.reported_only,
    ..NCR
};

static ROWS: &[Row] = &[
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_90, false)),
        model: ITHACA,
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_90, true)),
        model: Model {
            name: "ithaca-90plus-epos",
            faults: &[CoverOpen, PaperOut, MechanicalError],
            reported_only: &[PaperLow, DrawerOpen, FormInserted],
            words: &["inhibit", "inhibit-silent"],
            ..ITHACA
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_80, false)),
        model: Model {
            name: "ithaca-80plus",
            faults: &[CoverOpen, PaperOut, MechanicalError],
            reported_only: &[DrawerOpen, PowerCycled],
            ..ITHACA
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_150, false)),
        model: Model {
            name: "ithaca-150",
            faults: &[PaperOut, MechanicalError, WaitingForForm],
            reported_only: &[DrawerOpen, PowerCycled, FormInserted],
            ..ITHACA
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::ITHERM_280, false)),
        model: ITHERM,
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::ITHACA_8000, false)),
        model: Model {
            name: "ithaca-8000",
            ..ITHERM
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::EPIC_3000, false)),
        model: Model {
            name: "ithaca-9000",
            ..EPIC
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::EPIC_630, false)),
        model: Model {
            name: "ithaca-epic630",
            reported_only: &[PaperLow, DrawerOpen, PowerCycled, FormInserted],
            ..EPIC
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::EPIC_880, false)),
        model: Model {
            name: "ithaca-epic880",
            reported_only: &[PaperLow, PowerCycled, FormInserted],
            ..EPIC
        },
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::EPIC_3000, false)),
        model: EPIC,
    },
    Row {
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::UNLISTED, false)),
        model: Model {
            name: "ithaca-relative",
            ..EPIC
        },
    },
    Row {
        firmware: || Box::new(toshiba::Toshiba::portable()),
        model: TOSHIBA,
    },
    Row {
        firmware: || Box::new(toshiba::Toshiba::portable()),
        model: Model {
            name: "toshiba-bep-wlan",
            interface: Some(Interface::Network),
            start_time: about(30_000),
            ..TOSHIBA
        },
    },
    Row {
        firmware: || Box::new(toshiba::Toshiba::desktop()),
        model: TOSHIBA_DESKTOP,
    },
    Row {
        firmware: || Box::new(toshiba::Toshiba::desktop()),
        model: Model {
            name: "toshiba-b850",
            // B-850 interface specification p. 181.
            start_time: about(500),
            ..TOSHIBA_DESKTOP
        },
    },
    Row {
        firmware: || Box::new(axiohm::Apos::default()),
        model: Model {
            name: "axiohm-apos",
            faults: &[
                CoverOpen,
                PaperOut,
                PaperJam,
                CutterError,
                CutterJammed,
                HeadHot,
                TemperatureOrVoltage,
                Unrecoverable,
            ],
            reported_only: &[DrawerOpen],
            words: &[
                "auto-status",
                "name",
                "lazy-busy",
                "causeless",
                "one-at-a-time",
                "slow-answers",
                "ignores-first",
                "lacks",
            ],
            // APOS manual pp. 30, 91-92.
            usb_ids: (0x05D9, 0xA000),
            ..AXIOHM
        },
    },
    row("axiohm-a794", AXIOHM, || A700::receipt("A794-2105", 0x24)).with_product(0xA794),
    row("axiohm-a795", AXIOHM, || A700::receipt("A795-2105", 0x24)),
    row("axiohm-a798", AXIOHM, || A700::receipt("A798-220D", 0x24)),
    row("axiohm-a799", AXIOHM, || A700::receipt("A799-220D", 0x25)),
    row("axiohm-a760", AXIOHM_HYBRID, || {
        A700::hybrid("A760-4205", 0x28)
    }),
    row("axiohm-a776", AXIOHM_HYBRID, || {
        A700::hybrid("A776-721D", 0x2B)
    }),
    row("axiohm-relative", AXIOHM_HYBRID, || {
        A700::hybrid("A758-1005", 0x28)
    }),
    row("ncr-7197", NCR, || Ncr::receipt("7197-2001-9001", 0xA2)).with_product(0x0312),
    // No manual gives the ids of the 7198, 7199 and 7169, so they are ones that are in no table.
    row("ncr-7198", NCR, || Ncr::receipt("7198-2003-9001", 0xA4)),
    row("ncr-7199", NCR, || Ncr::receipt("7199-7001-9001", 0xB6)),
    row("ncr-7167", NCR_HYBRID, || {
        Ncr::hybrid("7167-2011-9001", 0xA1)
    })
    .with_product(0x0311),
    row("ncr-7168", NCR_HYBRID, || {
        Ncr::hybrid("7168-2013-9001", 0xA1)
    }),
    row("ncr-7169", NCR_HYBRID, || {
        Ncr::hybrid("7169-6011-9001", 0xA9)
    }),
    row("ncr-relative", NCR_HYBRID, || {
        Ncr::hybrid("7158-4015-9001", 0x28)
    }),
    Row {
        firmware: || Box::new(escpos::EscPos::default()),
        model: ESCPOS,
    },
    Row {
        firmware: || Box::new(escpos::EscPos::default()),
        model: Model {
            name: "escpos-slip",
            faults: &[
                CoverOpen,
                PaperOut,
                CutterError,
                CutterJammed,
                MechanicalError,
                Unrecoverable,
                WaitingForForm,
            ],
            reported_only: &[PaperLow, DrawerOpen, FormInserted],
            words: &[
                "auto-status",
                "name",
                "lagging",
                "deselected",
                "slip-only",
                "one-at-a-time",
                "slow-answers",
                "ignores-first",
                "lacks",
            ],
            ..ESCPOS
        },
    },
    Row {
        firmware: || Box::new(star::Star::default()),
        model: Model {
            name: "star",
            words: &["auto-status", "name"],
            usb_ids: (0x0519, 0x0001),
            ..ESCPOS
        },
    },
    Row {
        firmware: || Box::new(suremark::SureMark::default()),
        model: Model {
            name: "suremark-4610",
            faults: &[
                CoverOpen,
                PaperOut,
                PaperJam,
                CutterError,
                CutterJammed,
                MechanicalError,
                HeadHot,
                TemperatureOrVoltage,
                Unrecoverable,
                WaitingForForm,
            ],
            reported_only: &[PaperLow, DrawerOpen, FormInserted],
            words: &[
                "auto-status",
                "short-status",
                "waits-for-release",
                "instant-reset",
            ],
            usb_ids: (0x04B3, 0x4535),
            ..ESCPOS
        },
    },
    Row {
        firmware: || Box::new(zebra::Zebra::default()),
        model: Model {
            name: "zebra",
            faults: &[
                CoverOpen,
                PaperOut,
                RibbonOut,
                CutterError,
                CutterJammed,
                HeadHot,
                MotorHot,
                HeadFailure,
                Paused,
            ],
            reported_only: &[HeadDirty],
            words: &["name", "hs-answers", "no-hq", "narrow-fields"],
            usb_ids: (0x0A5F, 0),
            ..ESCPOS
        },
    },
];

pub(crate) fn find(name: &str) -> Option<&'static Row> {
    ROWS.iter().find(|row| row.model.name == name)
}

/// The name of every model.
pub fn models() -> impl Iterator<Item = &'static str> {
    ROWS.iter().map(|row| row.model.name)
}
