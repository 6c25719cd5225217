//! Names an NCR or Axiohm printer by its class and model text, which only a buffered query gives.

use std::time::Duration;

use super::TIME_TO_ANSWER;
use crate::dialect::gs::diagnostics;
use crate::family::{axiohm, ncr};
use crate::session::Session;
use crate::values::error::{Error, if_answered};
use crate::values::model::Model;

/// A replay says what its trace lacked only to someone who waits for it.
const GLANCE: Duration = Duration::from_millis(20);

#[derive(Default)]
struct Naming {
    was_asked: bool,
}

/// Whether the model rests on real-time answers alone, and the printer can be asked for more.
pub fn is_open(session: &mut Session) -> bool {
    let model = session.model();
    let is_guess = model == &axiohm::RELATIVE
        || (model == &ncr::SERIES_II && session.model_from_ids() != Some(model));
    is_guess
        && session.model_was_found
        && session.link.can_read
        && !session.sends_datagrams()
        && !session.maker_state::<Naming>().was_asked
}

/// The query stays in the buffer of a printer that is printing, so silence is not asked into again.
pub async fn ask(session: &mut Session, likely: &'static Model) -> Result<&'static Model, Error> {
    session.maker_state::<Naming>().was_asked = true;
    let (within, round_trip) = (session.briefly(TIME_TO_ANSWER), session.round_trip);
    let mut text = diagnostics::model_text(session, within).await;
    // A damaged answer shows that the query has not stayed.
    if matches!(text, Err(Error::Junk(_))) {
        text = diagnostics::model_text(session, within).await;
    }
    let text = if_answered(text)?.flatten();
    // The time that a long answer takes says nothing about the link.
    session.round_trip = round_trip.or(session.round_trip);
    let Some(number) = text.as_deref().and_then(diagnostics::model_number) else {
        return Ok(unnamed(session, likely));
    };
    // The B780 shares the A776's guide.
    let ending = format!("-{}", number.replace("B780", "A776").to_ascii_lowercase());
    let mut models = ncr::MODELS
        .iter()
        .chain(axiohm::MODELS)
        .map(|(model, _)| *model);
    // A 7197 without status 6 is of the first series.
    let named = models
        .find(|model| model.id.ends_with(&ending))
        .filter(|model| *model != &ncr::SERIES_II || likely == *model);
    Ok(named.unwrap_or(match number.starts_with('7') {
        true => &ncr::RELATIVE,
        false => &axiohm::RELATIVE,
    }))
}

/// For a stopped printer, in which the query would wait and later answer the till.
pub async fn without_asking(
    session: &mut Session,
    likely: &'static Model,
) -> Result<&'static Model, Error> {
    session.listen(session.after(GLANCE), |_| false).await?;
    Ok(unnamed(session, likely))
}

fn unnamed(session: &mut Session, likely: &'static Model) -> &'static Model {
    // A trace from before these questions were asked keeps the model that it had.
    if session.not_recorded {
        return if likely == &axiohm::RELATIVE {
            &axiohm::APOS
        } else {
            likely
        };
    }
    if likely == &ncr::SERIES_II {
        session.note("The printer has not given its name, and may be a 7198 or a 7199, which are read in the same way.");
    }
    likely
}
