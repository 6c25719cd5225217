//! The 90PLUS in its ESC/POS emulation. Its status bits are not documented, so they are those of
//! its siblings.

use std::time::Duration;

use super::bits::{CARRIAGE, CUTTER, IN_ERROR};
use super::models::{HAS_HUNG, ITHACA};
use super::reset::{HUNG, fate_of_data, warn_if_unsettled, warn_of_leftovers};
use super::series::RESET_TIME;
use super::{parallel, pending};
use crate::dialect::dle::{self, CAUSE, DLE, Dialect, ERROR, ESC_V, HasDialect, PAPER, PRINTER};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Family, Question, Session, Task, Verdict};
use crate::steps::recover::{self, Recovery};
use crate::steps::{restart, status};
use crate::values::action::{Action, ActionKind, Outcome, Via};
use crate::values::condition::Bit;
use crate::values::error::Error;
use crate::values::link::Medium;
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Source, assumed, manual};
use crate::values::status::Status;
use crate::values::vocabulary::*;

const SIBLINGS: Source = assumed("80PLUS guide p. 93; iTherm 280 guide pp. 213-214");
const GUIDE: Source = manual("Series 90PLUS guide Rev Q pp. 97-98");
const RESET: Question = Question::new(&[0x10, 0x05, 0x02], "reset");
/// By now a reset has made the printer busy.
const UNDER_WAY: Duration = Duration::from_millis(500);

pub static SERIES_90PLUS_EPOS: Model = Model {
    id: "ithaca-90plus-epos",
    name: "Ithaca 90PLUS in EPOS mode",
    forms: &[Via::Dle, Via::Init],
    support: &[
        support("status", "10 04 01 to 04", &[SIBLINGS]),
        support("recover --clear", "as reset", &[GUIDE]),
        support("reset", "10 05 02, or the parallel INIT line", &[GUIDE]),
        super::slip::EPOS_SUPPORT,
    ],
    silence_causes: &[
        "It is in its native mode: try --model ithaca-90plus.",
        HAS_HUNG,
    ],
    detection: Detection {
        escpos_model_id: Some((
            0x00,
            "Model id 00 is what an Ithaca 90PLUS gives in EPOS mode, so it is taken for one.",
        )),
        ..Detection::NONE
    },
    ..ITHACA
};

static DIALECT: Dialect = Dialect {
    prefix: DLE,
    status: &[
        Bit::set(PRINTER, 0x08, OFFLINE, SIBLINGS),
        Bit::set(CAUSE, 0x04, COVER_OPEN, SIBLINGS),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, SIBLINGS),
        Bit::set(CAUSE, 0x20, PAPER_OUT, SIBLINGS),
        Bit::set(CAUSE, 0x40, IN_ERROR, SIBLINGS),
        Bit::set(ERROR, 0x04, CARRIAGE, SIBLINGS),
        Bit::set(ERROR, 0x08, CUTTER, SIBLINGS),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, SIBLINGS),
        Bit::set(PAPER, 0x0C, PAPER_LOW, SIBLINGS),
        Bit::set(PAPER, 0x60, PAPER_OUT, SIBLINGS),
    ],
    fills_when_stalled: true,
    resumes_by_itself: true,
    automatic: &dle::automatic_status(SIBLINGS, IN_ERROR),
    buffered: &[
        Bit::set(ESC_V, 0x03, PAPER_LOW, GUIDE),
        Bit::set(1, 0x03, PAPER_LOW, GUIDE),
    ],
    ..dle::PLAIN
};

pub struct Epos;

impl HasDialect for Epos {
    fn dialect(&self) -> &Dialect {
        &DIALECT
    }
}

