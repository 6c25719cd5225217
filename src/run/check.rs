//! One check of one printer: opens it, runs procedures, and turns their report into a finding.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use posdiag_codec::{Event, Exchange, Model, Procedure, Report, Settings, Urgency};

use crate::link::{LineSettings, Opening};
use crate::report::finding::Finding;
use crate::run::diagnosis::Circumstances;
use crate::run::driver::{Driver, LinkState};
use crate::run::progress::Progress;
use crate::run::second_channel::SecondChannel;
use crate::run::state::StallFile;
use crate::select::printer::Printer;
use crate::select::suggestion::GivenOptions;
use crate::support::clock::Clock;
use crate::support::interrupt;
use crate::support::wait::block_on;
use crate::trace::Recorder;

/// A long measurement or wait must not grow without bound.
const MOST_EXCHANGES: usize = 1000;

const NOT_ASKED: &str = "The printer was not asked this time. It keeps every question until its fault ends and has little room, so it is asked less and less often.";

/// What the checks of one run share.
pub struct RunContext {
    pub command: &'static str,
    pub timeout: Duration,
    /// A person is reading, at a terminal.
    pub is_attended: bool,
    pub is_verbose: bool,
    pub given: Arc<GivenOptions>,
    pub progress: Progress,
    pub recorder: Option<Recorder>,
}

pub struct Check<'a> {
    pub printer: &'a Printer,
    pub context: &'a RunContext,
    pub driver: Driver<'a>,
    pub settings: Settings,
    exchanges: Vec<Exchange>,
    second_channel: SecondChannel<'a>,
}

impl<'a> Check<'a> {
    pub fn new(
        printer: &'a Printer,
        model: Option<&'static Model>,
        context: &'a RunContext,
    ) -> Self {
        let clock = Clock::start();
        let mut open = printer.opener(clock, context.timeout);
        let opener = Box::new(move |line| -> Opening<'a> {
            let opening = open(line);
            match &context.recorder {
                Some(recorder) => Box::pin(async { recorder.wrap(opening.await) }),
                None => opening,
            }
        });
        let mut settings = Settings::new(model);
        settings.timeout = context.timeout;
        if context.is_attended {
            settings.urgency = Urgency::Attended;
        }
        // A trace is played back without what this run remembers.
        settings.reads_whole = context.recorder.is_some();
        let mut driver = Driver::new(opener, clock, printer.line, context.timeout);
        driver.stall_file = printer.device_key().as_deref().map(StallFile::of);
        settings.remembers = driver.stall_file.is_some();
        Self {
            printer,
            context,
            driver,
            settings,
            exchanges: Vec::new(),
            second_channel: SecondChannel::new(printer, context),
        }
    }

    /// Runs one procedure and concludes. Unlike `run` and `conclude`, it suits the event loop.
    pub async fn only(mut self, procedure: Procedure) -> Finding {
        let report = self.run_reading(procedure, go_on).await;
        self.close_and_explain(report).await
    }

    pub fn run(&mut self, procedure: Procedure) -> Report {
        block_on(self.run_reading(procedure, go_on))
    }

    /// Gives each reading of a watch to `read`, which can end it.
    pub async fn run_reading(
        &mut self,
        procedure: Procedure,
        mut read: impl AsyncFnMut(Finding) -> ControlFlow<()>,
    ) -> Report {
        let Self {
            printer,
            context,
            driver,
            settings,
            exchanges,
            second_channel,
        } = self;
        let (clock, line, slots) = (driver.clock, driver.line(), driver.slots);
        let observe = async |event, link_state: &LinkState| {
            match event {
                Event::Exchange(exchange) => {
                    context.progress.exchange(printer, &exchange);
                    if exchanges.len() < MOST_EXCHANGES {
                        exchanges.push(exchange);
                    }
                }
                Event::Waiting { reason, until } => context
                    .progress
                    .waiting(reason, until.saturating_sub(clock.now())),
                Event::Instruction(text) => context.progress.say(printer, &text),
                Event::Reading(report) => {
                    let mut finding = find(printer, context, settings, line, link_state, *report);
                    finding.exchanges = std::mem::take(exchanges);
                    finding.elapsed = finding
                        .exchanges
                        .iter()
                        .map(|exchange| exchange.elapsed)
                        .sum();
                    if finding.failure.is_some() {
                        second_channel
                            .consult(&mut finding, link_state.is_open, slots)
                            .await;
                        // A conversation that was cut short would pass for a change.
                        if interrupt::requested() {
                            return ControlFlow::Break(());
                        }
                    }
                    return read(finding).await;
                }
                _ => {}
            }
            ControlFlow::Continue(())
        };
        driver.run(procedure, observe).await
    }

    /// Closes the link, and asks the network card if the printer gave no answer.
    pub fn conclude(mut self, report: Report) -> Finding {
        block_on(self.close_and_explain(report))
    }

    async fn close_and_explain(&mut self, report: Report) -> Finding {
        let mut finding = Finding {
            elapsed: self.driver.clock.now(),
            exchanges: std::mem::take(&mut self.exchanges),
            ..find(
                self.printer,
                self.context,
                &self.settings,
                self.driver.line(),
                &self.driver.link_state,
                report,
            )
        };
        // While we are connected, the card would name us as its client.
        self.driver.close().await;
        self.second_channel.consult(&mut finding, false, None).await;
        finding
    }
}

async fn go_on(_: Finding) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn find(
    printer: &Printer,
    context: &RunContext,
    settings: &Settings,
    line: LineSettings,
    link_state: &LinkState,
    mut report: Report,
) -> Finding {
    if report.remembered.is_some() {
        report.notes.push(NOT_ASKED.into());
    }
    let circumstances = Circumstances {
        printer,
        model: report.model,
        line,
        link_state,
        asked_everything: settings.intrusive,
        had_answered: report.round_trip.is_some(),
        was_sent_an_action: report.action.is_some(),
    };
    let failure = report
        .error
        .as_ref()
        .map(|error| circumstances.explain(error));
    let mut finding = Finding {
        failure,
        line: printer.has_speed().then_some(line),
        has_sent: link_state.has_sent || report.round_trip.is_some() || report.action.is_some(),
        report,
        shows_every_cause: context.is_verbose,
        given: context.given.clone(),
        ..Finding::blank(context.command).about(printer)
    };
    if let Some(mut failure) = finding.failure.clone() {
        let suggestion = finding.suggestion();
        for sentence in failure.causes.iter_mut().chain([&mut failure.hint]) {
            *sentence = suggestion.complete(sentence);
        }
        finding.failure = Some(failure);
    }
    finding
}
