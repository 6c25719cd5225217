//! A queue at one moment, in terms that CUPS and Windows share.

use super::jobs::Jobs;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    Cups,
    Windows,
}

/// All its text is safe to show.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reading {
    pub system: System,
    pub name: String,
    /// Where it prints, as the spooler spells that, without a user or a password.
    pub port: String,
    pub behind: Behind,
    pub is_paused: bool,
    pub is_rejecting: bool,
    pub offline: Option<Offline>,
    /// The port takes its state from SNMP, and is offline when that gets no answer.
    pub polls_snmp: bool,
    /// What the spooler last heard of the printer, such as "out of paper".
    pub complaint: Option<String>,
    pub jobs: Jobs,
}

/// What a queue's port leads to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Behind {
    /// A target, with the port's speed and framing if the spooler keeps them.
    Printer {
        target: String,
        line: Option<String>,
    },
    /// Nothing is plugged in there. The printer may now be on one of these ports.
    Missing { candidates: Vec<String> },
    /// A port that only the spooler can use, with another way to the printer in whole sentences.
    OutOfReach { advice: String },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Offline {
    /// "Use Printer Offline" on Windows, which can be cleared.
    Set,
    /// The port's own opinion, which no command changes.
    Reported,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Purge,
    SetOnline,
    Resume,
    Accept,
}

impl System {
    pub const ALL: [Self; 2] = [Self::Cups, Self::Windows];

    pub fn id(self) -> &'static str {
        match self {
            Self::Cups => "cups",
            Self::Windows => "windows",
        }
    }
}

impl Change {
    pub const ALL: [Self; 4] = [Self::Purge, Self::SetOnline, Self::Resume, Self::Accept];

    /// The name used in traces.
    pub fn id(self) -> &'static str {
        match self {
            Self::Purge => "purge",
            Self::SetOnline => "set-online",
            Self::Resume => "resume",
            Self::Accept => "accept",
        }
    }
}

impl Behind {
    pub(super) fn printer(target: impl Into<String>) -> Self {
        Self::Printer {
            target: target.into(),
            line: None,
        }
    }

    pub(super) fn out_of_reach(advice: impl Into<String>) -> Self {
        Self::OutOfReach {
            advice: advice.into(),
        }
    }

    pub(super) fn unknown() -> Self {
        Self::out_of_reach(
            "To ask the printer, name its own port or address. `posdiag find` looks for it.",
        )
    }

    /// LPD and IPP name only a host, which may be a server with several printers.
    pub(super) fn host_only(host: &str) -> Self {
        match crate::target::Target::read(&format!("tcp://{host}")) {
            Ok(target) => Self::out_of_reach(format!(
                "If that is the printer itself and not a server, ask it with `posdiag status {target}`."
            )),
            Err(_) => Self::unknown(),
        }
    }

    pub fn target(&self) -> Option<&str> {
        match self {
            Self::Printer { target, .. } => Some(target),
            _ => None,
        }
    }
}

impl Reading {
    /// Whether it holds its jobs back until someone tells it to go on.
    pub fn is_stopped(&self) -> bool {
        self.is_paused || self.offline == Some(Offline::Set)
    }

    /// Whether it should be printing, and is not.
    pub fn is_stuck(&self) -> bool {
        !self.is_stopped() && self.jobs.are_stuck()
    }

    /// The changes that it needs, in order.
    pub fn cures(&self) -> Vec<Change> {
        // Windows refuses jobs only while it deletes a queue, which cannot be undone.
        let can_accept = self.is_rejecting && self.system == System::Cups;
        let needs = [
            (self.offline == Some(Offline::Set), Change::SetOnline),
            (self.is_paused, Change::Resume),
            (can_accept, Change::Accept),
        ];
        let needed = needs.into_iter().filter(|(is_needed, _)| *is_needed);
        needed.map(|(_, change)| change).collect()
    }
}