impl Family for Epos {
    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(DIALECT.read(session))
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        _status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        profile.detail("mode", Some("EPOS"));
        session.note("In EPOS mode the printer gives no identity and no counters.");
        Box::pin(async { Ok(()) })
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &super::slip::EPOS
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        if action.kind == ActionKind::Recover {
            return Ok(Recovery::NO_COMMAND.plan());
        }
        let mut steps = parallel::plan_reset(&RESET, action.via, link.info.medium)?;
        steps.push(PlannedStep::note("send nothing for 2 s"));
        Ok(steps)
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(async move {
            if attempt.action.kind == ActionKind::Recover {
                return recover::run(session, attempt, Recovery::NO_COMMAND).await;
            }
            attempt.sending(fate_of_data(attempt));
            let verdict = if session.link.medium == Medium::Parallel {
                reset_by_parallel(session, attempt).await
            } else {
                reset(session, attempt).await
            };
            // This mode does not show whether data is waiting.
            warn_if_unsettled(session, &verdict);
            match &verdict {
                Ok(verdict) if verdict.outcome == Outcome::Done => warn_of_leftovers(session, None),
                Err(Error::Silent) => session.note(HUNG),
                _ => {}
            }
            verdict
        })
    }
}

async fn reset_by_parallel(session: &mut Session, attempt: &Attempt) -> Result<Verdict, Error> {
    parallel::send_reset(session, &RESET, attempt.action.via).await?;
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let restarted = parallel::saw_restart(session, attempt).await?;
    Ok(match status::read(session).await {
        Ok(after) if restarted => Verdict::new(Outcome::Done, parallel::LINES_SHOWED_IT, after),
        // In this mode a one-way port can show a restart, but no state.
        Err(Error::OneWay) if restarted => Verdict {
            outcome: Outcome::Done,
            ..Verdict::unread(parallel::LINES_SHOWED_IT)
        },
        after => Verdict::unless_faulted(Outcome::Unverified, parallel::NOTHING_SHOWED_IT, after?),
    })
}

/// This mode has no power-cycled flag, so the proof is the printer going busy and coming back.
async fn reset(session: &mut Session, attempt: &Attempt) -> Result<Verdict, Error> {
    let dsr_before = session.lines().await?.dsr;
    session.tell(&RESET).await?;
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let round_trip = session.expected_round_trip();
    let (quiet_until, deadline) = (
        session.after(RESET_TIME + round_trip),
        attempt.deadline(session, RESET_TIME),
    );
    // A serial server reports the line a round trip late, and a local port does not.
    let (mut dsr_fell, mut had_xoff, mut had_xon) = (false, false, false);
    for delay in [UNDER_WAY, round_trip] {
        let received = restart::keep_quiet(session, session.after(delay), |_| false).await?;
        had_xon |= had_xoff && received.has_xon();
        had_xoff |= received.has_xoff();
        dsr_fell |= session.lines().await?.dsr == Some(false);
    }
    let late = restart::keep_quiet(session, quiet_until, |received| received.has_xon()).await?;
    let may_be_held = attempt
        .before
        .as_ref()
        .and_then(pending::obstacle)
        .is_some();
    let after =
        match restart::status_when_back_asking_every(session, attempt, deadline, pending::POLL)
            .await
        {
            Err(Error::Silent | Error::BudgetSpent) if may_be_held => {
                return Ok(pending::in_silence(attempt));
            }
            after => after?,
        };
    let went_busy =
        (dsr_before == Some(true) && dsr_fell) || (had_xoff && (had_xon || late.has_xon()));
    Ok(match &attempt.before {
        Some(before) if !before.is_fault() && !after.is_fault() && went_busy => Verdict::new(
            Outcome::Done,
            "The printer signalled busy after the reset, and then ready.",
            after,
        ),
        Some(before) if before.has_latched_fault() && !after.is_fault() => Verdict::new(
            Outcome::Done,
            format!(
                "The printer reported {} before the reset, and does not now.",
                before.cause()
            ),
            after,
        ),
        _ => Verdict::unless_faulted(
            Outcome::Unverified,
            "The reset was sent and the printer answers, but EPOS mode has no flag that proves a reset, and the printer did not signal busy.",
            after,
        ),
    })
}
