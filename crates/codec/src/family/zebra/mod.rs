//! Zebra ZPL. Every command here starts with `~`, and is acted on when it arrives.

mod identity;
mod reading;
mod replies;
mod slip;
mod tables;

use std::time::Duration;

use crate::session::slip::SlipPrinter;
use crate::session::{
    Attempt, Entry, Family, Language, Meaning, Question, Scan, Session, Task, Verdict,
};
use crate::steps::recover::{self, Recovery};
use crate::steps::{reboot, status};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData};
use crate::values::condition::Condition;
use crate::values::error::{Error, if_answered};
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Basis, Source, assumed, known, manual};
use crate::values::status::Status;
use replies::Reply;

const COMMANDS: Source = manual("Zebra programming guide, ~JA, ~JR and ~PS");

const IDENTITY: Question = Question::new(b"~HI", "identity");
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
        slip::SUPPORT,
    ],
    silence_causes: &[
        "An older Zebra says nothing with its media or ribbon out, or its head open or hot.",
        "It is not in ZPL mode, or its ~ prefix has been changed.",
    ],
    detection: Detection {
        order: Some(7),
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

async fn cancel(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    attempt.sending(QueuedData::MaybeDiscarded);
    if let Some(result) = attempt.unchecked(session) {
        return session.tell(&CANCEL).await.and(result);
    }
    let arrived = if_answered(session.ask(&CANCEL_WITH_RECEIPT).await)?.is_some();
    let mut after = status::read_briefly(session).await?;
    let label_is_done = session.after(TIME_TO_FINISH_A_LABEL + session.expected_round_trip());
    while queued(&after) == Some(1) && !after.is_fault() && session.now < label_is_done {
        session.sleep_until(session.after(POLL)).await?;
        after = status::read_briefly(session).await?;
    }
    Ok(match queued(&after) {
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
fn queued(status: &Status) -> Option<u64> {
    status.formats_waiting.max(status.labels_left)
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
        Box::pin(reading::read(session))
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        _status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(identity::read(session, profile))
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &slip::Slips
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
