//! `watch`: polls until stopped, and reports each change.

mod devices;
mod history;
mod hook;
mod lines;
mod reporter;
mod screen;

use std::sync::{Mutex, PoisonError};

use super::invocation::{Invocation, end_run};
use crate::cli::{self, Format};
use crate::support::exit::Exit;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use devices::has_reached;
use reporter::Reporter;

pub fn run(args: &cli::Watch) -> Result<u8, Failure> {
    let run = Invocation::new("watch", &args.common)?;
    let context = run.context()?;
    let reporter = Mutex::new(Reporter::new(args, &run)?);
    let started = devices::poll_all(args, &run, &context, |readings| {
        let reporter = reporter.lock();
        (reporter.unwrap_or_else(PoisonError::into_inner)).take(readings)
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
