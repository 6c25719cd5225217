//! A reading of one question at a time, which goes on past a question that the printer lacks.

use std::time::Duration;

use super::{Learned, learned};
use crate::dialect::dle::*;
use crate::session::{Received, STALL_BUDGET, Session};
use crate::values::error::Error;
use crate::values::printable::printable;
use crate::values::status::{State, Status};

/// How long an answer may take, beyond the round trip, to a question that is likely to get none.
const TIME_TO_ANSWER: Duration = Duration::from_millis(100);

/// The most bytes that a reading takes with each question doubled.
const DOUBLED_READING: usize = 42;

const LONGEST_QUOTE: usize = 40;

/// A reply, or why this one question has none.
type Reply = Result<u8, Error>;

struct Reader<'a> {
    dialect: &'a Dialect,
    /// Something has answered, so a failure is the question's and not the link's.
    is_answering: bool,
    /// A question has had a whole time-out in vain.
    has_met_silence: bool,
    /// Some clones always answer the question before last. Asking twice cures that.
    asks_twice: bool,
    replies: Replies,
    /// The first failure that rules out ready.
    failure: Option<Error>,
}

pub async fn read(
    dialect: &Dialect,
    session: &mut Session,
    is_answering: bool,
) -> Result<Status, Error> {
    let room = if learned(session).lags {
        DOUBLED_READING
    } else {
        STALL_BUDGET / 2
    };
    let has_room = session.budget().is_none_or(|left| left > room);
    let mut reader = Reader {
        dialect,
        is_answering,
        has_met_silence: false,
        asks_twice: dialect.has_clones && has_room,
        replies: Replies::default(),
        failure: None,
    };
    for n in [PRINTER, PAPER, CAUSE, ERROR] {
        reader.take(session, n).await?;
    }
    reader.check_step(session).await?;
    // A question that gets no answer would hide a surplus one, so this follows the check. A second
    // check shows that its answer is not merely late.
    if dialect.is_worth_asking(session, SLIP, &reader.replies)
        && !reader.take(session, SLIP).await?
    {
        reader.check_step(session).await?;
    }
    reader.conclude(session).await
}

