//! From the arguments to an exit code.

mod act;
mod bad_input;
mod decode;
mod dry_run;
mod find;
mod invocation;
mod models;
mod ports;
mod probe;
mod prompt;
mod scan;
mod simulate;
mod test;
mod watch;

use clap::Parser;
use clap::error::ErrorKind;
use posdiag_codec::{Procedure, Urgency};

use crate::cli::{self, Cli, Command};
use crate::report::finding::Finding;
use crate::report::output;
use crate::run::check::Check;
use crate::select::model;
use crate::support::failure::Failure;
use crate::support::signals;
use invocation::Invocation;

pub fn main() -> u8 {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    // `help` works without taking a line of the screen.
    if arguments.get(1).is_some_and(|first| first == "help") {
        arguments.remove(1);
        arguments.push("--help".into());
    }
    model::join_words(&mut arguments);
    let command = match cli::parse(&arguments) {
        Ok(command) => command,
        Err(error) if error.kind() == ErrorKind::DisplayHelp => {
            return bad_input::of_arguments(
                &cli::with_short_help()
                    .try_get_matches_from(arguments)
                    .err()
                    .unwrap_or(error),
            );
        }
        Err(error) => match cli::near_miss::correct(&arguments) {
            Some(Ok(corrected)) => match Cli::try_parse_from(corrected) {
                Ok(cli) => cli.command,
                Err(error) => return bad_input::of_arguments(&error),
            },
            Some(Err(failure)) => return bad_input::report(failure),
            None => return bad_input::of_arguments(&error),
        },
    };
    signals::install();
    dispatch(&command).unwrap_or_else(bad_input::report)
}

fn dispatch(command: &Command) -> Result<u8, Failure> {
    match command {
        Command::Status(args) => status(args),
        Command::Recover(args) => act::recover(args),
        Command::Reset(args) => act::reset(args),
        Command::Probe(args) => probe::run(args),
        Command::Watch(args) => watch::run(args),
        Command::Test(args) => test::run(args),
        Command::Find(args) => find::run(args),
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
    let run = Invocation::new("status", &args.common)?;
    let findings = run.look_at_all(async |printer, context| {
        let mut check = Check::new(printer, printer.known_model(), context);
        if args.now {
            check.settings.urgency = Urgency::Immediate;
        }
        let procedure = Procedure::status(check.settings);
        Finding {
            warning_fails: args.strict,
            ..check.only(procedure).await
        }
    })?;
    run.finish(&findings)
}
