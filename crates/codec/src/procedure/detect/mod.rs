//! Finds the family. One maker's question is another's cut or feed, so the order matters.

mod evidence;
mod search;

use crate::session::{FrameKind, Session};
use crate::steps::port;
use crate::values::error::{Error, if_answered};
use crate::values::link::Medium;
use crate::values::model::Model;
use crate::values::report::Report;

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
    if session.round_trip.is_some() {
        return Ok(());
    }
    let ping = session.family().ping();
    match session.ask_real_time(&ping).await {
        Err(first) if first.is_bad_answer() && !session.pass.peer_left => {
            let again = if_answered(session.ask_real_time(&ping).await)?;
            again.map(drop).ok_or(first)
        }
        answer => answer.map(drop),
    }
}

/// Opens the link, and finds the model unless it is known.
pub async fn connect(session: &mut Session) -> Result<(), Error> {
    session.open().await?;
    if session.settings.model.is_some() {
        return check_model(session).await;
    }
    let model = find(session).await?;
    session.adopt(model);
    Ok(())
}

async fn find(session: &mut Session) -> Result<&'static Model, Error> {
    let link = &session.link;
    if let Some(model) = Model::implied_by(link.medium) {
        return Ok(model);
    }
    if !link.can_read || port::is_busy(session).await? {
        return session.model_from_ids().ok_or(Error::OneWay);
    }
    search::run(session).await
}

/// Where a label or a pushed frame points to another maker, asks that maker's question before
/// any of the given model's. If it is answered, the answer is the error.
async fn check_model(session: &mut Session) -> Result<(), Error> {
    let given = session.model();
    let is_stream = matches!(
        session.link.medium,
        Medium::Serial | Medium::Network | Medium::Usb
    );
    if !is_stream || std::mem::replace(&mut session.model_was_checked, true) {
        return Ok(());
    }
    let waiting = session.drain().await?;
    let pushing = evidence::signed(&waiting.bytes).filter(|_| waiting.has(FrameKind::Junk));
    // A label may be an adapter's, so it is worth a question only where harm is at stake.
    let labelled = session
        .model_from_ids()
        .filter(|other| is_intrusive(given) && !is_intrusive(other) && session.link.can_read);
    let Some(other) = pushing.or(labelled) else {
        return Ok(());
    };
    let Some([question, _]) = other.family().detection_questions(session) else {
        return Ok(());
    };
    session.try_model(other);
    let answer = if_answered(session.ask_real_time(&question).await);
    session.try_model(given);
    let Some(answer) = answer? else {
        return Ok(());
    };
    session.round_trip = None;
    session.model_was_checked = false;
    Err(Error::Junk([waiting.bytes, answer].concat()))
}

/// Whether its maker's questions have side effects on other printers.
fn is_intrusive(model: &Model) -> bool {
    Model::all().any(|sibling| sibling.maker == model.maker && sibling.detection.intrusive)
}
