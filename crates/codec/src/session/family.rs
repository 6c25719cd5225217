//! The trait through which everything else reaches a maker's printers.

use std::future::Future;
use std::pin::Pin;
use std::time::Duration;

use super::slip::SlipPrinter;
use super::{Attempt, Language, Session, Verdict};
use crate::values::action::Action;
use crate::values::error::Error;
use crate::values::link::{Medium, Route};
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::question::Question;
use crate::values::status::Status;

pub type Task<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send + 'a>>;

/// How a printer is asked, and made to act.
pub trait Family: Language {
    /// Those of [`Model::silence_causes`] that hold on some links only, each with its links.
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[]
    }

    /// Asks a real-time question, by whatever way and at whatever pace this family needs.
    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(session.ask_within(question, within))
    }

    /// Sends a real-time command that has no reply.
    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        Box::pin(session.tell(command))
    }

    /// Moves real-time questions to a route that bypasses the buffer, if one answers.
    fn try_free_route<'a>(&'a self, _session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    /// Where the answer to a question comes that [`Family::tell`] sent; `None` if it is lost.
    fn answer_route(&self, _session: &Session) -> Option<Route> {
        Some(Route::Main)
    }

    /// What an unknown printer is asked, and what it is asked next if it stays silent. `None`
    /// if another family's question finds this one.
    fn detection_questions(&self, _session: &Session) -> Option<[Question; 2]> {
        Some([self.ping(), self.ping()])
    }

    /// Whether its opening could harm a printer that responds to an earlier family's.
    fn needs_silence(&self) -> bool {
        false
    }

    /// Whether it answers by another route, while the stream is silent.
    fn answers_elsewhere<'a>(&'a self, _session: &'a mut Session) -> Task<'a, bool> {
        Box::pin(async { Ok(false) })
    }

    /// Whether a question that met silence is answered after all. It costs no bytes.
    fn hears_late_answer<'a>(&'a self, session: &'a mut Session) -> Task<'a, bool> {
        Box::pin(session.hears_late_answer())
    }

    /// Names the model of a printer that has answered one of [`Family::detection_questions`].
    fn detect<'a>(
        &'a self,
        session: &'a mut Session,
        _answered: &'a Question,
    ) -> Task<'a, Option<&'static Model>> {
        Box::pin(async move { Ok(Some(session.model())) })
    }

    /// Settles what [`Family::detect`] had to leave open, now that the printer is free of faults.
    fn confirm<'a>(&'a self, _session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    /// One pass of status questions. The caller repeats a pass that failed or was disturbed.
    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status>;

    /// The status over a link that carries no replies; `None` if its lines mean only the usual.
    fn status_by_lines<'a>(&'a self, _session: &'a mut Session) -> Task<'a, Option<Status>> {
        Box::pin(async { Ok(None) })
    }

    /// Adds identity and counters, asking nothing that could stay queued behind a fault.
    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()>;

    /// How it prints a test slip.
    fn slips(&self) -> &dyn SlipPrinter;

    /// What [`Family::act`] would send, or why it cannot.
    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error>;

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict>;
}
