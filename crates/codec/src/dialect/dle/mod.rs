//! What the descendants of ESC/POS share: `DLE EOT n` status, its framing, and `ESC @`.

pub mod buffer;
mod framing;
pub mod initialise;
pub mod slip;

use crate::session::{Language, Meaning, Question, Scan, Session};
use crate::values::condition::{Bit, Condition, Term, all_of, read_bits, read_bytes};
use crate::values::error::Error;
use crate::values::link::LinkInfo;
use crate::values::printable::{decimal, printable};
use crate::values::source::Source;
use crate::values::status::{Answer, Stall, State, Status};
use crate::values::vocabulary::*;

pub use framing::FENCE;

pub const DLE: u8 = 0x10;
pub const GS: u8 = 0x1D;
pub const PRINTER: u8 = 1;
pub const CAUSE: u8 = 2;
pub const ERROR: u8 = 3;
pub const PAPER: u8 = 4;

/// Where [`Dialect::buffered`] keeps the reply to each query. `GS r n` is at place n.
pub const ESC_V: u8 = 0x76;
pub const GS_ENQ: u8 = 0xE0;

/// Not `1B 76`, which cuts the paper if the till switches an Ithaca to its native mode meanwhile.
pub const SENTINEL: Question = Question::new(FENCE, "a query that is answered when the fault ends");

const NOTHING_SET: u8 = 0x12;
const OFF_LINE: u8 = 0x08;
const STOPPED_FOR_PAPER: u8 = 0x20;
/// These bits, and `OFF_LINE`, stand in the same places in the reply to `GS ENQ`.
const COVER_AND_ERROR: u8 = 0x44;
const ENQUIRY: Question = Question::new(&[GS, 0x05], "one-byte status");
const UNDEFINED_WHILE_ON_LINE: u8 = 0x60;

/// One maker's reading of the shared commands.
pub struct Dialect {
    /// The first byte of its status questions.
    pub prefix: u8,
    /// The replies to `EOT n`, at place n.
    pub status: &'static [Bit],
    pub fills_when_stalled: bool,
    /// It prints on when paper is loaded, without a recovery command.
    pub resumes_by_itself: bool,
    /// Bits of the error status that are fixed at 0, so that a 1 shows a misplaced answer.
    pub never_in_error_status: u8,
    /// The four bytes of automatic status, from place 1.
    pub automatic: &'static [Bit],
    /// Its other one-byte replies.
    pub buffered: &'static [Bit],
    /// Three-byte updates, with the id as the place. Empty if it sends none.
    pub updates: &'static [Bit],
    /// A harmless buffered query, for learning when a stall ends.
    pub sentinel: Question,
}

/// A family whose whole language is a dialect.
pub trait HasDialect: Sync {
    const DIALECT: &Dialect;
}

impl<T: HasDialect> Language for T {
    fn scan(&self, question: &[u8], pending: &[u8]) -> Scan {
        framing::scan(T::DIALECT, question, pending)
    }

    fn first_question<'a>(&self, sent: &'a [u8]) -> &'a [u8] {
        let is_status =
            |bytes: &[u8]| matches!(bytes, [DLE | GS, 0x04, PRINTER..=PAPER] | [GS, 0x72, _]);
        sent.windows(3)
            .position(is_status)
            .map_or(sent, |at| &sent[..at + 3])
    }

    fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning {
        T::DIALECT.meaning(question, frame)
    }

    fn conditions(&self) -> Vec<Condition> {
        all_of(T::DIALECT.status)
    }

    fn fills_when_stalled(&self) -> bool {
        T::DIALECT.fills_when_stalled
    }

    fn stall(&self, link: &LinkInfo, answers: &[Answer]) -> Option<Stall> {
        T::DIALECT.stall(link, answers)
    }

    fn ping(&self) -> Question {
        T::DIALECT.question(PRINTER)
    }
}

/// The reply to `EOT n`, or one with nothing set if it was not given.
fn reply_to(n: u8, answers: &[Answer]) -> u8 {
    let answer = (answers.iter()).find(|answer| answer.question.ends_with(&[0x04, n]));
    answer.map_or(NOTHING_SET, |answer| answer.reply[0])
}

impl Dialect {
    fn question(&self, n: u8) -> Question {
        let label = match n {
            PRINTER => "printer status",
            CAUSE => "off-line cause",
            ERROR => "error status",
            _ => "paper status",
        };
        Question::joined(&[&[self.prefix, 0x04, n]], label)
    }

    pub async fn read(&self, session: &mut Session) -> Result<Status, Error> {
        self.read_asking(session, 1).await
    }

