//! Counts the bytes that a stalled printer has to keep.

use crate::values::error::Error;

/// NCR and Axiohm promise 256 free bytes when they stall, and Ithaca 255. A command cut off by a
/// full buffer later runs as a different one, so looking stays well short of that.
pub const STALL_BUDGET: usize = 200;

/// The bytes sent since the printer was last seen to drain its buffer, and how many may be.
#[derive(Debug)]
pub struct ByteBudget {
    pub sent: usize,
    pub limit: usize,
    /// The limit holds only during a stall.
    pub is_stalled: bool,
}

impl Default for ByteBudget {
    fn default() -> Self {
        Self {
            sent: 0,
            limit: STALL_BUDGET,
            is_stalled: false,
        }
    }
}

impl ByteBudget {
    /// `None` when the printer is not stalled.
    pub fn left(&self) -> Option<usize> {
        self.is_stalled
            .then(|| self.limit.saturating_sub(self.sent))
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        if self.left().is_some_and(|left| bytes > left) {
            return Err(Error::BudgetSpent);
        }
        self.sent = self.sent.saturating_add(bytes);
        Ok(())
    }
}
