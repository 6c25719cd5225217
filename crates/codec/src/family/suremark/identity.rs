//! The model, the firmware level and the wear counters.

use super::frames::{Frame, IDENTITY, NATIVE};
use super::reading::last_frame;
use crate::session::{Question, Session};
use crate::values::error::{Error, optional};
use crate::values::printable::hex;
use crate::values::profile::Profile;
use crate::values::status::{State, Status};

/// The id of each counter, its request, and what one count stands for (User's Guide p. 162).
const COUNTERS: [(&str, Question, u64); 3] = [
    ("cuts", Question::new(&[0x1B, 0x51, 0x81], "cuts"), 32),
    (
        "cover-openings",
        Question::new(&[0x1B, 0x51, 0x85], "cover openings"),
        1,
    ),
    (
        "cutter-jams",
        Question::new(&[0x1B, 0x51, 0x86], "failed cuts"),
        1,
    ),
];

pub async fn read(
    session: &mut Session,
    status: &Status,
    profile: &mut Profile,
) -> Result<(), Error> {
    let last = last_frame(session);
    profile.detail(
        "status-bytes",
        last.as_ref().map(|frame| frame.status().len().to_string()),
    );
    if let Some(frame) = Frame::of(&session.ask(&IDENTITY).await?) {
        read_id(&frame, profile);
    }
    // These wait in the buffer, and a late answer would confuse the till.
    let is_idle = last.is_some_and(|frame| frame.has_empty_buffer() && !frame.is_held());
    if status.state == State::Fault || !is_idle {
        session.note("The counters were not asked for: only an idle printer tells them.");
        return Ok(());
    }
    for (id, question, unit) in COUNTERS {
        // No answer names its counter, so a late one would pass for the next.
        let Some(frame) =
            optional(session.ask(&question).await)?.and_then(|reply| Frame::of(&reply))
        else {
            break;
        };
        let count = frame.data().try_into().ok().map(u16::from_be_bytes);
        profile.count(id, count.map(|count| u64::from(count) * unit));
    }
    Ok(())
}

/// The id has 5 bytes (User's Guide p. 112), or in native mode 15 (Programming Guide p. 15).
fn read_id(frame: &Frame, profile: &mut Profile) {
    let id = frame.data();
    let (model, level) = match *id {
        [kind, model, _, _, level] => (name(kind, model), level),
        [_, _, _, level, _, ..] => (None, level),
        _ => return,
    };
    let unnamed = if frame.status().len() == NATIVE {
        "4610 1xR or 2xR"
    } else {
        "4610"
    };
    profile.model = Some(model.unwrap_or(unnamed).into());
    profile.firmware = Some(format!("{level:02X}"));
    profile.detail("id-bytes", Some(hex(id)));
}

fn name(kind: u8, model: u8) -> Option<&'static str> {
    Some(match (kind, model) {
        (0x31, _) => "4610 TI8 or TI9",
        (0x30, 0x00) => "4610 TI1 or TI2",
        (0x30, 0x01) => "4610 TI3, TI4, TI8 or TI9",
        (0x30, 0x02 | 0x04) => "4610 TI3 or TI4",
        (0x30, 0x03 | 0x05 | 0x07) => "4610 TF6 or TM6",
        _ => return None,
    })
}
