//! One printer's turn: opens it, runs procedures, and turns their report into a finding.

use std::ops::ControlFlow;
use std::time::Duration;

use posdiag_codec::{Event, Exchange, Model, Procedure, Report, Settings, Urgency};

use crate::clock::Clock;
use crate::diagnosis::Scene;
use crate::driver::{Driver, Sight};
use crate::finding::Finding;
use crate::link::LineSettings;
use crate::printer::Printer;
use crate::progress::Progress;
use crate::state::StallFile;
use crate::trace::Recorder;

/// A long measurement or wait must not grow without bound.
const MOST_EXCHANGES: usize = 1000;

const NOT_ASKED: &str = "The printer was not asked this time. It keeps every question until its fault ends and has little room, so it is asked less and less often.";

/// What every printer's turn shares.
pub struct Round {
    pub command: &'static str,
    pub timeout: Duration,
    /// A person is reading, at a terminal.
    pub is_attended: bool,
    pub progress: Progress,
    pub recorder: Option<Recorder>,
}

pub struct Visit<'a> {
    pub printer: &'a Printer,
    pub round: &'a Round,
    pub driver: Driver<'a>,
    pub settings: Settings,
    exchanges: Vec<Exchange>,
}

impl<'a> Visit<'a> {
    pub fn new(printer: &'a Printer, model: Option<&'static Model>, round: &'a Round) -> Self {
        let clock = Clock::start();
        let mut open = printer.opener(clock, round.timeout);
        let opener = Box::new(move |line| match &round.recorder {
            Some(recorder) => recorder.wrap(open(line)),
            None => open(line),
        });
        let mut settings = Settings::new(model);
        settings.timeout = round.timeout;
        if round.is_attended {
            settings.urgency = Urgency::Attended;
        }
        // A trace is played back without what this run remembers.
        settings.reads_whole = round.recorder.is_some();
        let mut driver = Driver::new(opener, clock, printer.line, round.timeout);
        driver.stall_file = printer.device_key().as_deref().map(StallFile::of);
        settings.remembers = driver.stall_file.is_some();
        Self {
            printer,
            round,
            driver,
            settings,
            exchanges: Vec::new(),
        }
    }

    pub fn run(&mut self, procedure: Procedure) -> Report {
        self.run_reading(procedure, |_| ControlFlow::Continue(()))
    }

    /// Gives each reading of a watch to `read`, which can end it.
    pub fn run_reading(
        &mut self,
        procedure: Procedure,
        mut read: impl FnMut(Finding) -> ControlFlow<()>,
    ) -> Report {
        let Self {
            printer,
            round,
            driver,
            settings,
            exchanges,
        } = self;
        let (clock, line) = (driver.clock, driver.line());
        driver.run(procedure, |event, sight| {
            match event {
                Event::Exchange(exchange) => {
                    round.progress.exchange(printer, &exchange);
                    if exchanges.len() < MOST_EXCHANGES {
                        exchanges.push(exchange);
                    }
                }
                Event::Waiting { reason, until } => round
                    .progress
                    .waiting(reason, until.saturating_sub(clock.now())),
                Event::Instruction(text) => round.progress.say(printer, &text),
                Event::Reading(report) => {
                    let mut finding = find(printer, round, settings, line, sight, *report);
                    finding.exchanges = std::mem::take(exchanges);
                    finding.elapsed = finding
                        .exchanges
                        .iter()
                        .map(|exchange| exchange.elapsed)
                        .sum();
                    return read(finding);
                }
                _ => {}
            }
            ControlFlow::Continue(())
        })
    }

    /// Closes the link.
    pub fn conclude(self, report: Report) -> Finding {
        Finding {
            elapsed: self.driver.clock.now(),
            exchanges: self.exchanges,
            ..find(
                self.printer,
                self.round,
                &self.settings,
                self.driver.line(),
                &self.driver.sight,
                report,
            )
        }
    }
}

fn find(
    printer: &Printer,
    round: &Round,
    settings: &Settings,
    line: LineSettings,
    sight: &Sight,
    mut report: Report,
) -> Finding {
    if report.remembered.is_some() {
        report.notes.push(NOT_ASKED.into());
    }
    let scene = Scene {
        printer,
        model: report.model,
        line,
        sight,
        asked_everything: settings.intrusive,
        had_answered: report.round_trip.is_some(),
        was_sent_an_action: report.action.is_some(),
    };
    Finding {
        failure: report.error.as_ref().map(|error| scene.explain(error)),
        line: printer.has_speed().then_some(line),
        has_sent: sight.has_sent || report.round_trip.is_some() || report.action.is_some(),
        report,
        ..Finding::blank(round.command).about(printer)
    }
}
