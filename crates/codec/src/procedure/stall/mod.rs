//! Reads a printer that may be stalled, within a byte budget that all runs share.
//!
//! A stalled printer keeps every question that it is sent. So once a stall is known, it is only
//! checked with its cheapest question, at widening gaps, and at once on a sign of a change.

mod change;
mod check;
mod schedule;

use std::time::Duration;

use crate::session::{Received, STALL_BUDGET, Session};
use crate::steps::port;
use crate::values::action::ActionKind;
use crate::values::error::Error;
use crate::values::link::Medium;
use crate::values::model::Model;
use crate::values::report::Remembered;
use crate::values::settings::Urgency;
use crate::values::stall_record::{StallRecord, levels};
use crate::values::status::Status;
use change::Change;
use check::{check_or_read, is_of_another_printer, last_status};

/// An action may fill the budget this far, which leaves later runs some bytes to look with.
const ACTION_LIMIT: usize = 160;
/// However much was sent before, an action may send this many more bytes.
const ACTION_ROOM: usize = 56;
const ONE_READING: usize = 24;
/// The most that finding the model and reading the state can take.
const WHOLE_READING: usize = 60;

/// Follows a printer's stalls, through the polls of a watch and from one run to the next.
#[derive(Default)]
pub struct StallTracker {
    record: Option<StallRecord>,
    /// The calendar time of the record's moments, less the session's time.
    clock_offset: Duration,
    change: Change,
    /// A buffered query of ours is waiting in the printer.
    awaits_answer: bool,
}

impl StallTracker {
    /// Takes up what other runs have learned. They wait for [`Self::remember`].
    pub async fn recall(&mut self, session: &mut Session) {
        if let Some((record, time)) = session.recall().await {
            (self.record, self.clock_offset) = (record, time.saturating_sub(session.now));
        }
        if !session.model_was_found && !session.family().fills_when_stalled() {
            self.record = None;
        }
        match &self.record {
            Some(record) => session.resume_stall(record.bytes_sent),
            None if session.budget().is_some() => session.saw_draining(),
            None => {}
        }
    }

    /// Hands on what has been learned and sent.
    pub async fn remember(&mut self, session: &mut Session) {
        if let Some(record) = &mut self.record {
            record.bytes_sent = session.bytes.sent;
        }
        session.remember(self.record.clone()).await;
    }

    /// Opens the link, finds the model and gives the state: the remembered one if the printer is
    /// stalled and it is not the time to ask.
    pub async fn look(&mut self, session: &mut Session, urgency: Urgency) -> Result<Status, Error> {
        let last = self.resume(session).await?;
        let is_free = self.find_free_route(session).await?;
        if !is_free && !self.may_ask(session, urgency) {
            return self.remembered(session, last).await;
        }
        let has_room = (session.budget())
            .is_none_or(|left| left >= WHOLE_READING + schedule::reserve(urgency));
        let reads_whole = is_free || (session.settings.reads_whole && has_room);
        let known = last.as_ref().filter(|_| !reads_whole);
        // One silence is enough where the last check met silence too.
        let was_silent = self.record.is_some() && last.is_none();
        match self.ask(session, known, was_silent).await {
            Err(Error::BudgetSpent) => self.remembered(session, last).await,
            status => status,
        }
    }

    /// The state before an action, which is always asked for and always has room.
    pub async fn look_before_acting(&mut self, session: &mut Session) -> Result<Status, Error> {
        let last = self.resume(session).await?;
        self.find_free_route(session).await?;
        let before = self.ask(session, last.as_ref(), true).await;
        // A silent printer is asked until it is back from a reset, however long that takes.
        session.bytes.is_stalled &= before != Err(Error::Silent);
        before
    }

    pub fn make_room_for_action(session: &mut Session) {
        session.bytes.limit = ACTION_LIMIT.max(session.bytes.sent + ACTION_ROOM);
    }

    /// Keeps what is optional, such as timing the link, out of the reserves.
    pub fn protect_reserves(session: &mut Session) {
        session.bytes.limit = STALL_BUDGET - schedule::reserve(Urgency::Scheduled);
    }

    /// When the printer was last asked, during a stall.
    pub fn checked_at(&self) -> Option<Duration> {
        self.record.as_ref().map(|record| record.checked_at)
    }

    /// Whether the budget is spent, and the last reading is too old to stand for the present.
    pub fn has_given_up(&self, session: &Session) -> bool {
        self.record.as_ref().is_some_and(|record| {
            !schedule::has_room(record, Urgency::Scheduled)
                && self.now(session).saturating_sub(record.checked_at) > schedule::HORIZON
        })
    }

