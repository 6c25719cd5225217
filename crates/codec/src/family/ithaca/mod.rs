//! TransAct Ithaca PcOS. Pages are those of the Series 90PLUS programmer's guide, Rev Q.

mod bits;
mod epos;
mod inquiry;
mod meaning;
mod models;
mod parallel;
mod pending;
mod reset;
mod series;
mod slip;
mod status;

use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Family, Language, Meaning, Question, Scan, Session, Task, Verdict};
use crate::values::action::Action;
use crate::values::condition::Condition;
use crate::values::error::{Error, if_answered};
use crate::values::link::{LinkInfo, Medium};
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::status::{Answer, Stall, Status};
use inquiry::{IDENTITY, PAPER_IS_OUT};
use models::RELATIVE;
use series::Series;

pub use epos::SERIES_90PLUS_EPOS;
pub use models::MODELS;

/// The reply that named the model. It takes an eighth of a second at 9600 baud, so `probe` does
/// not ask for it again.
#[derive(Default)]
struct DetectedId(Option<Vec<u8>>);

/// The model that the printer's own id names, or else the one that its port's id does.
async fn name(session: &mut Session) -> Result<&'static Model, Error> {
    let mut id = if_answered(session.ask(&IDENTITY).await)?;
    // One lost reply must not change the model that scripts read.
    if id.is_none() {
        id = if_answered(session.ask(&IDENTITY).await)?;
    }
    session.maker_state::<DetectedId>().0.clone_from(&id);
    let text = id.map(|id| String::from_utf8_lossy(&id).into_owned());
    let text = text.as_deref().or(session.link.device_id.as_deref());
    let model = (session.catalog.suggested_by(None, text))
        .filter(|model| model.maker == RELATIVE.maker)
        .unwrap_or(&RELATIVE);
    if *model == RELATIVE {
        session.note("It is an Ithaca of a model that posdiag does not know, so it is read as its relatives are.");
    }
    Ok(model)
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
        meaning::of(self, frame)
    }

    fn is_signature(&self, frame: &[u8]) -> bool {
        frame.starts_with(&[inquiry::ACK, 0x14])
    }

    fn conditions(&self) -> Vec<Condition> {
        meaning::conditions(self)
    }

    fn fills_when_stalled(&self) -> bool {
        true
    }

    /// The only buffered command that answers also prints, so there is no sentinel.
    fn stall(&self, _link: &LinkInfo, answers: &[Answer]) -> Option<Stall> {
        let shows_fault =
            |answer: &&Answer| Status::new(meaning::of(self, &answer.reply).conditions).is_fault();
        let telling = answers.iter().find(shows_fault)?;
        Some(Stall {
            cheapest_question: Question::joined(&[&telling.question], "has the fault changed"),
            answer: telling.reply.clone(),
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
        Box::pin(async { name(session).await.map(Some) })
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(async move {
            if session.link.medium != Medium::Parallel {
                return status::read(self, session).await;
            }
            let status = status::read(self, session).await;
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
            let all = status::last_all_status(session);
            let abilities = all.map(|all| self.that_sent(&all[3..]).abilities_in(all[6]));
            profile.detail("fitted", abilities);
            let id = match session.maker_state::<DetectedId>().0.take() {
                Some(id) => id,
                None => session.ask(&IDENTITY).await?,
            };
            profile.read_device_id(&id[3..]);
            Ok(())
        })
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &slip::Native
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        reset::plan(self, action, link)
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(reset::run(self, session, attempt))
    }
}
