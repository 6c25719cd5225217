//! One write that shows which real-time questions a printer knows, during a fault too.
//!
//! Each question that only some know stands between two `GS ENQ`, whose answers have another
//! shape, and the write ends with one that all know. So nothing waits for a time-out.

use super::is_answered;
use crate::dialect::dle::ENQUIRY;
use crate::dialect::dle::reading::Opening;
use crate::session::{Question, Received, Session};
use crate::values::error::{Error, if_answered};
use crate::values::link::Route;

/// Only a hybrid sets this bit of the reply to `GS ENQ`.
pub const NO_SLIP_IS_IN: u8 = 0x20;

/// `GS ENQ` is doubled at the start, so that one lost answer cannot hide that it is known.
const SURVEY: Question = Question::new(
    b"\x1D\x05\x1D\x05\x1D\x04\x06\x1D\x05\x1D\x04\x05\x1D\x05\x10\x04\x03",
    "is it NCR or Axiohm, and which",
);
const ENQUIRIES: usize = 4;
const STATUS_6: Question = Question::new(&[0x1D, 0x04, 0x06], "is it a Series II");

pub enum Kind {
    EscPos,
    NcrOrAxiohm {
        has_status_6: bool,
        enquiry: u8,
        /// `None` if the questions had to go one at a time.
        opening: Option<Opening>,
    },
}

fn is_enquiry(byte: &u8) -> bool {
    byte & 0x80 != 0
}

/// `None` if the printer answers none of it. Asks twice, since a byte can be lost.
pub async fn take(session: &mut Session) -> Result<Option<Kind>, Error> {
    for _ in 0..2 {
        // Anything sooner than this cannot be the answer to the last question.
        let earliest = session
            .after(session.expected_round_trip() + session.wire_time(SURVEY.bytes.len() - 3));
        let is_whole = |received: &Received| {
            let answers = received.reply_bytes();
            let enquiries = answers.iter().filter(|byte| is_enquiry(byte)).count();
            answers.last().is_some_and(|last| !is_enquiry(last))
                && (enquiries == 0 || enquiries >= ENQUIRIES)
        };
        let received = session
            .exchange(Route::Main, &SURVEY, session.timeout(), is_whole)
            .await?;
        let (answers, is_clean) = (received.reply_bytes(), !received.has_unexpected());
        if is_clean && matches!(&answers[..], [only] if !is_enquiry(only)) {
            if !session
                .listen(earliest, Received::has_unexpected)
                .await?
                .has_unexpected()
            {
                return Ok(Some(Kind::EscPos));
            }
        } else if let Some(kind) = in_step(&answers).filter(|_| is_clean) {
            return Ok(Some(kind));
        }
        if !received.bytes.is_empty() {
            session
                .listen(
                    session.after(session.briefly(super::TIME_TO_ANSWER)),
                    |_| false,
                )
                .await?;
            session.get_back_in_step().await?;
        }
        if answers.iter().any(is_enquiry)
            && let Some(kind) = singly(session).await?
        {
            return Ok(Some(kind));
        }
    }
    Ok(None)
}

fn in_step(answers: &[u8]) -> Option<Kind> {
    let between: Vec<_> = answers.split(is_enquiry).collect();
    let [[], [], status_6 @ ([] | [_]), slip @ ([] | [_]), [_]] = between[..] else {
        return None;
    };
    let (enquiry, slip) = (answers[answers.len() - 2], slip.first().copied());
    (slip.is_some() || enquiry & NO_SLIP_IS_IN == 0).then_some(Kind::NcrOrAxiohm {
        has_status_6: !status_6.is_empty(),
        enquiry,
        opening: Some(Opening { enquiry, slip }),
    })
}

async fn singly(session: &mut Session) -> Result<Option<Kind>, Error> {
    let Some(enquiry) = if_answered(session.ask(&ENQUIRY).await)? else {
        return Ok(None);
    };
    Ok(Some(Kind::NcrOrAxiohm {
        has_status_6: is_answered(session, &STATUS_6).await?,
        enquiry: enquiry[0],
        opening: None,
    }))
}
