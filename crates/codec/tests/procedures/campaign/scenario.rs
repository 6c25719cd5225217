//! A printer, its link and its till, and the runs made against it.

use std::fmt;
use std::time::Duration;

use posdiag_codec::ActionKind::{self, HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Model, Urgency};

use super::printers::{self, Printer};
use crate::rig::{Rig, rig, secs};
use crate::trouble::Trouble;

#[derive(Debug, Clone, Copy)]
pub enum Command {
    Status,
    Probe,
    Watch,
    Act(ActionKind),
    Test,
}

impl Command {
    pub fn only_looks(self) -> bool {
        !matches!(self, Self::Act(_) | Self::Test)
    }
}

pub const COMMANDS: [Command; 8] = [
    Command::Status,
    Command::Probe,
    Command::Watch,
    Command::Act(Recover),
    Command::Act(RecoverAndClear),
    Command::Act(Reset),
    Command::Act(HardReset),
    Command::Test,
];

/// One run of the program.
#[derive(Debug, Clone)]
pub struct Run {
    /// A word for the simulator, applied just before the run.
    pub change: Option<&'static str>,
    pub command: Command,
    pub names_model: bool,
    pub urgency: Urgency,
    pub troubles: Vec<Trouble>,
    pub pause: Duration,
}

impl Run {
    pub fn of(command: Command) -> Self {
        Self {
            change: None,
            command,
            names_model: true,
            urgency: Urgency::Scheduled,
            troubles: Vec::new(),
            pause: secs(5),
        }
    }

    pub fn loses_a_write(&self) -> bool {
        let loses = |trouble| matches!(trouble, &Trouble::LoseWrite(_));
        self.troubles.iter().any(loses)
    }

    pub fn loses_a_sent_byte(&self) -> bool {
        let loses = |trouble| matches!(trouble, &Trouble::LoseSentByte(..));
        self.troubles.iter().any(loses)
    }

    /// A probe without a model may ask what another maker's printer takes for a cut or for text.
    pub fn is_intrusive(&self) -> bool {
        !self.names_model && matches!(self.command, Command::Probe)
    }
}

#[derive(Clone)]
pub struct Scenario {
    pub printer: &'static Printer,
    /// What `--model` says in the runs that give it.
    pub model: &'static Model,
    /// The printer's name, its condition, its quirks and its till.
    pub spec: String,
    /// The words that delay the link or add a greeting, each after a comma.
    pub network: String,
    pub timeout: Duration,
    pub byte_gap: Duration,
    pub has_lines: bool,
    /// False for a port that runs the bytes of a waiting connection even after a reset.
    pub obeys_tcp_reset: bool,
    pub runs: Vec<Run>,
}

impl Scenario {
    pub fn of(spec: &str, runs: Vec<Run>) -> Self {
        let printer = printers::named(spec.split(',').next().unwrap());
        Self {
            printer,
            model: printer.model,
            spec: spec.into(),
            network: String::new(),
            timeout: secs(1),
            byte_gap: Duration::ZERO,
            has_lines: true,
            obeys_tcp_reset: true,
            runs,
        }
    }

    pub fn has(&self, word: &str) -> bool {
        self.spec.contains(word) || self.network.contains(word)
    }

    /// Whether the word holds from the start, or is applied before some run.
    pub fn ever_has(&self, word: &str) -> bool {
        self.has(word) || self.runs.iter().any(|run| run.change == Some(word))
    }

    pub fn rig(&self) -> Rig {
        let mut rig = rig(&format!("{}{}", self.spec, self.network)).remembering();
        rig.settings.timeout = self.timeout;
        (rig.byte_gap, rig.info.byte_time) = (self.byte_gap, self.byte_gap);
        rig.has_lines = self.has_lines;
        rig.resets_unanswered = self.obeys_tcp_reset;
        rig
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{} as {}, timeout {:?}",
            self.spec, self.network, self.model.id, self.timeout
        )?;
        for run in self.runs.iter().take(5) {
            let model = if run.names_model {
                ""
            } else {
                " without a model"
            };
            let change = run.change.unwrap_or_default();
            write!(
                f,
                " | {change} {:?}{model}, {} troubles",
                run.command,
                run.troubles.len()
            )?;
        }
        write!(f, " ({} runs)", self.runs.len())
    }
}
