//! The till's data on its way through the printer.
//!
//! A job stands for print data in the printer's own language, so it is not parsed. It still meets
//! whatever the host has left behind: an unfinished command, a waiting one, or a cleared buffer.

use super::Printer;
use crate::parts::till::JobState;
use crate::values::op::Op;
use std::time::Duration;

impl Printer {
    /// What has become of each job that a `till=` word started, in order.
    pub fn till_jobs(&mut self, now: Duration) -> Vec<JobState> {
        self.advance(now);
        let machine = &self.machine;
        let has_data = machine.buffer.has_print_data();
        self.till.judge(machine.paper.printed(), has_data)
    }

    /// Whether flow control holds back output that the till has written to its port.
    pub fn holds_till_back(&mut self, now: Duration) -> bool {
        self.advance(now);
        self.till.has_unsent_data() && !self.signals_ready()
    }

    /// The till's write never lands inside one of the host's.
    pub(super) fn next_till_write(&self) -> Option<Duration> {
        self.till
            .next_due(self.signals_ready())
            .filter(|_| self.machine.wire.input.next_due().is_none())
    }

    pub(super) fn take_till_write(&mut self) {
        let bytes = self.till.write(self.machine.now);
        let mut rest = &bytes[..];
        while let [byte, others @ ..] = rest
            && (!self.partial.is_empty() || self.machine.image_bytes > 0)
            && self.machine.running()
        {
            self.take_byte(*byte);
            rest = others;
        }
        if self.machine.running() && !rest.is_empty() {
            self.machine.buffer.push(Op::TillData, rest);
        }
    }

    /// The till's own printing is no effect of the host's bytes, so none is recorded.
    pub(super) fn print_till_data(&mut self, data: &[u8]) {
        let paper = &mut self.machine.paper;
        for piece in data.split_inclusive(|&byte| byte == b'\n') {
            let line = piece.strip_suffix(b"\n");
            paper.add_text(line.unwrap_or(piece));
            if line.is_some() {
                paper.feed();
            }
        }
    }
}
