//! One reading of the state: the questions together, or else one at a time.
//!
//! No answer names its question, so either way a reading begins and ends with the same one.

mod singly;
mod together;

use super::{Dialect, Fitted, PAPER, Replies, SLIP};
use crate::session::Session;
use crate::values::error::Error;
use crate::values::status::Status;

/// After this many failures in a row, questions stay apart for as long as the printer answers.
const MOST_FAILED_GROUPS: u8 = 2;
const GROUP_BYTES: usize = 12;
/// A stalled printer with less room than this cannot afford a group that fails.
const ROOM_FOR_TWO_TRIES: usize = 48;

/// What the search for the make has just heard, with which the first reading can begin.
#[derive(Clone, Copy)]
pub struct Opening {
    /// The reply to `GS ENQ`.
    pub enquiry: u8,
    pub slip: Option<u8>,
}

/// What this session has learned of the printer.
#[derive(Default)]
struct Learned {
    roll: Option<Fitted>,
    slip: Option<Fitted>,
    failed_groups: u8,
    /// It answers the question before last.
    lags: bool,
    opening: Option<Opening>,
}

fn learned(session: &mut Session) -> &mut Learned {
    session.maker_state()
}

pub fn begin_with(session: &mut Session, opening: Opening) {
    learned(session).opening = Some(opening);
}

impl Dialect {
    pub async fn read(&self, session: &mut Session) -> Result<Status, Error> {
        let opening = learned(session).opening.take();
        let has_room = session
            .budget()
            .is_none_or(|left| left >= ROOM_FOR_TWO_TRIES);
        let is_hopeless =
            learned(session).lags || learned(session).failed_groups >= MOST_FAILED_GROUPS;
        if session.pass.is_repeat || is_hopeless || !has_room {
            return self.read_singly(session).await;
        }
        let replies = together::read(self, session, opening).await;
        let replies = replies.map(|replies| replies.filter(|_| !session.pass.disturbed));
        let failed_groups = &mut learned(session).failed_groups;
        *failed_groups = if matches!(replies, Ok(Some(_))) {
            0
        } else {
            *failed_groups + 1
        };
        if let Some(replies) = replies?.filter(|replies| self.agrees_with(replies)) {
            if replies.get(SLIP).is_some() {
                learned(session).slip = Some(Fitted::Yes);
            }
            return Ok(self.status_of(&session.link, &replies));
        }
        session.wait_out(GROUP_BYTES).await?;
        session.begin_pass(true);
        singly::read(self, session, true).await
    }

    /// For a route that carries one question at a time.
    pub async fn read_singly(&self, session: &mut Session) -> Result<Status, Error> {
        let is_answering = learned(session).opening.take().is_some();
        singly::read(self, session, is_answering).await
    }

    /// Whether the printer answers `EOT n`.
    pub fn answers(&self, session: &mut Session, n: u8) -> Fitted {
        let has_own_usb_id = session.link.usb_ids.is_some_and(|ids| {
            let own = (ids.vendor, Some(ids.product));
            session.model().detection.usb.contains(&own)
        });
        let learned = learned(session);
        match n {
            PAPER => learned.roll.unwrap_or(self.roll),
            SLIP if self.slip == Fitted::No => Fitted::No,
            // The id rules out a hybrid that goes under this model's name.
            SLIP if has_own_usb_id && self.slip == Fitted::Maybe && self.options.is_empty() => {
                Fitted::No
            }
            SLIP => learned.slip.unwrap_or(self.slip),
            _ => Fitted::Yes,
        }
    }

    /// A stalled printer is spared a question that it may not know, once the cause is clear.
    pub fn is_worth_asking(&self, session: &mut Session, n: u8, so_far: &Replies) -> bool {
        match self.answers(session, n) {
            Fitted::Maybe => n != SLIP || !so_far.explain_a_stop(),
            fitted => fitted == Fitted::Yes,
        }
    }
}
