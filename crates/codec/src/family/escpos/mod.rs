//! Epson ESC/POS and its clones. APG is Epson's ESC/POS programming guide, version 10.01.

mod actions;
mod identity;
mod slip;

use crate::dialect::dle::{
    self, CAUSE, Dialect, ERROR, Fitted, HasDialect, PAPER, PRINTER, SLIP, SLIP_WAIT,
};
use crate::session::slip::SlipPrinter;
use crate::session::{Attempt, Entry, Family, Question, Session, Task, Verdict};
use crate::values::action::Action;
use crate::values::condition::{Bit, Term};
use crate::values::error::Error;
use crate::values::model::{Detection, Model, support};
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::profile::Profile;
use crate::values::source::{Basis, Source, assumed, known, manual};
use crate::values::status::Status;
use crate::values::vocabulary::*;

const APG: Source = manual("Epson ESC/POS programming guide 10.01");
const SECOND_HAND: Source = assumed("a library's rendering of Epson's command reference");
const EMUPOS: Source = known(Basis::Emulator, "emupos 0.4.0");
const OWNERS: Source = known(
    Basis::RealBytes,
    "owners of an Epson TM, a YiDa YD583 and a Rongta RP326",
);

const SLIP_MANUALS: Source = manual("TM-H5000II specification; TM-U295 manual pp. 59-61");

pub static MODELS: &[Entry] = &[
    (&GENERIC, &EscPos(DIALECT)),
    (&WITH_SLIP, &EscPos(SLIP_DIALECT)),
];

pub static GENERIC: Model = Model {
    id: "escpos",
    maker: "Epson",
    name: "Epson ESC/POS or a clone",
    forms: &[],
    support: &[
        support("status", "10 04 01 to 05", &[APG, OWNERS, EMUPOS]),
        support(
            "probe",
            "GS I; GS g 2 on models known to have it",
            &[APG, OWNERS, EMUPOS],
        ),
        support("recover", "10 05 01", &[APG]),
        support("recover --clear", "10 05 02; 10 05 03 for a slip", &[APG]),
        support("reset", "10 14 08, 1B 3D 01, 1B 40", &[APG, EMUPOS]),
        support("reset --hard", "GS ( E 1 and 2", &[APG]),
        slip::SUPPORT,
    ],
    silence_causes: &[],
    detection: Detection {
        order: Some(1),
        usb: &[
            (0x04B8, None),
            (0x1504, None),
            (0x1D90, None),
            (0x2730, None),
            (0x0416, None),
            (0x0FE6, None),
            (0x0483, Some(0x070B)),
        ],
        id_marks: &["ESC/POS", "ESCPOS"],
        ..Detection::NONE
    },
};

pub static WITH_SLIP: Model = Model {
    id: "escpos-slip",
    maker: "Epson",
    name: "Epson slip or hybrid printer",
    forms: &[],
    support: &[
        support(
            "status",
            "10 04 01 to 05",
            &[
                SLIP_MANUALS,
                known(Basis::RealBytes, "the owner of a TM-U295"),
                assumed("the TM-H6000 as the TM-H5000II"),
            ],
        ),
        support("probe", "GS I", &[AS_RECEIPT_MODELS]),
        support("recover", "10 05 01", &[AS_RECEIPT_MODELS]),
        support(
            "recover --clear",
            "10 05 02; 10 05 03 for a slip",
            &[manual("TM-H5000 manual"), AS_RECEIPT_MODELS],
        ),
        support("reset", "10 14 08, 1B 3D 01, 1B 40", &[AS_RECEIPT_MODELS]),
        support("reset --hard", "GS ( E 1 and 2", &[AS_RECEIPT_MODELS]),
        support("test", slip::SUPPORT.method, &[AS_RECEIPT_MODELS]),
    ],
    silence_causes: &[],
    detection: Detection::NONE,
};

const AS_RECEIPT_MODELS: Source = assumed("as on Epson's receipt printers");

