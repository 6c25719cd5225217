//! `watch`: a thread for each device polls, and this one reports.

mod history;
mod hook;
mod lines;
mod reporter;
mod screen;

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use posdiag_codec::{Medium, Procedure, State};

use super::run::{Run, end_round};
use crate::cli::{self, Format, Goal};
use crate::exit::Exit;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::fleet::{self, Slots};
use crate::interrupt;
use crate::printer::Printer;
use crate::target::Target;
use crate::visit::{Round, Visit};
use reporter::Reporter;

/// A reading, with the indices of the printers that are this device.
type Message<'a> = (&'a [usize], Finding);

pub fn run(args: &cli::Watch) -> Result<u8, Failure> {
    let run = Run::new("watch", &args.common)?;
    let (round, groups, slots) = (
        run.round()?,
        fleet::by_device(&run.printers),
        Slots::new(run.jobs()),
    );
    let mut reporter = Reporter::new(args, &run)?;
    let reported = thread::scope(|scope| {
        let (sender, readings) = mpsc::sync_channel(run.printers.len().min(1024));
        let started = groups.iter().try_for_each(|group| {
            let (sender, printer, round, slots) =
                (sender.clone(), &run.printers[group[0]], &round, &slots);
            fleet::thread()
                .spawn_scoped(scope, move || {
                    poll(args, printer, group, round, slots, &sender)
                })
                .map(drop)
        });
        drop(sender);
        let started = started.map_err(|error| {
            Failure::usage(
                format!("cannot start a thread for each printer: {error}"),
                "Watch fewer printers, or run status from a timer.",
            )
        });
        let reported = started.and_then(|()| {
            loop {
                match readings.recv_timeout(reporter.patience()) {
                    Ok((group, finding)) => group.iter().try_for_each(|&index| {
                        reporter.read(index, finding.clone().about(&run.printers[index]))
                    })?,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break Ok(()),
                }
                reporter.refresh()?;
            }
        });
        if reported.is_err() {
            interrupt::request();
        }
        reported
    });
    let findings = reporter.finish()?;
    end_round(&round);
    reported?;
    Ok(match args.until {
        Some(goal) if run.common.format() != Format::Nagios => {
            match findings.iter().all(|finding| has_reached(goal, finding)) {
                true => Exit::Fine.code(),
                false if interrupt::requested() => Exit::Interrupted.code(),
                false => Exit::Fault.code(),
            }
        }
        _ => run.exit_code(&findings),
    })
}

fn poll<'a>(
    args: &cli::Watch,
    printer: &Printer,
    group: &'a [usize],
    round: &Round,
    slots: &Slots,
    readings: &SyncSender<Message<'a>>,
) {
    let mut visit = Visit::new(printer, printer.known_model(), round);
    visit.driver.stop_at = args.length.unwrap_or(Duration::MAX);
    // Only a link that is let go between polls can wait its turn.
    visit.driver.slots = (printer.medium() == Medium::Network
        || matches!(printer.target, Target::Rfc2217(_)))
    .then_some(slots);
    visit.run_reading(Procedure::watch(visit.settings, args.interval), |finding| {
        let is_done = args.until.is_some_and(|goal| has_reached(goal, &finding));
        if readings.send((group, finding)).is_err() || is_done {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
}

/// A printer with a warning prints, so it counts as ready.
fn has_reached(goal: Goal, finding: &Finding) -> bool {
    matches!(
        (goal, finding.state()),
        (Goal::Ready, Some(State::Ready | State::Warning)) | (Goal::Fault, Some(State::Fault))
    )
}
