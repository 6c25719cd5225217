//! A recovery under way: when its command is sent again, and the wait for the operator.

use std::time::Duration;

use super::insist::{end_slip_wait, insist, waits_for_slip};
use super::{RESERVE, Recovery};
use crate::session::{Attempt, Question, Received, Session};
use crate::steps::status;
use crate::values::action::QueuedData;
use crate::values::error::Error;
use crate::values::request::Event;
use crate::values::status::Status;
use crate::values::vocabulary::{OFFLINE, WAITING_FOR_FORM};

const SHORTEST_GAP: Duration = Duration::from_millis(250);
/// The cover may be opened and closed between two looks, so a knife is retried this often.
const RETRY: Duration = Duration::from_secs(3);

pub struct Progress<'a> {
    recovery: &'a Recovery,
    attempt: &'a mut Attempt,
    pub status: Status,
    /// The last fault seen was one that only a command ends, and the command followed.
    pub command_was_the_cure: bool,
    sent_at: Duration,
}

impl<'a> Progress<'a> {
    pub fn new(
        session: &Session,
        recovery: &'a Recovery,
        attempt: &'a mut Attempt,
        status: Status,
    ) -> Self {
        Self {
            recovery,
            attempt,
            status,
            command_was_the_cure: false,
            sent_at: session.now,
        }
    }

    fn note_sending(&mut self, session: &Session) {
        self.attempt.sending(self.recovery.queued_data);
        // A printer that is off line without an error may only be busy, and then ignores it.
        let is_error = self.status.cause() != OFFLINE.id || self.recovery.ends_busy;
        self.command_was_the_cure =
            is_error && (self.status.command_can_help() || self.must_repeat());
        self.sent_at = session.now;
    }

    fn must_repeat(&self) -> bool {
        self.recovery.after_every_fault
            && self.status.stall.is_some()
            && !waits_for_slip(&self.status)
    }

    fn cancel_slip(&self) -> Option<&'a Question> {
        let command = self.recovery.cancel_slip.as_ref();
        let may_discard = self.recovery.queued_data != QueuedData::Kept;
        command.filter(|_| may_discard && waits_for_slip(&self.status))
    }

    pub async fn send_and_look(&mut self, session: &mut Session) -> Result<(), Error> {
        let has_cancelled = self.end_slip_wait(session).await?;
        let has_own_command = self.recovery.cancel_slip.is_some() && waits_for_slip(&self.status);
        let other_faults = self.status.faults().count() - usize::from(has_own_command);
        if let Some(command) = self.recovery.command.as_ref().filter(|_| other_faults > 0) {
            self.note_sending(session);
            let status = self.status.clone();
            self.status = insist(session, command, status, Status::command_can_help).await?;
            // The error may have hidden the wait.
            if !has_cancelled {
                self.end_slip_wait(session).await?;
            }
        }
        Ok(())
    }

    /// Whether there was a wait, and a command for it.
    async fn end_slip_wait(&mut self, session: &mut Session) -> Result<bool, Error> {
        let Some(command) = self.cancel_slip() else {
            return Ok(false);
        };
        self.attempt.sending(self.recovery.queued_data);
        self.status = end_slip_wait(session, command, self.status.clone()).await?;
        self.command_was_the_cure = !waits_for_slip(&self.status);
        Ok(true)
    }

    pub async fn wait_for_operator(
        &mut self,
        session: &mut Session,
        until: Duration,
    ) -> Result<(), Error> {
        let (mut told, mut is_away) = ("", false);
        while self.status.is_fault() && session.now < until {
            if told != self.status.cause() {
                told = self.status.cause();
                session
                    .notify(Event::Instruction(instruction(&self.status)))
                    .await;
            }
            session
                .announce_wait(format!("Waiting for {told} to end"), until)
                .await;
            let Some(gap) = self.gap(session, until) else {
                session
                    .note("The wait was cut short so as not to fill the stalled printer's buffer.");
                break;
            };
            let next = session.after(gap).min(until);
            is_away = match self.look_again(session, next, until, is_away).await {
                // The operator may have opened the cover, or switched the printer off.
                Err(error)
                    if (error.is_bad_answer() || error == Error::Link) && session.now < until =>
                {
                    if error == Error::Link {
                        session.close().await;
                        session.sleep_until(next).await?;
                    }
                    session.note("The printer was out of reach for a while. If it was switched off, its queued receipts are gone.");
                    self.command_was_the_cure = false;
                    true
                }
                looked => looked.map(|()| false)?,
            };
        }
        Ok(())
    }

    async fn look_again(
        &mut self,
        session: &mut Session,
        at: Duration,
        until: Duration,
        was_away: bool,
    ) -> Result<(), Error> {
        session.listen(at, Received::is_news).await?;
        session.open().await?;
        let is_retry_due =
            self.status.command_can_help() && session.now >= until.min(self.sent_at + RETRY);
        if let Some(command) = self
            .recovery
            .command
            .as_ref()
            .filter(|_| !was_away && (self.must_repeat() || is_retry_due))
        {
            self.note_sending(session);
            session.family().tell(session, command).await?;
        }
        let earlier = self.status.clone();
        self.status = if was_away {
            status::read_briefly(session).await?
        } else {
            status::refresh(session, &earlier).await?
        };
        if self.status.is_fault() && !self.status.same_faults(&earlier) {
            // A slip jam that the command has cured is followed by a wait for the slip.
            self.command_was_the_cure &= self.status.cause() == WAITING_FOR_FORM.id;
            if self.status.command_can_help() || self.cancel_slip().is_some() {
                self.send_and_look(session).await?;
            }
        }
        Ok(())
    }

    /// Spreads what is left of the byte budget evenly over what is left of the wait.
    fn gap(&self, session: &Session, until: Duration) -> Option<Duration> {
        let (Some(left), Some(stall)) = (session.budget(), &self.status.stall) else {
            return Some(SHORTEST_GAP);
        };
        let repeat = self
            .recovery
            .command
            .as_ref()
            .filter(|_| self.must_repeat() || self.status.command_can_help());
        let round =
            stall.cheapest_question.bytes.len() + repeat.map_or(0, |command| command.bytes.len());
        let rounds = left
            .checked_sub(RESERVE / 2 + round)?
            .saturating_sub(RESERVE / 2)
            / round
            + 1;
        Some((until.saturating_sub(session.now) / u32::try_from(rounds).ok()?).max(SHORTEST_GAP))
    }
}

/// The remedy, without the part that this wait does by itself.
fn instruction(status: &Status) -> String {
    let Some(cause) = status.faults().next() else {
        return String::new();
    };
    let by_hand = cause
        .remedy
        .split(", then run recover")
        .next()
        .unwrap_or_default();
    format!("{}. {}.", cause.summary, by_hand.trim_end_matches('.'))
}
