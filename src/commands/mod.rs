//! From the arguments to an exit code.

mod act;
mod decode;
mod dry_run;
mod models;
mod ports;
mod probe;
mod refusal;
mod run;
mod scan;
mod simulate;
mod watch;

use clap::Parser;
use clap::error::ErrorKind;
use posdiag_codec::{Procedure, Urgency};

use crate::cli::{self, Cli, Command};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::visit::Visit;
use crate::{output, signals};
use run::Run;

pub fn main() -> u8 {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    // `help` works without taking a line of the screen.
    if arguments.get(1).is_some_and(|first| first == "help") {
        arguments.remove(1);
        arguments.push("--help".into());
    }
    let command = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli.command,
        Err(error) if error.kind() == ErrorKind::DisplayHelp => {
            return refusal::of_arguments(
                &cli::with_short_help()
                    .try_get_matches_from(arguments)
                    .err()
                    .unwrap_or(error),
            );
        }
        Err(error) => return refusal::of_arguments(&error),
    };
    signals::install();
    dispatch(&command).unwrap_or_else(refusal::report)
}

fn dispatch(command: &Command) -> Result<u8, Failure> {
    match command {
        Command::Status(args) => status(args),
        Command::Recover(args) => act::recover(args),
        Command::Reset(args) => act::reset(args),
        Command::Probe(args) => probe::run(args),
        Command::Watch(args) => watch::run(args),
        Command::Ports(args) => ports::run(args).map(|()| 0),
        Command::Models(args) => models::run(args).map(|()| 0),
        Command::Decode(args) => decode::run(args).map(|()| 0),
        Command::Simulate(args) => simulate::run(args).map(|()| 0),
        Command::Options => {
            output::print(&cli::shared_options().render_help().to_string()).map(|()| 0)
        }
    }
}

fn status(args: &cli::Status) -> Result<u8, Failure> {
    let run = Run::new("status", &args.common)?;
    let findings = run.visit_all(|printer, round| {
        let mut visit = Visit::new(printer, printer.known_model(), round);
        if args.now {
            visit.settings.urgency = Urgency::Immediate;
        }
        let report = visit.run(Procedure::status(visit.settings));
        Finding {
            warning_fails: args.strict,
            ..visit.conclude(report)
        }
    })?;
    run.finish(&findings)
}
