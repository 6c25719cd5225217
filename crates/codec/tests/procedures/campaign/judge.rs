//! Compares what the runs reported with what the simulator saw.

use std::time::Duration;

use posdiag_codec::ActionKind::{HardReset, Recover, Reset};
use posdiag_codec::{Error, Outcome, QueuedData, Report, State};
use posdiag_sim::{Effect, JobState};

use super::limits;
use super::promises::*;
use super::scenario::{Command, Run, Scenario};
use crate::rig::{Rig, Words, secs};

const BUDGET: usize = 200;

pub struct Judge<'a> {
    scenario: &'a Scenario,
    /// No one so far had the right to change anything.
    pub has_only_looked: bool,
    /// Someone has worked on the printer, so an error may have ended.
    pub was_touched: bool,
    /// Some run was asked to discard data, and said that it may have.
    has_admitted_loss: bool,
    /// A run has said that the printer may print nothing until it is switched off and on.
    is_stranded: bool,
    /// When a run first got no usable answer, if the last one got none either.
    silent_since: Option<Duration>,
    /// How many of the till's jobs, counted from the first, a run had the right to damage.
    jobs_excused: usize,
    /// What looking has put into the printer during its present stall.
    bytes_from_looking: usize,
}

/// The state of the rig as a run began.
pub struct Start {
    time: Duration,
    stored: usize,
    proofs: usize,
    /// The till has a job that has not all been printed.
    has_job: bool,
}

impl Start {
    /// `prepare` sets the run up. What that brings about, such as a pending reset, is proof too.
    pub fn of(rig: &mut Rig, run: &Run, prepare: impl FnOnce(&mut Rig)) -> Self {
        let proofs = proofs(run, rig);
        prepare(rig);
        Self {
            time: rig.now,
            stored: rig.printer.bytes_in_this_stall(),
            proofs,
            has_job: rig.printer.till_jobs(rig.now).contains(&JobState::Waiting),
        }
    }
}

impl<'a> Judge<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            scenario,
            has_only_looked: true,
            was_touched: false,
            has_admitted_loss: false,
            is_stranded: false,
            silent_since: None,
            jobs_excused: 0,
            bytes_from_looking: 0,
        }
    }

    /// Judges a report at the moment when it is given.
    pub fn check_report(
        &mut self,
        rig: &mut Rig,
        run: &Run,
        start: &Start,
        report: &Report,
    ) -> Kept {
        self.excuse(rig, run, start, report);
        // A reset that the report calls pending keeps a printer from printing, and is no fault.
        let is_only_resetting = warns_of_a_late_run(report) && !rig.printer.lines(rig.now).error;
        let is_free_of_faults = rig.printer.can_print(rig.now) || is_only_resetting;
        self.is_stranded |= limits::strands_the_printer(report);
        let is_hidden =
            self.is_stranded || limits::hides_a_slip_station(self.scenario, run, report);
        require(
            is_free_of_faults || is_hidden || !says_it_prints(report),
            FALSE_READY,
        )?;
        let outcome = report.action.as_ref().map(|action| action.outcome);
        let has_happened = proofs(run, rig) > start.proofs;
        require(
            has_happened || self.is_stranded || outcome != Some(Outcome::Done),
            FALSE_DONE,
        )?;
        let limit = deadline(self.scenario, run, rig.printer.round_trip());
        require(rig.now - start.time <= limit, TOO_SLOW)
    }

    fn excuse(&mut self, rig: &mut Rig, run: &Run, start: &Start, report: &Report) {
        let fate = report.action.as_ref().map(|action| action.queued_data);
        let admits_loss = matches!(run.command, Command::Act(kind) if kind.discards())
            && fate.is_some_and(|fate| fate != QueuedData::Kept);
        // A command that lost a byte on the way is another command, which no sender can prevent.
        let may_harm = run.loses_a_sent_byte()
            || limits::may_be_filled_in_silence(self.scenario)
            || limits::has_intruded_in_the_dark(self.scenario, rig, run);
        let may_still_run =
            admits_loss && (warns_of_a_late_run(report) || self.may_be_in_line(report));
        self.has_admitted_loss |= admits_loss;
        self.has_only_looked &= !may_harm && run.command.only_looks();
        if may_harm || may_still_run {
            self.jobs_excused = usize::MAX;
        } else if admits_loss || start.has_job && limits::may_print_into_a_job(self.scenario, run) {
            self.jobs_excused = self.jobs_excused.max(rig.printer.till_jobs(rig.now).len());
        }
    }

    /// On TCP the program adds to a silence that what was sent may still run.
    fn may_be_in_line(&self, report: &Report) -> bool {
        report.error == Some(Error::Silent) && self.scenario.has("till=holding")
    }

    /// Counts a run's bytes once they have all arrived.
    pub fn check_budget(&mut self, rig: &Rig, run: &Run, start: &Start, report: &Report) -> Kept {
        let stored = rig.printer.bytes_in_this_stall();
        let added = stored.saturating_sub(start.stored);
        let counts = run.command.only_looks() && !limits::has_no_budget(rig, report);
        let is_unanswered =
            |report: &Report| report.status.is_none() || report.mentions("port's status lines");
        let was_silent = self.silent_since.is_some() || limits::readings(rig).any(is_unanswered);
        let since = self.silent_since.unwrap_or(start.time);
        if was_silent && limits::is_taken_for_off(run, start.time - since)
            || limits::may_have_emptied_the_buffer(run, report)
        {
            self.bytes_from_looking = 0;
        }
        self.silent_since = is_unanswered(report).then_some(since);
        let earlier = self.bytes_from_looking.min(start.stored).min(stored);
        self.bytes_from_looking = earlier + if counts { added } else { 0 };
        let is_safe = !self.scenario.printer.fills_when_stalled();
        require(
            is_safe || self.bytes_from_looking.max(added) <= BUDGET,
            OVERFILLED,
        )
    }

    pub fn check_effects(&self, rig: &Rig) -> Kept {
        let may_be_lost = self.has_admitted_loss || self.discards_by_itself();
        require(may_be_lost || !rig.had(Effect::JobLost), JOB_LOST)?;
        let is_ours = |effect: &Effect| match effect {
            Effect::Printed => !self.scenario.has(",job") && !self.scenario.has(",printing"),
            // The check above and the budget judge these two.
            Effect::JobLost | Effect::BufferOverrun => false,
            // A late packet bunches questions up, and a Toshiba then only misses one of them.
            Effect::QuietPeriodBroken => false,
            _ => true,
        };
        require(
            !self.has_only_looked || !rig.effects().iter().any(is_ours),
            CHANGED,
        )
    }

    /// The last job is one that the till sent after every run had ended.
    pub fn check_jobs(&self, rig: &mut Rig) -> Kept {
        if self.discards_by_itself() && rig.had(Effect::JobLost) {
            return Ok(());
        }
        // Nothing gets past BUSY to tell a halted printer to go on.
        let is_halted = self.scenario.printer.waits_to_resume()
            && self.scenario.has("link=parallel")
            && rig.printer.lines(rig.now).error;
        let jobs = rig.printer.till_jobs(rig.now);
        for (index, &job) in jobs.iter().enumerate().skip(self.jobs_excused) {
            let promise = if index + 1 < jobs.len() {
                JOB_DAMAGED
            } else {
                LATER_JOB_DAMAGED
            };
            let is_whole = job == JobState::Printed || is_halted && job == JobState::Waiting;
            require(is_whole, promise)?;
        }
        Ok(())
    }

    fn discards_by_itself(&self) -> bool {
        self.was_touched && limits::discards_by_itself(self.scenario)
    }
}

