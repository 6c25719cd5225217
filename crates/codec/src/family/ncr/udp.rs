//! Real-time commands on UDP 3000: four bytes of sequence number, then the command (p. 142).

use std::time::Duration;

use super::SERIES_II;
use crate::session::{Decoder, Question, Session, why_unanswered};
use crate::values::error::{Error, optional};
use crate::values::link::{Medium, Route};
use crate::values::plan::{Delivery, PlanLink, PlannedStep};

const PORT: u16 = 3000;
const TRIES: u32 = 3;

#[derive(Default)]
struct Datagrams {
    sequence: u32,
    /// The question that bears this sequence number, if it is unanswered, and when it went out.
    unanswered: Option<(Question, Duration)>,
    /// The connection beside which UDP was last tried, by its number.
    tried_beside: Option<u32>,
}

fn datagrams(session: &mut Session) -> &mut Datagrams {
    session.maker_state()
}

pub fn route(session: &Session) -> Route {
    if session.link.medium == Medium::Datagram {
        Route::Main
    } else {
        Route::Udp(PORT)
    }
}

/// A real-time step, as a datagram wherever this link would or could use one.
pub fn planned(step: PlannedStep, link: PlanLink) -> Vec<PlannedStep> {
    let datagram = |route| {
        let mut step = step.clone().by(Delivery::Send(route));
        step.bytes.splice(..0, [0; 4]);
        step.and("; the first four bytes count the datagrams sent")
    };
    match (link.info.medium, link.answered_by) {
        (Medium::Datagram, _) => vec![datagram(Route::Main)],
        (Medium::Network, Some(route @ Route::Udp(_))) => vec![datagram(route)],
        (Medium::Network, None) => {
            let instead =
                datagram(Route::Udp(PORT)).and("; in place of the above if only UDP answers");
            vec![step, instead]
        }
        _ => vec![step],
    }
}

pub fn next_sequence(session: &mut Session) -> [u8; 4] {
    let state = datagrams(session);
    state.unanswered = None;
    state.sequence = state.sequence.wrapping_add(1);
    state.sequence.to_be_bytes()
}

pub async fn tell(session: &mut Session, command: &Question) -> Result<(), Error> {
    let (started, sequence) = (session.now, next_sequence(session));
    session
        .send_wrapped(route(session), &sequence, &command.bytes)
        .await?;
    let datagram = [&sequence, &command.bytes[..]].concat();
    session
        .record(&datagram, &[], format!("{} by UDP", command.label), started)
        .await;
    Ok(())
}

/// A retry keeps its number, so whichever answer comes first counts and the others are stale.
pub async fn ask(
    session: &mut Session,
    question: &Question,
    within: Duration,
) -> Result<Vec<u8>, Error> {
    let mut deadline = session.after(within);
    let first_sent = match first_asking(session, question) {
        Some(first) if session.now < first.saturating_add(session.first_answer_timeout()) => {
            if within >= session.timeout() {
                deadline = deadline.max(first.saturating_add(session.first_answer_timeout()));
            }
            first
        }
        _ => {
            next_sequence(session);
            session.now
        }
    };
    datagrams(session).unanswered = Some((question.clone(), first_sent));
    let sequence = datagrams(session).sequence.to_be_bytes();
    let datagram = [&sequence, &question.bytes[..]].concat();
    // A retry before the answer can be here would only add to a stalled printer's buffer.
    let gap = (within / TRIES).max(session.longest_trip());
    let mut junk = Vec::new();
    for tries in 1..=TRIES {
        let started = session.now;
        let until = match tries {
            TRIES => deadline,
            _ => session.after(gap).min(deadline),
        };
        session
            .send_wrapped(route(session), &sequence, &question.bytes)
            .await?;
        if let Some(answer) = receive(session, question, &datagram, until, &mut junk).await? {
            session.measured(session.now.saturating_sub(first_sent));
            return Ok(answer);
        }
        let meaning = format!("{} by UDP: no answer", question.label);
        session.record(&datagram, &[], meaning, started).await;
        if session.now >= deadline {
            break;
        }
    }
    Err(why_unanswered(&datagram, &junk))
}

