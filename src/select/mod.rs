//! From the targets, names and tags on the command line to a list of printers.

pub mod candidates;
pub mod model;
mod once;
pub mod printer;
pub mod queued;
pub mod suggestion;
mod words;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cli::{self, Common};
use crate::inventory::{self, Connection, Inventory, Row};
use crate::link::LineSettings;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
use crate::support::safe_text::{quoted, shown};
use crate::target::Target;
use words::Named;

pub use once::each_device_once;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A bad row is listed as unknown, and the others are checked.
    Look,
    /// A bad row stops everything.
    Act,
}

pub struct Selection {
    /// Each name once, in the order given. There is at least one.
    pub printers: Vec<Printer>,
    /// About the inventory as a whole, in whole sentences.
    pub notes: Vec<String>,
}

pub fn inventory_path(option: Option<&Path>) -> Result<PathBuf, Failure> {
    let path = cli::named_inventory(option).or_else(inventory::default_path);
    path.ok_or_else(|| {
        Failure::usage(
            "there is no config folder for an inventory",
            "Name the file with --inventory.",
        )
    })
}

pub fn select(common: &Common, purpose: Purpose) -> Result<Selection, Failure> {
    let given = common.model.as_deref().map(model::named).transpose()?;
    let inventory = read_if_needed(common)?;
    let mut printers = Vec::new();
    for named in words::read(&common.targets, &inventory)? {
        printers.push(match named {
            Named::Row(row) => from_row(row, common)?,
            Named::Target(target) => build(None, &bare(target), common)?,
        });
    }
    for row in chosen_rows(common, &inventory)? {
        printers.push(match (from_row(row, common), purpose) {
            (Ok(printer), _) => check_repeat(printer, row, purpose)?,
            (Err(failure), Purpose::Look) => {
                let kind = Kind::OpenFailed;
                Printer::unusable(row.label(), Failure { kind, ..failure })
            }
            (Err(mut failure), Purpose::Act) => {
                failure.hint += " Nothing was sent to any printer.";
                return Err(failure);
            }
        });
    }
    if let Some(given) = given {
        for printer in &mut printers {
            printer.model = Some(given.model);
            printer.notes.extend(given.note.clone());
        }
    }
    let mut seen = HashSet::new();
    printers.retain(|printer| seen.insert(printer.label()));
    queued::resolve(&mut printers, common.timeout);
    let mut notes = Vec::new();
    if selects_many(common) {
        notes = inventory.passed_over();
    }
    if printers.is_empty() {
        return Err(none_selected(common, &notes));
    }
    if printers.iter().any(|printer| printer.name.is_some()) {
        notes.extend(inventory.encoding_note());
    }
    Ok(Selection { printers, notes })
}

fn selects_many(common: &Common) -> bool {
    common.all || !common.tag.is_empty()
}

/// Those of `--all` and `--tag`, in the order of the file.
fn chosen_rows<'i>(common: &Common, inventory: &'i Inventory) -> Result<Vec<&'i Row>, Failure> {
    let mut tagged = HashSet::new();
    for tag in &common.tag {
        let rows = inventory.tagged(tag);
        if rows.is_empty() {
            let hint = match inventory.nearest_tag(tag) {
                Some(near) => format!("Did you mean {}?", quoted(near)),
                None => "Add it to the inventory's tags column.".into(),
            };
            let message = format!("no printer has the tag {}", quoted(tag));
            return Err(Failure::usage(message, hint));
        }
        tagged.extend(rows.into_iter().map(|row| &row.line));
    }
    let rows = inventory.rows().iter();
    Ok(rows
        .filter(|row| common.all || tagged.contains(&row.line))
        .collect())
}

/// A name used twice in one store may be a stale row, whose address is now another printer's.
fn check_repeat(mut printer: Printer, row: &Row, purpose: Purpose) -> Result<Printer, Failure> {
    let Some(first) = &row.repeats else {
        return Ok(printer);
    };
    if purpose == Purpose::Act {
        let message = format!(
            "inventory {}: its name is already used on {first}",
            row.line
        );
        let hint = "Give each printer a name or a store of its own. Nothing was sent.";
        return Err(Failure::usage(message, hint));
    }
    (printer.notes).push(format!("Its name is already used on {first}."));
    Ok(printer)
}

fn none_selected(common: &Common, notes: &[String]) -> Failure {
    if common.all {
        let advice =
            "To add some, run `posdiag find --save`, or probe one with --save and a name, as in `posdiag probe COM3 --save lane1`."
                .to_owned();
        let hint = [notes, &[advice]].concat().join(" ");
        return Failure::usage("the inventory has no printers", hint);
    }
    let path = inventory_path(common.inventory.as_deref());
    let inventory = path.and_then(|path| Inventory::read(&path));
    let hint = candidates::hint(&inventory.unwrap_or_default(), common.inventory.as_deref());
    Failure::usage("no printer was named", hint)
}

/// A broken inventory must not stand between a technician and a printer given by its address.
fn read_if_needed(common: &Common) -> Result<Inventory, Failure> {
    let selects = selects_many(common);
    let mut words = common.targets.iter();
    if !selects && words.all(|word| inventory::check_listed(word).is_err()) {
        return Ok(Inventory::default());
    }
    match inventory_path(common.inventory.as_deref()) {
        Ok(path) if common.inventory().is_some() || path.exists() => match Inventory::read(&path) {
            Err(_) if !selects && words::need_no_inventory(&common.targets) => {
                Ok(Inventory::default())
            }
            read => read,
        },
        Ok(path) if selects => Err(Failure::usage(
            format!("there is no inventory at {}", shown(&path)),
            "Name one with --inventory, or start one by probing a printer with --save, as in `posdiag probe COM3 --save lane1`.",
        )),
        Err(failure) if selects => Err(failure),
        _ => Ok(Inventory::default()),
    }
}

fn from_row(row: &Row, common: &Common) -> Result<Printer, Failure> {
    let connection = row.connection.as_ref().map_err(Failure::clone);
    let printer = connection.and_then(|connection| build(row.name.clone(), connection, common));
    let mut printer = printer.map_err(|mut failure| {
        failure.message = format!("inventory {}: {}", row.line, failure.message);
        failure
    })?;
    let about_model = row.model_note.iter().filter(|_| common.model.is_none());
    printer.notes = row.note.iter().chain(about_model).cloned().collect();
    Ok(printer)
}

fn bare(target: Target) -> Connection {
    Connection {
        target,
        model: None,
        baud: None,
        framing: None,
    }
}

/// The command line outranks the inventory.
fn build(name: Option<String>, given: &Connection, common: &Common) -> Result<Printer, Failure> {
    let usual = LineSettings::default();
    let line = LineSettings {
        baud: common.baud.or(given.baud).unwrap_or(usual.baud),
        framing: common.framing.or(given.framing).unwrap_or(usual.framing),
    };
    let mut printer = Printer::new(name, given.target.clone(), given.model, line)?;
    printer.has_own_line =
        common.baud.or(given.baud).is_some() || common.framing.or(given.framing).is_some();
    Ok(printer)
}
