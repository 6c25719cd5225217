//! Recovery: send the command, see whether the fault ends, and wait for the operator if asked.

use std::time::Duration;

use super::status;
use crate::session::{Attempt, Question, Received, STALL_BUDGET, Session, Verdict};
use crate::values::action::{Outcome, QueuedData};
use crate::values::error::Error;
use crate::values::plan::PlannedStep;
use crate::values::request::Event;
use crate::values::status::Status;
use crate::values::vocabulary::OFFLINE;

/// No manual says how long a knife takes to home, so look again at widening gaps.
const LOOK_AGAIN_MS: [u64; 6] = [0, 50, 100, 200, 400, 800];
const SHORTEST_GAP: Duration = Duration::from_millis(250);
/// The cover may be opened and closed between two looks, so a knife is retried this often.
const RETRY: Duration = Duration::from_secs(3);
const QUESTIONS_INTO_SILENCE: u32 = 12;
/// Bytes held back from a wait, for reading the whole state when something changes.
const RESERVE: usize = 40;

pub const IF_NOT_HEALTHY: &str = "there is a fault or no answer";

/// How a family recovers.
pub struct Recovery {
    /// `None` where the family has no command that keeps the data.
    pub command: Option<Question>,
    /// The printer needs the command after every fault, and shows no sign of being ready for it.
    pub after_every_fault: bool,
    /// What the command does to the queue when it takes effect.
    pub queued_data: QueuedData,
}

impl Recovery {
    pub const NO_COMMAND: Self = Self {
        command: None,
        after_every_fault: false,
        queued_data: QueuedData::Kept,
    };

    pub const fn keeping(command: Question) -> Self {
        Self {
            command: Some(command),
            after_every_fault: false,
            queued_data: QueuedData::Kept,
        }
    }

    pub const fn discarding(command: Question) -> Self {
        Self {
            command: Some(command),
            after_every_fault: false,
            queued_data: QueuedData::MaybeDiscarded,
        }
    }

    pub fn plan(&self) -> Vec<PlannedStep> {
        vec![match &self.command {
            Some(command) => command.planned_if(IF_NOT_HEALTHY),
            None => PlannedStep::note(NO_COMMAND),
        }]
    }
}

const NO_COMMAND: &str = "This printer has no command that ends a fault and keeps its data, so none is sent. If the fault outlasts its remedy, `recover --clear` resets the printer and discards its queue.";

pub async fn run(
    session: &mut Session,
    attempt: &mut Attempt,
    recovery: Recovery,
) -> Result<Verdict, Error> {
    let until = session.after(attempt.action.wait);
    let before = match attempt.before.clone() {
        Some(before) => before,
        None => match blindly(session, attempt, &recovery, until).await? {
            Verdict {
                after: Some(after), ..
            } if after.is_fault() && session.now < until => attempt.before.insert(after).clone(),
            verdict => return Ok(verdict),
        },
    };
    if !before.is_fault() {
        return Ok(Verdict::new(
            Outcome::NotNeeded,
            "There was no fault, so nothing was sent.",
            before,
        ));
    }
    let mut progress = Progress {
        recovery: &recovery,
        attempt,
        status: before,
        command_was_the_cure: false,
        sent_at: session.now,
    };
    progress.send_and_look(session).await?;
    progress.wait_for_operator(session, until).await?;
    let Progress {
        mut status,
        command_was_the_cure,
        ..
    } = progress;
    // A check shows less than a whole reading, but recoveries in a row cannot each afford one.
    let is_worth_it = !attempt.action.wait.is_zero() || session.bytes.sent < STALL_BUDGET / 2;
    if status.stall.is_some() && is_worth_it && session.budget() >= Some(RESERVE / 2) {
        status = status::read(session).await?;
    }
    let cause = attempt.before.as_ref().map_or("", Status::cause);
    Ok(match (status.is_fault(), &recovery.command) {
        (true, None) => Verdict::new(Outcome::NeedsOperator, NO_COMMAND, status),
        (true, Some(_)) => {
            if status.command_can_help() && !attempt.action.kind.discards() {
                session.note("If the fault outlasts its remedy, try `recover --clear`, then `reset`. Both can discard queued receipts.");
            }
            Verdict::unless_faulted(
                Outcome::NeedsOperator,
                "The recovery command was sent.",
                status,
            )
        }
        (false, _) if command_was_the_cure => Verdict::new(
            Outcome::Done,
            format!(
                "The printer reported {cause} before the recovery command, and no fault after it."
            ),
            status,
        ),
        (false, _) => Verdict::new(
            Outcome::NotNeeded,
            format!("The fault ({cause}) ended when its cause did."),
            status,
        ),
    })
}

