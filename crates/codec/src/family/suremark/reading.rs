//! One reading. A frame has no checksum, and most of its bytes are zero, so two must agree.

use super::bits;
use super::frames::{Frame, SHORT, STATUS};
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::status::Status;
use crate::values::vocabulary::{CUTTER_ERROR, PAPER_LOW};

const TWICE: Question = Question::new(&[0x10, 0x05, 0x34, 0x10, 0x05, 0x34], "status, twice");

#[derive(Default)]
struct Firmware {
    /// Two requests in one write have had one answer, which no manual rules out, or have run
    /// together so that neither could be read.
    needs_single_requests: bool,
}

pub fn last_frame(session: &Session) -> Option<Frame> {
    Frame::of(session.last_status.first()?)
}

pub async fn read(session: &mut Session) -> Result<Status, Error> {
    let mut replies = Vec::new();
    if !session.maker_state::<Firmware>().needs_single_requests {
        let has_both = |received: &Received| received.of_kind(FrameKind::Reply).count() == 2;
        let received = session
            .exchange(Route::Main, &TWICE, session.timeout(), has_both)
            .await?;
        let first = received.reply(&TWICE);
        let is_whole = first.is_ok() && has_both(&received);
        session.maker_state::<Firmware>().needs_single_requests =
            !is_whole && first != Err(Error::Silent);
        first?;
        replies.extend(received.of_kind(FrameKind::Reply).map(<[u8]>::to_vec));
    }
    while replies.len() < 2 {
        replies.push(ask(session).await?);
    }
    let status = status_in(&replies[1])?;
    let first = status_in(&replies[0])?;
    if first.state != status.state || !first.same_faults(&status) {
        return Err(Error::Inconsistent);
    }
    session.last_status = replies.split_off(1);
    Ok(status)
}

async fn ask(session: &mut Session) -> Result<Vec<u8>, Error> {
    let was_disturbed = session.pass.disturbed;
    match session.ask(&STATUS).await {
        // Only the silence after it shows that what looked like an escape in a frame was data.
        Err(Error::Junk(bytes))
            if Frame::of(&bytes).is_some_and(|frame| frame.answers(&STATUS.bytes)) =>
        {
            session.pass.disturbed = was_disturbed;
            Ok(bytes)
        }
        reply => reply,
    }
}

fn status_in(bytes: &[u8]) -> Result<Status, Error> {
    let frame = Frame::of(bytes).ok_or_else(|| Error::Junk(bytes.to_vec()))?;
    let mut status = Status::new(bits::meaning(&frame, bytes).conditions);
    if frame.status().len() == SHORT {
        status.not_reported = vec![PAPER_LOW.id, CUTTER_ERROR.id];
    }
    Ok(status)
}
