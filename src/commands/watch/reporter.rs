//! Takes each reading to stdout, the screen, the output file and the hook.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::history::{History, Reading};
use super::hook::Hook;
use super::lines;
use super::screen::Screen;
use crate::cli::{self, Format};
use crate::commands::invocation::Invocation;
use crate::report::finding::Finding;
use crate::report::output;
use crate::report::{self, csv};
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

const REDRAW: Duration = Duration::from_millis(200);

pub struct Reporter<'a> {
    run: &'a Invocation<'a>,
    /// The format of stdout; `None` under `-q`. The file takes the one that was asked for.
    format: Option<Format>,
    interval: Duration,
    started: Instant,
    findings: Vec<Finding>,
    histories: Vec<History>,
    screen: Option<Screen>,
    drawn_at: Option<Instant>,
    hook: Option<Hook>,
    /// Which printers have been read since the last snapshot, and how many.
    round: (Vec<bool>, usize),
    round_began: Instant,
    file_is_failing: bool,
    failure: Option<Failure>,
}

impl<'a> Reporter<'a> {
    pub fn new(args: &cli::Watch, run: &'a Invocation) -> Result<Self, Failure> {
        let format = (!run.common.quiet).then(|| {
            if run.file.is_some() {
                Format::Text
            } else {
                run.common.format()
            }
        });
        if format == Some(Format::Csv) {
            output::print(&csv::header())?;
        }
        let unread = Finding {
            failure: Some(Failure::new(
                Kind::Silent,
                "no answer yet",
                "Watch for longer, or run status.",
            )),
            ..Finding::blank("watch")
        };
        // A redraw would wipe what others write below the live line.
        let shares_screen =
            (run.common.verbose || args.exec.is_some()) && io::stderr().is_terminal();
        let printers = &run.printers;
        Ok(Self {
            run,
            format,
            interval: args.interval,
            started: Instant::now(),
            findings: printers
                .iter()
                .map(|printer| unread.clone().about(printer))
                .collect(),
            histories: printers.iter().map(|_| History::default()).collect(),
            screen: Screen::new().filter(|_| format == Some(Format::Text) && !shares_screen),
            drawn_at: None,
            hook: args
                .exec
                .as_deref()
                .map(|script| Hook::start(script, printers.len())),
            round: (vec![false; printers.len()], 0),
            round_began: Instant::now(),
            file_is_failing: false,
            failure: None,
        })
    }

    /// Takes any number of readings, and says how soon to call again without one.
    pub fn take(&mut self, mut readings: impl Iterator<Item = (usize, Finding)>) -> Duration {
        if let Err(failure) = readings
            .try_for_each(|(index, finding)| self.read(index, finding))
            .and_then(|()| self.refresh())
        {
            self.failure.get_or_insert(failure);
            interrupt::request();
        }
        Duration::from_millis(if self.screen.is_some() { 1000 } else { 2500 })
    }

    fn read(&mut self, index: usize, finding: Finding) -> Result<(), Failure> {
        let (history, now) = (&mut self.histories[index], self.started.elapsed());
        if history.can_skip(&finding, now, self.interval) {
            return Ok(());
        }
        if let Reading::Changed(previous) = history.record(&finding, now) {
            if let Some(format) = self.format {
                self.print(&lines::change(
                    format,
                    &finding,
                    previous.as_ref(),
                    self.findings.len() > 1,
                ))?;
            }
            if let Some(hook) = &self.hook {
                hook.call(&finding, previous.as_ref());
            }
        }
        self.findings[index] = finding;
        let (was_read, count) = &mut self.round;
        *count += usize::from(!std::mem::replace(&mut was_read[index], true));
        Ok(())
    }

    fn refresh(&mut self) -> Result<(), Failure> {
        // A slow or stalled printer does not hold the others' round up for long.
        let is_overdue = self.round.1 > 0 && self.round_began.elapsed() >= self.interval * 3 / 2;
        if self.round.1 == self.findings.len() || is_overdue {
            self.snapshot()?;
        }
        if let Some(screen) = self
            .screen
            .as_mut()
            .filter(|_| self.drawn_at.is_none_or(|time| time.elapsed() >= REDRAW))
        {
            screen.draw(&self.findings, &self.histories, self.started.elapsed());
            self.drawn_at = Some(Instant::now());
        }
        if self.format.is_some() && output::reader_has_left() {
            interrupt::request();
        }
        Ok(())
    }

    /// Gives the last reading of each printer.
    pub fn finish(mut self) -> Result<Vec<Finding>, Failure> {
        if self.round.1 > 0 || self.histories.iter().all(History::is_empty) {
            self.snapshot()?;
        }
        if let Some(format) = self.format {
            let now = self.started.elapsed();
            let mut all: Vec<_> = self
                .findings
                .iter()
                .zip(&self.histories)
                .map(|(finding, history)| (finding, history.summary(now)))
                .collect();
            all.sort_by(|a, b| a.1.availability.total_cmp(&b.1.availability));
            let text = lines::summaries(format, &all);
            self.print(&text)?;
        }
        if let Some(hook) = self.hook {
            hook.finish();
        }
        self.failure.map_or(Ok(self.findings), Err)
    }

    fn snapshot(&mut self) -> Result<(), Failure> {
        self.round.0.fill(false);
        (self.round.1, self.round_began) = (0, Instant::now());
        let text = || report::render(self.run.common.format(), &self.findings);
        match &self.run.file {
            // A full disk is said once, and does not end the watch.
            Some(file) => match file.replace(&text()) {
                Err(failure) if !std::mem::replace(&mut self.file_is_failing, true) => {
                    output::complain(&failure)
                }
                replaced => self.file_is_failing = replaced.is_err(),
            },
            None if self.format == Some(Format::Prometheus) => output::print(&text())?,
            None => {}
        }
        Ok(())
    }

    fn print(&mut self, text: &str) -> Result<(), Failure> {
        if let Some(screen) = &mut self.screen {
            screen.clear();
            self.drawn_at = None;
        }
        output::print(text)
    }
}
