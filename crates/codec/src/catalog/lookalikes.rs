//! Splits the printers that answer `DLE EOT` into ESC/POS, NCR and Axiohm.
//!
//! Each question that only some of them know goes in front of one that all of those do, whose
//! answer has another shape. So no step waits for a time-out.

use crate::family::{axiohm, escpos, ithaca, ncr};
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::model::Model;

const KNOWS_GS: Question = Question::new(&[0x1D, 0x05, 0x10, 0x04, 0x03], "is it NCR or Axiohm");
const KNOWS_STATUS_6: Question = Question::new(&[0x1D, 0x04, 0x06, 0x1D, 0x05], "is it NCR");

/// Names the model of a printer that has answered a detection question of the session's family.
pub async fn identify(
    session: &mut Session,
    answered: &Question,
) -> Result<Option<&'static Model>, Error> {
    if session.model() == &escpos::GENERIC {
        split(session).await
    } else {
        session.family().detect(session, answered).await
    }
}

async fn split(session: &mut Session) -> Result<Option<&'static Model>, Error> {
    session.try_model(&ncr::SERIES_II);
    // A Star printer answers the opening's last byte too, but not this.
    Ok(match answers_both(session, &KNOWS_GS).await? {
        None => None,
        Some(false) if is_labelled_ithaca(session) => Some(&ithaca::SERIES_90PLUS_EPOS),
        Some(false) => Some(&escpos::GENERIC),
        Some(true) if answers_both(session, &KNOWS_STATUS_6).await? == Some(true) => {
            Some(&ncr::SERIES_II)
        }
        Some(true) => Some(&axiohm::APOS),
    })
}

/// `None` if not even the second question is answered. Asks twice, since a byte can be lost.
async fn answers_both(session: &mut Session, pair: &Question) -> Result<Option<bool>, Error> {
    let mut finding = None;
    for _ in 0..2 {
        let answered = |received: &Received| received.has(FrameKind::Reply);
        let received = session
            .exchange(Route::Main, pair, session.timeout(), answered)
            .await?;
        let before_reply = received
            .frames
            .iter()
            .take_while(|frame| frame.kind != FrameKind::Reply);
        let extra: Vec<_> = before_reply
            .filter(|frame| matches!(frame.kind, FrameKind::Stray | FrameKind::Junk))
            .collect();
        // One byte of the first question's kind: `GS ENQ` sets bit 7, and `GS EOT` clears it.
        let is_first_answer = |bytes: &[u8]| (bytes[0] >= 0x80) == (pair == &KNOWS_GS);
        match extra[..] {
            [frame] if answered(&received) && is_first_answer(&frame.bytes) => {
                return Ok(Some(true));
            }
            [] if answered(&received) => finding = Some(false),
            _ => {}
        }
    }
    Ok(finding)
}

fn is_labelled_ithaca(session: &Session) -> bool {
    session
        .model_from_ids()
        .is_some_and(|model| model.maker == ithaca::SERIES_90PLUS_EPOS.maker)
}
