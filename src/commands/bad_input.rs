//! Reports bad input in the format that was asked for, even when the arguments do not parse.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;
use clap::error::ErrorKind;

use crate::cli::{self, Format};
use crate::report::finding::Finding;
use crate::report::output::{self, OutputFile};
use crate::report::{self, layout, nagios};
use crate::support::failure::Failure;
use crate::support::safe_text::safe;

const COMMANDS: [&str; 10] = [
    "status", "recover", "reset", "probe", "watch", "test", "find", "ports", "models", "decode",
];

pub fn of_arguments(error: &clap::Error) -> u8 {
    if matches!(
        error.kind(),
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion
    ) {
        let _ = error.print();
        return 0;
    }
    let text = error.render().to_string();
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        let _ = error.print();
    } else {
        let lines = text.lines().map(|line| layout::wrap(&safe(line)));
        let _ = io::stderr().write_all(lines.collect::<String>().as_bytes());
    }
    let problem = text
        .split("\n\n")
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    for_programs(Failure::usage(
        safe(problem.trim_start_matches("error: ")),
        "Run the command with --help.",
    ))
}

pub fn report(failure: Failure) -> u8 {
    output::complain(&failure);
    for_programs(failure)
}

fn for_programs(failure: Failure) -> u8 {
    let arguments: Vec<OsString> = std::env::args_os()
        .skip(1)
        .take_while(|argument| argument != "--")
        .collect();
    let command = COMMANDS
        .into_iter()
        .find(|command| arguments.first().is_some_and(|first| first == command));
    let findings = [Finding {
        failure: Some(failure),
        ..Finding::blank(command.unwrap_or_default())
    }];
    let named = value_of(&arguments, "--format")
        .and_then(|name| cli::Format::from_str(name.to_str()?, false).ok());
    let format = named.or(arguments.contains(&"--json".into()).then_some(Format::Json));
    let file = value_of(&arguments, "--output").or_else(|| value_of(&arguments, "-o"));
    let file = file.filter(|path| !output::is_stdout(Path::new(path)));
    let _ = match (format, file) {
        // Old metrics must not go on saying that all is well. No other file is touched.
        (Some(format @ Format::Prometheus), Some(path)) if holds_metrics(Path::new(&path)) => {
            OutputFile::new(Path::new(&path))
                .and_then(|file| file.replace(&report::render(format, &findings)))
        }
        (Some(format @ (Format::Json | Format::Nagios)), _)
        | (Some(format @ Format::Prometheus), None) => {
            output::print(&report::render(format, &findings))
        }
        _ => Ok(()),
    };
    match format {
        Some(Format::Nagios) => nagios::exit_code(&findings),
        _ => findings[0].exit().code(),
    }
}

/// Whether the file is new, empty or metrics, and so not an input that was named by mistake.
fn holds_metrics(path: &Path) -> bool {
    use std::io::Read;
    let mut start = Vec::new();
    let is_read = path.is_file()
        && std::fs::File::open(path)
            .and_then(|file| file.take(8).read_to_end(&mut start))
            .is_ok();
    !is_read
        || start.is_empty()
        || start.starts_with(b"# HELP")
        || path
            .extension()
            .is_some_and(|extension| extension == "prom")
}

fn value_of(arguments: &[OsString], option: &str) -> Option<OsString> {
    arguments.iter().enumerate().find_map(|(at, argument)| {
        match argument.to_str()?.strip_prefix(option)? {
            "" => arguments.get(at + 1).cloned(),
            rest => rest.strip_prefix('=').map(OsString::from),
        }
    })
}
