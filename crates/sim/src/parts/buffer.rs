//! The receive buffer, where commands wait for their turn.

use crate::values::op::Op;
use std::collections::VecDeque;

#[derive(Default)]
pub(crate) struct ReceiveBuffer {
    commands: VecDeque<(Op, Vec<u8>)>,
    /// Also counts bytes that take up room and will do nothing.
    used: usize,
}

/// A model's room is what is left once flow control has stopped the till.
fn room_taken(op: Op, bytes: &[u8]) -> usize {
    if op == Op::TillData { 0 } else { bytes.len() }
}

impl ReceiveBuffer {
    pub fn used(&self) -> usize {
        self.used
    }

    pub fn occupy(&mut self, count: usize) {
        self.used += count;
    }

    pub fn push(&mut self, op: Op, bytes: &[u8]) {
        self.occupy(room_taken(op, bytes));
        match self.commands.back_mut() {
            Some((Op::Text, text)) if op == Op::Text => text.extend(bytes),
            _ => self.commands.push_back((op, bytes.to_vec())),
        }
    }

    pub fn next_op(&self) -> Option<Op> {
        self.commands.front().map(|(op, _)| *op)
    }

    pub fn pop(&mut self) -> Option<(Op, Vec<u8>)> {
        let command = self.commands.pop_front();
        self.used = match &command {
            Some((op, bytes)) => self.used - room_taken(*op, bytes),
            None => 0,
        };
        command
    }

    pub fn has_print_data(&self) -> bool {
        self.commands.iter().any(|(op, _)| op.is_print_data())
    }

    pub fn queries(&self) -> usize {
        self.commands
            .iter()
            .filter(|(op, _)| *op == Op::Query)
            .count()
    }
}
