//! What `recover` and `reset` do to a queue: discard its jobs before the printer's action if that
//! was asked for, and start it afterwards if the printer can print.

use posdiag_codec::{ActionKind, ActionResult, Outcome, Procedure, QueuedData, State};

use super::conditions;
use super::repair::Repair;
use super::spooler::Spooler;
use super::{add, excuse_printer};
use crate::queue::{Behind, Change, Reading, System};
use crate::report::finding::Finding;
use crate::report::layout::count;
use crate::report::queue::{QueueFinding, waiting};
use crate::run::check::Check;
use crate::select::suggestion::shell_word;
use crate::support::clock::Clock;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

/// A repair of one queue, between its two halves.
pub struct Repairing<'a> {
    spooler: Spooler<'a>,
    repair: &'a Repair,
    clock: Clock,
    before: Result<Reading, Failure>,
    /// What was done and left undone, in whole sentences.
    account: Vec<String>,
    has_changed: bool,
    fate: Option<QueuedData>,
    failure: Option<Failure>,
}

impl<'a> Repairing<'a> {
    pub(super) fn begin(mut spooler: Spooler<'a>, repair: &'a Repair) -> Self {
        let mut this = Self {
            clock: Clock::start(),
            before: spooler.read(),
            spooler,
            repair,
            account: Vec::new(),
            has_changed: false,
            fate: None,
            failure: None,
        };
        // An answer covers only the jobs that the question counted.
        let doomed = match repair.is_agreed {
            true => this.before.clone(),
            false => this.before.clone().and(this.spooler.queued.reading.clone()),
        };
        match doomed {
            Ok(queue) if repair.kind.discards() && !repair.is_dry_run && queue.jobs.count > 0 => {
                this.change(&queue, Change::Purge);
            }
            Ok(_) => {}
            Err(failure) => this.failure = Some(failure),
        }
        this
    }

    /// What keeps the printer's own action from being taken.
    pub(super) fn failure(&self) -> Option<Failure> {
        self.failure.clone()
    }

    pub(super) fn finish(mut self, finding: &mut Finding) {
        let Ok(before) = self.before.clone() else {
            return add(finding, self.before);
        };
        if self.repair.is_dry_run {
            return self.describe(before, finding);
        }
        let mut reading = self.spooler.read();
        if let Ok(queue) = &reading {
            self.count_discarded(&before, queue);
            if self.failure.is_none() && !interrupt::requested() {
                reading = self.start(queue.clone(), finding);
            }
        }
        if let Some(status) =
            (finding.report.action.as_mut()).and_then(|action| action.before.as_mut())
        {
            let unasked = Finding::blank(finding.command);
            conditions::add_to(status, &conditions::of(&before, &unasked));
        }
        add(finding, reading);
        finding.elapsed = self.clock.now();
        self.conclude(finding);
    }

    fn describe(self, reading: Reading, finding: &mut Finding) {
        let notes = &mut finding.report.notes;
        let jobs = count(self.repair.jobs_at_stake(&reading), "waiting job");
        if self.repair.kind.discards() && reading.jobs.count > 0 {
            notes.push(format!("First, the queue's {jobs} would be discarded."));
        }
        if !reading.cures().is_empty() {
            let prints = !self.repair.kind.discards() && self.repair.jobs_at_stake(&reading) > 0;
            let more = if prints {
                format!(", and would print {jobs}")
            } else {
                String::new()
            };
            notes.push(format!(
                "If the printer can then print, the queue would be started{more}."
            ));
        }
        let conditions = Vec::new();
        finding.queue = Some(Box::new(QueueFinding {
            reading,
            conditions,
        }));
    }

    fn count_discarded(&mut self, before: &Reading, now: &Reading) {
        if self.has_changed && now.is_stuck() {
            self.fate = Some(QueuedData::MaybeDiscarded);
            let why = "The queue was told to discard its jobs, but one will not go. Restarting the print spooler usually frees it.";
            self.account.push(why.into());
        } else if self.has_changed {
            let jobs = match (self.repair.is_agreed, &self.spooler.queued.reading) {
                (false, Ok(asked)) => asked.jobs.count.min(before.jobs.count),
                _ => before.jobs.count,
            };
            self.account
                .push(format!("The queue discarded {}.", count(jobs, "job")));
        } else if self.failure.is_some() && now.jobs.count < before.jobs.count {
            self.fate = Some(QueuedData::MaybeDiscarded);
            self.account
                .push("Some of the queue's jobs are gone.".into());
        }
    }

