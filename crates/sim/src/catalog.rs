//! The table of models, which is the only place that names every maker.

use crate::family::{axiohm, escpos, ithaca, ncr, star, suremark, toshiba, zebra};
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
    words: &["auto-status", "name", "lagging", "clone", "deselected"],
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
        firmware: || Box::new(axiohm::Axiohm::default()),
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
            words: &["auto-status", "name", "lazy-busy"],
            // APOS manual pp. 30, 91-92.
            usb_ids: (0x05D9, 0xA000),
            room: 256,
            real_time_takes_room: true,
            ..ESCPOS
        },
    },
    Row {
        firmware: || Box::new(ncr::Ncr::default()),
        model: Model {
            name: "ncr-7197",
            faults: &[
                CoverOpen,
                PaperOut,
                CutterError,
                CutterJammed,
                HeadHot,
                TemperatureOrVoltage,
                Unrecoverable,
            ],
            // Only a buffered query shows a failed head (Series II manual p. 136), so it cannot stall.
            reported_only: &[PaperLow, DrawerOpen, HeadFailure],
            words: &["auto-status", "name", "lazy-busy", "rtc", "usb-stall"],
            usb_ids: (0x0404, 0x0312),
            room: 256,
            real_time_takes_room: true,
            ..ESCPOS
        },
    },
    Row {
        firmware: || Box::new(escpos::EscPos::default()),
        model: ESCPOS,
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
