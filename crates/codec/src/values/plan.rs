//! What an action would send, and by which way.

use std::time::Duration;

use crate::values::link::{LinkInfo, Route, VendorRequest};

/// One step that an action would take. Status questions are left out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedStep {
    /// The bytes as they go out, with any header or packet round them. For a USB control request,
    /// its `bRequest` and the two bytes of its `wValue`. Empty for a step that sends none.
    pub bytes: Vec<u8>,
    /// What the step is for, and when it is taken.
    pub purpose: String,
    /// How it reaches the printer; `None` for a wait or a remark.
    pub delivery: Option<Delivery>,
}

/// How a step reaches the printer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delivery {
    /// The bytes are written this way.
    Send(Route),
    /// A USB control request.
    Vendor(VendorRequest),
    /// The parallel INIT line is held for this long.
    HoldInit(Duration),
}

impl PlannedStep {
    pub(crate) fn note(purpose: impl Into<String>) -> Self {
        Self {
            bytes: Vec::new(),
            purpose: purpose.into(),
            delivery: None,
        }
    }

    pub(crate) fn by(self, delivery: Delivery) -> Self {
        Self {
            delivery: Some(delivery),
            ..self
        }
    }

    pub(crate) fn and(mut self, words: &str) -> Self {
        self.purpose.push_str(words);
        self
    }
}

/// What a plan knows of the link.
#[derive(Clone, Copy)]
pub struct PlanLink<'a> {
    pub info: &'a LinkInfo,
    /// The way by which the printer has answered, if it has been asked.
    pub answered_by: Option<Route>,
}