    /// Leaves a query in the buffer of a printer whose link stays ours, to hear the stall end.
    pub async fn leave_query(&mut self, session: &mut Session, status: &Status) {
        let query = (status.stall.as_ref()).and_then(|stall| stall.sentinel.as_ref());
        let has_room = (self.record.as_ref())
            .is_some_and(|record| schedule::has_room(record, Urgency::Scheduled));
        let is_wanted = has_room && !self.awaits_answer && session.link.medium != Medium::Datagram;
        if let Some(query) = query.filter(|_| is_wanted) {
            self.awaits_answer = session.tell(query).await.is_ok();
        }
    }

    /// Waits on an open link until that moment, or until a sign of a change.
    pub async fn wait(&mut self, session: &mut Session, until: Duration) -> Result<(), Error> {
        let Some(record) = self.record.as_mut().filter(|_| session.is_open()) else {
            return session.sleep_until(until).await;
        };
        while self.change == Change::None && session.now < until {
            let received = session.listen(until, Received::is_news).await?;
            self.change = change::in_bytes(record, &received, self.awaits_answer);
        }
        Ok(())
    }

    /// Notes that a silent printer has sent something, so that the next look asks it.
    pub fn heard_again(&mut self) {
        self.change = self.change.max(Change::Certain);
    }

    /// Takes in the state after an action, if that was read.
    pub async fn record_action(
        &mut self,
        session: &mut Session,
        kind: ActionKind,
        after: Option<&Status>,
    ) {
        match (after, &mut self.record) {
            (Some(after), _) => self.record(session, Ok(after)).await,
            // The command may have emptied the buffer, and the next run must see whether it did.
            (None, Some(record)) if kind.discards() && !record.answers.is_empty() => {
                self.record = None;
            }
            (None, _) => {}
        }
        // The printer may yet recover, so the next run asks whatever the schedule says.
        if let Some(record) = &mut self.record {
            record.line_levels.clear();
        }
    }

    /// Takes in the result of asking.
    async fn record(&mut self, session: &mut Session, status: Result<&Status, &Error>) {
        let now = self.now(session);
        let can_fill = (session.settings.model).is_some_and(|m| m.family().fills_when_stalled());
        let (answers, not_reported) = match (status, &mut self.record) {
            (Ok(status), record) => match (&status.stall, record) {
                (Some(stall), _) => (stall.answers.clone(), status.not_reported.clone()),
                (None, Some(record)) if status.is_fault() && !record.seems_drained => {
                    record.seems_drained = true;
                    return session.resume_stall(record.bytes_sent + ONE_READING);
                }
                (None, _) => {
                    (self.record, self.awaits_answer) = (None, false);
                    return;
                }
            },
            (Err(Error::Link), Some(record)) => {
                record.link_was_down = true;
                return;
            }
            (Err(Error::Silent), Some(_)) => Default::default(),
            // It has cost bytes and taught nothing.
            (Err(_), Some(record)) => (record.answers.clone(), record.not_reported.clone()),
            (Err(error), None) if can_fill && error.is_bad_answer() => Default::default(),
            (Err(_), None) => return,
        };
        session.saw_stall();
        let earlier = self.record.take();
        let is_new =
            (earlier.as_ref()).is_none_or(|old| old.answers.is_empty() != answers.is_empty());
        let mut record = earlier.unwrap_or_default();
        if is_new {
            record.began_at = now;
        }
        // One silence amid a stall was more likely a lost answer than a printer switched off.
        let before_silence = std::mem::take(&mut record.bytes_before_silence);
        if !answers.is_empty() && session.bytes.sent < before_silence {
            session.bytes.sent += before_silence;
        } else if answers.is_empty() && !record.answers.is_empty() {
            record.bytes_before_silence = session.bytes.sent;
        }
        if let Some(model) = session.settings.model {
            record.model = model.id.into();
        }
        record.check_cost = match status.ok().and_then(|status| status.stall.as_ref()) {
            Some(stall) => stall.cheapest_question.bytes.len(),
            None => session.bytes.sent.saturating_sub(record.bytes_sent),
        };
        record.line_levels = levels(session.lines().await.unwrap_or_default());
        let bad_answer = status.err().filter(|error| error.is_bad_answer());
        record.bad_answer = bad_answer.filter(|error| **error != Error::Silent).cloned();
        record.seems_drained = false;
        (record.answers, record.not_reported) = (answers, not_reported);
        (record.bytes_sent, record.checked_at) = (session.bytes.sent, now);
        record.checks += 1;
        record.next_check_at = now + schedule::gap(&record, now);
        self.record = Some(record);
    }

