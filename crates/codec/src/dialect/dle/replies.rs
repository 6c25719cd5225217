//! The replies of one reading, whether they agree, and the state that they show.

use super::*;
use crate::values::status::Status;

/// The sensors about which each question tells.
const SENSORS: [(u8, &str); 4] = [
    (CAUSE, COVER_OPEN.id),
    (ERROR, CUTTER_ERROR.id),
    (PAPER, PAPER_OUT.id),
    (PAPER, PAPER_LOW.id),
];

/// The reply to each `EOT n` that was answered.
#[derive(Debug, Clone, Copy, Default)]
pub struct Replies([Option<u8>; SLIP as usize + 1]);

impl Replies {
    pub fn get(&self, n: u8) -> Option<u8> {
        self.0[usize::from(n)]
    }

    pub fn set(&mut self, n: u8, reply: u8) {
        self.0[usize::from(n)] = Some(reply);
    }

    /// The reply, or one with nothing set if it was not given.
    pub(super) fn to(&self, n: u8) -> u8 {
        self.get(n).unwrap_or(NOTHING_SET)
    }

    /// Each n with its reply, in the order in which they are asked.
    pub(super) fn each(&self) -> impl Iterator<Item = (u8, u8)> {
        let all = [PRINTER, PAPER, CAUSE, ERROR, SLIP].into_iter();
        all.filter_map(|n| Some((n, self.get(n)?)))
    }

    pub(super) fn from_answers(answers: &[Answer]) -> Self {
        let mut replies = Self::default();
        for Answer { question, reply } in answers {
            if let (&[.., 0x04, n @ PRINTER..=SLIP], &[byte]) = (&question[..], &reply[..]) {
                replies.set(n, byte);
            }
        }
        replies
    }

    /// Whether the printer has stopped, and says why.
    pub(super) fn explain_a_stop(&self) -> bool {
        let has_cause = self.to(CAUSE) & (COVER | STOPPED_FOR_PAPER | IN_ERROR) != 0;
        self.to(PRINTER) & OFF_LINE != 0 && has_cause
    }
}

impl Dialect {
    /// Whether each fault shows in all the replies that should show it. Replies that are paired
    /// with the wrong questions seldom do.
    pub(super) fn agrees_with(&self, replies: &Replies) -> bool {
        let [printer, cause, error] = [PRINTER, CAUSE, ERROR].map(|n| replies.to(n));
        // NCR and Axiohm printers may stay on line without cover or paper until they have to print.
        let stopping = match self.prefix {
            DLE => IN_ERROR | COVER | STOPPED_FOR_PAPER,
            _ => IN_ERROR,
        };
        let has_paper = replies.get(PAPER).is_some_and(|paper| paper & 0x60 == 0);
        // One character of a stream of text would show every fault at once.
        let is_one_byte = error != NOTHING_SET && printer == error && cause == error;
        !is_one_byte
            && (error == NOTHING_SET || cause & IN_ERROR != 0)
            && (cause & stopping == 0 || printer & OFF_LINE != 0)
            && !(cause & STOPPED_FOR_PAPER != 0 && has_paper)
            && read_bits(self.of_relatives, ERROR, error).is_empty()
    }

    pub fn status_of(&self, link: &LinkInfo, replies: &Replies) -> Status {
        let conditions = replies.each().flat_map(|(n, byte)| self.bits(n, byte));
        let mut status = Status::new(conditions.collect());
        let unanswered = SENSORS.iter().filter(|(n, _)| replies.get(*n).is_none());
        status.not_reported = unanswered.map(|(_, id)| *id).collect();
        status.not_reported.extend(self.may_lack);
        if self.slip == Fitted::Yes && replies.get(SLIP).is_none() {
            status.not_reported.push(WAITING_FOR_FORM.id);
        }
        status.stall = self.stall(link, replies);
        status
    }
}
