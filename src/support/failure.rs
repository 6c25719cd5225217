//! What went wrong and what to try next, in the one shape that every output shows.

use std::fmt;

/// The class of a failure. Its id is `error.kind` in JSON.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Bad arguments or a bad input file.
    Usage,
    /// The printer or this link cannot do what was asked.
    Unsupported,
    NoSuchDevice,
    Permission,
    /// Another program holds the port.
    InUse,
    Refused,
    ConnectTimeout,
    /// No route, or the name does not resolve.
    Unreachable,
    /// Any other reason why the link did not open.
    OpenFailed,
    /// The peer closed, or the device went away.
    Closed,
    /// The link would not take our bytes by the deadline.
    WriteTimeout,
    /// A USB device rejected a control request.
    Stalled,
    Silent,
    Echo,
    Junk,
    /// Valid replies that contradict each other.
    Inconsistent,
    /// The link carries no answers.
    OneWay,
    /// An SNMP agent answers, and shows neither a fault nor that the printer is ready.
    NoState,
    /// A stalled printer may not be asked any more.
    BudgetSpent,
    /// Something was sent, and the results could not be written.
    OutputFailed,
    Interrupted,
}

impl Kind {
    const ALL: [Self; 21] = [
        Self::Usage,
        Self::Unsupported,
        Self::NoSuchDevice,
        Self::Permission,
        Self::InUse,
        Self::Refused,
        Self::ConnectTimeout,
        Self::Unreachable,
        Self::OpenFailed,
        Self::Closed,
        Self::WriteTimeout,
        Self::Stalled,
        Self::Silent,
        Self::Echo,
        Self::Junk,
        Self::Inconsistent,
        Self::OneWay,
        Self::NoState,
        Self::BudgetSpent,
        Self::OutputFailed,
        Self::Interrupted,
    ];

    /// The name used in JSON and in traces. It never changes.
    pub fn id(self) -> &'static str {
        match self {
            Self::Usage => "usage",
            Self::Unsupported => "unsupported",
            Self::NoSuchDevice => "no-such-device",
            Self::Permission => "permission",
            Self::InUse => "in-use",
            Self::Refused => "refused",
            Self::ConnectTimeout => "connect-timeout",
            Self::Unreachable => "unreachable",
            Self::OpenFailed => "open-failed",
            Self::Closed => "closed",
            Self::WriteTimeout => "write-timeout",
            Self::Stalled => "stalled",
            Self::Silent => "silent",
            Self::Echo => "echo",
            Self::Junk => "junk",
            Self::Inconsistent => "inconsistent",
            Self::OneWay => "one-way",
            Self::NoState => "no-state",
            Self::BudgetSpent => "budget-spent",
            Self::OutputFailed => "output-failed",
            Self::Interrupted => "interrupted",
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.id() == id)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub kind: Kind,
    /// What failed: one sentence that starts in lower case and has no full stop.
    pub message: String,
    /// What to try next, in whole sentences.
    pub hint: String,
    /// Possible causes, the likeliest first, each a whole sentence.
    pub causes: Vec<String>,
    /// This machine ran out of files, memory, threads or ports, so the printer was not checked.
    pub is_shortage: bool,
}

impl Failure {
    pub fn new(kind: Kind, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            hint: hint.into(),
            causes: Vec::new(),
            is_shortage: false,
        }
    }

    pub fn usage(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::new(Kind::Usage, message, hint)
    }

    /// This machine ran out of files, memory, threads or ports.
    pub fn shortage(kind: Kind, message: impl Into<String>) -> Self {
        let hint = "This machine ran short, which says nothing about the printer. Work on fewer \
                    printers at once with --jobs, or raise its limits (`ulimit -n` for open files).";
        Self {
            is_shortage: true,
            ..Self::new(kind, message, hint)
        }
    }

    /// A failure to write, once it is too late to say that nothing was sent.
    pub fn after_sending(mut self) -> Self {
        if self.kind == Kind::Usage {
            self.kind = Kind::OutputFailed;
        }
        self
    }

    pub fn with_causes(mut self, causes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.causes.extend(causes.into_iter().map(Into::into));
        self
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. {}", self.message, self.hint)
    }
}

impl std::error::Error for Failure {}
