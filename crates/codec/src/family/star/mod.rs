//! Star Line Mode. StarPRNT is assumed to share its status frame.

mod font;
mod frames;
mod slip;

use crate::session::slip::SlipPrinter;
use crate::session::{
    Attempt, Entry, Family, FrameKind, Language, Meaning, Question, Received, Scan, Session, Task,
    Verdict,
};
use crate::steps::recover::{self, Recovery};
use crate::steps::{reboot, restart, status, surplus};
use crate::values::action::{Action, ActionKind, Outcome, QueuedData};
use crate::values::condition::{Condition, all_of};
use crate::values::error::{Error, if_answered};
use crate::values::link::{Medium, Route};
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Basis, Source, assumed, known, manual};
use crate::values::status::Status;
use crate::values::vocabulary::UNKNOWN_CODE;

const PRINTER_CLASS: &str = "In USB printer-class mode many Star models ignore status requests.";
const OLD_BOARD: &str = "Its interface board is version 1.0, which ignores status requests.";

const COMMANDS: Source = manual("STAR Line Mode command specifications Rev. 1.12");

const STATUS: Question = Question::new(&[0x1B, 0x06, 0x01], "status");
/// The zero ends what a Toshiba takes for an unknown command.
const DETECTION_QUESTION: Question = Question::new(&[0x1B, 0x06, 0x01, 0x00], "status");
const COUNT: Question = Question::new(&[0x17], "add one to the ETB counter");
const CANCEL: Question = Question::new(
    &[0x18],
    "clear the buffers and the ETB counter, and restore defaults",
);
const REBOOT: Question = Question::new(&[0x1B, 0x06, 0x18], "reboot");

pub static MODELS: &[Entry] = &[(&LINE_MODE, &Star)];

static LINE_MODE: Model = Model {
    id: "star",
    maker: "Star",
    name: "Star Line Mode printer",
    forms: &[],
    support: &[
        support(
            "status",
            "1B 06 01",
            &[
                frames::LINE,
                known(Basis::RealBytes, "frames from a Star on a LAN"),
                assumed("StarPRNT has the same frame"),
            ],
        ),
        support("probe", "the frame's version", &[frames::LINE]),
        support("recover --clear", "as reset", &[COMMANDS]),
        support("reset", "18, proved by the ETB counter", &[COMMANDS]),
        support("reset --hard", "1B 06 18", &[COMMANDS]),
        slip::SUPPORT,
    ],
    silence_causes: &[
        PRINTER_CLASS,
        OLD_BOARD,
        "A switch has put it in ESC/POS mode: try --model escpos.",
    ],
    detection: Detection {
        order: Some(4),
        usb: &[(0x0519, None)],
        id_marks: &["CMD:STAR", "COMMAND SET:STAR"],
        ..Detection::NONE
    },
};

struct Star;

impl Language for Star {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        frames::scan(question, pending)
    }

    fn next_is_binary(&self, pending: &[u8]) -> bool {
        frames::is_in_trailer(pending)
    }

    fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning {
        frames::meaning(question, frame)
    }

    /// Text can pass for a frame, but not with a zero in it.
    fn is_signature(&self, frame: &[u8]) -> bool {
        frame.contains(&0)
    }

    fn conditions(&self) -> Vec<Condition> {
        let mut all = all_of(frames::BITS);
        all.push(UNKNOWN_CODE.condition(frames::LINE));
        all
    }

    fn ping(&self) -> Question {
        STATUS
    }
}

