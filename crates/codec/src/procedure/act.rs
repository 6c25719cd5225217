//! What every action does: reads the state before, runs the family's steps, and says what happened.

use super::detect;
use super::stall::StallTracker;
use crate::catalog::lookalikes;
use crate::session::{Attempt, Question, Session, Verdict};
use crate::values::action::{Action, ActionKind, ActionResult, Outcome, QueuedData};
use crate::values::error::Error;
use crate::values::link::{LinkInfo, Medium, Route};
use crate::values::model::Model;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::report::Report;

/// 1,800 zeros ended a half-sent image in one owner's report; this leaves a margin.
const UNSTICK: Question = Question::new(&[0; 2048], "zeros to finish a half-sent image");
const MAY_RUN_LATER: &str = "What was sent may be waiting behind a fault or a job, and may still run later, in the middle of a receipt. To rule that out, switch the printer off and on.";

impl Model {
    /// What `action` would send over `medium`, or why it cannot be done. The link is taken to
    /// be a plain two-way one; [`Model::plan_for`] is exact.
    pub fn plan(&self, action: &Action, medium: Medium) -> Result<Vec<PlannedStep>, Error> {
        self.plan_for(action, &LinkInfo::new(medium), None)
    }

    /// What `action` would send over this very link, or why it cannot be done.
    ///
    /// `answered_by` is the way by which the printer has answered a status question. Without it,
    /// a step whose way depends on a setting of the printer is listed once for each way.
    pub fn plan_for(
        &self,
        action: &Action,
        info: &LinkInfo,
        answered_by: Option<Route>,
    ) -> Result<Vec<PlannedStep>, Error> {
        plan(self, action, PlanLink { info, answered_by })
    }
}

fn plan(model: &Model, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
    if let Some(via) = action.via.filter(|via| !model.forms.contains(via)) {
        let forms: Vec<&str> = model.forms.iter().map(|form| form.id()).collect();
        let instead = match forms.as_slice() {
            [] => "Leave out --via: this model has only one form.".into(),
            forms => format!("Use --via {}.", forms.join(" or --via ")),
        };
        return Err(Error::unsupported(
            format!("{} has no \"{}\" form", model.id, via.id()),
            instead,
        ));
    }
    if action.unstick && matches!(link.info.medium, Medium::Datagram | Medium::IrTec) {
        return Err(Error::unsupported(
            "this link carries packets, so zeros cannot finish an image over it",
            "Leave out --unstick, or use the link that the job came by.",
        ));
    }
    let mut steps = model.family().plan(action, link)?;
    if action.unstick {
        steps.insert(0, UNSTICK.planned_if("the printer is silent"));
    }
    Ok(steps)
}

pub async fn run(mut session: Session, action: Action) -> Report {
    let mut attempt = Attempt::new(action);
    let mut stall = StallTracker::default();
    stall.recall(&mut session).await;
    StallTracker::make_room_for_action(&mut session);
    let carried_out = carry_out(&mut session, &mut attempt, &mut stall).await;
    if attempt.has_sent() {
        let after = carried_out.as_ref().ok().and_then(|v| v.after.as_ref());
        stall.record_action(&mut session, action.kind, after).await;
    }
    stall.remember(&mut session).await;
    let (verdict, error) = match carried_out {
        Ok(verdict) => (verdict, None),
        Err(error) if !attempt.has_sent() => return session.conclude(Report::of(Err(error))),
        Err(Error::OneWay) => (
            Verdict::unread(
                "The command was sent, but this link carries no answer that could confirm it.",
            ),
            None,
        ),
        Err(Error::Cancelled) => (
            Verdict::unread("The command was sent, and the wait for its result was stopped."),
            Some(Error::Cancelled),
        ),
        Err(error) => (
            Verdict::unread("The command was sent, but no usable answer followed it."),
            Some(error),
        ),
    };
    let queued_data = match (attempt.queued_data, verdict.outcome) {
        (QueuedData::MaybeDiscarded, Outcome::Done) if attempt.done_proves_loss => {
            QueuedData::Discarded
        }
        (queued_data, _) => queued_data,
    };
    // A network port that has not answered may be keeping our bytes for when the till lets go.
    attempt.may_run_later |= attempt.before.is_none()
        && session.link.medium == Medium::Network
        && attempt.has_sent()
        && !session.has_answered_in_stream
        && !attempt.action.no_wait
        // The causes of a silence say the same.
        && error != Some(Error::Silent);
    if attempt.may_run_later && !matches!(verdict.outcome, Outcome::Done | Outcome::Refused) {
        session.note(MAY_RUN_LATER);
    }
    // To someone who asked for a recovery, a reset that leaves a fault has not done the job.
    let verdict = match verdict {
        Verdict {
            outcome: Outcome::Done,
            evidence,
            after: Some(after),
        } if action.kind == ActionKind::RecoverAndClear => {
            Verdict::unless_faulted(Outcome::Done, &evidence, after)
        }
        verdict => verdict,
    };
    session.conclude(Report {
        status: verdict.after,
        error,
        action: Some(ActionResult {
            before: attempt.before,
            outcome: verdict.outcome,
            evidence: verdict.evidence,
            queued_data,
        }),
        ..Report::default()
    })
}

async fn carry_out(
    session: &mut Session,
    attempt: &mut Attempt,
    stall: &mut StallTracker,
) -> Result<Verdict, Error> {
    session.open().await?;
    let medium = session.link.medium;
    if let Some(model) = session.settings.model.or(Model::implied_by(medium)) {
        model.plan_for(&attempt.action, &session.link, None)?;
    }
    if attempt.action.unstick && !matches!(medium, Medium::Datagram | Medium::IrTec) {
        unstick(session).await?;
    }
    let before = stall.look_before_acting(session).await;
    // Other runs need not wait for the action.
    stall.remember(session).await;
    if let Some(model) = session.settings.model {
        model.plan_for(&attempt.action, &session.link, None)?;
    }
    attempt.before = match before {
        Ok(before) => Some(before),
        Err(error) if session.settings.model.is_none() => return Err(error),
        // A silent printer is the one that needs the command most. Junk is different: the speed
        // may be wrong, or this may be no printer.
        Err(Error::Silent | Error::OneWay | Error::Inconsistent) => None,
        Err(error) => return Err(error),
    };
    if attempt.was_healthy()
        && matches!(
            attempt.action.kind,
            ActionKind::Reset | ActionKind::HardReset
        )
    {
        lookalikes::confirm(session).await?;
    }
    session.family().act(session, attempt).await
}

/// Zeros would only fill the buffer of a printer that answers, so ask first.
async fn unstick(session: &mut Session) -> Result<(), Error> {
    let answered = match session.settings.model {
        Some(model) => session
            .ask_real_time(&model.family().ping())
            .await
            .map(drop),
        None => detect::connect(session).await,
    };
    match answered {
        Ok(()) => session
            .note("The printer answers, so it is not stuck in an image, and no zeros were sent."),
        Err(Error::Silent | Error::OneWay) => {
            let started = session.now;
            let until = session.after(session.link.byte_time * 2048);
            session.announce_wait("Sending zeros", until).await;
            session.send(Route::Main, &UNSTICK.bytes).await?;
            // A serial server or an adapter takes them long before the wire has.
            session.sleep_until(until).await?;
            session.saw_draining();
            session
                .record(&UNSTICK.bytes, &[], UNSTICK.label.into(), started)
                .await;
            session.note(
                "2,048 zeros were sent first. If they finished an image, it may have printed.",
            );
        }
        Err(error) => return Err(error),
    }
    Ok(())
}