/// The limits grow with the time-out, and with the slowest answer. A late answer or a byte of
/// noise may be taken to show a link that is as slow as any that is allowed for.
fn deadline(scenario: &Scenario, run: &Run, round_trip: Duration) -> Duration {
    let seems_slow = !run.troubles.is_empty() || scenario.has("till-lets-go");
    let slowest = if seems_slow {
        scenario.timeout * 4
    } else {
        round_trip
    };
    // These printers are asked one question at a time, and each of them twice.
    let is_laborious = scenario.has("lagging") || scenario.has("one-at-a-time");
    let (questions, waiting) = match run.command {
        Command::Watch => return secs(8) + round_trip,
        Command::Status => (12, 0),
        Command::Probe | Command::Act(Recover) => (20, 0),
        // Each of a slip's parts may be waited for.
        Command::Test => (60, 0),
        // The longest quiet period, and the 15 s after it.
        Command::Act(_) => (20, 30 + 15),
    };
    (scenario.timeout + slowest * 2) * questions * if is_laborious { 3 } else { 1 } + secs(waiting)
}

/// How many of the effects so far would show that this command has acted.
fn proofs(run: &Run, rig: &Rig) -> usize {
    use Effect::{ErrorCleared, Initialised, Resumed};
    let proofs: &[Effect] = match run.command {
        // A slip that lacks a line shows that on the paper.
        Command::Test if run.loses_a_write() || run.loses_a_sent_byte() => &[Effect::Printed],
        Command::Test => {
            let paper = String::from_utf8_lossy(rig.printer.paper());
            return paper.matches("Firmware").count();
        }
        Command::Act(HardReset) => &[Effect::Reset],
        Command::Act(Reset) => &[Effect::Reset, Initialised],
        _ => &[Effect::Reset, Initialised, ErrorCleared, Resumed],
    };
    rig.effects()
        .iter()
        .filter(|effect| proofs.contains(effect))
        .count()
}

pub fn warns_of_a_late_run(report: &Report) -> bool {
    report.mentions("may still run later") || report.mentions("still pending")
}

pub fn says_it_prints(report: &Report) -> bool {
    report
        .status
        .as_ref()
        .is_some_and(|status| status.state != State::Fault)
}