/// Sends a command that should end the fault in `status`, and gives it time to.
pub async fn insist(
    session: &mut Session,
    command: &Question,
    mut status: Status,
) -> Result<Status, Error> {
    let until = session.after(Duration::from_millis(LOOK_AGAIN_MS.iter().sum()));
    session
        .announce_wait("Waiting for the fault to clear", until)
        .await;
    for (look, delay) in LOOK_AGAIN_MS.into_iter().enumerate() {
        // Nothing acknowledges it, and a datagram may have been lost.
        if look == 0 || (session.sends_datagrams() && look % 2 == 0) {
            session.family().tell(session, command).await?;
        }
        session
            .listen(
                session.after(Duration::from_millis(delay)),
                Received::is_news,
            )
            .await?;
        // On a slow link the looks themselves use up the time.
        let is_last = session.now >= until;
        status = status::refresh(session, &status).await?;
        if is_last
            || !status.command_can_help()
            || session.budget().is_some_and(|left| left < RESERVE)
        {
            break;
        }
    }
    Ok(status)
}

/// Some printers say nothing while their cover is open. A silent one may also be stalled, so
/// the wait is split into few questions.
async fn read_when_answering(session: &mut Session, until: Duration) -> Result<Status, Error> {
    let gap = until.saturating_sub(session.now) / QUESTIONS_INTO_SILENCE;
    loop {
        match status::read_briefly(session).await {
            Err(error) if error.is_bad_answer() && session.now < until => {}
            status => return status,
        }
        session
            .announce_wait("Waiting for the printer to answer", until)
            .await;
        session
            .listen(session.after(gap).min(until), Received::is_news)
            .await?;
    }
}

async fn blindly(
    session: &mut Session,
    attempt: &mut Attempt,
    recovery: &Recovery,
    until: Duration,
) -> Result<Verdict, Error> {
    let (outcome, evidence) = match &recovery.command {
        Some(command) => {
            attempt.sending(recovery.queued_data);
            session.family().tell(session, command).await?;
            (
                Outcome::Unverified,
                "The recovery command was sent, but there is no earlier state to compare with.",
            )
        }
        None => {
            session.note(NO_COMMAND);
            (Outcome::NotNeeded, "Nothing was sent.")
        }
    };
    Ok(Verdict::unless_faulted(
        outcome,
        evidence,
        read_when_answering(session, until).await?,
    ))
}

struct Progress<'a> {
    recovery: &'a Recovery,
    attempt: &'a mut Attempt,
    status: Status,
    /// The last fault seen was one that only a command ends, and the command followed.
    command_was_the_cure: bool,
    sent_at: Duration,
}

impl Progress<'_> {
    fn note_sending(&mut self, session: &Session) {
        self.attempt.sending(self.recovery.queued_data);
        // A printer that is off line without an error may only be busy, and then ignores it.
        let is_error = self.status.cause() != OFFLINE.id;
        self.command_was_the_cure =
            is_error && (self.status.command_can_help() || self.must_repeat());
        self.sent_at = session.now;
    }

    fn must_repeat(&self) -> bool {
        self.recovery.after_every_fault && self.status.stall.is_some()
    }

    async fn send_and_look(&mut self, session: &mut Session) -> Result<(), Error> {
        if let Some(command) = &self.recovery.command {
            self.note_sending(session);
            self.status = insist(session, command, self.status.clone()).await?;
        }
        Ok(())
    }

    async fn wait_for_operator(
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
            self.command_was_the_cure = false;
            if self.status.command_can_help() {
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
