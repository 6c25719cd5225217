//! Exit codes. Scripts depend on them.

use crate::support::failure::Kind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Fine = 0,
    Fault = 1,
    Usage = 2,
    NoAnswer = 3,
    NotOpened = 4,
    Ignored = 5,
    Unconfirmed = 6,
    Unreported = 7,
    Interrupted = 130,
}

impl Exit {
    pub fn of(kind: Kind) -> Self {
        use Kind::*;
        match kind {
            Usage | Unsupported => Self::Usage,
            NoSuchDevice | Permission | InUse | Refused | ConnectTimeout | Unreachable
            | OpenFailed => Self::NotOpened,
            Closed | WriteTimeout | Stalled | Silent | Echo | Junk | Inconsistent | OneWay
            | NoState | BudgetSpent => Self::NoAnswer,
            OutputFailed => Self::Unreported,
            Interrupted => Self::Interrupted,
        }
    }

    pub fn code(self) -> u8 {
        self as u8
    }
}
