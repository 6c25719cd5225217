//! `GS I` and the maintenance counters. All are buffered, and each answer is awaited.

use std::time::Duration;

use super::{SLIP_DIALECT, SLIP_MANUALS, WITH_SLIP};
use crate::dialect::dle::SLIP;
use crate::session::{Question, Session};
use crate::steps::identity::is_blocked;
use crate::values::error::{Error, if_answered, optional};
use crate::values::printable::{decimal, field};
use crate::values::profile::Profile;
use crate::values::status::Status;
use crate::values::vocabulary::{FORM_INSERTED, PAPER_OUT};

const TIME_TO_ANSWER: Duration = Duration::from_millis(100);
pub const MODEL_ID: Question = Question::new(&[0x1D, 0x49, 0x01], "model id");
const TYPE_ID: Question = Question::new(&[0x1D, 0x49, 0x02], "type id");
const FIRMWARE: Question = Question::new(&[0x1D, 0x49, 0x41], "firmware");
const MAKER: Question = Question::new(&[0x1D, 0x49, 0x42], "maker");
const MODEL: Question = Question::new(&[0x1D, 0x49, 0x43], "model");
const SERIAL: Question = Question::new(&[0x1D, 0x49, 0x44], "serial number");

/// In the slip status: neither sensor sees paper.
const NO_SLIP_IS_IN: u8 = 0x60;

/// A printer without `GS g` would print its parameters, so only these are asked.
const HAVE_COUNTERS: [&str; 4] = ["TM-T90", "TM-L90", "TM-P60", "CT-S2000"];

/// The lifetime counters, as whole literals: `GS g 0` wipes a counter.
const COUNTERS: [(&str, Question); 4] = [
    (
        "cuts",
        Question::new(&[0x1D, 0x67, 0x32, 0x00, 0xB2, 0x00], "cuts"),
    ),
    (
        "lines",
        Question::new(&[0x1D, 0x67, 0x32, 0x00, 0x94, 0x00], "lines fed"),
    ),
    (
        "head-firings",
        Question::new(&[0x1D, 0x67, 0x32, 0x00, 0x95, 0x00], "head firings"),
    ),
    (
        "hours",
        Question::new(&[0x1D, 0x67, 0x32, 0x00, 0xC6, 0x00], "hours powered"),
    ),
];

/// Whether it may be another maker's printer that passes for ESC/POS.
/// An Ithaca in EPOS mode answers real-time questions like any other ESC/POS printer, but it has
/// little room for them during a fault, and takes `10 05 02` as a full reset.
pub fn may_be_lookalike(session: &Session) -> bool {
    [&super::GENERIC, &super::WITH_SLIP].contains(&session.model())
        && session.model_was_found
        && session.model_from_ids().is_none()
}

pub async fn rule_out_lookalikes(session: &mut Session) -> Result<(), Error> {
    if may_be_lookalike(session) {
        let id = if_answered(
            session
                .ask_within(&MODEL_ID, session.briefly(TIME_TO_ANSWER))
                .await,
        )?;
        take_model_id(session, id.as_deref());
    }
    Ok(())
}

/// Whether the id shows another maker's printer, whose model the session then takes.
fn take_model_id(session: &mut Session, id: Option<&[u8]>) -> bool {
    let lookalike = session.catalog.models().find_map(|model| {
        let (known, note) = model.detection.escpos_model_id?;
        (id == Some(&[known]) && may_be_lookalike(session)).then_some((model, note))
    });
    if let Some((model, note)) = lookalike {
        session.adopt(model);
        session.note(note);
    }
    session.model_was_found = false;
    lookalike.is_some()
}

pub async fn read(
    session: &mut Session,
    status: &mut Status,
    profile: &mut Profile,
) -> Result<(), Error> {
    if is_blocked(session, status) {
        return Ok(());
    }
    let identified = read_identity(session, profile).await;
    if_answered(identified.clone())?;
    look_for_form(session, status, profile).await?;
    identified
}

/// Some clones answer the slip status as if a slip were in, and a TM-U295 has no other paper. So
/// a form is reported only in a printer that is known to have both a roll and a slip station.
async fn look_for_form(
    session: &mut Session,
    status: &mut Status,
    profile: &Profile,
) -> Result<(), Error> {
    let is_named_hybrid = (profile.model.as_deref()).is_some_and(|name| name.starts_with("TM-H"));
    let has_roll = !status.not_reported.contains(&PAPER_OUT.id);
    if is_named_hybrid || (has_roll && session.model() == &WITH_SLIP) {
        let reply = if_answered(session.ask(&SLIP_DIALECT.question(SLIP)).await)?;
        if reply.is_some_and(|reply| reply[0] & NO_SLIP_IS_IN != NO_SLIP_IS_IN) {
            status.add(vec![FORM_INSERTED.condition(SLIP_MANUALS)]);
        }
    }
    Ok(())
}

async fn read_identity(session: &mut Session, profile: &mut Profile) -> Result<(), Error> {
    let Some(id) = optional(session.ask(&MODEL_ID).await)? else {
        session.note("The printer does not say what it is. Many clones never do.");
        return Ok(());
    };
    if take_model_id(session, Some(&id)) {
        return Ok(());
    }
    profile.detail("model-id", Some(format!("{:02X}", id[0])));
    let has_cutter = session.ask(&TYPE_ID).await?[0] & 0x02 != 0;
    profile.detail("cutter", Some(if has_cutter { "fitted" } else { "none" }));
    // The oldest models have none of the texts, and some lack the last.
    let Some(maker) = optional(text(session, &MAKER).await)? else {
        return Ok(());
    };
    profile.maker = field(&maker);
    profile.model = field(&text(session, &MODEL).await?);
    profile.firmware = field(&text(session, &FIRMWARE).await?);
    profile.serial = optional(text(session, &SERIAL).await)?.and_then(|serial| field(&serial));
    if profile
        .model
        .as_deref()
        .is_some_and(|model| HAVE_COUNTERS.contains(&model))
    {
        for (id, question) in &COUNTERS {
            profile.count(id, decimal(&text(session, question).await?));
        }
    }
    Ok(())
}

async fn text(session: &mut Session, question: &Question) -> Result<Vec<u8>, Error> {
    let block = session.ask(question).await?;
    Ok(block[1..block.len() - 1].to_vec())
}
