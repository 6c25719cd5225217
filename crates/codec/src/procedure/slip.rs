//! Prints a test slip on a printer that has no fault, and says whether it confirmed it.

use std::time::Duration;

use super::stall::StallTracker;
use crate::session::slip::{Page, Printout, Progress, SlipPrinter};
use crate::session::{Question, Session, Verdict};
use crate::steps::{port, status};
use crate::values::action::{ActionKind, ActionResult, Outcome, QueuedData};
use crate::values::error::{Error, if_answered};
use crate::values::link::{LinkInfo, Medium};
use crate::values::model::Model;
use crate::values::plan::PlannedStep;
use crate::values::profile::Profile;
use crate::values::report::Report;
use crate::values::slip::Slip;
use crate::values::status::{State, Status};
use crate::values::vocabulary::FORM_INSERTED;

/// Another's job gets this many time-outs to end, and a part this many between looks for a fault.
const PATIENCE: u32 = 3;
/// How often a part is waited for. An impact printer takes several seconds.
const MOST_WAITS: u32 = 4;
const POLL: Duration = Duration::from_millis(250);
/// A printer may confirm a cut while the knife still moves, and find it jammed a moment later.
const TIME_TO_CUT: Duration = Duration::from_millis(500);
const TIME_TO_PRINT_UNCONFIRMED: Duration = Duration::from_secs(2);

const ON_THE_PAPER: [&str; 3] = [
    "If the paper is blank, turn it over: the side that darkens when scratched must face the head. If neither does, it needs a ribbon, or is the wrong paper.",
    "If the print is faint, switch off and clean the head with alcohol, then try new paper or a new ribbon, and check the power supply.",
    "If the bar has white streaks, clean the head. Streaks that stay in the same place are dead dots: have the head replaced.",
];
const LEFT_WAITING: &str =
    "Part of the slip may still be in the printer, and print when the fault ends.";
const DRAWER: &str = "The drawer was told to open. If it stayed shut, check its key and its cable.";

impl Model {
    /// What [`Procedure::test`](crate::Procedure::test) would send over this link, or why it
    /// cannot. What the printer says of itself goes on the slip too, and can change its commands.
    pub fn plan_test(&self, slip: &Slip, link: &LinkInfo) -> Result<Vec<PlannedStep>, Error> {
        let page = Page {
            slip,
            model: self,
            profile: &Profile::default(),
            link,
            last_status: &[],
        };
        let (printer, printout) = compose(&page)?;
        let mut steps: Vec<_> = printout.parts.iter().map(Question::planned).collect();
        steps.extend(link.can_read.then(|| printer.proof()));
        steps.extend(printout.notes.into_iter().map(PlannedStep::note));
        Ok(steps)
    }
}

fn compose(page: &Page) -> Result<(&'static dyn SlipPrinter, Printout), Error> {
    if page.link.medium == Medium::Datagram {
        return Err(Error::unsupported(
            "UDP carries no print data",
            "Give the address without udp://.",
        ));
    }
    let printer = page.model.family().slips();
    let mut printout = printer.printout(page)?;
    if page.slip.opens_drawer {
        let kick = printer.drawer().ok_or_else(|| {
            Error::unsupported(
                "this printer has no port for a cash drawer",
                "Leave out --drawer.",
            )
        })?;
        // It goes first, so that no fault in the slip can leave it to open the drawer later.
        printout
            .parts
            .insert(0, Question::new(kick, "open the cash drawer"));
    }
    Ok((printer, printout))
}

/// A test under way.
#[derive(Default)]
struct Test {
    before: Option<Status>,
    profile: Profile,
    has_sent: bool,
}

