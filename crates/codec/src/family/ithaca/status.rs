//! One reading. Each reply is awaited before the next inquiry, as the guide demands (p. 144).

use std::time::Duration;

use super::inquiry::{ACK, ALL_STATUS, ERRORS, Flags, PAPER_IS_LOW, PAPER_IS_OUT, STATE};
use super::meaning;
use super::models::RELATIVE;
use super::series::Series;
use crate::session::{Language, Question, Session};
use crate::steps::surplus;
use crate::values::error::{Error, if_answered};
use crate::values::status::{Answer, Status};
use crate::values::vocabulary::{COVER_OPEN, CUTTER_ERROR, PAPER_LOW};

/// A printer that has ignored two questions is most likely off, so a third gets little time.
const LAST_CHANCE: Duration = Duration::from_millis(250);

struct Reading<'a> {
    series: &'a Series,
    answers: Vec<Answer>,
    /// A later inquiry got a malformed reply.
    is_spoilt: bool,
}

pub async fn read(given: &Series, session: &mut Session) -> Result<Status, Error> {
    let all = match session.ask(&ALL_STATUS).await {
        Err(error)
            if error.is_bad_answer() && session.pass.is_repeat && !session.pass.peer_left =>
        {
            return fault_shown_otherwise(given, session).await?.ok_or(error);
        }
        all => all?,
    };
    let series = given.that_sent(&all[3..]);
    let mut reading = Reading::new(series, &ALL_STATUS, &all);
    let mut not_reported = Vec::new();
    if series.is_later() {
        let has_errors = reading.ask(session, &ERRORS).await?;
        not_reported.extend((!has_errors).then_some(CUTTER_ERROR.id));
        // On the later models that are known, this adds nothing but a second opinion.
        if !has_errors || !series.is_named {
            reading.ask(session, &STATE).await?;
        }
    } else {
        not_reported.push(CUTTER_ERROR.id);
        let flags = Flags::of(&all);
        let is_explained = (flags.paper_is_out || reading.status().has(COVER_OPEN.id))
            && !flags.is_halted
            && !session.pass.is_repeat;
        if !(is_explained && surplus::none_follows(session).await?) {
            reading.ask(session, &STATE).await?;
        }
        let may_be_low = series.knows(&PAPER_IS_LOW) && !flags.paper_is_out;
        if may_be_low && !reading.ask(session, &PAPER_IS_LOW).await? {
            not_reported.push(PAPER_LOW.id);
        }
    }
    // What seemed a malformed reply may be the end of the first one, pushed out by a stray byte.
    if reading.is_spoilt {
        session.pass.disturbed = false;
        if session.ask(&ALL_STATUS).await? != all {
            return Err(Error::Inconsistent);
        }
    }
    if given.is_named && !series.is_named && !session.pass.disturbed {
        let name = session.model().name;
        session.note(format!("Its status is not that of the {name}, so it is read as a relative. Leave --model out to have it asked what it is."));
        session.adopt(&RELATIVE);
    }
    session.last_status = vec![all];
    Ok(reading.conclude(session, not_reported))
}

/// The reply to `ENQ 20` in the last reading, if that had one.
pub fn last_all_status(session: &Session) -> Option<&[u8]> {
    let first = session.last_status.first()?;
    first.starts_with(&[ACK, 0x14]).then_some(first)
}

/// The other inquiries can show a fault, but they do not cover enough to show health.
async fn fault_shown_otherwise(
    series: &Series,
    session: &mut Session,
) -> Result<Option<Status>, Error> {
    let within = session.briefly(LAST_CHANCE);
    let Some(paper) = if_answered(session.ask_within(&PAPER_IS_OUT, within).await)? else {
        return Ok(None);
    };
    let mut reading = Reading::new(series, &PAPER_IS_OUT, &paper);
    let has_state = reading.ask(session, &STATE).await?;
    let has_errors = series.is_later() && reading.ask(session, &ERRORS).await?;
    if !reading.status().is_fault() {
        return Ok(None);
    }
    // Each of these replies names its inquiry, so junk cannot have shifted them.
    session.pass.disturbed = false;
    session.last_status.clear();
    session.note("The printer does not answer every status question, so there may be more faults.");
    let mut not_reported = Vec::new();
    if !has_errors {
        not_reported.extend([PAPER_LOW.id, CUTTER_ERROR.id]);
        not_reported.extend((!has_state).then_some(COVER_OPEN.id));
    }
    Ok(Some(reading.conclude(session, not_reported)))
}

impl<'a> Reading<'a> {
    fn new(series: &'a Series, question: &Question, reply: &[u8]) -> Self {
        Self {
            series,
            answers: vec![Answer::new(question, reply)],
            is_spoilt: false,
        }
    }

    /// Whether the inquiry was answered: some models answer it only while on line.
    ///
    /// A malformed or contradictory reply ends the first pass. In a later one it is taken to be
    /// this printer's way, and whichever reply shows a fault counts.
    async fn ask(&mut self, session: &mut Session, inquiry: &Question) -> Result<bool, Error> {
        let is_lenient = session.pass.is_repeat;
        let reply = match session.ask(inquiry).await {
            Err(Error::Silent) => return Ok(false),
            Err(Error::Junk(_)) if is_lenient && !session.pass.peer_left => {
                self.is_spoilt = true;
                return Ok(false);
            }
            reply => reply?,
        };
        if !is_lenient && !meaning::agree(self.series, &self.answers[0].reply, &reply) {
            return Err(Error::Inconsistent);
        }
        self.answers.push(Answer::new(inquiry, &reply));
        Ok(true)
    }

    fn status(&self) -> Status {
        let conditions = |answer: &Answer| meaning::of(self.series, &answer.reply).conditions;
        Status::new(self.answers.iter().flat_map(conditions).collect())
    }

    fn conclude(self, session: &Session, not_reported: Vec<&'static str>) -> Status {
        Status {
            not_reported,
            stall: self.series.stall(&session.link, &self.answers),
            ..self.status()
        }
    }
}
