//! What the descendants of ESC/POS share: `DLE EOT n` status, its framing, and `ESC @`.

pub mod buffer;
mod framing;
pub mod initialise;
mod meaning;
pub mod reading;
mod replies;
pub mod slip;
mod stall;

use crate::session::{Language, Meaning, Question, Scan};
use crate::values::condition::{Bit, Condition, Term, all_of, read_bits};
use crate::values::link::LinkInfo;
use crate::values::plan::{PlanLink, PlannedStep};
use crate::values::printable::hex;
use crate::values::source::{Source, assumed};
use crate::values::status::{Answer, Stall};
use crate::values::vocabulary::*;

pub use framing::FENCE;
pub use replies::Replies;

pub const DLE: u8 = 0x10;
pub const GS: u8 = 0x1D;
pub const PRINTER: u8 = 1;
pub const CAUSE: u8 = 2;
pub const ERROR: u8 = 3;
pub const PAPER: u8 = 4;
pub const SLIP: u8 = 5;

/// Where [`Dialect::buffered`] keeps the reply to each query. `GS r n` is at place n.
pub const ESC_V: u8 = 0x76;
pub const GS_ENQ: u8 = 0xE0;

pub const ENQUIRY: Question = Question::new(&[GS, 0x05], "one-byte status");
pub const SLIP_WAIT: Term = WAITING_FOR_FORM
    .means("A job is waiting for a slip")
    .remedy("Insert the slip or cheque. To discard the job instead, run recover --clear.");

pub const NOTHING_SET: u8 = 0x12;
pub const OFF_LINE: u8 = 0x08;
pub const WAITING_FOR_SLIP: u8 = 0x08;
const STOPPED_FOR_PAPER: u8 = 0x20;
/// These bits, and `OFF_LINE`, stand in the same places in the reply to `GS ENQ`.
pub const COVER: u8 = 0x04;
pub const IN_ERROR: u8 = 0x40;
const UNDEFINED_WHILE_ON_LINE: u8 = 0x60;
const NOT_FIXED: u32 = 0x6C;
const IN_NO_TABLE: Source = assumed("a bit that is in no table of this model");

/// Whether a printer has a station, and so answers the question about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fitted {
    Yes,
    No,
    Maybe,
}

/// One model's reading of the shared commands.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// The first byte of its status questions.
    pub prefix: u8,
    /// The replies to `EOT n`, at place n.
    pub status: &'static [Bit],
    /// Further rows, for what only some of the maker's models have.
    pub options: &'static [Bit],
    /// Rows that this model never sets. A relative that goes under its name does.
    pub of_relatives: &'static [Bit],
    /// Sensors that it may lack, so that a clear bit says nothing.
    pub may_lack: &'static [&'static str],
    pub roll: Fitted,
    pub slip: Fitted,
    /// Some printers of this kind answer one question late, or lack the one about paper.
    pub has_clones: bool,
    pub fills_when_stalled: bool,
    /// It prints on when paper is loaded, without a recovery command.
    pub resumes_by_itself: bool,
    /// The four bytes of automatic status, from place 1.
    pub automatic: &'static [Bit],
    /// Its other one-byte replies.
    pub buffered: &'static [Bit],
    /// Three-byte updates, with the id as the place. Empty if it sends none.
    pub updates: &'static [Bit],
    /// A harmless buffered query, for learning when a stall ends.
    pub sentinel: &'static [u8],
}

/// A receipt printer with no tables yet.
pub const PLAIN: Dialect = Dialect {
    prefix: DLE,
    status: &[],
    options: &[],
    of_relatives: &[],
    may_lack: &[],
    roll: Fitted::Yes,
    slip: Fitted::No,
    has_clones: false,
    fills_when_stalled: false,
    resumes_by_itself: true,
    automatic: &[],
    buffered: &[],
    updates: &[],
    // Not `1B 76`, which cuts the paper if the till switches an Ithaca to its native mode meanwhile.
    sentinel: FENCE,
};

/// A family whose whole language is a dialect.
pub trait HasDialect: Sync {
    fn dialect(&self) -> &Dialect;
}

impl<T: HasDialect> Language for T {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        framing::scan(self.dialect(), question, pending)
    }

    fn first_question<'a>(&self, sent: &'a [u8]) -> &'a [u8] {
        framing::first_question(sent)
    }

    fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning {
        self.dialect().meaning(question, frame)
    }

    fn conditions(&self) -> Vec<Condition> {
        [self.dialect().status, self.dialect().options]
            .map(all_of)
            .concat()
    }

    fn fills_when_stalled(&self) -> bool {
        self.dialect().fills_when_stalled
    }

    fn stall(&self, link: &LinkInfo, answers: &[Answer]) -> Option<Stall> {
        self.dialect().stall(link, &Replies::from_answers(answers))
    }

    fn ping(&self) -> Question {
        self.dialect().question(PRINTER)
    }
}

impl Dialect {
    pub fn question(&self, n: u8) -> Question {
        let label = match n {
            PRINTER => "printer status",
            CAUSE => "off-line cause",
            ERROR => "error status",
            PAPER => "paper status",
            _ => "slip status",
        };
        Question::joined(&[&[self.prefix, 0x04, n]], label)
    }

    /// The steps that discard: `clear`, and the command that ends a wait for a slip.
    pub fn plan_clearing(
        &self,
        link: PlanLink,
        clear: PlannedStep,
        cancel_slip: &Question,
    ) -> Vec<PlannedStep> {
        if !link.info.can_read {
            vec![clear]
        } else if self.options.iter().any(|row| row.place == SLIP) {
            vec![cancel_slip.planned_if("a job waits for a slip"), clear]
        } else {
            let bytes = hex(&cancel_slip.bytes);
            vec![clear.and(&format!("; {bytes} if it proves to be waiting for a slip"))]
        }
    }

    /// The conditions in the reply to `EOT n`.
    fn bits(&self, n: u8, mut byte: u8) -> Vec<Condition> {
        if n == PRINTER && byte & OFF_LINE == 0 {
            byte &= !UNDEFINED_WHILE_ON_LINE;
        }
        let tables = [self.status, self.options, self.of_relatives];
        let mut conditions = tables.map(|table| read_bits(table, n, byte)).concat();
        // The other replies have bits that the manuals call undefined, or that are no fault.
        if matches!(n, CAUSE | ERROR) {
            let rows = tables.into_iter().flatten().filter(|row| row.place == n);
            if rows.fold(u32::from(byte) & NOT_FIXED, |left, row| left & !row.mask) != 0 {
                let code = format!("{byte:02X} in status {n}");
                conditions.push(UNKNOWN_CODE.with_code(code, IN_NO_TABLE));
            }
        }
        conditions
    }
}

/// Automatic status as Epson lays it out, which the others follow.
pub const fn automatic_status(source: Source, self_clearing: Term) -> [Bit; 9] {
    [
        Bit::set(1, 0x08, OFFLINE, source),
        Bit::set(1, 0x20, COVER_OPEN, source),
        Bit::set(1, 0x40, FEED_BUTTON, source),
        Bit::set(2, 0x04, MECHANICAL_ERROR, source),
        Bit::set(2, 0x08, CUTTER_ERROR, source),
        Bit::set(2, 0x20, UNRECOVERABLE_ERROR, source),
        Bit::set(2, 0x40, self_clearing, source),
        Bit::set(3, 0x03, PAPER_LOW, source),
        Bit::set(3, 0x0C, PAPER_OUT, source),
    ]
}
