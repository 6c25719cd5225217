//! Why a procedure has no status to give.

use std::fmt;

/// The reason for a missing or unusable answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Nothing came back in time.
    Silent,
    /// Our own bytes came back.
    Echo,
    /// These bytes came back, and they are no answer to the question.
    Junk(Vec<u8>),
    /// More came than any reply holds.
    Flood,
    /// The replies were valid but contradicted each other, every time.
    Inconsistent,
    /// The link carries no replies, and its status lines show no fault.
    OneWay,
    /// Asking again could fill the buffer of a stalled printer.
    BudgetSpent,
    /// The caller answered a request with [`Input::Failed`](crate::Input::Failed).
    Link,
    /// The caller answered a request with [`Input::Cancel`](crate::Input::Cancel).
    Cancelled,
    /// This model or link cannot do what was asked, and the action was not sent.
    Unsupported {
        /// What cannot be done.
        what: String,
        /// What to do instead.
        instead: String,
    },
}

impl Error {
    pub(crate) fn unsupported(what: impl Into<String>, instead: impl Into<String>) -> Self {
        Self::Unsupported {
            what: what.into(),
            instead: instead.into(),
        }
    }

    /// Whether the link still works, so that asking again or asking something else makes sense.
    pub(crate) fn is_bad_answer(&self) -> bool {
        matches!(self, Self::Silent | Self::Junk(_) | Self::Inconsistent)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Silent => "the printer did not answer",
            Self::Echo => "our own bytes came back",
            Self::Junk(_) => "what came back is no valid answer",
            Self::Flood => "more than 4 KiB came back, which no printer's answer holds",
            Self::Inconsistent => "the printer's answers contradict each other",
            Self::OneWay => "this link carries no answers",
            Self::BudgetSpent => "asking again could overfill the stalled printer's buffer",
            Self::Link => "the link failed",
            Self::Cancelled => "cancelled",
            Self::Unsupported { what, .. } => what,
        })
    }
}

impl std::error::Error for Error {}

/// Turns silence into `None`, for a question that a printer need not know.
pub(crate) fn optional<T>(answer: Result<T, Error>) -> Result<Option<T>, Error> {
    match answer {
        Err(Error::Silent) => Ok(None),
        other => other.map(Some),
    }
}

/// Turns any bad answer into `None`, and keeps failures of the link.
pub(crate) fn if_answered<T>(answer: Result<T, Error>) -> Result<Option<T>, Error> {
    match answer {
        Err(error) if error.is_bad_answer() => Ok(None),
        other => other.map(Some),
    }
}
