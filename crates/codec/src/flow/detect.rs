//! Finds the family. One maker's question is another's cut or feed, so the order matters.

use super::port;
use crate::decoder::{Decoder, FrameKind};
use crate::error::Error;
use crate::model::Model;
use crate::report::Report;
use crate::session::Session;

pub async fn run(mut session: Session) -> Report {
    let error = find_or_confirm(&mut session).await.err();
    session.conclude(Report {
        error,
        ..Report::default()
    })
}

async fn find_or_confirm(session: &mut Session) -> Result<(), Error> {
    connect(session).await?;
    // A label or the caller may have named the model without a word from the printer.
    if session.round_trip.is_none() {
        session
            .ask_real_time(&session.model().family.ping())
            .await?;
    }
    Ok(())
}

/// Opens the link, and finds the model unless it is known.
pub async fn connect(session: &mut Session) -> Result<(), Error> {
    session.open().await?;
    if session.settings.model.is_none() {
        let model = find(session).await?;
        session.adopt(model);
    }
    Ok(())
}

async fn find(session: &mut Session) -> Result<&'static Model, Error> {
    let link = &session.link;
    if let Some(model) = Model::all().find(|model| model.signs.own_media.contains(&link.medium)) {
        return Ok(model);
    }
    let labelled = session.labelled();
    if !link.can_read || port::is_busy(session).await? {
        return labelled.ok_or(Error::OneWay);
    }
    session.begin_pass(false);
    let waiting = session.drain().await?.bytes;
    let mut suspect = labelled.or_else(|| signed(&waiting));
    let mut untried: Vec<&Model> = Model::all()
        .filter(|model| model.signs.turn.is_some())
        .collect();
    untried.sort_by_key(|model| std::cmp::Reverse(model.signs.turn));
    let mut fallback = labelled;
    let mut tried = Vec::new();
    let mut unexplained = Vec::new();
    while let Some(candidate) = suspect
        .take()
        .or_else(|| next_turn(&mut untried, session, &unexplained, fallback))
    {
        if tried.contains(&candidate) {
            continue;
        }
        tried.push(candidate);
        session.speak(candidate);
        session.begin_pass(false);
        let until = session.after(session.timeout());
        session
            .announce_wait(format!("Asking as if it were {}", candidate.name), until)
            .await;
        if let Some(found) = candidate.family.detect(session).await? {
            return Ok(found);
        }
        // It knows this family's first question, if not the others.
        fallback = fallback.or(session.round_trip.map(|_| candidate));
        suspect = signed(&session.pass.overheard);
        if session.pass.disturbed && unexplained.is_empty() {
            unexplained = std::mem::take(&mut session.pass.overheard);
        }
        if session.pass.peer_left {
            if unexplained.is_empty() {
                unexplained = [waiting, std::mem::take(&mut session.pass.overheard)].concat();
            }
            break;
        }
    }
    // No family has been confirmed by an answer.
    session.round_trip = None;
    match fallback {
        Some(model) => Ok(model),
        None if unexplained.is_empty() => Err(Error::Silent),
        None => Err(Error::Junk(unexplained)),
    }
}

/// An intrusive question is for a printer that has ignored all the others. One that said
/// anything at all, or carries another maker's label, may be the very one that it harms.
fn next_turn(
    untried: &mut Vec<&'static Model>,
    session: &Session,
    unexplained: &[u8],
    fallback: Option<&Model>,
) -> Option<&'static Model> {
    let may_intrude = session.settings.intrusive && unexplained.is_empty() && fallback.is_none();
    untried
        .pop()
        .filter(|model| may_intrude || !model.signs.intrusive)
}

/// The model whose unmistakable frame these bytes are.
fn signed(bytes: &[u8]) -> Option<&'static Model> {
    Model::all()
        .filter(|model| model.signs.turn.is_some())
        .find(|model| {
            let frames = Decoder::new(model).feed(bytes);
            let first = frames.iter().find(|frame| frame.kind != FrameKind::Filler);
            first.is_some_and(|frame| {
                frame.kind == FrameKind::Pushed && model.family.is_signature(&frame.bytes)
            })
        })
}
