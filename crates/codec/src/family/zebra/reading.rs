//! One reading, from the host status and the error flags. A fault in either counts; health takes
//! both, unless the printer has no flags.

use super::Firmware;
use super::replies::Reply;
use super::tables::GUIDE;
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::condition::{Severity, Term};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::status::Status;
use crate::values::vocabulary::{CUTTER_ERROR, PAPER_LOW, UNKNOWN_CODE};

const HOST_STATUS: Question = Question::new(b"~HS", "host status");
/// Many faults silence `~HS`, and old printers lack `~HQ`, so both are asked.
const BOTH: Question = Question::new(b"~HS~HQES", "host status and error flags");
const FLAGS_OR_NOT: Question = Question::new(b"~HQES~HI", "error flags, then identity");

const NARROW: Term = UNKNOWN_CODE
    .severity(Severity::Warning)
    .means("It shows no fault, but its status is not in the form of Zebra's manual:")
    .remedy("Check the printer's lights, and that it prints.");

fn replies_in(received: &Received) -> impl Iterator<Item = Reply<'_>> {
    received.of_kind(FrameKind::Reply).map(Reply::of)
}

pub fn last_replies(session: &Session) -> impl Iterator<Item = Reply<'_>> {
    session.last_status.iter().map(|frame| Reply::of(frame))
}

fn has_flags(received: &Received) -> bool {
    replies_in(received).any(|reply| matches!(reply, Reply::Flags { .. }))
}

fn has_host_status(received: &Received) -> bool {
    matches!(
        replies_in(received).collect::<Vec<_>>()[..],
        [Reply::First(_), Reply::Second(_), Reply::Third, ..]
    )
}

fn status_in(received: &Received) -> Status {
    let conditions = replies_in(received).flat_map(|reply| reply.meaning().conditions);
    let mut status = Status::new(conditions.collect());
    for reply in replies_in(received) {
        match reply {
            Reply::First(_) => status.formats_waiting = Some(reply.queued()),
            Reply::Second(_) => status.labels_left = Some(reply.queued()),
            _ => {}
        }
    }
    status
}

pub async fn read(session: &mut Session) -> Result<Status, Error> {
    let lacks_flags = session.maker_state::<Firmware>().has_extended_status == Some(false);
    let (question, enough): (_, fn(&Received) -> bool) = if lacks_flags {
        (&HOST_STATUS, has_host_status)
    } else {
        (&BOTH, has_flags)
    };
    let mut received = session
        .exchange(Route::Main, question, session.timeout(), enough)
        .await?;
    let whole = match received.reply(question) {
        Ok(_) if !lacks_flags => settle_flags(session, &mut received).await,
        reply => reply.map(drop),
    };
    let mut status = status_in(&received);
    match whole {
        // Each frame is checked by itself, so a fault in one stands when another is always bad.
        Err(error) if error.is_bad_answer() && session.pass.is_repeat && status.is_fault() => {
            session.pass.disturbed = false;
            session.note("Part of the printer's answer was missing or malformed, so there may be more faults.");
        }
        whole => whole?,
    }
    if !status.is_fault() {
        // Only the host status shows a pause.
        let narrow = replies_in(&received).find_map(|reply| reply.narrow_text());
        if !has_host_status(&received) || (narrow.is_some() && !session.pass.is_repeat) {
            return Err(Error::Inconsistent);
        }
        status.add(Vec::from_iter(
            narrow.map(|text| NARROW.with_code(text, GUIDE)),
        ));
    }
    // Only a kiosk printer has a near-end sensor.
    status
        .not_reported
        .extend((!status.has(PAPER_LOW.id)).then_some(PAPER_LOW.id));
    status
        .not_reported
        .extend((!has_flags(&received)).then_some(CUTTER_ERROR.id));
    session.last_status = received
        .of_kind(FrameKind::Reply)
        .map(<[u8]>::to_vec)
        .collect();
    Ok(status)
}

/// A cutter fault shows only in the flags, so their absence needs proof. It takes two, since a
/// damaged request can swallow the start of the next.
async fn settle_flags(session: &mut Session, received: &mut Received) -> Result<(), Error> {
    let had_them = session.maker_state::<Firmware>().has_extended_status == Some(true);
    let is_past_flags =
        |received: &Received| replies_in(received).any(|reply| matches!(reply, Reply::Text(_)));
    for _ in 0..2 {
        if has_flags(received) {
            break;
        }
        let again = session
            .exchange(Route::Main, &FLAGS_OR_NOT, session.timeout(), is_past_flags)
            .await?;
        if !is_past_flags(&again) || session.pass.disturbed || (had_them && !has_flags(&again)) {
            return Err(Error::Inconsistent);
        }
        received.frames.extend(again.frames);
    }
    session.maker_state::<Firmware>().has_extended_status = Some(has_flags(received));
    Ok(())
}
