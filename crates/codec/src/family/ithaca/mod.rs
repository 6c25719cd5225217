//! TransAct Ithaca PcOS. Pages are those of the Series 90PLUS programmer's guide, Rev Q.

mod epos;
mod inquiry;
mod parallel;
mod reset;
mod series;

use crate::session::{
    Attempt, Entry, Family, Language, Meaning, Question, Scan, Session, Task, Verdict,
};
use crate::values::action::Action;
use crate::values::condition::Condition;
use crate::values::error::{Error, if_answered, optional};
use crate::values::link::{LinkInfo, Medium};
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::status::{Answer, Stall, Status};
use crate::values::vocabulary::{CUTTER_ERROR, PAPER_LOW};
use inquiry::{ALL_STATUS, ERRORS, IDENTITY, PAPER_IS_LOW, PAPER_IS_OUT, STATE};

use series::{SERIES_90PLUS, Series};

pub use epos::SERIES_90PLUS_EPOS;

pub static MODELS: &[Entry] = &[
    (&SERIES_90PLUS, &series::NATIVE),
    (&SERIES_90PLUS_EPOS, &epos::Epos),
    (&series::SERIES_80PLUS, &series::AS_80PLUS),
    (&series::SERIES_150, &series::AS_150),
    (&series::ITHERM_280, &series::AS_280),
];

impl Series {
    async fn read(&self, session: &mut Session) -> Result<Status, Error> {
        let all = session.ask(&ALL_STATUS).await?;
        let mut conditions = self.meaning(&[], &all).conditions;
        let mut answers = vec![Answer::new(&ALL_STATUS, &all)];
        let mut not_reported = Vec::new();
        // Some models answer these only while on line.
        if let Some(state) = optional(session.ask(&STATE).await)? {
            if !inquiry::agree(self, &all, &state) {
                return Err(Error::Inconsistent);
            }
            conditions.extend(self.meaning(&[], &state).conditions);
            answers.push(Answer::new(&STATE, &state));
        }
        for question in [ERRORS, PAPER_IS_LOW]
            .iter()
            .filter(|question| self.knows(question))
        {
            match optional(session.ask(question).await)? {
                Some(answer) => {
                    conditions.extend(self.meaning(&[], &answer).conditions);
                    answers.push(Answer::new(question, &answer));
                }
                None if *question == ERRORS => not_reported.push(CUTTER_ERROR.id),
                None => not_reported.push(PAPER_LOW.id),
            }
        }
        let mut status = Status::new(conditions);
        status.not_reported = not_reported;
        status.stall = (self.stall(&session.link, &answers)).filter(|_| status.is_fault());
        session.last_status = vec![all];
        Ok(status)
    }
}

impl Language for Series {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        inquiry::scan(question, pending)
    }

    fn first_question<'a>(&self, sent: &'a [u8]) -> &'a [u8] {
        if let [0x05, _, 0x05, ..] = sent {
            &sent[..2]
        } else {
            sent
        }
    }

    fn next_is_binary(&self, pending: &[u8]) -> bool {
        inquiry::next_is_binary(pending)
    }

    fn meaning(&self, _question: &[u8], frame: &[u8]) -> Meaning {
        inquiry::meaning(self, frame)
    }

    fn is_signature(&self, frame: &[u8]) -> bool {
        frame.starts_with(&[inquiry::ACK, 0x14])
    }

    fn conditions(&self) -> Vec<Condition> {
        inquiry::conditions(self)
    }

    fn fills_when_stalled(&self) -> bool {
        true
    }

    /// The only buffered command that answers also prints, so there is no sentinel.
    fn stall(&self, _link: &LinkInfo, answers: &[Answer]) -> Option<Stall> {
        Some(Stall {
            cheapest_question: ALL_STATUS,
            answer: answers.first()?.reply.clone(),
            mask: 0xFF,
            sentinel: None,
            answers: answers.to_vec(),
        })
    }

    fn ping(&self) -> Question {
        PAPER_IS_OUT
    }
}

impl Family for Series {
    /// `05` is no command on an NCR or an Axiohm, and may stay in its line buffer.
    fn needs_silence(&self) -> bool {
        true
    }

    fn detect<'a>(
        &'a self,
        session: &'a mut Session,
        _answered: &'a Question,
    ) -> Task<'a, Option<&'static Model>> {
        Box::pin(async move {
            let id = if_answered(session.ask(&IDENTITY).await)?.unwrap_or_default();
            let named = session
                .catalog
                .suggested_by(None, Some(&String::from_utf8_lossy(&id)));
            Ok(named
                .filter(|model| model.maker == SERIES_90PLUS.maker)
                .or(Some(&SERIES_90PLUS)))
        })
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(async move {
            if session.link.medium != Medium::Parallel {
                return self.read(session).await;
            }
            let status = self.read(session).await;
            parallel::restore_paper_end(session).await?;
            status
        })
    }

    fn status_by_lines<'a>(&'a self, session: &'a mut Session) -> Task<'a, Option<Status>> {
        Box::pin(async { parallel::status(self, session).await.map(Some) })
    }

    /// The id is an inquiry like any other, so a faulted printer gives it too.
    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        _status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(async move {
            profile.detail("mode", Some("native"));
            let abilities = session.last_status.first().and_then(|all| all.get(6));
            profile.detail("fitted", abilities.map(|&byte| self.abilities_in(byte)));
            profile.read_device_id(&session.ask(&IDENTITY).await?[3..]);
            Ok(())
        })
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        reset::plan(self, action, link)
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(reset::run(self, session, attempt))
    }
}
