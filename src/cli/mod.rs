//! The command line. Help, man pages and completions all come from this definition.

mod common;
mod find;
pub mod near_miss;
mod test;
mod values;

use std::ffi::OsString;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use posdiag_codec::Via;

pub use common::{Common, Format, named_inventory};
pub use find::{Find, ListFormat};
pub use test::{Test, label_size};

/// Diagnose and revive point-of-sale printers
#[derive(Debug, Parser)]
#[command(
    name = "posdiag",
    version,
    disable_help_subcommand = true,
    help_template = "{about}\n\n{usage-heading} {usage}\n\n{subcommands}\n\n{options}{after-help}",
    after_help = "\
Examples:
  posdiag probe /dev/ttyUSB0 --scan-baud
  posdiag status 192.0.2.7
  posdiag recover sim:ncr-7197,cutter-error"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Say what is wrong with a printer, and change nothing
    Status(Status),
    /// End a fault, and keep the queued receipts
    Recover(Recover),
    /// Reset a printer, which can discard queued receipts
    Reset(Reset),
    /// Find the model, the speed, the identity and the wear
    Probe(Probe),
    /// Report each change until stopped
    Watch(Watch),
    /// Print a test slip, and check that it was printed
    Test(Test),
    /// List the printers on the network and on this machine
    Find(Find),
    /// List this machine's ports and queues, and open none
    Ports(Ports),
    /// List the models, and how each fact is known
    Models(Models),
    /// Explain bytes that a printer sent
    Decode(Decode),
    /// Serve a simulated printer
    Simulate(Simulate),
    /// List the options that the first six commands share
    Options,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag status /dev/ttyUSB0 --model ncr-7197 --baud 19200
  posdiag status 192.0.2.7 192.0.2.8 --json
  posdiag status --all --format prometheus --output posdiag.prom")]
