//! Gives each family its turn. Silence rules none out: each is asked twice, and a late answer
//! brings its turn back.

use std::time::Duration;

use super::evidence::{self, Unanswered};
use super::is_intrusive;
use crate::catalog::lookalikes;
use crate::session::Session;
use crate::values::error::{Error, if_answered};
use crate::values::model::Model;

/// A question that junk has spoilt is asked once more than one that met silence.
const MOST_ASKINGS: usize = 3;
/// How often late answers can bring one model's turn back.
const MOST_CREDITS: usize = 2;

/// How a turn, or a wait for late answers, ended.
enum Outcome {
    Found(&'static Model),
    /// Something came that points to this model.
    Suspect(&'static Model),
    Nothing,
}

#[derive(Default)]
struct Search {
    /// The link may be more than a cable, so a packet can be late.
    is_remote: bool,
    tried: Vec<&'static Model>,
    /// The models whose turn a late answer has brought back, once for each time.
    credited: Vec<&'static Model>,
    unanswered: Vec<Unanswered>,
    /// When the last turn began, if there has been a silence that a late answer could explain.
    silent_since: Option<Duration>,
    /// The first junk, for the error.
    junk: Vec<u8>,
    /// Something other than a banner has come, and its sender may be a printer.
    has_spoken: bool,
    /// Something responds to another family's question every time.
    is_responding: bool,
    /// The model to go on with if none is confirmed.
    fallback: Option<&'static Model>,
}

pub async fn run(session: &mut Session) -> Result<&'static Model, Error> {
    session.begin_pass(false);
    let waiting = session.drain().await?.bytes;
    let mut search = Search {
        is_remote: session.link.blocks_others || evidence::is_banner(&waiting),
        fallback: session.model_from_ids(),
        ..Search::default()
    };
    let suspect = search.fallback.or_else(|| evidence::signed(&waiting));
    let mut outcome = suspect.map_or(Outcome::Nothing, Outcome::Suspect);
    loop {
        outcome = match (outcome, search.next(session)) {
            (Outcome::Found(model), _) => return Ok(model),
            (Outcome::Suspect(model), _) => search.take_turn(session, model).await?,
            (_, Some(model)) if !model.detection.intrusive => {
                search.take_turn(session, model).await?
            }
            // Every question gets its full time before an intrusive one, and before giving up.
            _ if search.silent_since.is_some() => search.await_late_answers(session).await?,
            (_, Some(model)) => search.take_turn(session, model).await?,
            (_, None) => break,
        };
    }
    // No family has been confirmed by an answer.
    session.round_trip = None;
    match search.fallback {
        Some(model) => Ok(model),
        None if search.junk.is_empty() => Err(Error::Silent),
        None => Err(Error::Junk(search.junk)),
    }
}

impl Search {
    /// An intrusive question is for a printer that has ignored all the others. One that said
    /// anything at all, or carries another maker's label, may be the very one that it harms.
    fn next(&self, session: &Session) -> Option<&'static Model> {
        let may_intrude = session.settings.intrusive && !self.has_spoken && self.fallback.is_none();
        Model::all()
            .filter(|model| model.detection.order.is_some() && !self.tried.contains(model))
            .filter(|model| may_intrude || !model.detection.intrusive)
            .filter(|model| !(self.is_responding && model.family().needs_silence()))
            .min_by_key(|model| model.detection.order)
    }

    /// How long to wait after a turn's first question, and after its second. The first turn is
    /// the longest, since the next one's question is not safe on the printers that it finds.
    fn waits(&self, session: &Session, model: &Model) -> [Duration; 2] {
        let (timeout, patience) = (session.timeout(), session.first_answer_timeout());
        let rest = patience.saturating_sub(timeout).max(timeout);
        let is_first = self.tried.len() == 1 || model.detection.order == Some(1);
        match (is_intrusive(model), is_first, self.is_remote) {
            (true, _, true) => [patience, rest],
            (true, _, false) | (false, true, true) => [timeout, rest],
            (false, true, false) => [timeout / 4 * 3, timeout / 2],
            (false, false, true) => [timeout / 2; 2],
            (false, false, false) => [timeout / 8 * 3; 2],
        }
        .map(|wait| wait.max(session.longest_trip()))
    }

