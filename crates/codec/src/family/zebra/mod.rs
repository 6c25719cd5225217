//! Zebra ZPL. Every command here starts with `~`, and is acted on when it arrives.

mod identity;
mod replies;
mod tables;

use std::time::Duration;

use crate::session::{
    Attempt, Entry, Family, FrameKind, Language, Meaning, Question, Received, Scan, Session, Task,
    Verdict,
};
use crate::steps::recover::{self, Recovery};
use crate::steps::{reboot, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData};
use crate::values::condition::Condition;
use crate::values::error::{Error, if_answered};
use crate::values::link::Route;
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Basis, Source, assumed, known, manual};
use crate::values::status::Status;
use crate::values::vocabulary::{CUTTER_ERROR, PAPER_LOW};
use replies::Reply;

const COMMANDS: Source = manual("Zebra programming guide, ~JA, ~JR and ~PS");

const IDENTITY: Question = Question::new(b"~HI", "identity");
const HOST_STATUS: Question = Question::new(b"~HS", "host status");
/// Many faults silence `~HS`, and old printers lack `~HQ`, so both are asked.
const BOTH: Question = Question::new(b"~HS~HQES", "host status and error flags");
const FLAGS_OR_NOT: Question = Question::new(b"~HQES~HI", "error flags, then identity");
const RESUME: Question = Question::new(b"~PS", "leave pause, so that queued labels print");
const CANCEL_AND_RESUME: Question = Question::new(b"~JA~PS", "cancel all formats and leave pause");
const CANCEL: Question = Question::new(b"~JA", "cancel all formats");
const CANCEL_WITH_RECEIPT: Question = Question::new(b"~JA~HI", "cancel all formats, then identity");
const REBOOT: Question = Question::new(b"~JR", "reboot, which may feed labels");

const TIME_TO_FINISH_A_LABEL: Duration = Duration::from_secs(3);
const POLL: Duration = Duration::from_millis(200);

pub static MODELS: &[Entry] = &[(&ZPL, &Zebra)];

static ZPL: Model = Model {
    id: "zebra",
    maker: "Zebra",
    name: "Zebra ZPL printer",
    forms: &[],
    support: &[
        support(
            "status",
            "~HS and ~HQES",
            &[
                tables::GUIDE,
                known(Basis::RealBytes, "an owner's ~HS reply"),
                assumed("~HQES is answered during a fault"),
            ],
        ),
        support("probe", "~HI, ~HQSN and ~HQOD", &[tables::GUIDE]),
        support("recover", "~PS", &[COMMANDS]),
        support("recover --clear", "~JA and ~PS", &[COMMANDS]),
        support("reset", "~JA", &[COMMANDS]),
        support("reset --hard", "~JR", &[COMMANDS]),
    ],
    silence_causes: &[
        "An older Zebra says nothing with its media or ribbon out, or its head open or hot.",
        "It is not in ZPL mode, or its ~ prefix has been changed.",
    ],
    detection: Detection {
        order: Some(6),
        intrusive: true,
        usb: &[(0x0A5F, None)],
        id_marks: &["ZPL"],
        ..Detection::NONE
    },
};

struct Zebra;

#[derive(Default)]
struct Firmware {
    /// Whether the printer knows `~HQES`, once that is settled.
    has_extended_status: Option<bool>,
}

fn replies_in(received: &Received) -> impl Iterator<Item = Reply<'_>> {
    received.of_kind(FrameKind::Reply).map(Reply::of)
}

fn last_replies(session: &Session) -> impl Iterator<Item = Reply<'_>> {
    session.last_status.iter().map(|frame| Reply::of(frame))
}

fn has_flags(received: &Received) -> bool {
    replies_in(received).any(|reply| matches!(reply, Reply::Flags { .. }))
}

fn has_host_status(received: &Received) -> bool {
    matches!(
        replies_in(received).collect::<Vec<_>>()[..],
        [Reply::First(_), Reply::Second(_), Reply::Third, ..]
    )
}

