//! NCR 7197 Series II. Pages are those of its owner's manual, B005-0000-2068.

mod udp;
mod usb;

use std::time::Duration;

use crate::dialect::dle::{self, CAUSE, Dialect, ERROR, ESC_V, GS_ENQ, HasDialect, PAPER, PRINTER};
use crate::dialect::gs::diagnostics::{self, Item};
use crate::dialect::gs::{self, actions};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Entry, Family, Language, Question, Session, Task, Verdict};
use crate::steps::identity::is_blocked;
use crate::values::action::Action;
use crate::values::condition::{Bit, Severity, Term, read_bits};
use crate::values::error::Error;
use crate::values::link::{Medium, Route};
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Source, assumed, manual};
use crate::values::status::Status;
use crate::values::vocabulary::*;

const OTHER_PROTOCOL: &str = "On Ethernet, its \"Ethernet RTC Protocol\" setting decides whether TCP 9100 or UDP 3000 takes status requests.";

const STATUS: Source = manual("7197 Series II manual pp. 143, 151");
const RECOVERY: Source = manual("7197 Series II manual pp. 145-146");
const BUFFERED: Source = manual("7197 Series II manual pp. 128, 135-136");
const UPDATES: Source =
    assumed("ids from the Series II manual p. 151; the order of their halves is inferred");
const SERIES_I: Source = assumed("first-series 7197 manual pp. 133-142");

pub static MODELS: &[Entry] = &[(&SERIES_II, &Ncr)];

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
const HEAD_STATUS: Question = Question::new(&[0x1D, 0x72, 0x05], "head status");
const MODEL_ID: Question = Question::new(&[0x1D, 0x49, 0x01], "model id");
const DOT_COUNTERS: [(&str, Item); 2] = [
    ("dot-failures-level-minus-1", Item::DotWarnings),
    ("dot-failures-level-0", Item::DotFailures),
];

static DIALECT: Dialect = Dialect {
    prefix: gs::PREFIX,
    status: &[
        Bit::clear(PRINTER, 0x04, DRAWER_OPEN, STATUS),
        Bit::set(PRINTER, 0x08, OFFLINE, STATUS),
        Bit::set(CAUSE, 0x04, COVER_OPEN, STATUS),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, STATUS),
        Bit::set(CAUSE, 0x20, PAPER_OUT, STATUS),
        Bit::set(CAUSE, 0x40, UNSPECIFIED_ERROR, STATUS),
        Bit::set(ERROR, 0x08, CUTTER_ERROR, STATUS),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, STATUS),
        Bit::set(ERROR, 0x40, TEMPERATURE_OR_VOLTAGE, STATUS),
        Bit::set(PAPER, 0x0C, PAPER_LOW, SERIES_I),
        Bit::set(PAPER, 0x60, PAPER_OUT, SERIES_I),
    ],
    fills_when_stalled: true,
    resumes_by_itself: true,
    never_in_error_status: 0x04,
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
        Bit::set(5, 0x01, HEAD, BUFFERED),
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
    sentinel: gs::SENTINEL,
};

struct Ncr;

impl HasDialect for Ncr {
    const DIALECT: &Dialect = &DIALECT;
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
                return usb::ask(session, question).await;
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
        (session.model_from_ids() == Some(&SERIES_II)).then(|| [self.ping(), self.ping()])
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
        Box::pin(DIALECT.read(session))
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
            let emulation = match session.ask(&MODEL_ID).await?[0] {
                0xA2 => "7197 Series II".into(),
                0x24 => "7194".into(),
                0x03 => "7193".into(),
                other => format!("model id {other:02X}"),
            };
            profile.detail("mode", Some(emulation));
            status.add(read_bits(
                DIALECT.buffered,
                5,
                session.ask(&HEAD_STATUS).await?[0],
            ));
            diagnostics::read_shared(session, profile).await?;
            diagnostics::count(session, profile, &DOT_COUNTERS).await
        })
    }

    fn slips(&self) -> Option<&dyn SlipPrinter> {
        Some(&gs::slip::SLIPS)
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        actions::plan(action, link, |step| {
            if link.info.has_vendor_requests {
                vec![usb::planned(step)]
            } else {
                udp::planned(step, link)
            }
        })
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(session, attempt, false))
    }
}