    /// No answer names its question, so the pass begins and ends with the same one, and looks
    /// out for a surplus answer whenever there is anything to report.
    pub async fn read_asking(&self, session: &mut Session, times: u8) -> Result<Status, Error> {
        let mut answers = Vec::new();
        let mut conditions = Vec::new();
        for n in [PRINTER, PAPER, CAUSE, ERROR] {
            let answer = match self.ask(session, n, times).await {
                // Some clones lack the later questions. A fault stands without them; health does not.
                Err(Error::Silent)
                    if session.pass.is_repeat && Status::new(conditions.clone()).is_fault() =>
                {
                    session.note("The printer does not answer every status question, so there may be more faults.");
                    let mut status = Status::new(conditions);
                    status.not_reported.push(CUTTER_ERROR.id);
                    status
                        .not_reported
                        .extend((n != ERROR).then_some(COVER_OPEN.id));
                    status.stall = self.stall(&session.link, &answers);
                    return Ok(status);
                }
                answer => answer?,
            };
            answers.push(Answer::new(&self.question(n), &[answer]));
            conditions.extend(self.bits(n, answer));
        }
        let in_step = self.ask(session, PRINTER, times).await? == reply_to(PRINTER, &answers);
        let mut status = Status::new(conditions);
        if !in_step || status.state != State::Ready || session.pass.is_repeat {
            session.settle().await?;
        }
        if !in_step || reply_to(ERROR, &answers) & self.never_in_error_status != 0 {
            return Err(Error::Inconsistent);
        }
        status.stall = self.stall(&session.link, &answers);
        Ok(status)
    }

    async fn ask(&self, session: &mut Session, n: u8, times: u8) -> Result<u8, Error> {
        let mut answer = 0;
        for _ in 0..times {
            answer = session.ask_real_time(&self.question(n)).await?[0];
        }
        Ok(answer)
    }

    fn stall(&self, link: &LinkInfo, answers: &[Answer]) -> Option<Stall> {
        let [printer, cause, error] = [PRINTER, CAUSE, ERROR].map(|n| reply_to(n, answers));
        // `GS ENQ` has no paper-out bit, so it serves only if a new roll would end the stall.
        let hides_new_roll =
            cause & STOPPED_FOR_PAPER != 0 && !(self.resumes_by_itself && error == NOTHING_SET);
        // Its form as a USB control request is not known.
        let has_enquiry = self.prefix == GS && !link.has_vendor_requests;
        let (cheapest_question, answer, mask) = if has_enquiry && !hides_new_roll {
            let shown = OFF_LINE | cause & COVER_AND_ERROR;
            (ENQUIRY, shown, OFF_LINE | COVER_AND_ERROR)
        } else if cause == NOTHING_SET {
            (self.question(PRINTER), printer, OFF_LINE)
        } else {
            // The cause also shows the cover being opened, which is when the operator is at work.
            (self.question(CAUSE), cause, 0xFF)
        };
        (printer & OFF_LINE != 0).then(|| Stall {
            cheapest_question,
            answer: vec![answer],
            mask,
            sentinel: Some(self.sentinel.clone()),
            answers: answers.to_vec(),
        })
    }

    fn bits(&self, n: u8, byte: u8) -> Vec<Condition> {
        let on_line = n == PRINTER && byte & OFF_LINE == 0;
        read_bits(
            self.status,
            n,
            if on_line {
                byte & !UNDEFINED_WHILE_ON_LINE
            } else {
                byte
            },
        )
    }

    fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning {
        let buffered = |place, byte: u8| Meaning::of(read_bits(self.buffered, place, byte));
        match (question, frame) {
            ([.., DLE | GS, 0x04, n @ PRINTER..=PAPER], &[byte]) => {
                Meaning::of(self.bits(*n, byte))
            }
            ([.., GS, 0x05], &[byte]) => buffered(GS_ENQ, byte),
            ([.., 0x1B, 0x76], &[byte]) => buffered(ESC_V, byte),
            ([.., GS, 0x72, n], &[byte]) => buffered(n & 0x0F, byte),
            ([.., GS, 0x49, 0x01 | 0x31], [byte]) => Meaning::words(format!("model id {byte:02X}")),
            (_, [byte]) => Meaning::words(format!("raw value {byte:02X}")),
            ([.., 0x1F, 0x56], _) if frame.len() == 8 => Meaning::words(format!(
                "boot {}, flash {}",
                printable(&frame[..4]),
                printable(&frame[4..])
            )),
            ([.., GS, 0x78], _) => Meaning::words(format!("\"{}\"", printable(frame))),
            (_, [0x1A, 0x9F, 0x1F]) => Meaning::words("unsolicited updates are supported"),
            (_, [0x37, 0x25, 0x00]) => Meaning::words("buffers cleared"),
            (_, [0x37, 0x20, 0x00]) => Meaning::words("in user setting mode"),
            (_, [0x3B, 0x31, 0x00]) => Meaning::words("just switched on"),
            (_, [0x3B, 0x30, 0x00]) => Meaning::words("switching off"),
            (_, &[high @ 0x90..=0x9F, low @ 0xA0..=0xAF, state]) => {
                self.update(high << 4 | low & 0x0F, state & 0x0F)
            }
            (_, [first, _, _, _]) if framing::starts_automatic_status(*first) => {
                Meaning::of(read_bytes(self.automatic, 1, frame))
            }
            (_, [_, text @ .., _]) => Meaning::words(match decimal(text) {
                Some(number) if text.len() < 10 => number.to_string(),
                _ => format!("\"{}\"", printable(text.trim_ascii())),
            }),
            _ => Meaning::default(),
        }
    }

    fn update(&self, id: u8, state: u8) -> Meaning {
        match self.updates.iter().find(|row| row.place == id) {
            Some(row) if state == 0 => Meaning::words(format!("{} has ended", row.term.id)),
            Some(row) => Meaning::of(vec![row.term.condition(row.source)]),
            None => Meaning::words(format!("{} {id:02X}, state {state}", UNKNOWN_CODE.id)),
        }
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