impl Family for Star {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[
            (PRINTER_CLASS, &[Medium::Usb]),
            (OLD_BOARD, &[Medium::Usb, Medium::Network]),
        ]
    }

    fn detection_questions(&self, _session: &Session) -> Option<[Question; 2]> {
        Some([DETECTION_QUESTION; 2])
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(read(session))
    }

    /// The version query is not sent: a model that lacks it prints it.
    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        _status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        let version = session
            .last_status
            .first()
            .map(|frame| frames::version(frame));
        profile.detail(
            "mode",
            version.map(|version| {
                if version < 4 {
                    "Line Mode"
                } else {
                    "probably StarPRNT"
                }
            }),
        );
        profile.detail("status-format", version.map(|version| version.to_string()));
        session.note(
            "The model is not asked for, since some Star printers would print that question.",
        );
        Box::pin(async { Ok(()) })
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &slip::Slips
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        Ok(match action.kind {
            ActionKind::Recover => Recovery::NO_COMMAND.plan(),
            ActionKind::HardReset => vec![REBOOT.planned()],
            _ if action.no_wait || !link.info.can_read => vec![CANCEL.planned()],
            _ => vec![
                COUNT.planned_if("it is zero and there is no fault"),
                CANCEL.planned(),
            ],
        })
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(async move {
            match attempt.action.kind {
                ActionKind::Recover => recover::run(session, attempt, Recovery::NO_COMMAND).await,
                ActionKind::HardReset => reboot::run(session, attempt, &REBOOT).await,
                _ => cancel(session, attempt).await,
            }
        })
    }
}

/// Most bytes of a frame are zero, so a doubled one would shift a fault out of sight, and an old
/// pushed frame looks like an answer. So it takes two frames to show health. Each is awaited
/// before the next is asked for, as the manual demands.
async fn read(session: &mut Session) -> Result<Status, Error> {
    let status_in = |frame: &[u8]| Status::new(frames::meaning(&[], frame).conditions);
    let has_reply = |received: &Received| received.has(FrameKind::Reply);
    let received = session
        .exchange(Route::Main, &STATUS, session.timeout(), has_reply)
        .await?;
    let mut frame = received.reply(&STATUS)?;
    let first = status_in(&frame);
    let is_undisputed = received
        .of_kind(FrameKind::Pushed)
        .all(|other| other == frame);
    let is_plain = first.is_fault() && is_undisputed && !session.pass.is_repeat;
    if is_plain && surplus::none_follows(session).await? {
        session.last_status = vec![frame];
        return Ok(first);
    }
    let count = frames::etb_count(&frame);
    frame = session.ask(&STATUS).await?;
    let mut status = status_in(&frame);
    if !status.same_faults(&first) || frames::etb_count(&frame) != count {
        return Err(Error::Inconsistent);
    }
    // Two warnings are sent only once.
    status.add(first.conditions);
    session.last_status = vec![frame];
    Ok(status)
}

fn etb_count(session: &Session) -> Option<u8> {
    frames::etb_count(session.last_status.first()?)
}

/// CAN has no reply. It zeroes the ETB counter, so that is made to count first.
async fn cancel(session: &mut Session, attempt: &mut Attempt) -> Result<Verdict, Error> {
    if attempt.was_healthy() && etb_count(session) == Some(0) && !attempt.action.no_wait {
        session.tell(&COUNT).await?;
        if_answered(status::read_briefly(session).await)?;
        if etb_count(session) == Some(0) {
            session.note("A marker that was to prove the reset is waiting behind a job, and the reset discards both. If the printer ignores the reset, the marker may still run later and add one to the count of finished jobs (the ETB counter).");
        }
    }
    let was_counting = etb_count(session).is_some_and(|count| count > 0);
    attempt.sending(QueuedData::MaybeDiscarded);
    session.tell(&CANCEL).await?;
    if attempt.action.no_wait {
        return Ok(Verdict::not_waited_for());
    }
    let after = restart::status_when_back(
        session,
        attempt,
        attempt.deadline(session, Default::default()),
    )
    .await?;
    Ok(match (was_counting, etb_count(session)) {
        (true, Some(0)) => Verdict::new(
            Outcome::Done,
            "The printer's count of finished jobs (the ETB counter) went back to zero, as this command makes it.",
            after,
        ),
        (true, _) => Verdict::unless_faulted(
            Outcome::NoEffect,
            "The printer's count of finished jobs was not cleared, so it ignored the command, as a TSP100 does. Switch it off and on instead.",
            after,
        ),
        _ => Verdict::unless_faulted(
            Outcome::Unverified,
            "The command was sent. It has no reply, and the printer's count of finished jobs, which would prove it, was not counting.",
            after,
        ),
    })
}