pub struct Status {
    /// Exit with 1 on a warning too
    #[arg(long)]
    pub strict: bool,
    /// Ask a stalled printer now, and not when it is next due
    #[arg(long)]
    pub now: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag recover 192.0.2.7
  posdiag recover COM3 --model axiohm-apos --wait 2m")]
pub struct Recover {
    /// Discard the queued receipts
    #[arg(long)]
    pub clear: bool,
    /// Wait this long for someone to remove the cause
    #[arg(long, value_name = "TIME", value_parser = values::duration)]
    pub wait: Option<Duration>,
    #[command(flatten)]
    pub sending: Sending,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag reset /dev/ttyUSB0 --model ithaca-90plus
  posdiag reset --tag front --hard --yes")]
pub struct Reset {
    /// Reboot the firmware
    #[arg(long)]
    pub hard: bool,
    /// First finish a half-sent image with zeros
    #[arg(long)]
    pub unstick: bool,
    /// Send the command, and do not check it
    #[arg(long, conflicts_with = "deadline")]
    pub no_wait: bool,
    /// Give up this long after sending
    #[arg(long, value_name = "TIME", value_parser = values::nonzero_duration)]
    pub deadline: Option<Duration>,
    #[command(flatten)]
    pub sending: Sending,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
pub struct Sending {
    /// The form: gs, dle; enq, init; esc-wr, esc-at
    #[arg(long, value_name = "FORM", value_parser = values::via(), hide_possible_values = true)]
    pub via: Option<Via>,
    /// Show the bytes, and do not send them
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag probe COM3 --scan-baud --save lane3
  posdiag probe 192.0.2.7 --gentle --count 100")]
pub struct Probe {
    /// Skip the questions that can print or cut on other makes
    #[arg(long)]
    pub gentle: bool,
    /// Try the likely speeds; a wrong one can print junk
    #[arg(long)]
    pub scan_baud: bool,
    /// Measure loss and round trip with N questions
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub count: Option<u32>,
    /// Put what was found in the inventory as NAME
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag watch lane3 --until ready --for 5m
  posdiag watch --all --exec 'logger \"$POSDIAG_NAME is $POSDIAG_STATE\"'")]
pub struct Watch {
    /// The time between polls
    #[arg(long, value_name = "TIME", default_value = "2s", value_parser = values::nonzero_duration)]
    pub interval: Duration,
    /// Stop after this long
    #[arg(long = "for", value_name = "TIME", value_parser = values::nonzero_duration)]
    pub length: Option<Duration>,
    /// Stop at this state: ready or fault
    #[arg(long, value_name = "STATE", hide_possible_values = true)]
    pub until: Option<Goal>,
    /// Run this on each change, with POSDIAG_* variables set
    #[arg(long, value_name = "COMMAND")]
    pub exec: Option<String>,
    /// Keep the port between polls, which locks the till out
    #[arg(long)]
    pub hold: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Goal {
    Ready,
    Fault,
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  posdiag ports")]
pub struct Ports {
    /// Write one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  posdiag models\n  posdiag models TM-T88V")]
pub struct Models {
    /// Show the bytes and sources of this model or label name
    #[arg(value_parser = values::ModelName, hide_possible_values = true)]
    pub model: Option<String>,
    /// Write one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag decode --model ncr-7197 --sent \"1D 04 03\" 1A
  posdiag decode --file lane3.trace")]
pub struct Decode {
    /// The bytes that came: 1A, 0x1A, 1Ah or \\x1a
    #[arg(value_name = "HEX", required_unless_present = "file")]
    pub received: Vec<String>,
    /// The name on the printer's label, or a model's id
    #[arg(short, long, value_parser = values::ModelName, hide_possible_values = true, required_unless_present = "file")]
    pub model: Option<String>,
    /// The question that they answer
    #[arg(long, value_name = "HEX")]
    pub sent: Option<String>,
    /// Explain every exchange of a trace
    #[arg(long, value_name = "FILE", conflicts_with_all = ["received", "sent"])]
    pub file: Option<PathBuf>,
    /// Write one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
#[command(after_help = "\
While it runs, type a word such as paper-out or fix; help lists them.

Examples:
  posdiag simulate escpos
  posdiag simulate ncr-7197,cutter-error --pty --tcp 9100 --udp 3000
  posdiag simulate axiohm-apos,paper-out@5s,fix@10s --pty")]
pub struct Simulate {
    /// The model, then its conditions, separated by commas
    #[arg(value_name = "MODEL[,WORD...]")]
    pub spec: String,
    /// Serve a pty, as a serial port
    #[arg(long)]
    pub pty: bool,
    /// Serve TCP; the default is 127.0.0.1:9100
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "9100", value_parser = values::listen_address)]
    pub tcp: Option<SocketAddr>,
    /// Serve NCR's UDP; the default is 127.0.0.1:3000
    #[arg(long, value_name = "ADDR", num_args = 0..=1, default_missing_value = "3000", value_parser = values::listen_address)]
    pub udp: Option<SocketAddr>,
}

/// The definition with each help cut down to fit a screen of 24 lines.
pub fn with_short_help() -> clap::Command {
    const SHORT: &str = "{about}\n\n{usage-heading} {usage}\n\n{positionals}\n{options}\n  More: `posdiag options`{after-help}";
    let shared = shared_options();
    let is_rare = |id: &str| {
        !Common::EVERYDAY.contains(&id) && shared.get_arguments().any(|arg| arg.get_id() == id)
    };
    Cli::command().mut_subcommands(|command| {
        if command.get_arguments().all(|arg| arg.get_id() != "targets") {
            return command;
        }
        command.help_template(SHORT).mut_args(|arg| {
            let hide = is_rare(arg.get_id().as_str());
            arg.hide(hide)
        })
    })
}

/// Defining every subcommand takes a tenth of a whole `status`, so that one is first tried alone.
pub fn parse(arguments: &[OsString]) -> Result<Command, clap::Error> {
    if arguments.get(1).is_some_and(|first| first == "status")
        && let Ok(matches) =
            Status::augment_args(clap::Command::new("status")).try_get_matches_from(&arguments[1..])
        && let Ok(status) = Status::from_arg_matches(&matches)
    {
        return Ok(Command::Status(status));
    }
    Cli::try_parse_from(arguments).map(|cli| cli.command)
}

pub fn shared_options() -> clap::Command {
    Common::augment_args(clap::Command::new("posdiag"))
        .disable_help_flag(true)
        .help_template("Options of status, recover, reset, probe, watch and test:\n{options}\n\nExamples:\n  posdiag status --tag front --timeout 3s --format csv --output front.csv")
}