pub async fn run(mut session: Session, slip: Slip) -> Report {
    let (mut test, mut stall) = (Test::default(), StallTracker::default());
    stall.recall(&mut session).await;
    StallTracker::make_room_for_action(&mut session);
    let carried_out = test.carry_out(&mut session, &slip, &mut stall).await;
    if test.has_sent {
        // Like a recovery, a slip empties no buffer.
        let after = carried_out
            .as_ref()
            .ok()
            .and_then(|verdict| verdict.after.as_ref());
        stall
            .record_action(&mut session, ActionKind::Recover, after)
            .await;
    }
    stall.remember(&mut session).await;
    let (verdict, error) = match carried_out {
        Ok(verdict) => (verdict, None),
        Err(error) if !test.has_sent => return session.conclude(Report::of(Err(error))),
        Err(error) => {
            let evidence = "Some or all of the slip was sent, and what became of it is not known.";
            (Verdict::unread(evidence), Some(error))
        }
    };
    match verdict.outcome {
        _ if !test.has_sent || error.is_some() => {}
        Outcome::NeedsOperator => session.note(LEFT_WAITING),
        _ => ON_THE_PAPER
            .into_iter()
            .for_each(|advice| session.note(advice)),
    }
    let identity = Profile {
        details: Vec::new(),
        counters: Vec::new(),
        ..test.profile
    };
    session.conclude(Report {
        status: verdict.after,
        error,
        action: Some(ActionResult {
            before: test.before,
            outcome: verdict.outcome,
            evidence: verdict.evidence,
            queued_data: QueuedData::Kept,
        }),
        profile: test.has_sent.then_some(identity),
        ..Report::default()
    })
}

impl Test {
    async fn carry_out(
        &mut self,
        session: &mut Session,
        slip: &Slip,
        stall: &mut StallTracker,
    ) -> Result<Verdict, Error> {
        session.open().await?;
        if let Some(model) = session
            .settings
            .model
            .or(Model::implied_by(session.link.medium))
        {
            model.plan_test(slip, &session.link)?;
        }
        let before = stall.look_before_acting(session).await;
        // Other runs need not wait for the slip.
        stall.remember(session).await;
        self.before = match before {
            Err(Error::OneWay) if session.settings.model.is_some() => None,
            before => Some(before?),
        };
        if let Some(verdict) = wait_for_turn(session, self.before.clone()).await? {
            return Ok(verdict);
        }
        let mut can_confirm = false;
        if session.link.can_read {
            session.family().confirm(session).await?;
            session.model().plan_test(slip, &session.link)?;
            let until = begin_wait(session, "Waiting for the printer to finish other work").await;
            can_confirm = session.family().slips().can_confirm(session, until).await?;
            // What kept the answer back may be a fault that has just begun.
            if !can_confirm && let Some(fault) = fault(session).await? {
                return Ok(behind_a_fault(fault));
            }
            if let Some(before) = self
                .before
                .clone()
                .filter(|_| !session.has_answered_in_stream && session.sends_datagrams())
            {
                let evidence = "Nothing was sent, since the print port does not answer, and the slip could print much later. Another computer may be connected to it.";
                return Ok(Verdict::new(Outcome::Refused, evidence, before));
            }
            self.identify(session).await?;
            // Some printers show a form only once they are known.
            if let Some(status) = self
                .before
                .as_ref()
                .filter(|status| status.has(FORM_INSERTED.id))
            {
                return Ok(holds_a_form(status.clone()));
            }
            // The questions so far have left the buffer, so they do not count against a later fault.
            if can_confirm {
                session.saw_draining();
            }
        }
        if let Some(id) = &session.link.device_id {
            self.profile.read_device_id(id.as_bytes());
        }
        let (printer, printout) = compose(&Page {
            slip,
            model: session.model(),
            profile: &self.profile,
            link: &session.link,
            last_status: &session.last_status,
        })?;
        self.has_sent = true;
        let notes = printout
            .notes
            .into_iter()
            .chain(slip.opens_drawer.then_some(DRAWER));
        notes.for_each(|note| session.note(note));
        print(session, printer, &printout.parts, can_confirm).await
    }

    async fn identify(&mut self, session: &mut Session) -> Result<(), Error> {
        let Some(status) = &mut self.before else {
            return Ok(());
        };
        // The notes on what a printer does not tell are for a probe.
        let notes = session.note_count();
        session.begin_pass(false);
        let identified = session
            .family()
            .identify(session, status, &mut self.profile)
            .await;
        session.drop_notes_after(notes);
        if_answered(identified).map(drop)
    }
}

