//! The table of models.

use crate::condition::Condition::{self, *};
use crate::family::{axiohm, escpos, ithaca, ncr, star, toshiba, zebra};
use crate::firmware::Firmware;
use crate::link::Interface;
use std::time::Duration;

#[derive(Debug)]
pub(crate) struct Model {
    pub name: &'static str,
    pub firmware: fn() -> Box<dyn Firmware>,
    /// Conditions that stop printing.
    pub faults: &'static [Condition],
    /// Conditions that it reports and prints through.
    pub notices: &'static [Condition],
    /// The words that it takes beyond those of every model.
    pub words: &'static [&'static str],
    pub interface: Option<Interface>,
    /// Whether it has infrared and Bluetooth.
    pub portable: bool,
    /// The product is 0 where only the vendor is known.
    pub usb_ids: (u16, u16),
    /// The bytes that a stalled printer still takes.
    pub room: usize,
    pub real_time_takes_room: bool,
    pub start_time: Duration,
    /// Whether the host must send nothing while a reset runs.
    pub quiet_reset: bool,
}

/// The manuals give reset times as "about". Ending this much early lets a host that counts from
/// its own write, and not from the arrival of the last byte, keep the quiet period.
const fn about(millis: u64) -> Duration {
    Duration::from_millis(millis - 50)
}

const ESCPOS: Model = Model {
    name: "escpos",
    firmware: || Box::new(escpos::EscPos::default()),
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
    notices: &[PaperLow, DrawerOpen],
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
    firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_90, false)),
    faults: &[
        CoverOpen,
        PaperOut,
        MechanicalError,
        WaitingForForm,
        MicrError,
    ],
    notices: &[PaperLow, DrawerOpen, PowerCycled, FormInserted],
    words: &[
        "auto-status",
        "name",
        "inhibit",
        "inhibit-silent",
        "refuse-reset",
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

const TOSHIBA: Model = Model {
    name: "toshiba-bep",
    firmware: || Box::new(toshiba::Toshiba::portable()),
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
    notices: &[],
    words: &[
        "auto-status",
        "name",
        "code",
        "mode",
        "braces-only",
        "no-ready-signal",
    ],
    portable: true,
    usb_ids: (0x08A6, 0),
    // B-EP interface specification pp. 3-43, 5-196.
    room: 512 * 1024,
    start_time: about(5000),
    quiet_reset: true,
    ..ESCPOS
};

pub(crate) static MODELS: &[Model] = &[
    ITHACA,
    Model {
        name: "ithaca-90plus-epos",
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_90, true)),
        faults: &[CoverOpen, PaperOut, MechanicalError],
        notices: &[PaperLow, DrawerOpen, FormInserted],
        words: &["inhibit", "inhibit-silent"],
        ..ITHACA
    },
    Model {
        name: "ithaca-80plus",
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_80, false)),
        faults: &[CoverOpen, PaperOut, MechanicalError],
        notices: &[DrawerOpen, PowerCycled],
        ..ITHACA
    },
    Model {
        name: "ithaca-150",
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::SERIES_150, false)),
        faults: &[PaperOut, MechanicalError, WaitingForForm],
        notices: &[DrawerOpen, PowerCycled, FormInserted],
        ..ITHACA
    },
    Model {
        name: "ithaca-itherm280",
        firmware: || Box::new(ithaca::Ithaca::new(&ithaca::ITHERM_280, false)),
        faults: &[
            CoverOpen,
            PaperOut,
            CutterError,
            CutterJammed,
            MechanicalError,
        ],
        notices: &[PaperLow, DrawerOpen, PowerCycled],
        ..ITHACA
    },
    TOSHIBA,
    Model {
        name: "toshiba-bep-wlan",
        interface: Some(Interface::Network),
        start_time: about(30_000),
        ..TOSHIBA
    },
    Model {
        name: "toshiba-tpcl",
        firmware: || Box::new(toshiba::Toshiba::desktop()),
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
        // B-850 interface specification p. 181.
        start_time: about(500),
        ..TOSHIBA
    },
    Model {
        name: "axiohm-apos",
        firmware: || Box::new(axiohm::Axiohm::default()),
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
        notices: &[DrawerOpen],
        words: &["auto-status", "name", "lazy-busy"],
        // APOS manual pp. 30, 91-92.
        usb_ids: (0x05D9, 0xA000),
        room: 256,
        real_time_takes_room: true,
        ..ESCPOS
    },
    Model {
        name: "ncr-7197",
        firmware: || Box::new(ncr::Ncr::default()),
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
        notices: &[PaperLow, DrawerOpen, HeadFailure],
        words: &["auto-status", "name", "lazy-busy", "rtc", "usb-stall"],
        usb_ids: (0x0404, 0x0312),
        room: 256,
        real_time_takes_room: true,
        ..ESCPOS
    },
    ESCPOS,
    Model {
        name: "star",
        firmware: || Box::new(star::Star::default()),
        words: &["auto-status", "name"],
        usb_ids: (0x0519, 0x0001),
        ..ESCPOS
    },
    Model {
        name: "zebra",
        firmware: || Box::new(zebra::Zebra::default()),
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
        notices: &[HeadDirty],
        words: &["name", "hs-answers", "no-hq"],
        usb_ids: (0x0A5F, 0),
        ..ESCPOS
    },
];

impl Model {
    pub fn find(name: &str) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.name == name)
    }

    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.faults.iter().chain(self.notices).copied()
    }
}

/// The name of every model.
pub fn models() -> impl Iterator<Item = &'static str> {
    MODELS.iter().map(|model| model.name)
}
