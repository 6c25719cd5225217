//! From a remembered stall to the present state, on what may be another printer by now.

use super::{WHOLE_READING, schedule};
use crate::procedure::detect;
use crate::session::Session;
use crate::steps::status;
use crate::values::error::{Error, if_answered};
use crate::values::model::Model;
use crate::values::settings::Urgency;
use crate::values::stall_record::StallRecord;
use crate::values::status::Status;

pub async fn check_or_read(
    session: &mut Session,
    last: Option<&Status>,
    is_brief: bool,
) -> Result<Status, Error> {
    let Some(last) = last else {
        return find_and_read(session, is_brief).await;
    };
    let is_same = if_answered(status::is_unchanged(session, last).await)?;
    if is_same == Some(true) {
        session.adopt(session.model());
        let answers = last.stall.iter().flat_map(|stall| &stall.answers);
        session.last_status = answers.map(|answer| answer.reply.clone()).collect();
        return Ok(last.clone());
    }
    // A swapped printer is the usual cure, so the model is found anew as soon as there is room.
    let needed = WHOLE_READING + schedule::reserve(Urgency::Scheduled);
    let has_room = session.budget().is_none_or(|left| left >= needed);
    if is_same.is_none() || has_room || session.settings.model.is_some() {
        return find_and_read(session, is_brief).await;
    }
    session.adopt(session.model());
    let status = find_and_read(session, is_brief).await?;
    if status.stall.is_some() || status.is_fault() {
        return Ok(status);
    }
    session.settings.model = None;
    find_and_read(session, is_brief).await
}

async fn find_and_read(session: &mut Session, is_brief: bool) -> Result<Status, Error> {
    detect::connect(session).await?;
    if is_brief {
        status::read_briefly(session).await
    } else {
        status::read(session).await
    }
}

/// Whether the link's USB ids or IEEE 1284 id show that the record is of another printer.
pub fn is_of_another_printer(session: &Session, record: &StallRecord) -> bool {
    let models = Model::find(&record.model).zip(session.model_from_ids());
    session.settings.model.is_none()
        && models.is_some_and(|(recorded, labelled)| recorded.maker != labelled.maker)
}

/// The recorded answers, read anew. Only a fault is ever taken from a record.
pub fn last_status(session: &Session, record: &StallRecord) -> Option<Status> {
    let mut conditions = Vec::new();
    for answer in &record.answers {
        conditions.extend(session.decode(&answer.question, &answer.reply)?.conditions);
    }
    let mut status = Status::new(conditions);
    status.not_reported.clone_from(&record.not_reported);
    status.stall = Some((session.family()).stall(&session.link, &record.answers)?);
    status.is_fault().then_some(status)
}
