//! The inventory's part in `find`: the names that it has for what was found, and `--save`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use posdiag_codec::network::Kind;

use crate::cli;
use crate::discover::{Found, Place};
use crate::inventory::{self, Connection, Inventory, NewRow, Saved};
use crate::report::found::Listing;
use crate::report::layout::count;
use crate::report::output;
use crate::select;
use crate::support::failure::Failure;
use crate::support::safe_text::shown;

pub struct Destination {
    path: Option<PathBuf>,
    saves: bool,
}

impl Destination {
    /// Finds what would stop a save, or harm the inventory, while nothing has been sent.
    pub fn check(args: &cli::Find) -> Result<Self, Failure> {
        let path = match select::inventory_path(args.inventory.as_deref()) {
            Ok(path) => Some(path),
            Err(failure) if args.save => return Err(failure),
            Err(_) => None,
        };
        if let Some(path) = &path {
            if let Some(file) = &args.output
                && output::real_path(file) == output::real_path(path)
            {
                return Err(output::would_overwrite("--output", file));
            }
            if args.save {
                inventory::check_saveable(path, None)?;
            }
        }
        Ok(Self {
            path,
            saves: args.save,
        })
    }

    pub fn fill_in(&self, listing: &mut Listing) -> Result<(), Failure> {
        let Some(path) = &self.path else {
            return Ok(());
        };
        // A missing or broken inventory only means that there are no names to show.
        let inventory = Inventory::read(path).unwrap_or_default();
        let rows = inventory.rows().iter().rev();
        let names: HashMap<_, _> = rows
            .filter_map(|row| Some((row.target()?.device_key(), row.name.as_ref()?)))
            .collect();
        for entry in &mut listing.entries {
            let key = entry
                .found
                .parsed_target()
                .map(|target| target.device_key());
            entry.name = key.and_then(|key| names.get(&key).copied().cloned());
        }
        if self.saves && !listing.entries.is_empty() {
            save(path, listing)?;
        }
        Ok(())
    }
}

fn save(path: &Path, listing: &mut Listing) -> Result<(), Failure> {
    let (mut entries, mut rows) = (Vec::new(), Vec::new());
    for entry in listing
        .entries
        .iter_mut()
        .filter(|entry| entry.name.is_none())
    {
        match row(&entry.found) {
            Ok(row) => {
                entries.push(entry);
                rows.push(row);
            }
            Err(why) => {
                let printer = entry
                    .found
                    .target()
                    .or(entry.found.title())
                    .unwrap_or("A printer".into());
                listing
                    .notes
                    .push(format!("{printer} was not saved: {why}."));
            }
        }
    }
    let mut added = 0;
    for (entry, saved) in entries.into_iter().zip(inventory::add_all(path, &rows)?) {
        match saved {
            Saved::Added(name) => {
                (entry.name, entry.was_added, added) = (Some(name), true, added + 1)
            }
            Saved::Listed(name) => entry.name = Some(name),
            Saved::ByHand(row) => listing.notes.push(format!(
                "A workbook is never rewritten. Add this to it:\n{}",
                row.trim_end()
            )),
            Saved::Updated => {}
        }
    }
    listing.notes.insert(
        0,
        format!("Added {} to {}.", count(added, "printer"), shown(path)),
    );
    Ok(())
}

/// Whatever is saved gets status questions from `--all`, and an office printer would print them.
fn row(found: &Found) -> Result<NewRow, &'static str> {
    if (found.local_port.as_ref()).is_some_and(|port| port.obstacle.is_some()) {
        return Err("posdiag cannot use its port");
    }
    let target = match (found.kind, &found.place) {
        (Kind::Office, _) => return Err("it is an office printer"),
        (_, Place::OtherSubnet(..)) => return Err("it is on another subnet"),
        (Kind::Receipt, _) => found.parsed_target().ok_or("it has no address")?,
        _ => return Err("nothing shows that it is a receipt or label printer"),
    };
    let connection = Connection {
        target,
        model: found.model,
        baud: None,
        framing: None,
    };
    Ok(NewRow {
        name: name(found),
        connection,
    })
}

/// As in `tm-m30-10`: the model, then the end of the address or the kind of port.
fn name(found: &Found) -> String {
    const MOST_WORDS: usize = 4;
    let device = &found.device;
    let label = device
        .model
        .as_ref()
        .or(device.maker.as_ref())
        .map_or("", String::as_str);
    let words = label.split(|c: char| !c.is_ascii_alphanumeric());
    let words = words.filter(|word| (1..=20).contains(&word.len()));
    let mut words: Vec<_> = words.take(MOST_WORDS).collect();
    // What follows the model's number is its options, as in "ZT411-203dpi ZPL".
    let number = words
        .iter()
        .position(|word| word.contains(|c: char| c.is_ascii_digit()));
    words.truncate(number.map_or(MOST_WORDS, |at| at + 1));
    let stem = words.join("-").to_lowercase();
    let end = found.address().map_or(found.ways()[0].into(), |address| {
        address.octets()[3].to_string()
    });
    format!("{}-{end}", if stem.is_empty() { "printer" } else { &stem })
}