async fn read(session: &mut Session) -> Result<Status, Error> {
    let lacks_flags = session.maker_state::<Firmware>().has_extended_status == Some(false);
    let (question, enough): (_, fn(&Received) -> bool) = if lacks_flags {
        (&HOST_STATUS, has_host_status)
    } else {
        (&BOTH, has_flags)
    };
    let mut received = session
        .exchange(Route::Main, question, session.timeout(), enough)
        .await?;
    received.reply(question)?;
    // A cutter fault shows only in the flags, so their absence needs proof. It takes two, since a
    // damaged request can swallow the start of the next.
    for _ in 0..2 {
        if lacks_flags || has_flags(&received) {
            break;
        }
        let is_past_flags =
            |received: &Received| replies_in(received).any(|reply| matches!(reply, Reply::Text(_)));
        let again = session
            .exchange(Route::Main, &FLAGS_OR_NOT, session.timeout(), is_past_flags)
            .await?;
        if !is_past_flags(&again)
            || session.pass.disturbed
            || session.maker_state::<Firmware>().has_extended_status == Some(true)
                && !has_flags(&again)
        {
            return Err(Error::Inconsistent);
        }
        received.frames.extend(again.frames);
    }
    session.maker_state::<Firmware>().has_extended_status = Some(has_flags(&received));
    let mut status = Status::new(
        replies_in(&received)
            .flat_map(|reply| reply.meaning().conditions)
            .collect(),
    );
    // Only the host status shows a pause.
    if !status.is_fault() && !has_host_status(&received) {
        return Err(Error::Inconsistent);
    }
    // Only a kiosk printer has a near-end sensor.
    status
        .not_reported
        .extend((!status.has(PAPER_LOW.id)).then_some(PAPER_LOW.id));
    status
        .not_reported
        .extend((!has_flags(&received)).then_some(CUTTER_ERROR.id));
    session.last_status = received
        .of_kind(FrameKind::Reply)
        .map(<[u8]>::to_vec)
        .collect();
    Ok(status)
}

async fn cancel(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    attempt.sending(QueuedData::MaybeDiscarded);
    if let Some(result) = attempt.unchecked(session) {
        return session.tell(&CANCEL).await.and(result);
    }
    let arrived = if_answered(session.ask(&CANCEL_WITH_RECEIPT).await)?.is_some();
    let mut after = status::read_briefly(session).await?;
    let label_is_done = session.after(TIME_TO_FINISH_A_LABEL + session.expected_round_trip());
    while queued(session) == Some(1) && !after.is_fault() && session.now < label_is_done {
        session.sleep_until(session.after(POLL)).await?;
        after = status::read_briefly(session).await?;
    }
    Ok(match queued(session) {
        Some(0) if arrived => Verdict::new(
            Outcome::Done,
            "The printer answered a question sent behind the cancel command, and shows no queue.",
            after,
        ),
        Some(1..) => Verdict::unless_faulted(
            Outcome::NoEffect,
            "Labels are still queued. The printer ignored the command, or a host is sending more.",
            after,
        ),
        _ => Verdict::unless_faulted(
            Outcome::Unverified,
            "The cancel command was sent, but the printer did not show that it ran.",
            after,
        ),
    })
}

/// `None` when a fault has silenced the host status.
fn queued(session: &Session) -> Option<u64> {
    let strings =
        last_replies(session).filter(|reply| matches!(reply, Reply::First(_) | Reply::Second(_)));
    strings.map(|reply| reply.queued()).max()
}

fn recovery(kind: ActionKind) -> Recovery {
    if kind.discards() {
        Recovery::discarding(CANCEL_AND_RESUME)
    } else {
        Recovery::keeping(RESUME)
    }
}

impl Language for Zebra {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        replies::scan(question, pending)
    }

    fn meaning(&self, _question: &[u8], frame: &[u8]) -> Meaning {
        Reply::of(frame).meaning()
    }

    fn conditions(&self) -> Vec<Condition> {
        replies::conditions()
    }

    fn ping(&self) -> Question {
        IDENTITY
    }
}

impl Family for Zebra {
    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(read(session))
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        _status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(identity::read(session, profile))
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        Ok(match action.kind {
            ActionKind::Reset if action.no_wait || !link.info.can_read => vec![CANCEL.planned()],
            ActionKind::Reset => vec![CANCEL_WITH_RECEIPT.planned()],
            ActionKind::HardReset => vec![REBOOT.planned()],
            kind => recovery(kind).plan(),
        })
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(async move {
            match attempt.action.kind {
                ActionKind::Reset => cancel(session, attempt).await,
                ActionKind::HardReset => reboot::run(session, attempt, &REBOOT).await,
                kind => recover::run(session, attempt, recovery(kind)).await,
            }
        })
    }
}
