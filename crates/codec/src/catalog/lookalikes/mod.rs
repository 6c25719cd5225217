//! Splits the printers that answer `DLE EOT` into ESC/POS, NCR and Axiohm, and names the model.

mod name;
mod survey;

use std::time::Duration;

use crate::dialect::dle::{self, COVER, IN_ERROR, OFF_LINE, WAITING_FOR_SLIP};
use crate::family::{axiohm, escpos, ithaca, ncr};
use crate::session::{Question, Session};
use crate::values::error::{Error, if_answered};
use crate::values::model::Model;
use survey::Kind;

/// How long an answer may take, beyond the round trip, to a question that is likely to get none.
const TIME_TO_ANSWER: Duration = Duration::from_millis(100);
const SLIP_STATUS: Question = Question::new(&[0x10, 0x04, 0x05], "slip status");

/// Names the model of a printer that has answered a detection question of the session's family.
pub async fn identify(
    session: &mut Session,
    answered: &Question,
) -> Result<Option<&'static Model>, Error> {
    let model = session.model();
    // An IEEE 1284 id or a USB vendor names only the maker.
    let is_only_maker = model == &axiohm::RELATIVE
        || (model == &axiohm::APOS && axiohm::has_apos_ids(&session.link) != Some(true));
    if model == &escpos::GENERIC || is_only_maker {
        split(session, answered).await
    } else {
        session.family().detect(session, answered).await
    }
}

/// Settles what the search had to leave open, now that the printer is free of faults.
pub async fn confirm(session: &mut Session) -> Result<(), Error> {
    if name::is_open(session) {
        let model = name::ask(session, session.model()).await?;
        session.adopt(model);
    }
    session.family().confirm(session).await
}

async fn split(
    session: &mut Session,
    answered: &Question,
) -> Result<Option<&'static Model>, Error> {
    let asked_as = session.model();
    session.try_model(&ncr::SERIES_II);
    // A Star printer answers the opening's last byte too, but not the survey.
    let Some(kind) = survey::take(session).await? else {
        return Ok(None);
    };
    let Kind::NcrOrAxiohm {
        has_status_6,
        enquiry,
        opening,
    } = kind
    else {
        // No ESC/POS printer answers a question in this form, so the survey went wrong.
        if answered.bytes[0] == dle::GS {
            return Ok(Some(asked_as));
        }
        return escpos_model(session, answered).await.map(Some);
    };
    // Only the Series II is documented to have status 6.
    let likely = if has_status_6 {
        &ncr::SERIES_II
    } else {
        &axiohm::RELATIVE
    };
    let slip = opening.and_then(|opening| opening.slip);
    let is_stopped = enquiry & (OFF_LINE | COVER | IN_ERROR) != 0
        || slip.is_some_and(|slip| slip & WAITING_FOR_SLIP != 0);
    // A hybrid whose slip status was not heard may be waiting for a slip.
    let model = match is_stopped || (opening.is_none() && enquiry & survey::NO_SLIP_IS_IN != 0) {
        true => name::without_asking(session, likely).await?,
        false => name::ask(session, likely).await?,
    };
    if let Some(opening) = opening {
        dle::reading::begin_with(session, opening);
    }
    Ok(Some(model))
}

async fn escpos_model(session: &mut Session, answered: &Question) -> Result<&'static Model, Error> {
    let is_ithaca = |model: &Model| model.maker == ithaca::SERIES_90PLUS_EPOS.maker;
    if session.model_from_ids().is_some_and(is_ithaca) {
        return Ok(&ithaca::SERIES_90PLUS_EPOS);
    }
    // The first question was lost, or the printer has no roll to tell of.
    let [paper, _] = &escpos::DETECTION_QUESTIONS;
    let is_slip_only = answered != paper
        && !is_answered(session, paper).await?
        && is_answered(session, &SLIP_STATUS).await?;
    Ok(if is_slip_only {
        &escpos::WITH_SLIP
    } else {
        &escpos::GENERIC
    })
}

async fn is_answered(session: &mut Session, question: &Question) -> Result<bool, Error> {
    let within = session.briefly(TIME_TO_ANSWER);
    Ok(if_answered(session.ask_within(question, within).await)?.is_some())
}
