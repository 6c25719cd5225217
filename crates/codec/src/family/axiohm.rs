//! Axiohm APOS Premium. Pages are those of its user manual, FDE 3107312 issue A.

use std::time::Duration;

use crate::dialect::dle::{CAUSE, Dialect, ERROR, ESC_V, GS_ENQ, HasDialect, PAPER, PRINTER};
use crate::dialect::gs::{self, actions, diagnostics};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Entry, Family, Question, Session, Task, Verdict};
use crate::steps::identity::is_blocked;
use crate::values::action::Action;
use crate::values::condition::{Bit, Term};
use crate::values::error::Error;
use crate::values::link::{LinkInfo, Medium, Route};
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{Delivery, PlanLink, PlannedStep};
use crate::values::printable::field;
use crate::values::profile::Profile;
use crate::values::source::{Source, assumed, manual};
use crate::values::status::Status;
use crate::values::vocabulary::*;

const OTHER_USB_TARGET: &str =
    "On USB it does not answer through the printer device file: use the target usb:05d9:a000.";

const STATUS: Source = manual("APOS Premium manual pp. 94-95");
const RECOVERY: Source = manual("APOS Premium manual p. 93");
const BUFFERED: Source = manual("APOS Premium manual pp. 78, 88");
const A794: Source = assumed("Axiohm A794 owner's guide");

pub static MODELS: &[Entry] = &[(&APOS, &Axiohm)];

pub static APOS: Model = Model {
    id: "axiohm-apos",
    maker: "Axiohm",
    name: "Axiohm APOS Premium",
    forms: actions::FORMS,
    support: &[
        support("status", "1D 04 01 to 04", &[STATUS]),
        support(
            "probe",
            "1F 56, 1F 0A, GS I @",
            &[
                manual("APOS Premium manual pp. 82, 90"),
                assumed("counter codes of the A794"),
            ],
        ),
        support("recover", "1D 03 01, or 10 05 01", &[RECOVERY]),
        support("recover --clear", "1D 03 02, or 10 05 02", &[RECOVERY]),
        support("reset", "1D 03 02, 10 00, 1B 40", &[RECOVERY, A794]),
        support(
            "reset --hard",
            "1D FF",
            &[assumed("documented only as the way out of download mode")],
        ),
        gs::slip::SUPPORT,
    ],
    silence_causes: &[OTHER_USB_TARGET],
    detection: Detection {
        usb: &[(0x05D9, Some(0xA000))],
        id_marks: &["AXIOHM"],
        ..Detection::NONE
    },
};

// Printing resumes only after a recovery command, whatever the fault was.
const COVER: Term = COVER_OPEN.remedy("Close the cover, then run recover.");
const NO_PAPER: Term =
    PAPER_OUT.remedy("Open the cover, load a new roll, close it, then run recover.");
const OUT_OF_RANGE: Term = TEMPERATURE_OR_VOLTAGE
    .remedy("Let the head cool, or check the power supply if it is not hot, then run recover.");
const HALTED: Term = RECOVERY_NEEDED
    .means("Stopped by a jam, or waiting to be told that a fault is over")
    .remedy("Open the cover, clear any jam, close it, then run recover.");

