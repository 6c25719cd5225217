//! NCR 7197 Series II. Pages are those of its owner's manual, B005-0000-2068.

use super::usb;
use crate::dialect::dle::{self, Dialect, ESC_V, GS_ENQ};
use crate::dialect::gs::{self, actions, bits};
use crate::values::condition::{Bit, Severity, Term};
use crate::values::link::Medium;
use crate::values::model::{Detection, Model, support};
use crate::values::source::{Source, assumed, manual};
use crate::values::vocabulary::*;

pub const OTHER_PROTOCOL: &str = "On Ethernet, its \"Ethernet RTC Protocol\" setting decides whether TCP 9100 or UDP 3000 takes status requests.";

const STATUS: Source = manual("7197 Series II manual pp. 143, 151");
const RECOVERY: Source = manual("7197 Series II manual pp. 145-146");
pub const BUFFERED: Source = manual("7197 Series II manual pp. 128, 135-136");
const UPDATES: Source =
    assumed("ids from the Series II manual pp. 150-151; the order of their halves is inferred");
const SERIES_I: Source = assumed("first-series 7197 manual pp. 133-142");

pub static SERIES_II: Model = Model {
    id: "ncr-7197",
    maker: "NCR",
    name: "NCR 7197 Series II",
    forms: actions::FORMS,
    support: &[
        support(
            "status",
            "1D 04 01 to 04",
            &[STATUS, assumed("paper bits of the first series")],
        ),
        support(
            "probe",
            "GS I, 1F 56, GS r 5, GS I @",
            &[
                manual("7197 Series II manual pp. 128-136"),
                assumed("counter codes of the 7167 and A794"),
            ],
        ),
        support("recover", "1D 03 01, or 10 05 01", &[RECOVERY]),
        support("recover --clear", "1D 03 02, or 10 05 02", &[RECOVERY]),
        support(
            "reset",
            "1D 03 02, 10 00, 1B 40",
            &[
                manual("7197 Series II manual pp. 72, 81"),
                assumed("10 00 as on the first series"),
            ],
        ),
        support(
            "reset --hard",
            "1D FF",
            &[assumed("documented only as the end of a firmware download")],
        ),
        support(
            "UDP 3000",
            "a sequence number, then the command",
            &[
                manual("7197 Series II manual p. 142"),
                assumed("the reply mirrors the request"),
            ],
        ),
        support(
            "USB control",
            "bRequest 14 and 15",
            &[manual("7197 Series II manual pp. 142-146"), usb::ASSUMPTION],
        ),
        gs::slip::SUPPORT,
    ],
    silence_causes: &[OTHER_PROTOCOL],
    detection: Detection {
        order: Some(2),
        usb: &[(0x0404, Some(0x0312))],
        own_media: &[Medium::Datagram],
        ..Detection::NONE
    },
};

const HEAD: Term = HEAD_FAILURE.severity(Severity::Warning);

/// The reply to `GS r 5`.
pub const fn head_status(source: Source) -> Bit {
    Bit::set(5, 0x01, HEAD, source)
}

pub const DIALECT: Dialect = Dialect {
    status: &bits::status(COVER_OPEN, [STATUS, STATUS, STATUS, SERIES_I]),
    automatic: &dle::automatic_status(SERIES_I, UNSPECIFIED_ERROR),
    buffered: &[
        Bit::set(ESC_V, 0x01, PAPER_LOW, BUFFERED),
        Bit::set(ESC_V, 0x02, COVER_OPEN, BUFFERED),
        Bit::set(ESC_V, 0x04, PAPER_OUT, BUFFERED),
        Bit::set(ESC_V, 0x08, CUTTER_ERROR, BUFFERED),
        Bit::set(ESC_V, 0x60, TEMPERATURE_OR_VOLTAGE, BUFFERED),
        Bit::set(1, 0x05, PAPER_OUT, BUFFERED),
        Bit::set(1, 0x02, COVER_OPEN, BUFFERED),
        Bit::clear(2, 0x03, DRAWER_OPEN, BUFFERED),
        head_status(BUFFERED),
        Bit::set(
            GS_ENQ,
            0x03,
            PAPER_LOW,
            manual("7197 Series II manual p. 146"),
        ),
        Bit::set(GS_ENQ, 0x04, COVER_OPEN, SERIES_I),
        Bit::set(
            GS_ENQ,
            0x08,
            OFFLINE,
            manual("7197 Series II manual p. 141"),
        ),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, SERIES_I),
        Bit::set(GS_ENQ, 0x40, UNSPECIFIED_ERROR, SERIES_I),
    ],
    updates: &[
        Bit::set(0x01, 1, PAPER_OUT, UPDATES),
        Bit::set(0x02, 1, PAPER_LOW, UPDATES),
        Bit::set(0x05, 1, FORM_INSERTED, UPDATES),
        Bit::set(0x06, 1, FORM_INSERTED, UPDATES),
        Bit::set(0x13, 1, CUTTER_ERROR, UPDATES),
        Bit::set(0x14, 1, UNRECOVERABLE_ERROR, UPDATES),
        Bit::set(0x15, 1, HEAD_HOT, UPDATES),
        Bit::set(0x16, 1, TEMPERATURE_OR_VOLTAGE, UPDATES),
        Bit::set(0x17, 1, HEAD, UPDATES),
        Bit::set(0x18, 1, POWER_CYCLED, UPDATES),
        Bit::set(0x19, 1, MECHANICAL_ERROR.means("Presenter error"), UPDATES),
        Bit::set(0x1A, 1, PAPER_JAM, UPDATES),
        Bit::set(0x1B, 1, COVER_OPEN.means("The kiosk door is open"), UPDATES),
        Bit::set(0x1C, 1, BLACK_MARK_ERROR, UPDATES),
        Bit::set(0x1E, 1, COVER_OPEN.means("The flip door is open"), UPDATES),
    ],
    ..gs::RECEIPT
};
