//! Judges a reboot command by the only trace that it leaves: questions that get no answer.
//!
//! An answer that is merely slow is no silence, so nothing here times an answer.

use std::time::Duration;

use super::restart::{POLL, poll};
use super::status;
use crate::session::{Attempt, Decoder, FrameKind, LONGEST_REPLY, Question, Session, Verdict};
use crate::values::action::{Outcome, QueuedData};
use crate::values::error::Error;
use crate::values::link::Route;

/// A printer that was silent before may be stalled, so it is asked sparingly.
const SPARING_POLL: Duration = Duration::from_secs(1);
/// Less silence than this could be a lost reply or two.
const SILENCE_OF_A_RESTART: Duration = Duration::from_millis(700);
/// A printer that is still answering after this long is not going to restart.
const TIME_TO_BEGIN: Duration = Duration::from_millis(1500);
/// What a printer sends as it starts does not add up to several answers of this many bytes.
const LONG_ANSWER: usize = 7;

/// Sends a real-time reboot command, and judges it.
pub async fn run(
    session: &mut Session,
    attempt: &mut Attempt,
    command: &Question,
) -> Result<Verdict, Error> {
    attempt.sending(QueuedData::MaybeDiscarded);
    session.tell(command).await?;
    prove_by_silence(session, attempt).await
}

pub async fn prove_by_silence(session: &mut Session, attempt: &Attempt) -> Result<Verdict, Error> {
    if let Some(result) = attempt.unchecked(session) {
        return result;
    }
    let deadline = attempt.deadline(session, Duration::ZERO);
    let is_slow = attempt.before.is_some() && session.expected_round_trip() * 3 / 2 > POLL;
    session.begin_pass(false);
    let mut answered = 0;
    let silence = match session.family().answer_route(session) {
        Some(route) if is_slow => silence_on_a_slow_link(session, route, deadline).await?,
        _ => Some(longest_silence(session, attempt, deadline, &mut answered).await?),
    };
    match session.settle().await {
        // The restart dropped the connection beside which the questions went.
        Err(Error::Link) if session.sends_datagrams() => {
            session.close().await;
            session.open().await?;
        }
        settled => settled?,
    }
    // Answers to the unanswered questions show a slow link, not a restart. Other frames, such
    // as the notice that some printers send when they start, show neither.
    let pass = &session.pass;
    let came_late = pass.had_surplus && Counter::new(session).feed(&pass.first_bytes) > answered;
    let in_step = (pass.was_reopened || !came_late) && attempt.before.is_some();
    let after = status::read(session).await?;
    Ok(match silence.filter(|_| in_step) {
        Some(silence) if silence >= SILENCE_OF_A_RESTART => {
            let evidence = format!(
                "The printer fell silent after the reboot command, and was back {:.1} s later.",
                silence.as_secs_f64()
            );
            Verdict::new(Outcome::Done, evidence, after)
        }
        Some(Duration::ZERO) => Verdict::unless_faulted(
            Outcome::NoEffect,
            "The printer never stopped answering, so it ignored the reboot command. Switch it off and on instead.",
            after,
        ),
        _ => Verdict::unless_faulted(
            Outcome::Unverified,
            "The reboot command was sent and the printer answers, but nothing shows that it restarted.",
            after,
        ),
    })
}

/// The longest time from an unanswered question to the next one that was answered.
async fn longest_silence(
    session: &mut Session,
    attempt: &Attempt,
    deadline: Duration,
    answered: &mut usize,
) -> Result<Duration, Error> {
    let begun_by = session.after(TIME_TO_BEGIN).min(deadline);
    let period = if attempt.before.is_some() {
        POLL
    } else {
        SPARING_POLL
    };
    let mut longest = Duration::ZERO;
    while longest < SILENCE_OF_A_RESTART && session.now <= begun_by {
        longest = longest.max(poll(session, deadline, period).await?.silence);
        *answered += 1;
        if longest < SILENCE_OF_A_RESTART {
            session.sleep_until(session.after(POLL)).await?;
        }
    }
    Ok(longest)
}

