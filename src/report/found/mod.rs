//! What `find` found, in each of its formats.

mod data;
mod text;

use crate::cli::ListFormat;
use crate::discover::{Found, Interface, Subnet};

pub use text::remarks;

#[derive(Default)]
pub struct Listing {
    pub entries: Vec<Entry>,
    /// Where it broadcast.
    pub interfaces: Vec<Interface>,
    /// Where it asked each address.
    pub subnets: Vec<Subnet>,
    /// The value of `--inventory`, ready for a shell.
    pub inventory_option: Option<String>,
    /// Whole sentences about the search and the save.
    pub notes: Vec<String>,
}

pub struct Entry {
    pub found: Found,
    /// Its name in the inventory.
    pub name: Option<String>,
    pub was_added: bool,
}

impl Entry {
    pub fn new(found: Found) -> Self {
        Self {
            found,
            name: None,
            was_added: false,
        }
    }
}

impl Listing {
    /// Where it asks, in words.
    pub fn places(&self) -> Vec<String> {
        let subnets = (self.subnets.iter()).map(|subnet| format!("each address of {subnet}"));
        let interfaces =
            (self.interfaces.iter()).map(|one| format!("{} ({})", one.name, one.networks[0]));
        subnets.chain(interfaces).collect()
    }

    fn commands_to_reach(&self, found: &Found) -> Vec<String> {
        found.commands_to_reach(|address| {
            self.entries
                .iter()
                .any(|entry| entry.found.address() == Some(address))
        })
    }
}

pub fn render(format: ListFormat, listing: &Listing) -> String {
    match format {
        ListFormat::Text => text::render(listing),
        ListFormat::Json => data::json(listing),
        ListFormat::Csv => data::csv(listing),
    }
}
