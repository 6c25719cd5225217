//! Real-time commands on UDP 3000: four bytes of sequence number, then the command (p. 142).

use std::time::Duration;

use crate::error::Error;
use crate::link::{Medium, Route};
use crate::session::{Question, Session, why_unanswered};

const PORT: u16 = 3000;
const TRIES: u32 = 3;

fn route(session: &Session) -> Route {
    if session.link.medium == Medium::Datagram {
        Route::Main
    } else {
        Route::Udp(PORT)
    }
}

fn next_sequence(session: &mut Session) -> [u8; 4] {
    session.memory.sequence = session.memory.sequence.wrapping_add(1);
    session.memory.sequence.to_be_bytes()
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
    let sequence = next_sequence(session);
    let datagram = [&sequence, &question.bytes[..]].concat();
    let mut junk = Vec::new();
    for _ in 0..TRIES {
        let (started, until) = (session.now, session.after(within / TRIES));
        session
            .send_wrapped(route(session), &sequence, &question.bytes)
            .await?;
        loop {
            let received = session.receive(route(session), until).await?;
            let payload = received.strip_prefix(&sequence);
            if let Some(frame) = payload.and_then(|payload| session.whole_reply(question, payload))
            {
                session.round_trip = Some(session.now.saturating_sub(started));
                session
                    .record(
                        &datagram,
                        &received,
                        format!("{} by UDP: {}", question.label, frame.meaning),
                        started,
                    )
                    .await;
                return Ok(frame.bytes);
            }
            if received.is_empty() || session.now >= until {
                session
                    .record(
                        &datagram,
                        &received,
                        format!("{} by UDP: no answer", question.label),
                        started,
                    )
                    .await;
                break;
            }
            let is_stale = payload.is_none() && received.len() == sequence.len() + 1;
            session
                .record(
                    &[],
                    &received,
                    if is_stale {
                        "a stale answer"
                    } else {
                        "not a valid reply"
                    }
                    .into(),
                    started,
                )
                .await;
            if !is_stale {
                junk = received;
            }
        }
    }
    Err(why_unanswered(&datagram, &junk))
}

/// Tries UDP once for each connection on which TCP is silent, and keeps to it if it answers.
pub async fn try_beside_tcp(
    session: &mut Session,
    question: &Question,
    within: Duration,
) -> Result<Option<Vec<u8>>, Error> {
    if session.link.medium != Medium::Network
        || std::mem::replace(&mut session.memory.tried_datagrams, true)
    {
        return Ok(None);
    }
    match ask(session, question, within.mul_f32(0.3)).await {
        Ok(answer) => {
            session.memory.uses_datagrams = true;
            session.note("TCP was silent, and UDP 3000 answered. The printer's \"Ethernet RTC Protocol\" setting is UDP, or another client holds its TCP port.");
            Ok(Some(answer))
        }
        Err(Error::Cancelled) => Err(Error::Cancelled),
        // A closed UDP port says nothing about the TCP connection.
        Err(_) => Ok(None),
    }
}
