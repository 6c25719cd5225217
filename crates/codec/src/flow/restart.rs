//! Waits for a printer to come back, by asking: no manual says how long a restart takes.

use std::time::Duration;

use super::act::{Attempt, Verdict};
use super::status;
use crate::action::{Outcome, QueuedData};
use crate::error::Error;
use crate::session::{Heard, Question, Session};
use crate::status::Status;

const POLL: Duration = Duration::from_millis(200);
/// A printer that was silent before may be stalled, so it is asked sparingly.
const SPARING_POLL: Duration = Duration::from_secs(1);
/// Less silence than this could be a lost reply or two.
const SILENCE_OF_A_RESTART: Duration = Duration::from_millis(700);
/// A printer that is still answering after this long is not going to restart.
const TIME_TO_BEGIN: Duration = Duration::from_millis(1500);

/// Asks until an answer comes, reopening a link that the restart dropped.
async fn until_answered(
    session: &mut Session,
    question: &Question,
    deadline: Duration,
) -> Result<Vec<u8>, Error> {
    poll(session, question, deadline, POLL).await
}

async fn poll(
    session: &mut Session,
    question: &Question,
    deadline: Duration,
    period: Duration,
) -> Result<Vec<u8>, Error> {
    let window = period.max(session.round_trip.unwrap_or_default() * 3 / 2);
    session
        .announce_wait("Waiting for the printer to answer", deadline)
        .await;
    let mut is_first = true;
    loop {
        let (next, was_open) = (session.after(window), session.is_open());
        let answer = match session.open().await {
            Ok(()) => session.model().family.ask(session, question, window).await,
            Err(error) => Err(error),
        };
        match answer {
            Err(Error::Link) if session.now < deadline => {
                session.close().await;
                if std::mem::take(&mut is_first) && was_open {
                    // It was the restart that dropped this link, and that may be long over.
                    continue;
                }
            }
            Err(error) if error.is_bad_answer() && session.now < deadline => {}
            answer => return answer,
        }
        session.sleep_until(next.min(deadline)).await?;
    }
}

/// Sends nothing until the moment comes or `enough` does, even if the restart drops the link.
pub async fn keep_quiet(
    session: &mut Session,
    until: Duration,
    enough: impl Fn(&Heard) -> bool,
) -> Result<Heard, Error> {
    session
        .announce_wait("Leaving the printer alone while it resets", until)
        .await;
    let heard = match session.listen(until, enough).await {
        Err(Error::Link | Error::Flood) => {
            session.close().await;
            session.sleep_until(until).await.map(|()| Heard::default())
        }
        heard => heard,
    };
    if heard.is_err() {
        let left = until.saturating_sub(session.now).as_secs_f32().ceil();
        session.note(format!(
            "The printer is resetting. Send it nothing for another {left} s."
        ));
    }
    heard
}

/// The state of a printer that may still be starting.
pub async fn status_when_back(
    session: &mut Session,
    attempt: &Attempt,
    deadline: Duration,
) -> Result<Status, Error> {
    if attempt.before.is_some() && session.link.can_read {
        until_answered(session, &session.model().family.ping(), deadline).await?;
    }
    session.open().await?;
    if attempt.before.is_some() {
        status::read(session).await
    } else {
        status::read_briefly(session).await
    }
}

/// Judges a reboot command by the only trace that it leaves: a spell without answers.
pub async fn prove_by_silence(session: &mut Session, attempt: &Attempt) -> Result<Verdict, Error> {
    if let Some(result) = attempt.unchecked(session) {
        return result;
    }
    let question = session.model().family.ping();
    let deadline = attempt.deadline(session, Duration::ZERO);
    let begun_by = session.after(TIME_TO_BEGIN).min(deadline);
    let period = if attempt.before.is_some() {
        POLL
    } else {
        SPARING_POLL
    };
    let mut longest = Duration::ZERO;
    session.begin_pass(false);
    while longest < SILENCE_OF_A_RESTART && session.now <= begun_by {
        let asked = session.now;
        poll(session, &question, deadline, period).await?;
        longest = longest.max(session.now.saturating_sub(asked));
        if longest < SILENCE_OF_A_RESTART {
            session.sleep_until(session.after(POLL)).await?;
        }
    }
    // Answers to the unanswered questions show a slow link, not a restart.
    session.settle().await?;
    let in_step =
        (session.pass.was_reopened || !session.pass.had_surplus) && attempt.before.is_some();
    let after = status::read(session).await?;
    Ok(if in_step && longest >= SILENCE_OF_A_RESTART {
        let evidence = format!(
            "The printer fell silent after the reboot command, and was back {:.1} s later.",
            longest.as_secs_f64()
        );
        Verdict::new(Outcome::Done, evidence, after)
    } else if in_step && longest < POLL {
        Verdict::unless_faulted(
            Outcome::NoEffect,
            "The printer never stopped answering, so it ignored the reboot command. Switch it off and on instead.",
            after,
        )
    } else {
        Verdict::unless_faulted(
            Outcome::Unverified,
            "The reboot command was sent and the printer answers, but nothing shows that it restarted.",
            after,
        )
    })
}

/// Sends a real-time reboot command, and judges it.
pub async fn reboot(
    session: &mut Session,
    attempt: &mut Attempt,
    command: &Question,
) -> Result<Verdict, Error> {
    attempt.sending(QueuedData::MaybeDiscarded);
    session.tell(command).await?;
    prove_by_silence(session, attempt).await
}
