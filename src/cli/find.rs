//! The arguments of `find`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::values;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ListFormat {
    Text,
    Json,
    Csv,
}

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  posdiag find
  posdiag find --subnet 192.0.2.0/24 --save")]
pub struct Find {
    /// Ask each address of a subnet; repeat it for more
    #[arg(long, value_name = "CIDR")]
    pub subnet: Vec<String>,
    /// How long to wait for answers
    #[arg(long = "for", alias = "timeout", value_name = "TIME", default_value = "2s", value_parser = values::nonzero_duration)]
    pub length: Duration,
    /// Add the receipt and label printers to the inventory
    #[arg(long)]
    pub save: bool,
    /// The CSV file of names [env: POSDIAG_INVENTORY]
    #[arg(long, value_name = "FILE")]
    pub inventory: Option<PathBuf>,
    /// Allow a subnet larger than a /22
    #[arg(short, long)]
    pub yes: bool,
    /// text, json or csv
    #[arg(
        long,
        value_name = "FORMAT",
        hide_possible_values = true,
        conflicts_with = "json"
    )]
    format: Option<ListFormat>,
    /// Write one JSON object a line
    #[arg(long)]
    json: bool,
    /// Write the results to FILE, replacing it atomically
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Say where it asked, on stderr
    #[arg(short, long)]
    pub verbose: bool,
    /// Show no results and no progress
    #[arg(short, long)]
    pub quiet: bool,
}

impl Find {
    pub fn format(&self) -> ListFormat {
        let json = self.json.then_some(ListFormat::Json);
        json.or(self.format).unwrap_or(ListFormat::Text)
    }
}
