//! Axiohm, later TPG and CognitiveTPG.

mod a700;
mod apos;

use std::time::Duration;

use crate::dialect::dle::{Dialect, HasDialect};
use crate::dialect::gs::{self, actions, diagnostics};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Entry, Family, Question, Session, Task, Verdict};
use crate::steps::identity::is_blocked;
use crate::values::action::Action;
use crate::values::error::Error;
use crate::values::link::{LinkInfo, Medium, Route};
use crate::values::plan::{Delivery, PlanLink, PlannedStep};
use crate::values::printable::field;
use crate::values::profile::Profile;
use crate::values::status::Status;

pub use a700::RELATIVE;
pub use apos::APOS;

/// The relative stands last, because its USB ids take in those of the others.
pub static MODELS: &[Entry] = &[
    (
        &APOS,
        &Axiohm {
            dialect: apos::DIALECT,
            is_apos: true,
        },
    ),
    (&a700::A794, &Axiohm::of(a700::RECEIPT)),
    (&a700::A795, &Axiohm::of(a700::RECEIPT)),
    (&a700::A798, &Axiohm::of(a700::RECEIPT)),
    (&a700::A799, &Axiohm::of(a700::A799_DIALECT)),
    (&a700::A760, &Axiohm::of(a700::A760_DIALECT)),
    (&a700::A776, &Axiohm::of(a700::A776_DIALECT)),
    (&RELATIVE, &Axiohm::of(a700::RELATIVE_DIALECT)),
];

const READINGS: [(&str, [u8; 3]); 2] = [
    ("supply-volts", [0x1F, 0x0A, 0x84]),
    ("head-celsius", [0x1F, 0x0A, 0x85]),
];

struct Axiohm {
    dialect: Dialect,
    is_apos: bool,
}

/// Whether the link has the USB ids of an APOS; `None` if it has none.
pub fn has_apos_ids(link: &LinkInfo) -> Option<bool> {
    (link.usb_ids).map(|ids| (ids.vendor, Some(ids.product)) == apos::USB_IDS)
}

impl Axiohm {
    const fn of(dialect: Dialect) -> Self {
        Self {
            dialect,
            is_apos: false,
        }
    }

    /// On USB the bulk endpoint of an APOS takes every command but the real-time ones (p. 30).
    fn real_time_route(&self, link: &LinkInfo) -> Route {
        if link.has_interrupt_out && has_apos_ids(link).unwrap_or(self.is_apos) {
            Route::Interrupt
        } else {
            Route::Main
        }
    }
}

impl HasDialect for Axiohm {
    fn dialect(&self) -> &Dialect {
        &self.dialect
    }
}

impl Family for Axiohm {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[
            (apos::OTHER_USB_TARGET, &[Medium::Usb]),
            (a700::OTHER_TCP_PORT, &[Medium::Network]),
        ]
    }

    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(session.ask_by(self.real_time_route(&session.link), question, within))
    }

    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        Box::pin(session.tell_by(self.real_time_route(&session.link), command))
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        match self.real_time_route(&session.link) {
            Route::Main => Box::pin(self.dialect.read(session)),
            _ => Box::pin(self.dialect.read_singly(session)),
        }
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
            diagnostics::read_shared(&self.dialect, session, profile).await?;
            // The relatives of an APOS may take the `0A` of these queries as a line feed.
            let number = profile.model.as_deref().and_then(diagnostics::model_number);
            let is_surely_apos = has_apos_ids(&session.link) == Some(true)
                || number.map_or(self.is_apos && !session.model_was_found, |number| {
                    number == "APOS"
                });
            for (id, query) in READINGS.iter().filter(|_| is_surely_apos) {
                let text = field(&diagnostics::fenced(session, query, "a reading").await?);
                profile.reading(id, text.and_then(|text| text.parse().ok()));
            }
            Ok(())
        })
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &gs::slip::SLIPS
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        let delivery = Delivery::Send(self.real_time_route(link.info));
        actions::plan(&self.dialect, action, link, |step| vec![step.by(delivery)])
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(&self.dialect, session, attempt, self.is_apos))
    }
}
