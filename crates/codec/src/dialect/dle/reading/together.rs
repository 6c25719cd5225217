//! A reading in two writes of up to four questions, the most that a manual allows.
//!
//! `None` means that answers were dropped, late or out of step.

use std::time::Duration;

use super::Opening;
use crate::dialect::dle::*;
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;

/// The answers to one write.
struct Group {
    answers: Vec<u8>,
    began_at: Duration,
    /// The time from one answer to the next.
    pace: Duration,
}

pub async fn read(
    dialect: &Dialect,
    session: &mut Session,
    opening: Option<Opening>,
) -> Result<Option<Replies>, Error> {
    if let Some(opening) = opening {
        return finish(dialect, session, opening).await;
    }
    let mut sure = vec![PRINTER, PAPER, CAUSE, ERROR, SLIP];
    sure.retain(|&n| dialect.answers(session, n) == Fitted::Yes);
    let (mut first, rest) = sure.split_at(sure.len().min(4));
    let mut replies = Replies::default();
    // A printer that ignores a whole group must not pass for a silent one.
    let begins_alone = session.pass.is_last_try && session.round_trip.is_none();
    if begins_alone {
        replies.set(
            PRINTER,
            session.ask_real_time(&dialect.question(PRINTER)).await?[0],
        );
        first = &first[1..];
        // It was not the stream that answered.
        if session.sends_datagrams() {
            return Ok(None);
        }
    }
    let group = match ask(dialect, session, first, |all| all.len() >= first.len()).await {
        Err(error) if error.is_bad_answer() && begins_alone => return Ok(None),
        group => group?,
    };
    if group.answers.len() != first.len() || session.pass.disturbed {
        return Ok(None);
    }
    for (&n, &reply) in first.iter().zip(&group.answers) {
        replies.set(n, reply);
    }
    let unsure = [PAPER, SLIP]
        .into_iter()
        .find(|&n| !sure.contains(&n) && dialect.is_worth_asking(session, n, &replies));
    let closed = match unsure {
        Some(n) => close_around(dialect, session, replies, n, group.pace).await,
        None => close(dialect, session, replies, rest).await,
    };
    closed.or_else(|error| {
        if error.is_bad_answer() {
            Ok(None)
        } else {
            Err(error)
        }
    })
}

/// Asks what the first write had no room for, and then the first question again.
///
/// That is the slip status. Almost any other answer in its place would say that no job waits, and
/// no other answer repeats it, so it is asked twice.
async fn close(
    dialect: &Dialect,
    session: &mut Session,
    mut replies: Replies,
    rest: &[u8],
) -> Result<Option<Replies>, Error> {
    let asked = [rest, rest, &[PRINTER]].concat();
    let group = ask(dialect, session, &asked, |all| all.len() >= asked.len()).await?;
    for (&n, &reply) in rest.iter().zip(&group.answers) {
        replies.set(n, reply);
    }
    let expected = asked.iter().map(|&n| replies.to(n));
    Ok(expected.eq(group.answers).then_some(replies))
}

/// Asks `n`, which the printer may ignore, without waiting for a time-out. The first question on
/// both sides shows where its answer would be, and doubling it shows a lost one.
async fn close_around(
    dialect: &Dialect,
    session: &mut Session,
    mut replies: Replies,
    n: u8,
    pace: Duration,
) -> Result<Option<Replies>, Error> {
    let printer = replies.to(PRINTER);
    let is_decided = |all: &[u8]| {
        all.len() >= 4 || all == [printer; 2] || all.first().is_some_and(|&first| first != printer)
    };
    let group = ask(dialect, session, &[PRINTER, n, n, PRINTER], is_decided).await?;
    match group.answers[..] {
        [first, last] if [first, last] == [printer; 2] => {
            // The second byte may be an answer to `n` that looks the same. A third would show it.
            let until = group.began_at + (pace * 5 / 2).min(session.timeout());
            if hears_two_more(session, printer, until).await? {
                replies.set(n, printer);
            }
        }
        [first, reply, again, last] if [first, last] == [printer; 2] && reply == again => {
            replies.set(n, reply);
        }
        _ => return Ok(None),
    }
    Ok(Some(replies))
}

/// Whether `byte` comes twice more, the first time by `until`. Anything else disturbs the pass.
async fn hears_two_more(session: &mut Session, byte: u8, until: Duration) -> Result<bool, Error> {
    let was_disturbed = session.pass.disturbed;
    let mut more = session.listen(until, Received::has_unexpected).await?.bytes;
    if more == [byte] {
        let until = session.after(session.timeout());
        more.extend(session.listen(until, Received::has_unexpected).await?.bytes);
    }
    let is_heard = more == [byte; 2];
    session.pass.disturbed &= was_disturbed || !is_heard;
    Ok(is_heard)
}

/// Ends a reading that `GS ENQ` began, whose bits the last answers must repeat.
async fn finish(
    dialect: &Dialect,
    session: &mut Session,
    Opening { enquiry, slip }: Opening,
) -> Result<Option<Replies>, Error> {
    const ASKED: [u8; 4] = [PAPER, CAUSE, ERROR, PRINTER];
    let group = ask(dialect, session, &ASKED, |all| all.len() >= ASKED.len()).await?;
    let mut replies = Replies::default();
    for (n, reply) in ASKED
        .into_iter()
        .zip(group.answers)
        .chain(slip.map(|reply| (SLIP, reply)))
    {
        replies.set(n, reply);
    }
    let drawer_closed = (enquiry & 0x10) >> 2;
    let is_in_step = replies.get(PRINTER).is_some_and(|printer| {
        printer & 0x0C == enquiry & OFF_LINE | drawer_closed
            && replies.to(CAUSE) & COVER == enquiry & COVER
            && (replies.to(PAPER) & 0x0C == 0 || enquiry & 0x03 != 0)
    });
    Ok(is_in_step.then_some(replies))
}

async fn ask(
    dialect: &Dialect,
    session: &mut Session,
    numbers: &[u8],
    is_enough: impl Fn(&[u8]) -> bool,
) -> Result<Group, Error> {
    let questions: Vec<_> = numbers.iter().map(|&n| dialect.question(n)).collect();
    let pieces: Vec<_> = questions.iter().map(|one| &one.bytes[..]).collect();
    let question = Question::joined(&pieces, "status");
    let enough = |received: &Received| {
        let answers = received.reply_bytes();
        is_enough(&answers)
            || (received.has(FrameKind::Stray) && answers.len() + 1 >= numbers.len())
    };
    let within = session.timeout();
    let received = session
        .exchange(Route::Main, &question, within, enough)
        .await?;
    let answers = received.reply_bytes();
    // Text is full of bytes that pass for a status, but a printer may spoil just one answer.
    let is_mostly_answers = answers.len() >= 3 && received.bytes.len() <= 2 * numbers.len();
    if let Err(error) = received.reply(&question) {
        session.count_unanswered_as(&questions);
        if !is_mostly_answers {
            return Err(error);
        }
    }
    let gaps = u32::try_from(answers.len()).unwrap_or(u32::MAX).max(2) - 1;
    Ok(Group {
        answers,
        began_at: received.began_at,
        pace: session.last_heard.saturating_sub(received.began_at) / gaps,
    })
}