/// `None` when the slip may go, or else the verdict on holding it back.
async fn wait_for_turn(
    session: &mut Session,
    status: Option<Status>,
) -> Result<Option<Verdict>, Error> {
    let Some(mut status) = status else {
        return Ok(None);
    };
    let until = session.after(session.timeout().saturating_mul(PATIENCE));
    loop {
        if status.is_fault() {
            return Ok(Some(behind_a_fault(status)));
        } else if status.has(FORM_INSERTED.id) {
            return Ok(Some(holds_a_form(status)));
        } else if status.state != State::Busy && !session.family().slips().has_job(session, &status)
        {
            return Ok(None);
        } else if session.now >= until {
            let evidence = "Nothing was sent, since the printer is at work on another job. Test again when that has ended.";
            return Ok(Some(Verdict::new(Outcome::Refused, evidence, status)));
        }
        session
            .announce_wait("Waiting for printing to end", until)
            .await;
        session.sleep_until(session.after(POLL)).await?;
        status = status::read(session).await?;
    }
}

fn behind_a_fault(status: Status) -> Verdict {
    let evidence = format!(
        "Nothing was sent, since the printer reports {} and the slip would wait behind that.",
        status.cause()
    );
    Verdict::new(Outcome::NeedsOperator, evidence, status)
}

fn holds_a_form(status: Status) -> Verdict {
    let evidence = "Nothing was sent, since it could print on the form or cheque that is in the printer. Take that out, and test again.";
    Verdict::new(Outcome::NeedsOperator, evidence, status)
}

fn stopped(status: Status) -> Verdict {
    let evidence = format!(
        "The printer stopped with {} while it printed the slip.",
        status.cause()
    );
    Verdict::new(Outcome::NeedsOperator, evidence, status)
}

async fn begin_wait(session: &mut Session, reason: &str) -> Duration {
    let until = session.after(session.timeout().saturating_mul(PATIENCE));
    session.announce_wait(reason, until).await;
    until
}

/// The state, unless the link has no way to show it.
async fn read(session: &mut Session) -> Result<Option<Status>, Error> {
    match status::read(session).await {
        Err(Error::OneWay) => Ok(None),
        status => status.map(Some),
    }
}

async fn fault(session: &mut Session) -> Result<Option<Status>, Error> {
    Ok(read(session).await?.filter(Status::is_fault))
}

async fn print(
    session: &mut Session,
    printer: &dyn SlipPrinter,
    parts: &[Question],
    mut can_confirm: bool,
) -> Result<Verdict, Error> {
    let mut evidence = None;
    for part in parts {
        evidence = None;
        match send(session, part).await {
            // A fault stops a parallel port in the middle of a write.
            Err(Error::Link) if port::is_busy(session).await? => {
                return port::fault(session).await?.map(stopped).ok_or(Error::Link);
            }
            sent => sent?,
        }
        for wait in 0..MOST_WAITS {
            if can_confirm {
                let until = begin_wait(session, "Printing").await;
                match printer.await_end(session, wait > 0, until).await? {
                    Progress::Printed(proof) => evidence = Some(proof),
                    Progress::NotYet => {}
                    Progress::Unknown => can_confirm = false,
                }
            }
            if evidence.is_none()
                && let Some(fault) = fault(session).await?
            {
                return Ok(stopped(fault));
            }
            if evidence.is_some() || !can_confirm {
                break;
            }
        }
        can_confirm = evidence.is_some();
        session.saw_draining();
    }
    let pause = if can_confirm {
        TIME_TO_CUT
    } else {
        TIME_TO_PRINT_UNCONFIRMED
    };
    session.sleep_until(session.after(pause)).await?;
    Ok(match (read(session).await?, evidence) {
        (None, _) => Verdict::unread(
            "The slip was sent, but this link carries no answer that could confirm it. Look whether it came out.",
        ),
        (Some(after), _) if after.is_fault() => stopped(after),
        (Some(after), Some(evidence)) => Verdict::new(Outcome::Done, evidence, after),
        (Some(after), None) => Verdict::new(
            Outcome::Unverified,
            "The slip was sent and the printer shows no fault, but it did not confirm the printing. Look whether it came out.",
            after,
        ),
    })
}

async fn send(session: &mut Session, part: &Question) -> Result<(), Error> {
    let length = u32::try_from(part.bytes.len()).unwrap_or(u32::MAX);
    let on_the_wire_until = session.after(session.link.byte_time.saturating_mul(length));
    session.tell(part).await?;
    // A serial server or an adapter takes the bytes long before the wire has.
    session.sleep_until(on_the_wire_until).await
}