    fn now(&self, session: &Session) -> Duration {
        self.clock_offset.saturating_add(session.now)
    }

    /// Opens the link of a printer that is known to be stalled, gathers the signs of a change,
    /// and gives its last reading.
    async fn resume(&mut self, session: &mut Session) -> Result<Option<Status>, Error> {
        let Some(record) = &mut self.record else {
            return Ok(None);
        };
        if let Some(model) = session.settings.model.or(Model::find(&record.model)) {
            session.try_model(model);
        }
        let received = match session.open().await {
            Ok(()) => session.drain().await,
            Err(error) => Err(error),
        };
        let received =
            received.inspect_err(|error| record.link_was_down |= *error == Error::Link)?;
        if is_of_another_printer(session, record) {
            self.record = None;
            session.saw_draining();
            return Ok(None);
        }
        let came_back = std::mem::take(&mut record.link_was_down);
        self.change = (self.change)
            .max(if came_back {
                Change::Possible
            } else {
                Change::None
            })
            .max(change::in_bytes(record, &received, self.awaits_answer))
            .max(change::in_lines(record, session.lines().await?));
        let last = last_status(session, record);
        // Answers that this model would not give must not pass for silence.
        if last.is_none() && !record.answers.is_empty() {
            self.change = Change::Drained;
        }
        Ok(last)
    }

    /// Whether questions now go by a route that bypasses the buffer. One that has never been
    /// answered is tried once in a stall.
    async fn find_free_route(&mut self, session: &mut Session) -> Result<bool, Error> {
        let Some(record) = &mut self.record else {
            return Ok(false);
        };
        if !session.sends_datagrams() && record.has_free_route != Some(false) {
            session.family().try_free_route(session).await?;
        }
        let is_free = session.sends_datagrams();
        if session.link.medium == Medium::Network {
            record.has_free_route = Some(is_free || record.has_free_route == Some(true));
        }
        if is_free {
            session.adopt(session.model());
        }
        Ok(is_free)
    }

    fn may_ask(&mut self, session: &mut Session, urgency: Urgency) -> bool {
        let (now, change) = (self.now(session), std::mem::take(&mut self.change));
        let Some(record) = &mut self.record else {
            return true;
        };
        if record.seems_drained {
            session.bytes.limit = STALL_BUDGET.max(record.bytes_sent + ONE_READING);
            return true;
        }
        let urgency = match change {
            Change::Certain | Change::Drained => Urgency::Immediate,
            Change::Possible if now >= record.next_extra_check_at => {
                record.next_extra_check_at = now + schedule::gap(record, now);
                urgency.max(Urgency::Attended)
            }
            _ => urgency,
        };
        if urgency == Urgency::Scheduled && !schedule::is_due(record, now) {
            return false;
        }
        // Someone who is at work on a silent printer's cable or speed must not be turned away.
        let is_likely_off = record.answers.is_empty()
            && (session.settings.urgency > Urgency::Scheduled && urgency > Urgency::Scheduled
                || now.saturating_sub(record.began_at) >= schedule::HORIZON_OF_SILENCE);
        if !schedule::has_room(record, urgency) && (change == Change::Drained || is_likely_off) {
            (record.bytes_sent, record.began_at) = (0, now);
            session.resume_stall(0);
        }
        schedule::has_room(record, urgency)
    }

    async fn ask(
        &mut self,
        session: &mut Session,
        last: Option<&Status>,
        is_brief: bool,
    ) -> Result<Status, Error> {
        let status = check_or_read(session, last, is_brief).await;
        if status.is_ok() && session.pass.ended_in_silence {
            self.record(session, Err(&Error::Silent)).await;
        } else if status != Err(Error::BudgetSpent) {
            self.record(session, status.as_ref()).await;
        }
        status
    }

    async fn remembered(
        &self,
        session: &mut Session,
        last: Option<Status>,
    ) -> Result<Status, Error> {
        let record = self.record.as_ref().ok_or(Error::BudgetSpent)?;
        if last.is_none()
            && let Some(fault) = port::fault(session).await?
        {
            return Ok(fault);
        }
        session.remembered = Some(Remembered {
            age: self.now(session).saturating_sub(record.checked_at),
            can_ask_now: last.is_none() || schedule::has_room(record, Urgency::Immediate),
        });
        let last = last.ok_or_else(|| record.bad_answer.clone().unwrap_or(Error::Silent))?;
        session.adopt(session.model());
        Ok(last)
    }
}
