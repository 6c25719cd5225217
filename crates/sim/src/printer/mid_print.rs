//! A fault that begins while the printer prints.

use super::Printer;
use crate::spec::Word;
use crate::values::condition::Condition::{CutterError, CutterJammed};
use crate::values::op::Op;

const LINES_BEFORE: u8 = 2;

pub(super) struct MidPrint {
    word: Word,
    lines_left: u8,
}

impl MidPrint {
    pub fn new(word: Word) -> Self {
        Self {
            word,
            lines_left: LINES_BEFORE,
        }
    }
}

impl Printer {
    /// Applies the waiting word if its moment is just before `op`: for a cutter's fault the cut,
    /// and for any other the third line. A label meets either.
    pub(super) fn fails_before(&mut self, op: Op) -> bool {
        let is_due = |waiting: &mut MidPrint| match (op, &waiting.word) {
            (Op::Cut | Op::Label, _) => true,
            (_, Word::Raise(CutterError | CutterJammed)) => false,
            (Op::Feed | Op::Print, _) if waiting.lines_left == 0 => true,
            (Op::Feed | Op::Print, _) => {
                waiting.lines_left -= 1;
                false
            }
            _ => false,
        };
        let Some(due) = self.mid_print.take_if(is_due) else {
            return false;
        };
        self.apply_word(due.word);
        true
    }
}