    async fn take_turn(
        &mut self,
        session: &mut Session,
        model: &'static Model,
    ) -> Result<Outcome, Error> {
        self.tried.push(model);
        let Some(questions) = model.family().detection_questions(session) else {
            return Ok(Outcome::Nothing);
        };
        let (started, waits) = (session.now, self.waits(session, model));
        session.try_model(model);
        let until = session.after(waits[0].saturating_add(waits[1]));
        let reason = format!("Asking as if it were {}", model.name);
        session.announce_wait(reason, until).await;
        let mut silences = 0;
        for _ in 0..MOST_ASKINGS {
            let (question, sent_at) = (&questions[silences], session.now);
            session.begin_pass(false);
            // Junk may have made the waits longer meanwhile.
            let within = self.waits(session, model)[silences];
            let asked = Unanswered {
                model,
                question: question.clone(),
                sent_at,
            };
            let answer = model.family().ask(session, question, within).await;
            if answer.is_ok()
                && let Some(other) = self.pushing_model(session).await?
            {
                return Ok(Outcome::Suspect(other));
            }
            let error = match answer {
                // One letter of a text can pass for a status. If that repeats, the reading judges it.
                Ok(_)
                    if self.junk.is_empty()
                        && session.pass.disturbed
                        && !asked.is_answered_by(&session.pass.first_bytes) =>
                {
                    Error::Junk(session.pass.first_bytes.clone())
                }
                Ok(_) => {
                    if let Some(found) = lookalikes::identify(session, question).await? {
                        return Ok(Outcome::Found(found));
                    }
                    // A byte of noise must not keep the other families from their turns.
                    session.try_model(model);
                    let again = model.family().ask(session, question, within).await;
                    if if_answered(again)?.is_none() && !session.not_recorded {
                        self.has_spoken = true;
                        return Ok(Outcome::Nothing);
                    }
                    // It knows this family's first question, if not the others.
                    self.fallback.get_or_insert(model);
                    self.is_responding = true;
                    return Ok(Outcome::Nothing);
                }
                Err(error) if error.is_bad_answer() && !session.pass.peer_left => error,
                Err(error) => return Err(error),
            };
            self.unanswered.push(asked);
            if error == Error::Silent || self.silent_since.is_some() {
                self.silent_since = Some(started);
            }
            silences += usize::from(error == Error::Silent);
            match self.consider(session, error == Error::Silent).await? {
                Outcome::Nothing => {}
                outcome => return Ok(outcome),
            }
            if silences == questions.len() || (is_intrusive(model) && error != Error::Silent) {
                break;
            }
        }
        self.is_responding |= silences == 0;
        self.has_spoken |= silences == 0;
        Ok(Outcome::Nothing)
    }

    /// The model whose frame has begun with what passed for an answer.
    async fn pushing_model(&self, session: &mut Session) -> Result<Option<&'static Model>, Error> {
        if !session.pass.disturbed {
            return Ok(None);
        }
        session.listen_until_quiet().await?;
        Ok(evidence::signed(&session.pass.first_bytes).filter(|model| !self.tried.contains(model)))
    }

    async fn await_late_answers(&mut self, session: &mut Session) -> Result<Outcome, Error> {
        let since = self.silent_since.take().unwrap_or_default();
        // A link with a label is local, and the labelled model is about to be asked again.
        if session.model_from_ids().is_some() {
            return Ok(Outcome::Nothing);
        }
        let until = since.saturating_add(session.first_answer_timeout());
        session.begin_pass(false);
        session
            .announce_wait("Waiting for a late answer", until)
            .await;
        let received = session
            .listen(until, |received| {
                evidence::answered(&self.unanswered, &received.bytes).is_some()
            })
            .await?;
        session.pass.disturbed = received.has_unexpected();
        self.consider(session, true).await
    }

    /// Looks at what came in place of an answer.
    async fn consider(&mut self, session: &mut Session, is_quiet: bool) -> Result<Outcome, Error> {
        let mut bytes = std::mem::take(&mut session.pass.first_bytes);
        if session.pass.disturbed {
            let is_banner = self.junk.is_empty()
                && evidence::is_banner(&bytes)
                && !is_intrusive(session.model());
            self.has_spoken |= !is_banner;
            // The junk may hide an answer, or be a server's.
            self.is_remote = true;
            if self.junk.is_empty() {
                self.junk.clone_from(&bytes);
            }
        }
        if let Some(late) = evidence::answered(&self.unanswered, &bytes) {
            self.has_spoken = true;
            session.allow_for(session.last_heard.saturating_sub(late.sent_at));
            // Answers to the later questions must not pass for answers to the next ones.
            let last = self
                .unanswered
                .last()
                .map_or(session.now, |last| last.sent_at);
            let until = last.saturating_add(session.longest_trip());
            bytes.extend(session.listen(until, |_| false).await?.bytes);
            session.forget_unanswered();
            let model = evidence::answered(&self.unanswered, &bytes)
                .unwrap_or(late)
                .model;
            self.unanswered.clear();
            if self
                .credited
                .iter()
                .filter(|&&known| known == model)
                .count()
                < MOST_CREDITS
            {
                self.credited.push(model);
                return Ok(Outcome::Suspect(model));
            }
        }
        if let Some(model) = evidence::signed(&bytes).filter(|model| !self.tried.contains(model)) {
            return Ok(Outcome::Suspect(model));
        }
        for model in Model::all().filter(|model| is_quiet && model.detection.order.is_some()) {
            if model.family().answers_elsewhere(session).await? {
                return Ok(Outcome::Found(model));
            }
        }
        Ok(Outcome::Nothing)
    }
}
