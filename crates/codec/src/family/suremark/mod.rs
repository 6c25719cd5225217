//! IBM and Toshiba SureMark 4610 on a serial line.

mod actions;
mod bits;
mod frames;
mod identity;
mod reading;
mod slip;

use std::time::Duration;

use crate::session::slip::SlipPrinter;
use crate::session::{
    Attempt, Entry, Family, Language, Meaning, Question, Scan, Session, Task, Verdict,
};
use crate::values::action::Action;
use crate::values::condition::Condition;
use crate::values::error::Error;
use crate::values::link::{LinkInfo, Medium, UsbIds};
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Basis, Source, assumed, known, manual};
use crate::values::status::Status;
use frames::{Frame, IDENTITY, STATUS};

const RECOVERY: Source = manual("SureMark User's Guide of 2004 p. 161");
const RESET: &[Source] = &[
    manual("SureMark 1xR and 2xR Programming Guide p. 14"),
    assumed("that it takes long enough to be seen"),
];
const STRAIGHT_CABLE: &str =
    "It is off, or the cable is wrong: it needs a straight one, not a null modem.";

pub static MODELS: &[Entry] = &[(&SUREMARK_4610, &SureMark)];

static SUREMARK_4610: Model = Model {
    id: "suremark-4610",
    maker: "IBM",
    name: "IBM or Toshiba SureMark 4610",
    forms: &[],
    support: &[
        support(
            "status",
            "10 05 34",
            &[bits::USERS_GUIDE, bits::PROGRAMMING_GUIDE],
        ),
        support(
            "probe",
            "1D 49 01, and 1B 51 for counters",
            &[
                manual("SureMark User's Guide pp. 112, 162"),
                known(Basis::RealBytes, "a Tx6's identity"),
            ],
        ),
        support("recover", "10 05 31", &[RECOVERY]),
        support("recover --clear", "10 05 32", &[RECOVERY]),
        support("reset", "10 05 40", RESET),
        slip::SUPPORT,
    ],
    silence_causes: &[
        STRAIGHT_CABLE,
        "It is in Epson emulation: try --model escpos.",
    ],
    detection: Detection {
        order: Some(5),
        // An Ithaca whose replies do not reach us takes the question for text.
        intrusive: true,
        usb: &[(0x04B3, Some(0x4535))],
        usb_obstacle: Some([
            "a SureMark on USB is a HID device, and too little is known of that link to use it safely",
            "Use its RS-232 interface, with a straight cable and --model suremark-4610, or the till's own diagnostics.",
        ]),
        ..Detection::NONE
    },
};

struct SureMark;

fn check_link(link: &LinkInfo) -> Result<(), Error> {
    let is_own = |ids: &UsbIds| {
        SUREMARK_4610
            .detection
            .usb
            .contains(&(ids.vendor, Some(ids.product)))
    };
    match SUREMARK_4610.detection.usb_obstacle {
        Some([what, instead])
            if link.medium == Medium::Usb && link.usb_ids.as_ref().is_some_and(is_own) =>
        {
            Err(Error::unsupported(what, instead))
        }
        _ => Ok(()),
    }
}

impl Language for SureMark {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        frames::scan(question, pending)
    }

    fn first_question<'a>(&self, sent: &'a [u8]) -> &'a [u8] {
        if sent.starts_with(&STATUS.bytes) {
            &sent[..STATUS.bytes.len()]
        } else {
            sent
        }
    }

    fn next_is_binary(&self, pending: &[u8]) -> bool {
        !pending.is_empty()
    }

    fn meaning(&self, _question: &[u8], bytes: &[u8]) -> Meaning {
        Frame::of(bytes).map_or_else(Meaning::default, |frame| bits::meaning(&frame, bytes))
    }

    fn is_signature(&self, frame: &[u8]) -> bool {
        Frame::of(frame).is_some_and(|frame| frame.parts().is_some() && frame.byte(5) & 0x20 != 0)
    }

    fn conditions(&self) -> Vec<Condition> {
        bits::conditions()
    }

    fn ping(&self) -> Question {
        STATUS
    }
}

impl Family for SureMark {
    fn link_causes(&self) -> &'static [(&'static str, &'static [Medium])] {
        &[(STRAIGHT_CABLE, &[Medium::Serial, Medium::Network])]
    }

    fn ask<'a>(
        &'a self,
        session: &'a mut Session,
        question: &'a Question,
        within: Duration,
    ) -> Task<'a, Vec<u8>> {
        Box::pin(async move {
            check_link(&session.link)?;
            session.ask_within(question, within).await
        })
    }

    fn tell<'a>(&'a self, session: &'a mut Session, command: &'a Question) -> Task<'a, ()> {
        if *command == actions::DISCARD {
            Box::pin(actions::discard(session))
        } else {
            Box::pin(session.tell(command))
        }
    }

    /// Not the status request, whose last byte other printers would print as "4".
    fn detection_questions(&self, _session: &Session) -> Option<[Question; 2]> {
        Some([IDENTITY; 2])
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(async move {
            check_link(&session.link)?;
            reading::read(session).await
        })
    }

    fn identify<'a>(
        &'a self,
        session: &'a mut Session,
        status: &'a mut Status,
        profile: &'a mut Profile,
    ) -> Task<'a, ()> {
        Box::pin(identity::read(session, status, profile))
    }

    fn slips(&self) -> &dyn SlipPrinter {
        &slip::Slips
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        check_link(link.info)?;
        Ok(actions::plan(action.kind))
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(session, attempt))
    }
}