const SELF_CLEARING: Term =
    HEAD_HOT.means("An error that clears by itself, usually a hot print head");
const UNTIL_FEED: Term = OFFLINE
    .means("Off line, waiting to be put back on line")
    .remedy("Press the FEED button.");

const DIALECT: Dialect = Dialect {
    // Which level of the drawer pin means "open" depends on the drawer, so it is not reported.
    status: &[
        Bit::set(PRINTER, 0x20, UNTIL_FEED, SECOND_HAND),
        Bit::set(PRINTER, 0x08, OFFLINE, APG),
        Bit::set(PRINTER, 0x40, FEED_BUTTON, SECOND_HAND),
        Bit::set(CAUSE, 0x04, COVER_OPEN, APG),
        Bit::set(CAUSE, 0x08, FEED_BUTTON, APG),
        Bit::set(CAUSE, 0x20, NO_PAPER, APG),
        Bit::set(CAUSE, 0x40, UNSPECIFIED_ERROR, APG),
        Bit::set(ERROR, 0x04, MECHANICAL_ERROR, APG),
        Bit::set(ERROR, 0x08, CUTTER_ERROR, APG),
        Bit::set(ERROR, 0x20, UNRECOVERABLE_ERROR, APG),
        Bit::set(ERROR, 0x40, SELF_CLEARING, APG),
        Bit::set(PAPER, 0x0C, PAPER_LOW, APG),
        // Bit 6 is the presenter on some Citizen printers.
        Bit::set(PAPER, 0x20, NO_PAPER, APG),
    ],
    of_relatives: SLIP_STATUS,
    slip: Fitted::Maybe,
    has_clones: true,
    automatic: &dle::automatic_status(APG, SELF_CLEARING),
    buffered: &[
        Bit::set(1, 0x03, PAPER_LOW, APG),
        Bit::set(1, 0x0C, NO_PAPER, APG),
    ],
    ..dle::PLAIN
};

const SLIP_STATUS: &[Bit] = &[Bit::set(SLIP, 0x08, SLIP_WAIT, SLIP_MANUALS)];

/// A hybrid has a roll too, and the TM-U295 has none.
const SLIP_DIALECT: Dialect = Dialect {
    options: SLIP_STATUS,
    of_relatives: &[],
    roll: Fitted::Maybe,
    slip: Fitted::Yes,
    ..DIALECT
};

const NO_PAPER: Term = PAPER_OUT
    .remedy("Load a new roll and close the cover. On some clones an open cover reads the same.");

/// The second is for a printer that lacks the first. Neither holds `01`, which addresses an
/// Ithaca, or `02`, which starts a Zebra's format.
pub const DETECTION_QUESTIONS: [Question; 2] = [
    Question::new(&[0x10, 0x04, 0x04], "paper status"),
    Question::new(&[0x10, 0x04, 0x03], "error status"),
];

struct EscPos(Dialect);

impl HasDialect for EscPos {
    fn dialect(&self) -> &Dialect {
        &self.0
    }
}

impl Family for EscPos {
    fn detection_questions(&self, _session: &Session) -> Option<[Question; 2]> {
        Some(DETECTION_QUESTIONS)
    }

    fn confirm<'a>(&'a self, session: &'a mut Session) -> Task<'a, ()> {
        Box::pin(identity::rule_out_lookalikes(session))
    }

    fn status<'a>(&'a self, session: &'a mut Session) -> Task<'a, Status> {
        Box::pin(async move {
            let mut status = self.0.read(session).await?;
            status
                .stall
                .take_if(|_| !identity::may_be_lookalike(session));
            Ok(status)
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
        &slip::SLIPS
    }

    fn plan(&self, action: &Action, link: PlanLink) -> Result<Vec<PlannedStep>, Error> {
        Ok(actions::plan(&self.0, action, link))
    }

    fn act<'a>(&'a self, session: &'a mut Session, attempt: &'a mut Attempt) -> Task<'a, Verdict> {
        Box::pin(actions::run(session, attempt))
    }
}
