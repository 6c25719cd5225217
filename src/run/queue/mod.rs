//! Adds the queue to the finding about the printer behind it. A clean queue changes no verdict.

mod conditions;
mod repair;
mod repairing;
mod spooler;

use std::ops::ControlFlow;

use posdiag_codec::{Condition, State};

use super::check::RunContext;
use crate::queue::{Behind, Reading};
use crate::report::finding::Finding;
use crate::report::queue::{PORT_MISSING, QueueFinding};
use crate::select::printer::Printer;
use crate::select::queued::Queued;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use repairing::Repairing;
use spooler::Spooler;

pub use repair::Repair;

/// Runs `check` on the device once, and gives the finding with its `aliases`, each with the queue
/// of its own name.
pub async fn around(
    printer: &Printer,
    context: &RunContext,
    repair: Option<&Repair>,
    check: impl AsyncFn(&Printer) -> Finding,
) -> Finding {
    if printer.queue.is_none() && printer.aliases.is_empty() {
        return check(printer).await;
    }
    // Boxed, so that the thousands of printers without a queue need no room for it.
    Box::pin(under_each_queue(printer, context, repair, check)).await
}

async fn under_each_queue(
    printer: &Printer,
    context: &RunContext,
    repair: Option<&Repair>,
    check: impl AsyncFn(&Printer) -> Finding,
) -> Finding {
    let names = || [printer].into_iter().chain(&printer.aliases);
    let begin = |name| Some(Repairing::begin(Spooler::of(name, context)?, repair?));
    let repairs: Vec<_> = names().map(begin).collect();
    // A printer that is cured while its queue is still full would print what was to be discarded.
    let finding = match repairs.iter().flatten().find_map(Repairing::failure) {
        Some(failure) => Finding {
            failure: Some(failure),
            given: context.given.clone(),
            ..Finding::blank(context.command)
        },
        None => check(printer).await,
    };
    let under = |(name, repairing): (&Printer, Option<Repairing>)| {
        let mut finding = finding.clone().about(name);
        match (repairing, Spooler::of(name, context)) {
            (Some(repairing), _) => repairing.finish(&mut finding),
            (None, Some(mut spooler)) => add(&mut finding, spooler.read()),
            (None, None) => {}
        }
        finding
    };
    let mut aliases: Vec<_> = names().zip(repairs).map(under).collect();
    let first = aliases.remove(0);
    Finding { aliases, ..first }
}

/// The queue of a printer that is being watched.
pub struct Watched<'a>(Option<Spooler<'a>>);

impl<'a> Watched<'a> {
    pub fn new(printer: &'a Printer, context: &'a RunContext) -> Self {
        Self(Spooler::of(printer, context))
    }

    /// Breaks with the printer to watch instead, if the queue now prints elsewhere, and with
    /// none after Ctrl-C.
    pub fn add_to(&mut self, finding: &mut Finding) -> ControlFlow<Option<Box<Printer>>> {
        let Some(spooler) = &mut self.0 else {
            return ControlFlow::Continue(());
        };
        let (printer, known, reading) = (spooler.printer, spooler.queued, spooler.look());
        // A reading that was cut short would pass for a change.
        if interrupt::requested() {
            return ControlFlow::Break(None);
        }
        let has_moved = reading
            .as_ref()
            .is_ok_and(|now| !(known.reading.as_ref()).is_ok_and(|then| then.behind == now.behind));
        if has_moved && printer.trace().is_none() {
            let name = known.name.clone();
            return ControlFlow::Break(Some(Box::new(printer.behind(Queued { name, reading }))));
        }
        add(finding, spooler.record(reading));
        ControlFlow::Continue(())
    }
}

fn add(finding: &mut Finding, reading: Result<Reading, Failure>) {
    let reading = match reading {
        Ok(reading) => reading,
        Err(failure) => return add_unread(finding, failure),
    };
    let mut conditions = conditions::of(&reading, finding);
    // A dry run gives no verdict.
    conditions.retain(|_| finding.plan.is_none());
    explain_failure(finding, &reading, &conditions);
    if let Some(status) = &mut finding.report.status {
        conditions::add_to(status, &conditions);
    }
    if !conditions.is_empty() && ["status", "watch"].contains(&finding.command) {
        excuse_printer(finding, &reading);
    }
    finding.queue = Some(Box::new(QueueFinding {
        reading,
        conditions,
    }));
}

/// Adds what the queue knows of why the printer gave no answer.
fn explain_failure(finding: &mut Finding, queue: &Reading, conditions: &[Condition]) {
    let Some(failure) = &mut finding.failure else {
        return;
    };
    let may_be_held = matches!(
        failure.kind,
        Kind::Silent | Kind::Closed | Kind::WriteTimeout
    );
    if let Some(missing) = conditions.iter().find(|found| found.id == PORT_MISSING) {
        failure.hint = missing.remedy.into();
    } else if may_be_held && queue.jobs.is_sending {
        let cause =
            "The queue itself holds the printer's connection, for the job that it is sending.";
        failure.causes.insert(0, cause.into());
    }
}

/// A printer that is well says nothing of whether its queue prints.
fn add_unread(finding: &mut Finding, failure: Failure) {
    if finding.failure.as_ref() == Some(&failure) {
        return;
    }
    let is_fault = finding.state() == Some(State::Fault);
    let notes = &mut finding.report.notes;
    if is_fault || finding.failure.is_some() {
        return notes.push(format!("The queue was not read: {failure}"));
    }
    if let Some(status) = finding.report.status.take() {
        notes.push(format!(
            "The printer itself answered: {}.",
            status.state.id()
        ));
    }
    finding.failure = Some(failure);
}

/// Where only the queue kept us from the printer, that is a note, and the queue is the news.
fn excuse_printer(finding: &mut Finding, queue: &Reading) {
    let is_excused = |failure: &mut Failure| match queue.behind {
        Behind::OutOfReach { .. } => failure.kind == Kind::OpenFailed,
        _ => failure.kind == Kind::InUse && queue.jobs.is_sending,
    };
    if let Some(Failure {
        message,
        hint,
        kind,
        ..
    }) = finding.failure.take_if(is_excused)
    {
        let hint = match kind {
            Kind::InUse => "Look at its lights, its paper and its cover.",
            _ => &hint,
        };
        let note = format!("The printer's own state is unknown: {message}. {hint}");
        finding.report.notes.push(note);
        finding.report.error = None;
    }
}
