//! All that was learned about one printer: the one value that every format renders.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use posdiag_codec::network::Protocol;
use posdiag_codec::{Condition, Error, Exchange, Outcome, PlannedStep, Report, State};

use crate::link::LineSettings;
use crate::report::queue::QueueFinding;
use crate::select::printer::Printer;
use crate::select::suggestion::{GivenOptions, Suggestion};
use crate::support::exit::Exit;
use crate::support::failure::Failure;

#[derive(Debug, Clone)]
pub struct Finding {
    pub command: &'static str,
    pub name: Option<String>,
    /// Empty for a failure that came before any printer was chosen.
    pub target: String,
    pub time: SystemTime,
    pub report: Report,
    pub failure: Option<Failure>,
    /// What the network card said, if it was asked and answered.
    pub card: Option<CardAnswer>,
    /// The queue by which the printer was named, if it could be read.
    pub queue: Option<Box<QueueFinding>>,
    /// The same finding under the printer's other names, until the results are listed.
    pub aliases: Vec<Finding>,
    /// The speed and framing in use, on a link that has them.
    pub line: Option<LineSettings>,
    /// What a dry run would send.
    pub plan: Option<Vec<PlannedStep>>,
    /// The command to use from now on.
    pub next_command: Option<String>,
    /// The command that asks a stalled printer now, when this run did not.
    pub ask_now: Option<String>,
    pub exchanges: Vec<Exchange>,
    pub elapsed: Duration,
    /// Something went to the printer, if only a question.
    pub has_sent: bool,
    /// Set by `--strict`.
    pub warning_fails: bool,
    /// Set by `--no-wait`.
    pub sending_suffices: bool,
    /// Set by `-v`.
    pub shows_every_cause: bool,
    /// What the commands that we suggest must repeat.
    pub given: Arc<GivenOptions>,
}

#[derive(Debug, Clone)]
pub struct CardAnswer {
    pub answered: Vec<Protocol>,
    /// The protocol that gave the finding its state.
    pub read_by: Option<Protocol>,
    /// The clients that are connected to the print port.
    pub holders: Vec<IpAddr>,
}

impl Finding {
    pub fn blank(command: &'static str) -> Self {
        Self {
            command,
            name: None,
            target: String::new(),
            time: SystemTime::now(),
            report: Report::default(),
            failure: None,
            card: None,
            queue: None,
            aliases: Vec::new(),
            line: None,
            plan: None,
            next_command: None,
            ask_now: None,
            exchanges: Vec::new(),
            elapsed: Duration::ZERO,
            has_sent: false,
            warning_fails: false,
            sending_suffices: false,
            shows_every_cause: false,
            given: Arc::default(),
        }
    }

    pub fn about(self, printer: &Printer) -> Self {
        Self {
            name: printer.name.clone(),
            target: printer.address(),
            ..self
        }
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.target)
    }

    /// Writes commands for this printer. They carry what `probe` has found out.
    pub fn suggestion(&self) -> Suggestion<'_> {
        let mut suggestion = self.given.for_printer(self.name.as_deref(), &self.target);
        let was_probed = self.command == "probe" && self.failure.is_none();
        if let Some(model) = self.report.model.filter(|_| was_probed) {
            suggestion.set("--model", model.id.into());
            if let Some(line) = self.line.filter(|line| *line != LineSettings::default()) {
                suggestion.set("--baud", line.baud.to_string());
                suggestion.set("--framing", line.framing.to_string());
            }
        }
        suggestion
    }

    /// A queue can show a fault without the printer, but nothing better.
    pub fn state(&self) -> Option<State> {
        let own = self.report.status.as_ref().map(|status| status.state);
        own.or((!self.conditions().is_empty()).then_some(State::Fault))
    }

    pub fn state_id(&self) -> &'static str {
        self.state().map_or("unknown", State::id)
    }

    pub fn conditions(&self) -> &[Condition] {
        match (&self.report.status, &self.queue) {
            (Some(status), _) => &status.conditions,
            (None, Some(queue)) => &queue.conditions,
            (None, None) => &[],
        }
    }

    pub fn condition_ids(&self) -> Vec<&'static str> {
        self.conditions()
            .iter()
            .map(|condition| condition.id)
            .collect()
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.report.action.as_ref().map(|action| action.outcome)
    }

    /// How old the reading is, if the printer was not asked.
    pub fn age(&self) -> Option<String> {
        let seconds = Duration::from_secs(self.report.remembered?.age.as_secs());
        Some(humantime::format_duration(seconds).to_string())
    }

    /// The kind of failure and the conditions, in a few words.
    pub fn gist(&self) -> String {
        let kind = self.failure.as_ref().map(|failure| failure.kind.id());
        let ids: Vec<_> = kind.into_iter().chain(self.condition_ids()).collect();
        ids.join(", ")
    }

    /// What failed, with any faults that a queue shows beside that.
    pub fn trouble(&self) -> Option<String> {
        let message = &self.failure.as_ref()?.message;
        Some(match self.conditions() {
            [] => message.clone(),
            _ => format!("{message} ({})", self.condition_ids().join(", ")),
        })
    }

    /// What to do first.
    pub fn advice(&self) -> &str {
        match (&self.failure, self.state()) {
            (Some(failure), _) => &failure.hint,
            (_, Some(State::Fault | State::Warning)) => self.conditions()[0].remedy,
            _ => "",
        }
    }

    pub fn exit(&self) -> Exit {
        self.exit_after(self.has_sent)
    }

    /// Exit 2 promises that nothing was sent, so a later refusal gets the code that is nearest.
    fn exit_after(&self, has_sent: bool) -> Exit {
        match (&self.failure, self.state(), self.outcome()) {
            (Some(failure), ..) if has_sent && Exit::of(failure.kind) == Exit::Usage => {
                match self.report.error {
                    Some(Error::Unsupported { .. }) => Exit::Ignored,
                    _ if self.has_sent => Exit::NoAnswer,
                    _ => Exit::NotOpened,
                }
            }
            (Some(failure), ..) => Exit::of(failure.kind),
            (_, Some(State::Fault), _) | (.., Some(Outcome::NeedsOperator)) => Exit::Fault,
            (_, Some(State::Warning), _) if self.warning_fails => Exit::Fault,
            (.., Some(Outcome::Refused | Outcome::NoEffect)) => Exit::Ignored,
            (_, None, Some(Outcome::Unverified)) if self.sending_suffices => Exit::Fine,
            (.., Some(Outcome::Unverified)) => Exit::Unconfirmed,
            _ => Exit::Fine,
        }
    }

    /// Sorts the worst first: what cannot print, then what is in doubt, then the rest.
    pub fn rank(&self) -> u8 {
        match (self.exit(), self.state()) {
            (_, Some(State::Fault)) => 1,
            (Exit::Fault | Exit::Ignored | Exit::Unconfirmed, _) => 2,
            (Exit::Fine, Some(State::Warning)) => 3,
            (Exit::Fine, Some(State::Busy)) => 4,
            (Exit::Fine, _) => 5,
            _ => 0,
        }
    }
}

/// The exit code for several printers.
pub fn highest_exit(findings: &[Finding]) -> Exit {
    let has_sent = findings.iter().any(|finding| finding.has_sent);
    findings
        .iter()
        .map(|finding| finding.exit_after(has_sent))
        .max()
        .unwrap_or(Exit::Fine)
}