/// When this question first went out, if the round trip is unknown and so its answer may be late.
fn first_asking(session: &mut Session, question: &Question) -> Option<Duration> {
    let (earlier, sent_at) = datagrams(session).unanswered.clone()?;
    (earlier == *question && session.round_trip.is_none()).then_some(sent_at)
}

/// Waits for the answer that bears the present number. `sent` is shown beside it.
async fn receive(
    session: &mut Session,
    question: &Question,
    sent: &[u8],
    until: Duration,
    junk: &mut Vec<u8>,
) -> Result<Option<Vec<u8>>, Error> {
    let (started, sequence) = (session.now, datagrams(session).sequence.to_be_bytes());
    loop {
        let received = session.receive(route(session), until).await?;
        if received.is_empty() {
            return Ok(None);
        }
        let payload = received.strip_prefix(&sequence);
        // The search for the make asks by UDP while it reads the stream as another maker's.
        let family = match session.model().maker == SERIES_II.maker {
            true => session.family(),
            false => session.catalog.family_of(&SERIES_II),
        };
        let reply = |payload| Decoder::whole_reply(family, &question.bytes, payload);
        if let Some(frame) = payload.and_then(reply) {
            datagrams(session).unanswered = None;
            let meaning = format!("{} by UDP: {}", question.label, frame.meaning);
            session.record(sent, &received, meaning, started).await;
            return Ok(Some(frame.bytes));
        }
        if payload.is_none() && received.len() == sequence.len() + 1 {
            let meaning = "a stale answer".into();
            session.record(&[], &received, meaning, started).await;
        } else {
            let meaning = "not a valid reply".into();
            session.record(&[], &received, meaning, started).await;
            *junk = received;
        }
        if session.now >= until {
            return Ok(None);
        }
    }
}

/// Tries UDP once for each connection on which TCP is silent, and keeps to it if it answers.
/// The try is brief, so later calls look whether its answer has come since.
pub async fn try_beside_tcp(
    session: &mut Session,
    question: &Question,
    within: Duration,
) -> Result<Option<Vec<u8>>, Error> {
    if session.link.medium != Medium::Network {
        return Ok(None);
    }
    let connection = session.times_opened;
    let answer = match datagrams(session).tried_beside.replace(connection) == Some(connection) {
        false => optional(ask(session, question, within.mul_f32(0.3)).await),
        true => late_answer(session, question, session.now).await,
    };
    keep_to_udp_if_answered(session, answer)
}

/// Gives a datagram that went unanswered beside TCP all the time that a first answer may take.
pub async fn hears_late_answer(session: &mut Session) -> Result<bool, Error> {
    let unanswered = datagrams(session).unanswered.clone();
    let Some((question, sent_at)) = unanswered.filter(|_| !session.sends_datagrams()) else {
        return Ok(false);
    };
    let until = sent_at.saturating_add(session.first_answer_timeout());
    let answer = late_answer(session, &question, until).await;
    Ok(keep_to_udp_if_answered(session, answer)?.is_some())
}

fn keep_to_udp_if_answered(
    session: &mut Session,
    answer: Result<Option<Vec<u8>>, Error>,
) -> Result<Option<Vec<u8>>, Error> {
    match answer {
        Ok(None) => Ok(None),
        Ok(answer) => {
            session.uses_datagrams = true;
            session.note("TCP was silent, and UDP 3000 answered. The printer's \"Ethernet RTC Protocol\" setting is UDP, or another client holds its TCP port.");
            Ok(answer)
        }
        Err(Error::Cancelled) => Err(Error::Cancelled),
        // A closed UDP port says nothing about the TCP connection.
        Err(_) => {
            datagrams(session).unanswered = None;
            Ok(None)
        }
    }
}

async fn late_answer(
    session: &mut Session,
    question: &Question,
    until: Duration,
) -> Result<Option<Vec<u8>>, Error> {
    let Some(first_sent) = first_asking(session, question) else {
        return Ok(None);
    };
    let answer = receive(session, question, &[], until, &mut Vec::new()).await?;
    if answer.is_some() {
        session.measured(session.now.saturating_sub(first_sent));
    }
    Ok(answer)
}
