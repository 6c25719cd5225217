//! B-SP compatibility, in which form A gives "02" for seven states and "18" for four (p. 5-200).

use super::Toshiba;
use super::codes::{Code, HOT, WORKING};
use super::frames::{Command, Frame};
use crate::session::Session;
use crate::values::condition::{Condition, Role, Term};
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::source::{Source, assumed};
use crate::values::vocabulary::PAUSED;

/// With no label left to print, a printer that is not idle most likely waits for someone.
const STOPPED: Term = PAUSED
    .role(Role::Physical)
    .means("Paused or holding a label; in B-SP compatibility, feeding and saving look the same")
    .remedy("Take the label, or press PAUSE. If it is at work, ask again.");

const NOTHING_LEFT: Source = assumed("from the states that share this code (EIS p. 5-200)");

#[derive(Default)]
struct Compatibility {
    is_on: Option<bool>,
}

/// Whether this code of a portable's form A stands for several states.
pub fn is_merged(code: Code) -> bool {
    code.is(&WORKING) || code.is(&HOT)
}

/// What a merged code stands for, if further questions can tell.
pub async fn resolve(
    printer: &Toshiba,
    session: &mut Session,
    status: &[u8],
) -> Result<Option<Vec<Condition>>, Error> {
    let Some(Frame::Status {
        code, labels_left, ..
    }) = Frame::of(status)
    else {
        return Ok(None);
    };
    let exactly = |code: Code| code.meaning(printer.codes, printer.source).conditions;
    // On that link a printer in error answers every packet with its status.
    if !is_merged(code) || (code.is(&HOT) && session.link.medium == Medium::IrTec) {
        return Ok(None);
    }
    // Save mode would store `ESC WB` with the job, but it shows no labels left (p. 5-189).
    if code.is(&WORKING) {
        match is_on(printer, session).await? {
            None => return Ok(None),
            Some(false) => return Ok(Some(exactly(code))),
            Some(true) if labels_left == b"0000" => {
                return Ok(Some(vec![STOPPED.condition(NOTHING_LEFT)]));
            }
            Some(true) => {}
        }
    }
    // The reply to `ESC WB` has the codes unmerged (p. 5-203).
    Ok(
        match Frame::of(&ask(printer, session, Command::Buffer).await?) {
            Some(Frame::Buffer { code, .. }) => Some(exactly(code)),
            _ => None,
        },
    )
}

/// The mode is named `TPCL-LE` while it is on, and `TPCL` while it is off (p. 6-83).
async fn is_on(printer: &Toshiba, session: &mut Session) -> Result<Option<bool>, Error> {
    if session.maker_state::<Compatibility>().is_on.is_none()
        && let Some(Frame::Text(mode)) = Frame::of(&ask(printer, session, Command::Mode).await?)
        && mode.starts_with(b"TPCL")
    {
        session.maker_state::<Compatibility>().is_on = Some(mode.starts_with(b"TPCL-LE"));
    }
    Ok(session.maker_state::<Compatibility>().is_on)
}

/// A bad answer gives nothing, and casts no doubt on the status frame that came before it.
async fn ask(printer: &Toshiba, session: &mut Session, command: Command) -> Result<Vec<u8>, Error> {
    let was_disturbed = session.pass.disturbed;
    let answer = if_answered(session.ask_real_time(&printer.question(command)).await)?;
    session.pass.disturbed = was_disturbed;
    Ok(answer.unwrap_or_default())
}
