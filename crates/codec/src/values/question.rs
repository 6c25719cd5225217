//! Bytes to send, with their name.

use std::borrow::Cow;

use crate::values::link::Route;
use crate::values::plan::{Delivery, PlannedStep};

/// A question or a command.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Question {
    pub bytes: Cow<'static, [u8]>,
    pub label: &'static str,
}

impl Question {
    pub const fn new(bytes: &'static [u8], label: &'static str) -> Self {
        Self {
            bytes: Cow::Borrowed(bytes),
            label,
        }
    }

    /// Several pieces that go out in one write.
    pub fn joined(pieces: &[&[u8]], label: &'static str) -> Self {
        Self {
            bytes: Cow::Owned(pieces.concat()),
            label,
        }
    }

    pub fn planned(&self) -> PlannedStep {
        PlannedStep {
            bytes: self.bytes.to_vec(),
            purpose: self.label.into(),
            delivery: Some(Delivery::Send(Route::Main)),
        }
    }

    pub fn planned_if(&self, condition: &str) -> PlannedStep {
        PlannedStep {
            purpose: format!("{}, if {condition}", self.label),
            ..self.planned()
        }
    }
}