/// A whole restart can fit into one round trip, and would look like one lost answer. So the
/// questions keep their pace without waiting for answers, and the answers are counted.
/// `None` if something was missed, but not so that it proves a restart.
async fn silence_on_a_slow_link(
    session: &mut Session,
    route: Route,
    deadline: Duration,
) -> Result<Option<Duration>, Error> {
    let (started, round_trip) = (session.now, session.expected_round_trip());
    let mut tally = Tally::default();
    let reason = "Watching whether the printer restarts";
    session.announce_wait(reason, deadline).await;
    let is_dropped = match tally.take(session, route, deadline).await {
        Err(Error::Link) => true,
        taken => taken.map(|()| false)?,
    };
    let meaning = format!("{} of {} answered", tally.answers.len(), tally.asked);
    session.record(&[], &tally.bytes, meaning, started).await;
    let unanswered = tally.asked.saturating_sub(tally.answered() as u32);
    if !is_dropped && unanswered == 0 {
        return Ok(Some(Duration::ZERO));
    }
    if is_dropped {
        session.close().await;
    }
    let tries = poll(session, deadline, POLL).await?;
    let further = tries.silence;
    let silence = if is_dropped {
        // A link can break without a restart, and one more lost answer would add nothing to that.
        let is_sure = tries.was_refused || tries.unanswered >= 3;
        if is_sure { further } else { Duration::ZERO }
    } else {
        // Answers that were lost one by one leave no long gap.
        let due = (started + round_trip).saturating_sub(POLL);
        let moments = [
            &[due],
            &tally.answers[..],
            &[due + POLL * (tally.asked + 1)],
        ]
        .concat();
        let gaps = moments.windows(2).map(|two| two[1].saturating_sub(two[0]));
        let gap = gaps.max().unwrap_or_default().saturating_sub(POLL);
        Some(gap.min(POLL * unanswered))
            .filter(|counted| *counted >= SILENCE_OF_A_RESTART)
            .map_or(Duration::ZERO, |counted| counted + further)
    };
    Ok(Some(silence).filter(|silence| !silence.is_zero()))
}

#[derive(Default)]
struct Tally {
    asked: u32,
    /// When each answer came.
    answers: Vec<Duration>,
    bytes: Vec<u8>,
    answer_length: usize,
}

impl Tally {
    /// One damaged frame can take the next few with it, so long answers count by their bytes too.
    fn answered(&self) -> usize {
        match self.answer_length {
            length @ LONG_ANSWER.. => self.answers.len().max(self.bytes.len() / length),
            _ => self.answers.len(),
        }
    }

    async fn take(
        &mut self,
        session: &mut Session,
        route: Route,
        deadline: Duration,
    ) -> Result<(), Error> {
        let family = session.family();
        let (ping, mut counter) = (family.ping(), Counter::new(session));
        let last_question = session
            .after(TIME_TO_BEGIN + SILENCE_OF_A_RESTART)
            .min(deadline);
        let window = session.expected_round_trip() * 3 / 2 + POLL;
        loop {
            family.tell(session, &ping).await?;
            self.asked += 1;
            let is_last = session.now >= last_question;
            let until = session.after(if is_last { window } else { POLL });
            while session.now < until {
                if is_last && self.answers.len() >= self.asked as usize {
                    break;
                }
                let bytes = session.receive(route, until).await?;
                let count = match route {
                    Route::Main => counter.feed(&bytes),
                    _ => usize::from(!bytes.is_empty()),
                };
                self.answers.extend(std::iter::repeat_n(session.now, count));
                self.bytes.extend(bytes);
                self.answer_length = counter.answer_length;
                if self.bytes.len() > LONGEST_REPLY {
                    return Err(Error::Flood);
                }
            }
            if is_last {
                return Ok(());
            }
        }
    }
}

/// Counts the answers to the family's cheapest question in a stream of bytes.
struct Counter {
    decoder: Decoder,
    ping: Question,
    answer_length: usize,
}

impl Counter {
    fn new(session: &Session) -> Self {
        let (mut decoder, ping) = (Decoder::of(session.family()), session.family().ping());
        decoder.sent(&ping.bytes);
        Self {
            decoder,
            ping,
            answer_length: 0,
        }
    }

    fn feed(&mut self, bytes: &[u8]) -> usize {
        let mut count = 0;
        for &byte in bytes {
            let frames = self.decoder.feed(&[byte]);
            if let Some(reply) = frames.iter().find(|frame| frame.kind == FrameKind::Reply) {
                self.answer_length = reply.bytes.len();
                self.decoder.sent(&self.ping.bytes);
                count += 1;
            }
        }
        count
    }
}
