//! `watch`: a thread for each device polls, and they take turns to report.

mod history;
mod hook;
mod lines;
mod reporter;
mod screen;

use std::ops::ControlFlow;
use std::slice::Chunks;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use posdiag_codec::{Procedure, State};

use super::invocation::{Invocation, end_run};
use crate::cli::{self, Format, Goal};
use crate::report::finding::Finding;
use crate::run::check::{Check, RunContext};
use crate::run::fleet::{self, Host, Slots};
use crate::run::queue::Watched;
use crate::select::printer::Printer;
use crate::support::clock::Clock;
use crate::support::exit::Exit;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::target::Target;
use reporter::Reporter;

pub fn run(args: &cli::Watch) -> Result<u8, Failure> {
    let run = Invocation::new("watch", &args.common)?;
    let (context, hosts) = (run.context()?, fleet::by_host(&run.printers));
    let limits = limits(&hosts, run.printers.len(), run.jobs());
    let mut groups = (hosts.iter().zip(&limits)).flat_map(|(host, slots)| {
        let polls = host
            .devices
            .iter()
            .flat_map(|names| polls(names, &run.printers));
        polls.map(|group| (group, slots.as_deref()))
    });
    let reporter = Mutex::new(Reporter::new(args, &run)?);
    let report = |readings: &mut dyn Iterator<Item = (usize, Finding)>| {
        reporter
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take(readings)
    };
    let started = thread::scope(|scope| {
        let (alive, all_ended) = mpsc::channel::<()>();
        let started = groups.try_for_each(|(group, slots)| {
            let (alive, printers, context, report) =
                (alive.clone(), &run.printers, &context, &report);
            let polling = move || {
                poll(args, &printers[group[0]], context, slots, |finding| {
                    report(
                        &mut group
                            .iter()
                            .map(|&index| (index, finding.clone().about(&printers[index]))),
                    );
                });
                drop(alive);
            };
            fleet::thread().spawn_scoped(scope, polling).map(drop)
        });
        drop(alive);
        if started.is_err() {
            interrupt::request();
        }
        // The live line and an overdue round need attention between readings too.
        while all_ended.recv_timeout(report(&mut std::iter::empty()))
            == Err(RecvTimeoutError::Timeout)
        {}
        started
    });
    let findings = reporter
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .finish();
    end_run(&context);
    started.map_err(|error| {
        let message = format!("cannot start a thread for each printer: {error}");
        Failure {
            is_shortage: true,
            ..Failure::new(Kind::OpenFailed, message, "Watch fewer printers at a time.")
        }
    })?;
    let findings = findings.map_err(Failure::after_sending)?;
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

/// The slots of each host. A limit that can never be reached has none.
fn limits(hosts: &[Host], printers: usize, jobs: usize) -> Vec<Option<Arc<Slots>>> {
    let whole = (jobs < printers).then(|| Arc::new(Slots::new(jobs, None)));
    let of_host = |host: &Host| match host.at_once() < host.devices.len() {
        true => Some(Arc::new(Slots::new(host.at_once(), whole.clone()))),
        false => whole.clone(),
    };
    hosts.iter().map(of_host).collect()
}

/// One poll serves every name of a device, unless one is a queue, which can be pointed elsewhere.
fn polls<'a>(names: &'a [usize], printers: &[Printer]) -> Chunks<'a, usize> {
    let has_queue = names.iter().any(|&index| printers[index].queue.is_some());
    names.chunks(if has_queue { 1 } else { names.len() })
}

fn poll(
    args: &cli::Watch,
    printer: &Printer,
    context: &RunContext,
    slots: Option<&Slots>,
    report: impl Fn(&Finding),
) {
    let (clock, length) = (Clock::start(), args.length.unwrap_or(Duration::MAX));
    let left = || length.saturating_sub(clock.now());
    let mut moved = poll_port(args, printer, context, slots, length, &report);
    while let Some(printer) = moved {
        moved = poll_port(args, &printer, context, slots, left(), &report);
    }
}

/// Ends early with the printer to poll instead, if its queue now prints to another port.
fn poll_port(
    args: &cli::Watch,
    printer: &Printer,
    context: &RunContext,
    slots: Option<&Slots>,
    length: Duration,
    report: impl Fn(&Finding),
) -> Option<Box<Printer>> {
    let (mut queue, mut moved) = (Watched::new(printer, context), None);
    let mut check = Check::new(printer, printer.known_model(), context);
    check.driver.stop_at = length;
    // A replay keeps or drops its link as the kind of link suggests, since no till shares it.
    let is_replay = matches!(printer.target, Target::Replay(_));
    check.settings.holds_link = (!is_replay).then_some(args.hold);
    // Only a link that is let go between polls can wait its turn.
    check.driver.slots = slots.filter(|_| !args.hold && printer.device_key().is_some());
    check.run_reading(
        Procedure::watch(check.settings, args.interval),
        |mut finding| {
            (queue.add_to(&mut finding)).map_break(|printer| moved = printer)?;
            report(&finding);
            if args.until.is_some_and(|goal| has_reached(goal, &finding)) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        },
    );
    moved
}

/// A printer with a warning prints, so it counts as ready.
fn has_reached(goal: Goal, finding: &Finding) -> bool {
    matches!(
        (goal, finding.state()),
        (Goal::Ready, Some(State::Ready | State::Warning)) | (Goal::Fault, Some(State::Fault))
    )
}
