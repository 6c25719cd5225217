//! Recovery and reset: what can be asked for, and what can come of it.

use std::time::Duration;

use crate::values::status::Status;

/// Which action to take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// End a fault and keep the queued receipts.
    Recover,
    /// End a fault and discard them.
    RecoverAndClear,
    /// Discard them and restore the print settings.
    Reset,
    /// Restart the printer's firmware.
    HardReset,
}

impl ActionKind {
    /// Whether it may throw unprinted data away.
    pub fn discards(self) -> bool {
        self != Self::Recover
    }
}

/// A form of a command, for printers that have more than one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Via {
    /// `1D 03 n`.
    Gs,
    /// `10 05 n`.
    Dle,
    /// `05 0A`.
    Enq,
    /// The parallel INIT line.
    Init,
    /// `ESC WR`.
    EscWr,
    /// `ESC @`.
    EscAt,
}

impl Via {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::Gs,
        Self::Dle,
        Self::Enq,
        Self::Init,
        Self::EscWr,
        Self::EscAt,
    ];

    /// The name used on the command line.
    pub fn id(self) -> &'static str {
        match self {
            Self::Gs => "gs",
            Self::Dle => "dle",
            Self::Enq => "enq",
            Self::Init => "init",
            Self::EscWr => "esc-wr",
            Self::EscAt => "esc-at",
        }
    }
}

/// An action and its options.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// Which action.
    pub kind: ActionKind,
    /// The form of the command; `None` for the model's usual one.
    pub via: Option<Via>,
    /// How long a recovery waits for someone to remove the cause.
    pub wait: Duration,
    /// First send a run of zeros, to finish an image that a job left half sent.
    pub unstick: bool,
    /// Send the command and do not read the state afterwards.
    pub no_wait: bool,
    /// How long after a reset to give up; `None` for 15 s beyond the model's quiet period.
    pub deadline: Option<Duration>,
}

impl Action {
    /// The action with no options.
    pub fn new(kind: ActionKind) -> Self {
        Self {
            kind,
            via: None,
            wait: Duration::ZERO,
            unstick: false,
            no_wait: false,
            deadline: None,
        }
    }
}

/// What came of an action.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It happened, and the printer showed that it did.
    Done,
    /// There was nothing for it to do.
    NotNeeded,
    /// A fault remains that someone has to remove.
    NeedsOperator,
    /// The printer said no.
    Refused,
    /// The printer showed that it did not happen.
    NoEffect,
    /// It was sent, and nothing shows whether it happened.
    Unverified,
}

impl Outcome {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::NotNeeded => "not-needed",
            Self::NeedsOperator => "needs-operator",
            Self::Refused => "refused",
            Self::NoEffect => "no-effect",
            Self::Unverified => "unverified",
        }
    }
}

/// What an action did to data that the printer had not yet printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueuedData {
    /// Nothing that discards it was carried out.
    Kept,
    /// The printer prints it before it acts.
    PrintedFirst,
    /// A command that discards it was sent, and may have been carried out.
    MaybeDiscarded,
    /// It is gone.
    Discarded,
}

impl QueuedData {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::PrintedFirst => "printed-first",
            Self::MaybeDiscarded => "maybe-discarded",
            Self::Discarded => "discarded",
        }
    }
}

/// The account of an action.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActionResult {
    /// The state before, if the printer gave one.
    pub before: Option<Status>,
    /// What came of it.
    pub outcome: Outcome,
    /// Why the outcome is believed, in words.
    pub evidence: String,
    /// What became of unprinted data.
    pub queued_data: QueuedData,
}

impl ActionResult {
    /// For something that the caller did beside the printer, such as resuming its print queue.
    pub fn new(outcome: Outcome, evidence: &str) -> Self {
        Self {
            before: None,
            outcome,
            evidence: evidence.into(),
            queued_data: QueuedData::Kept,
        }
    }
}
