//! Toshiba TEC B-EP portables and desktop TPCL printers.
//!
//! Pages are those of the B-EP External Equipment Interface Specification.

mod codes;
mod compatibility;
mod frames;
mod identity;
mod models;
mod quiet;
mod reset;
mod slip;
mod tec;

use std::time::Duration;

use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Family, Language, Meaning, Question, Scan, Session, Task, Verdict};
use crate::steps::surplus;
use crate::values::action::Action;
use crate::values::condition::Condition;
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::printable::{decimal, printable};
use crate::values::profile::Profile;
use crate::values::source::Source;
use crate::values::status::Status;
use codes::{Code, Row};
use frames::{Command, Frame};

use models::{BEP, BEP_WLAN, DESKTOP};

pub use models::MODELS;

/// A request that follows a reply more closely may be lost (pp. 3-60, 5-200).
const REQUEST_GAP: Duration = Duration::from_millis(20);
/// `ESC v` holds no line feed and no text. A desktop model does not know it, and the zero ends it.
const SHORT_STATUS: Question = Question::new(&[0x1B, 0x76, 0x00], "status, short form");

struct Toshiba {
    codes: &'static [Row],
    source: Source,
    is_portable: bool,
    uses_braces: bool,
    /// How long nothing may be sent after a reset.
    quiet: Duration,
}

impl Toshiba {
    fn question(&self, command: Command) -> Question {
        command.question(self.uses_braces)
    }

    async fn read(&self, session: &mut Session) -> Result<Status, Error> {
        let frame = session.ask_real_time(&self.ping()).await?;
        let mut status = Status::new(self.meaning(&[], &frame).conditions);
        // Form B has no trailer to check, and a pushed frame looks like an answer.
        if frame[0] == frames::STX && session.link.medium != Medium::IrTec {
            let is_plain = status.is_fault() && !session.pass.is_repeat;
            if !(is_plain && surplus::none_follows(session).await?) {
                let again = session.ask_real_time(&self.ping()).await?;
                if again.get(..4) != frame.get(..4) {
                    return Err(Error::Inconsistent);
                }
            }
        }
        if self.is_portable
            && let Some(exact) = compatibility::resolve(self, session, &frame).await?
        {
            status = Status::new(exact);
        }
        session.last_status = vec![frame];
        status.labels_left = labels_left(session);
        Ok(status)
    }

    async fn find(
        &self,
        session: &mut Session,
        answered: &Question,
    ) -> Result<Option<&'static Model>, Error> {
        let portable = if session.link.medium == Medium::Network {
            &BEP_WLAN
        } else {
            &BEP
        };
        if *answered == SHORT_STATUS {
            return Ok(Some(portable));
        }
        // A portable that was saving power may have missed the first request.
        let within = session.briefly(REQUEST_GAP * 5);
        Ok(Some(
            if_answered(self.ask(session, &SHORT_STATUS, within).await)?
                .map_or(&DESKTOP, |_| portable),
        ))
    }
}

fn last_code(session: &Session) -> Option<Code> {
    Frame::of(session.last_status.first()?)?.code()
}

/// The labels that the last status showed as left in the batch, if its form shows that.
fn labels_left(session: &Session) -> Option<u64> {
    match Frame::of(session.last_status.first()?)? {
        Frame::Status { labels_left, .. } => decimal(labels_left),
        _ => None,
    }
}

/// In save mode some commands are stored with the job (p. 5-189). With B-SP compatibility on,
/// that mode reads as "02".
fn may_be_saving(session: &Session) -> bool {
    last_code(session).is_some_and(|code| code.is(&codes::SAVING) || code == Code::Digits(*b"02"))
}

/// Waits twice, since a frame pushed during the first wait starts the gap afresh.
async fn keep_gap(session: &mut Session) -> Result<(), Error> {
    session
        .sleep_until(session.last_heard + REQUEST_GAP)
        .await?;
    session.drain().await?;
    session.sleep_until(session.last_heard + REQUEST_GAP).await
}

impl Language for Toshiba {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        frames::scan(self.is_portable && !self.uses_braces, question, pending)
    }

    fn next_is_binary(&self, pending: &[u8]) -> bool {
        frames::next_is_binary(pending)
    }

    fn meaning(&self, _question: &[u8], frame: &[u8]) -> Meaning {
        let number = |digits| decimal(digits).unwrap_or_default();
        let of = |code: Code| code.meaning(self.codes, self.source);
        match Frame::of(frame) {
            Some(Frame::Status {
                code, labels_left, ..
            }) => {
                let meaning = if self.is_portable && compatibility::is_merged(code) {
                    code.meaning(codes::MERGED, self.source)
                } else {
                    of(code)
                };
                match number(labels_left) {
                    0 => meaning,
                    labels => meaning.and(format!("{labels} labels left")),
                }
            }
            Some(Frame::Binary { code, id, battery }) => {
                of(code).and(format!("printer {id}, battery byte {battery:02X}"))
            }
            Some(Frame::Buffer { code, free, size }) => {
                of(code).and(format!("{} of {} KB free", number(free), number(size)))
            }
            Some(Frame::Text(text)) => {
                Meaning::words(format!("\"{}\"", printable(text.trim_ascii())))
            }
            None => Meaning::default(),
        }
    }

    fn is_signature(&self, frame: &[u8]) -> bool {
        matches!(Frame::of(frame), Some(Frame::Status { .. }))
    }

    fn conditions(&self) -> Vec<Condition> {
        codes::conditions(self.codes, self.source)
    }

    fn ping(&self) -> Question {
        self.question(Command::Status)
    }
}

impl Family for Toshiba {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[(models::OTHER_PORT, &[Medium::Network])]
    }

    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(async move {
            if session.link.medium == Medium::IrTec {
                return tec::ask(self, session, question, within).await;
            }
            keep_gap(session).await?;
            session.ask_within(question, within).await
        })
    }

    fn detection_questions(&self, _session: &Session) -> Option<[Question; 2]> {
        Some([SHORT_STATUS, self.ping()])
    }

    fn detect<'a>(
        &'a self,
        session: &'a mut Session,
        answered: &'a Question,
    ) -> Task<'a, Option<&'static Model>> {
        Box::pin(self.find(session, answered))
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
        Box::pin(identity::read(self, session, status, profile))
    }

    fn slips(&self) -> &dyn SlipPrinter {
        self
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        Ok(reset::plan(self, action, link))
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(reset::run(self, session, attempt))
    }
}
