//! NCR's printers. Pages are those of the 7197 Series II owner's manual, B005-0000-2068.

mod relatives;
mod series_ii;
mod udp;
mod udp_reading;
mod usb;

use std::time::Duration;

use crate::dialect::dle::{Dialect, HasDialect};
use crate::dialect::gs::diagnostics::{self, Item};
use crate::dialect::gs::{self, actions};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Entry, Family, Language, Question, Session, Task, Verdict};
use crate::steps::identity::is_blocked;
use crate::values::action::Action;
use crate::values::condition::read_bits;
use crate::values::error::{Error, optional};
use crate::values::link::{Medium, Route};
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::status::Status;
use relatives::{M7167, M7168, M7169, M7198, M7199};
use series_ii::OTHER_PROTOCOL;

pub use relatives::RELATIVE;
pub use series_ii::SERIES_II;

pub static MODELS: &[Entry] = &[
    (&SERIES_II, &Ncr::of(&SERIES_II, series_ii::DIALECT)),
    (&M7198, &Ncr::of(&M7198, relatives::RECEIPT)),
    (&M7199, &Ncr::of(&M7199, relatives::RECEIPT)),
    (&M7167, &Ncr::of(&M7167, relatives::M7167_DIALECT)),
    (&M7168, &Ncr::of(&M7168, relatives::HYBRID)),
    (&M7169, &Ncr::of(&M7169, relatives::HYBRID)),
    (&RELATIVE, &Ncr::of(&RELATIVE, relatives::RELATIVE_DIALECT)),
];

const HEAD_STATUS: Question = Question::new(&[0x1D, 0x72, 0x05], "head status");
const MODEL_ID: Question = Question::new(&[0x1D, 0x49, 0x01], "model id");
const DOT_COUNTERS: [(&str, Item); 2] = [
    ("dot-failures-level-minus-1", Item::DotWarnings),
    ("dot-failures-level-0", Item::DotFailures),
];

struct Ncr {
    model: &'static Model,
    dialect: Dialect,
}

impl Ncr {
    const fn of(model: &'static Model, dialect: Dialect) -> Self {
        Self { model, dialect }
    }

    async fn read(&self, session: &mut Session) -> Result<Status, Error> {
        if session.link.has_vendor_requests {
            return self.dialect.read_singly(session).await;
        }
        if !session.sends_datagrams() {
            let (read, within) = (self.dialect.read(session).await, session.timeout());
            let is_elsewhere = read == Err(Error::Silent)
                && udp::try_beside_tcp(session, &self.ping(), within)
                    .await?
                    .is_some();
            if !is_elsewhere {
                return read;
            }
        }
        udp_reading::read(&self.dialect, session).await
    }
}

/// The emulation that a model id stands for (p. 129; the 7168's "Transmit Printer ID").
fn mode(id: u8) -> String {
    let name = match id {
        0xA2 => "7197 Series II",
        0x24 => "7194",
        0x03 => "7193",
        0xA1 => "7167",
        0x28 => "7158",
        0x26 => "7156",
        0x02 => "7150",
        _ => return format!("model id {id:02X}"),
    };
    name.into()
}

impl HasDialect for Ncr {
    fn dialect(&self) -> &Dialect {
        &self.dialect
    }
}

impl Family for Ncr {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[(OTHER_PROTOCOL, &[Medium::Network, Medium::Datagram])]
    }

    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(async move {
            if session.sends_datagrams() {
                return udp::ask(session, question, within).await;
            }
            if session.link.has_vendor_requests {
                match usb::ask(session, question).await {
                    // The form of the control requests is assumed, and a relative may lack them.
                    Err(Error::Link) if session.has_answered_in_stream => {
                        session.link.has_vendor_requests = false;
                    }
                    answer => return answer,
                }
            }
            match session.ask_within(question, within).await {
                Err(Error::Silent) => udp::try_beside_tcp(session, question, within)
                    .await?
                    .ok_or(Error::Silent),
                answer => answer,
            }
        })
    }

    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        Box::pin(async move {
            if session.sends_datagrams() {
                udp::tell(session, command).await
            } else if session.link.has_vendor_requests {
                usb::tell(session, command).await
            } else {
                session.tell(command).await
            }
        })
    }

    fn try_free_route<'a>(&'a self, session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(async move {
            if session.link.medium == Medium::Network {
                let within = session.timeout().mul_f32(0.3);
                match udp::ask(session, &self.ping(), within).await {
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    answer => session.uses_datagrams = answer.is_ok(),
                }
            }
            Ok(())
        })
    }

    fn answer_route(&self, session: &Session) -> Option<Route> {
        if session.sends_datagrams() {
            Some(udp::route(session))
        } else {
            (!session.link.has_vendor_requests).then_some(Route::Main)
        }
    }

    /// On a plain stream the search for ESC/POS has already covered this family.
    fn detection_questions(&self, session: &Session) -> Option<[Question; 2]> {
        (session.model_from_ids() == Some(self.model)).then(|| [self.ping(), self.ping()])
    }

    fn answers_elsewhere<'a>(&'a self, session: &'a mut Session) -> Task<'a, bool> {
        Box::pin(async move {
            let answer = udp::try_beside_tcp(session, &self.ping(), session.timeout()).await?;
            Ok(answer.is_some())
        })
    }

    fn hears_late_answer<'a>(&'a self, session: &'a mut Session) -> Task<'a, bool> {
        Box::pin(async move {
            Ok(session.hears_late_answer().await? || udp::hears_late_answer(session).await?)
        })
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(self.read(session))
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(async move {
            if session.link.medium == Medium::Datagram {
                session.note("UDP carries only status. For identity and counters, probe the printer's TCP address.");
                return Ok(());
            }
            if is_blocked(session, status) {
                return Ok(());
            }
            profile.detail("mode", Some(mode(session.ask(&MODEL_ID).await?[0])));
            // Only the Series II is known to tell of its head, and a hybrid may go under its name.
            let is_receipt_model = self.dialect.options.is_empty();
            if is_receipt_model && let Some(head) = optional(session.ask(&HEAD_STATUS).await)? {
                let source = if *self.model == series_ii::SERIES_II {
                    series_ii::BUFFERED
                } else {
                    relatives::AS_SERIES_II
                };
                status.add(read_bits(&[series_ii::head_status(source)], 5, head[0]));
            }
            diagnostics::read_shared(&self.dialect, session, profile).await?;
            if is_receipt_model {
                diagnostics::count(session, profile, &DOT_COUNTERS).await?;
            }
            Ok(())
        })
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &gs::slip::SLIPS
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        actions::plan(&self.dialect, action, link, |step| {
            if link.info.has_vendor_requests {
                vec![usb::planned(step)]
            } else {
                udp::planned(step, link)
            }
        })
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(&self.dialect, session, attempt, false))
    }
}