impl Reader<'_> {
    /// Whether `n` was answered.
    async fn take(&mut self, session: &mut Session, n: u8) -> Result<bool, Error> {
        let is_expected = self.dialect.answers(session, n) == Fitted::Yes;
        let error = match self.ask(session, n, is_expected).await? {
            Ok(reply) => {
                self.replies.set(n, reply);
                return Ok(true);
            }
            Err(error) => error,
        };
        // On ESC/POS the off-line cause shows the end of the paper too.
        let is_dispensable = match n {
            // It has answered before, so it gets another pass in which to answer again.
            SLIP if learned(session).slip.take() == Some(Fitted::Yes) => false,
            SLIP => error == Error::Silent || !is_expected,
            PAPER => error == Error::Silent && self.dialect.has_clones,
            _ => false,
        };
        if !is_dispensable {
            self.failure.get_or_insert(error);
        }
        Ok(false)
    }

    /// Asks the first question that was answered again.
    async fn check_step(&mut self, session: &mut Session) -> Result<(), Error> {
        let Some((n, first)) = self.replies.each().next() else {
            return Err(self.failure.clone().unwrap_or(Error::Silent));
        };
        match self.ask(session, n, true).await? {
            Ok(again) if again == first => {}
            Ok(_) => return session.settle().await.and(Err(Error::Inconsistent)),
            Err(error) => drop(self.failure.get_or_insert(error)),
        }
        Ok(())
    }

    /// A failure that repeats is the question's own. Noise that does not spoils the whole reading.
    async fn ask(
        &mut self,
        session: &mut Session,
        n: u8,
        is_expected: bool,
    ) -> Result<Reply, Error> {
        let is_patient = is_expected && !self.has_met_silence;
        let first = match self.ask_once(session, n, is_patient).await? {
            Ok(reply) => {
                self.is_answering = true;
                return Ok(Ok(reply));
            }
            Err(error) => error,
        };
        if !self.is_answering {
            if first == Error::Silent {
                // Another printer may take this one's place.
                *learned(session) = Learned::default();
            }
            return Err(first);
        }
        self.has_met_silence |= first == Error::Silent;
        self.clear_line(session, &first).await?;
        let heard_before = session.pass.first_bytes.len();
        match self.ask_once(session, n, false).await? {
            Ok(reply) if first == Error::Silent => Ok(Ok(reply)),
            Err(again) if (again == Error::Silent) == (first == Error::Silent) => {
                self.clear_line(session, &again).await?;
                // An answer that is always too long is shown as it came.
                let heard = session.pass.first_bytes[heard_before..].to_vec();
                Ok(Err(match again {
                    Error::Inconsistent if !heard.is_empty() => Error::Junk(heard),
                    again => again,
                }))
            }
            second => Err(second
                .err()
                .filter(|error| *error != Error::Silent)
                .unwrap_or(first)),
        }
    }

    async fn ask_once(
        &self,
        session: &mut Session,
        n: u8,
        is_patient: bool,
    ) -> Result<Reply, Error> {
        let (family, question) = (session.family(), self.dialect.question(n));
        let mut replies = Vec::new();
        for _ in 0..=u8::from(self.asks_twice) {
            // The first answer may have shown that the link is slow.
            let within = if is_patient {
                session.timeout()
            } else {
                session.briefly(TIME_TO_ANSWER)
            };
            let reply = match family.ask(session, &question, within).await {
                Ok(bytes) => bytes[0],
                Err(error) if error.is_bad_answer() && !session.pass.peer_left => {
                    return Ok(Err(error));
                }
                Err(error) => return Err(error),
            };
            replies.push(reply);
            if n == SLIP && !session.pass.disturbed {
                learned(session).slip = Some(Fitted::Yes);
            }
            if session.pass.is_repeat {
                // The rest of an answer that is too long must not count against the next question.
                let until = session.after(session.wire_time(2));
                session.listen(until, Received::has_unexpected).await?;
            }
        }
        if session.pass.disturbed {
            return Ok(Err(Error::Inconsistent));
        }
        learned(session).lags |= replies.first() != replies.last();
        Ok(replies.pop().ok_or(Error::Silent))
    }

    /// Takes the rest of a malformed answer off the line.
    async fn clear_line(&self, session: &mut Session, error: &Error) -> Result<(), Error> {
        if *error != Error::Silent {
            session.wait_out(super::GROUP_BYTES).await?;
            session.pass.disturbed = false;
        }
        Ok(())
    }

    /// A fault stands without the answers that are missing. Health does not.
    async fn conclude(self, session: &mut Session) -> Result<Status, Error> {
        let (dialect, replies) = (self.dialect, &self.replies);
        let status = dialect.status_of(&session.link, replies);
        if status.state != State::Ready || session.pass.is_repeat || self.has_met_silence {
            session.settle().await?;
        }
        match self.failure {
            Some(error) if !status.is_fault() => return Err(error),
            Some(Error::Junk(bytes)) => session.note(format!(
                "One status question got \"{}\", which is no valid answer, so there may be more faults.",
                printable(bytes[..bytes.len().min(LONGEST_QUOTE)].trim_ascii())
            )),
            Some(_) => session.note(
                "The printer does not answer every status question, so there may be more faults.",
            ),
            None if session.pass.is_repeat || self.asks_twice || dialect.agrees_with(replies) => {}
            None => return Err(Error::Inconsistent),
        }
        let has_slip = replies.get(SLIP).is_some();
        if dialect.slip == Fitted::Yes && !has_slip {
            session.note(
                "The printer does not answer about a slip station, so it may be another model.",
            );
        }
        let learned = learned(session);
        learned.slip = Some(if has_slip { Fitted::Yes } else { Fitted::Maybe });
        // A group has room for one question that may go unanswered.
        let may_lack_roll = has_slip && dialect.has_clones && replies.get(PAPER).is_none();
        learned.roll = Some(if may_lack_roll {
            Fitted::Maybe
        } else {
            Fitted::Yes
        });
        Ok(status)
    }
}
