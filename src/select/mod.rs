//! From the targets, names and tags on the command line to a list of printers.

pub mod printer;
pub mod suggestion;

use std::collections::HashSet;
use std::path::PathBuf;

use posdiag_codec::Model;

use crate::cli::Common;
use crate::inventory::{self, Inventory, Row};
use crate::link::LineSettings;
use crate::ports;
use crate::support::failure::Failure;
use crate::support::safe_text::{quoted, shown};
use crate::target::Target;
use printer::Printer;

pub fn model_ids() -> Vec<&'static str> {
    Model::all().map(|model| model.id).collect()
}

pub fn inventory_path(common: &Common) -> Result<PathBuf, Failure> {
    let path = common.inventory().or_else(inventory::default_path);
    path.ok_or_else(|| {
        Failure::usage(
            "there is no config folder for an inventory",
            "Name the file with --inventory.",
        )
    })
}

/// Each printer once, in the order named. There is at least one.
pub fn printers(common: &Common) -> Result<Vec<Printer>, Failure> {
    let inventory = read_if_needed(common)?;
    let mut printers = Vec::new();
    for text in &common.targets {
        printers.push(match inventory.find(text) {
            Some(row) => from_row(row, common)?,
            None => {
                let target = text
                    .parse()
                    .map_err(|failure| suggest_name(failure, text, &inventory))?;
                build(None, target, common)?
            }
        });
    }
    for tag in &common.tag {
        if !inventory.rows().iter().any(|row| row.has_tag(tag)) {
            let hint = inventory
                .nearest_tag(tag)
                .map_or("Add it to the inventory's tags column.".into(), |near| {
                    format!("Did you mean {}?", quoted(near))
                });
            return Err(Failure::usage(
                format!("no printer has the tag {}", quoted(tag)),
                hint,
            ));
        }
    }
    for row in inventory.rows() {
        if common.all || common.tag.iter().any(|tag| row.has_tag(tag)) {
            printers.push(from_row(row, common)?);
        }
    }
    let mut seen = HashSet::new();
    printers.retain(|printer| seen.insert(printer.label()));
    match (printers.is_empty(), common.all) {
        (false, _) => Ok(printers),
        (true, true) => Err(Failure::usage(
            "the inventory has no printers",
            "Add one with `posdiag probe TARGET --save NAME`.",
        )),
        (true, false) => Err(Failure::usage(
            "no printer was named",
            format!(
                "Give a port, an address or an inventory name, or use --all. {}",
                ports::summary()
            ),
        )),
    }
}

/// A broken inventory must not stand between a technician and a printer given by its address.
fn read_if_needed(common: &Common) -> Result<Inventory, Failure> {
    let selects = common.all || !common.tag.is_empty();
    if !selects
        && common
            .targets
            .iter()
            .all(|text| inventory::check_name(text).is_err())
    {
        return Ok(Inventory::default());
    }
    match inventory_path(common) {
        Ok(path) if common.inventory().is_some() || path.exists() => {
            Inventory::read(&path, &model_ids())
        }
        Ok(path) if selects => Err(Failure::usage(
            format!("there is no inventory at {}", shown(&path)),
            "Name one with --inventory, or start one with `posdiag probe TARGET --save NAME`.",
        )),
        Err(failure) if selects => Err(failure),
        _ => Ok(Inventory::default()),
    }
}

fn suggest_name(mut failure: Failure, text: &str, inventory: &Inventory) -> Failure {
    if !inventory.rows().is_empty() && inventory::check_name(text).is_ok() {
        failure.message.push_str(" or a name in the inventory");
    }
    if let Some(near) = inventory.nearest_name(text) {
        failure.hint = format!("Did you mean {}? {}", quoted(near), failure.hint);
    }
    failure
}

fn from_row(row: &Row, common: &Common) -> Result<Printer, Failure> {
    build(Some(row), row.target.clone(), common).map_err(|mut failure| {
        failure.message = format!("inventory line {}: {}", row.line, failure.message);
        failure
    })
}

/// The command line outranks the inventory.
fn build(row: Option<&Row>, target: Target, common: &Common) -> Result<Printer, Failure> {
    let usual = LineSettings::default();
    let line = LineSettings {
        baud: common
            .baud
            .or(row.and_then(|row| row.baud))
            .unwrap_or(usual.baud),
        framing: common
            .framing
            .or(row.and_then(|row| row.framing))
            .unwrap_or(usual.framing),
    };
    let model = common.model.or_else(|| Model::find(row?.model.as_deref()?));
    Printer::new(row.map(|row| row.name.clone()), target, model, line)
}
