//! The options that every command for printers takes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use super::values;
use crate::link::Framing;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    Prometheus,
    Nagios,
}

#[derive(Debug, Args)]
pub struct Common {
    /// A port, an address, or a name in the inventory
    #[arg(value_name = "TARGET", value_hint = ValueHint::AnyPath)]
    pub targets: Vec<String>,

    /// The name on the printer's label, or a model's id
    #[arg(short, long, value_parser = values::ModelName, hide_possible_values = true)]
    pub model: Option<String>,

    /// Serial speed [default: 9600]
    #[arg(short, long, value_name = "N", value_parser = values::baud)]
    pub baud: Option<u32>,

    /// Serial data bits, parity and stop bits [default: 8N1]
    #[arg(long, value_name = "8N1")]
    pub framing: Option<Framing>,

    /// How long to wait for each reply; twice that for the first
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = values::nonzero_duration)]
    pub timeout: Duration,

    /// text, json, csv, prometheus or nagios
    #[arg(
        long,
        value_name = "FORMAT",
        hide_possible_values = true,
        conflicts_with = "json"
    )]
    format: Option<Format>,

    /// Write one JSON object a line
    #[arg(long)]
    json: bool,

    /// Write the results to FILE, replacing it atomically
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Show each exchange in hex, on stderr
    #[arg(short, long)]
    pub verbose: bool,

    /// Show no results; the exit code tells
    #[arg(short, long)]
    pub quiet: bool,

    /// Record both directions in FILE, for replay:FILE
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,

    /// The CSV file of names [env: POSDIAG_INVENTORY]
    #[arg(long, value_name = "FILE")]
    pub inventory: Option<PathBuf>,

    /// Every printer in the inventory
    #[arg(long)]
    pub all: bool,

    /// Every printer with this tag; repeat it for more
    #[arg(long)]
    pub tag: Vec<String>,

    /// At most N printers at once [default: as many as needed]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,

    /// Write each printer's JSON or CSV line when it is done
    #[arg(long)]
    pub unordered: bool,

    /// Do not ask about several printers or waiting jobs
    #[arg(short, long)]
    pub yes: bool,
}

impl Common {
    /// The default of `--timeout`.
    pub const USUAL_TIMEOUT: Duration = Duration::from_secs(1);

    /// The options that a command's own help shows. `posdiag options` shows them all.
    pub const EVERYDAY: [&str; 5] = ["targets", "model", "baud", "json", "verbose"];

    pub fn format(&self) -> Format {
        if self.json {
            Format::Json
        } else {
            self.format.unwrap_or(Format::Text)
        }
    }

    pub fn inventory(&self) -> Option<PathBuf> {
        named_inventory(self.inventory.as_deref())
    }
}

/// The inventory that the user named, by this option or the variable. An empty variable names none.
pub fn named_inventory(option: Option<&Path>) -> Option<PathBuf> {
    let variable = || std::env::var_os("POSDIAG_INVENTORY").filter(|path| !path.is_empty());
    option
        .map(Into::into)
        .or_else(|| variable().map(Into::into))
}