    /// Cures the queue if the printer can take its jobs, and gives the reading after that.
    fn start(&mut self, queue: Reading, finding: &mut Finding) -> Result<Reading, Failure> {
        let can_print =
            finding.failure.is_none() && finding.state().is_some_and(|state| state != State::Fault);
        let cures = queue.cures();
        if !can_print && !matches!(queue.behind, Behind::OutOfReach { .. }) {
            if !cures.is_empty() {
                self.account.push(
                    "The queue was not started, since the printer has not shown that it can print."
                        .into(),
                );
            }
            return Ok(queue);
        }
        let was_asked = (self.spooler.queued.reading.as_ref())
            .is_ok_and(|asked| self.repair.jobs_at_stake(asked) > 0);
        if queue.is_stopped() && queue.jobs.due() > 0 && !was_asked && !self.repair.is_agreed {
            let jobs = waiting(&queue.jobs);
            self.account.push(format!(
                "The queue was not started, since it now has {jobs}."
            ));
            return Ok(queue);
        }
        if cures.is_empty() && !(can_print && queue.is_stuck()) {
            return Ok(queue);
        }
        for cure in cures {
            if !self.change(&queue, cure) {
                return self.spooler.read();
            }
        }
        let after = self.spooler.read_when_printed(&queue)?;
        let printed = queue.jobs.count.saturating_sub(after.jobs.count);
        if printed > 0 {
            self.account.push(format!(
                "It has sent {} to the printer.",
                count(printed, "job")
            ));
            if can_print {
                self.ask_again(finding);
            }
        }
        Ok(after)
    }

    /// The jobs may have used up the paper.
    fn ask_again(&self, finding: &mut Finding) {
        let printer = self.spooler.printer_from_here();
        let mut check = Check::new(&printer, finding.report.model, self.spooler.context);
        let report = check.run(Procedure::status(check.settings));
        let again = check.conclude(report);
        (finding.report.status, finding.report.error) = (again.report.status, again.report.error);
        finding.failure = again.failure;
        finding.exchanges.extend(again.exchanges);
    }

    fn change(&mut self, queue: &Reading, change: Change) -> bool {
        if let Err(failure) = self.spooler.change(queue, change) {
            self.failure = Some(self.with_rights(failure, queue, change));
            return false;
        }
        self.has_changed = true;
        match change {
            Change::Purge => self.fate = Some(QueuedData::Discarded),
            Change::SetOnline => self.account.push("The queue was set online.".into()),
            Change::Resume => self.account.push("The queue was resumed.".into()),
            Change::Accept => self
                .account
                .push("The queue was opened to new jobs.".into()),
        }
        true
    }

    fn with_rights(&self, failure: Failure, queue: &Reading, change: Change) -> Failure {
        if failure.kind != Kind::Permission {
            return failure;
        }
        let (what, own) = match change {
            Change::Purge => ("discard the queue's jobs", "cancel -a"),
            Change::Accept => ("open the queue to new jobs", "cupsaccept"),
            Change::SetOnline | Change::Resume => ("resume the queue", "cupsenable"),
        };
        let (again, name) = (self.repair.command(&self.spooler), shell_word(&queue.name));
        let hint = match queue.system {
            System::Cups => {
                format!("Run `sudo {again}`, or `{own} {name}` as an administrator of CUPS.")
            }
            System::Windows => {
                format!("Open a terminal with \"Run as administrator\", and run `{again}` there.")
            }
        };
        Failure::new(Kind::Permission, format!("this user may not {what}"), hint)
    }

    /// One outcome for the printer and the queue together.
    fn conclude(self, finding: &mut Finding) {
        let is_fault = finding.state() == Some(State::Fault);
        if self.failure.is_some() {
            finding.failure = self.failure;
        } else if let Some(queue) = finding
            .queue
            .clone()
            .filter(|_| is_fault || self.has_changed)
        {
            excuse_printer(finding, &queue.reading);
        }
        let is_unasked = finding.failure.is_none() && finding.report.status.is_none();
        if finding.report.action.is_none() && (is_unasked || self.fate.is_some()) {
            let outcome = match is_fault || finding.failure.is_some() {
                true => Outcome::NeedsOperator,
                false => Outcome::Unverified,
            };
            finding.report.action = Some(ActionResult::new(
                outcome,
                "No command was sent to the printer.",
            ));
        }
        let Some(action) = &mut finding.report.action else {
            return finding.report.notes.extend(self.account);
        };
        let is_recovery = matches!(
            self.repair.kind,
            ActionKind::Recover | ActionKind::RecoverAndClear
        );
        action.outcome = match action.outcome {
            Outcome::Done | Outcome::NotNeeded if is_fault && is_recovery => Outcome::NeedsOperator,
            Outcome::NotNeeded if self.has_changed => Outcome::Done,
            outcome => outcome,
        };
        action.queued_data = self.fate.unwrap_or(action.queued_data);
        for sentence in self.account {
            action.evidence += &format!(" {sentence}");
        }
    }
}