static DIALECT: Dialect = Dialect {
    prefix: gs::PREFIX,
    status: &[
        Bit::clear(PRINTER, 0x04, DRAWER_OPEN, STATUS),
        Bit::set(PRINTER, 0x08, OFFLINE, STATUS),
        Bit::set(CAUSE, 0x04, COVER, STATUS),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, STATUS),
        Bit::set(CAUSE, 0x20, NO_PAPER, STATUS),
        Bit::set(CAUSE, 0x40, HALTED, STATUS),
        Bit::set(ERROR, 0x08, CUTTER_ERROR, STATUS),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, STATUS),
        Bit::set(ERROR, 0x40, OUT_OF_RANGE, STATUS),
        Bit::set(PAPER, 0x60, NO_PAPER, STATUS),
    ],
    fills_when_stalled: true,
    resumes_by_itself: false,
    never_in_error_status: 0x04,
    automatic: &[
        Bit::clear(1, 0x04, DRAWER_OPEN, OLDER_MODELS),
        Bit::set(1, 0x08, OFFLINE, OLDER_MODELS),
        Bit::set(1, 0x20, COVER, OLDER_MODELS),
        Bit::set(1, 0x40, FEED_BUTTON, OLDER_MODELS),
        Bit::set(2, 0x04, MECHANICAL_ERROR, OLDER_MODELS),
        Bit::set(2, 0x08, CUTTER_ERROR, OLDER_MODELS),
        Bit::set(2, 0x20, UNRECOVERABLE_ERROR, OLDER_MODELS),
        Bit::set(2, 0x40, HALTED, OLDER_MODELS),
        Bit::set(3, 0x04, NO_PAPER, OLDER_MODELS),
    ],
    buffered: &[
        Bit::set(ESC_V, 0x02, COVER, BUFFERED),
        Bit::set(ESC_V, 0x04, NO_PAPER, BUFFERED),
        Bit::set(ESC_V, 0x08, CUTTER_ERROR, BUFFERED),
        Bit::set(ESC_V, 0x60, OUT_OF_RANGE, BUFFERED),
        Bit::set(1, 0x05, NO_PAPER, BUFFERED),
        Bit::set(1, 0x02, COVER, BUFFERED),
        Bit::clear(4, 0x03, DRAWER_OPEN, BUFFERED),
        Bit::set(GS_ENQ, 0x04, COVER, A794),
        Bit::set(
            GS_ENQ,
            0x08,
            OFFLINE,
            manual("APOS Premium manual pp. 91-92"),
        ),
        Bit::clear(GS_ENQ, 0x10, DRAWER_OPEN, A794),
        Bit::set(GS_ENQ, 0x40, HALTED, A794),
    ],
    updates: &[],
    sentinel: gs::SENTINEL,
};

const OLDER_MODELS: Source = assumed("automatic status of the 7158 and 7193");

const READINGS: [(&str, [u8; 3]); 2] = [
    ("supply-volts", [0x1F, 0x0A, 0x84]),
    ("head-celsius", [0x1F, 0x0A, 0x85]),
];

struct Axiohm;

/// On USB the bulk endpoint takes every command but the real-time ones (p. 30).
fn real_time_route(link: &LinkInfo) -> Route {
    if link.has_interrupt_out {
        Route::Interrupt
    } else {
        Route::Main
    }
}

impl HasDialect for Axiohm {
    const DIALECT: &Dialect = &DIALECT;
}

impl Family for Axiohm {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[(OTHER_USB_TARGET, &[Medium::Usb])]
    }

    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(session.ask_by(real_time_route(&session.link), question, within))
    }

    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        Box::pin(session.tell_by(real_time_route(&session.link), command))
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(DIALECT.read(session))
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(async move {
            if is_blocked(session, status) {
                return Ok(());
            }
            diagnostics::read_shared(session, profile).await?;
            // Older Axiohm and NCR models answer the search for the family just as this one does,
            // and may take the `0A` of these queries as a line feed.
            let is_surely_apos = !session.model_was_found
                || session.model_from_ids() == Some(&APOS)
                || profile
                    .model
                    .as_deref()
                    .is_some_and(|model| model.contains("APOS"));
            for (id, query) in READINGS.iter().filter(|_| is_surely_apos) {
                let text = field(&diagnostics::fenced(session, query, "a reading").await?);
                profile.reading(id, text.and_then(|text| text.parse().ok()));
            }
            Ok(())
        })
    }

    fn slips(&self) -> Option<&dyn SlipPrinter> {
        Some(&gs::slip::SLIPS)
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        let delivery = Delivery::Send(real_time_route(link.info));
        actions::plan(action, link, |step| vec![step.by(delivery)])
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(session, attempt, true))
    }
}
