//! A reading by UDP. Each answer bears the number of its question, so all can be asked at once.

use super::udp;
use crate::dialect::dle::{CAUSE, Dialect, ERROR, Fitted, PAPER, PRINTER, Replies, SLIP};
use crate::session::Session;
use crate::values::error::Error;
use crate::values::status::Status;

/// A printer that may ignore the slip question gets it twice, and ahead of the others.
const ASKED: [u8; 6] = [PRINTER, SLIP, SLIP, PAPER, CAUSE, ERROR];

pub async fn read(dialect: &Dialect, session: &mut Session) -> Result<Status, Error> {
    if session.pass.is_repeat {
        return dialect.read_singly(session).await;
    }
    let mut replies = Replies::default();
    // One question, with its retries, shows how long to wait for the rest.
    if session.round_trip.is_none() {
        replies.set(
            PRINTER,
            session.ask_real_time(&dialect.question(PRINTER)).await?[0],
        );
    }
    let has_slip = dialect.answers(session, SLIP) == Fitted::Yes;
    let is_missing = |replies: &Replies, n| replies.get(n).is_none() && (n != SLIP || has_slip);
    let (started, mut sent) = (session.now, Vec::new());
    for n in ASKED.into_iter().filter(|&n| replies.get(n).is_none()) {
        let (sequence, question) = (udp::next_sequence(session), dialect.question(n));
        session
            .send_wrapped(udp::route(session), &sequence, &question.bytes)
            .await?;
        sent.push((n, sequence, question));
    }
    let until = session.after((session.timeout() / 3).max(session.longest_trip()));
    while session.now < until && ASKED.iter().any(|&n| is_missing(&replies, n)) {
        let received = session.receive(udp::route(session), until).await?;
        if received.is_empty() {
            break;
        }
        let answered = sent
            .iter()
            .enumerate()
            .find_map(|(at, (_, sequence, question))| {
                Some((
                    at,
                    session.whole_reply(question, received.strip_prefix(sequence)?)?,
                ))
            });
        let Some((at, frame)) = answered else {
            session
                .record(&[], &received, "a stale answer".into(), started)
                .await;
            continue;
        };
        let (n, sequence, question) = sent.remove(at);
        replies.set(n, frame.bytes[0]);
        session.measured(session.now.saturating_sub(started));
        let datagram = [&sequence, &question.bytes[..]].concat();
        let meaning = format!("{} by UDP: {}", question.label, frame.meaning);
        session.record(&datagram, &received, meaning, started).await;
    }
    for (_, sequence, question) in sent {
        let datagram = [&sequence, &question.bytes[..]].concat();
        let meaning = format!("{} by UDP: no answer", question.label);
        session.record(&datagram, &[], meaning, started).await;
    }
    if ASKED.iter().any(|&n| is_missing(&replies, n)) {
        return dialect.read_singly(session).await;
    }
    Ok(dialect.status_of(&session.link, &replies))
}
