//! Keeps an action from reaching one printer twice under two names.

use std::collections::HashMap;

use crate::inventory::listed;
use crate::select::printer::Printer;
use crate::support::failure::Failure;

/// One printer for each device. Its other names become its `aliases`, and a note says so.
pub fn each_device_once(printers: Vec<Printer>) -> Result<Vec<Printer>, Failure> {
    let mut devices: Vec<Printer> = Vec::new();
    let mut known = HashMap::new();
    for printer in printers {
        let key = printer.device_key();
        let at = key.map_or(devices.len(), |key| {
            *known.entry(key).or_insert(devices.len())
        });
        match devices.get_mut(at) {
            Some(first) => merge(first, printer)?,
            None => devices.push(printer),
        }
    }
    for printer in devices
        .iter_mut()
        .filter(|printer| !printer.aliases.is_empty())
    {
        let note = format!(
            "{} are one printer, so it is acted on only once.",
            names(printer)
        );
        printer.notes.push(note);
    }
    Ok(devices)
}

fn names(printer: &Printer) -> String {
    const MOST_SHOWN: usize = 5;
    let all = [printer].into_iter().chain(&printer.aliases);
    let mut labels: Vec<_> = all.take(MOST_SHOWN).map(Printer::label).collect();
    if printer.aliases.len() >= MOST_SHOWN {
        labels.push(format!("{} more", printer.aliases.len() + 1 - MOST_SHOWN));
    }
    listed(&labels)
}

fn merge(first: &mut Printer, mut other: Printer) -> Result<(), Failure> {
    // An address typed beside a name knows nothing that the name's row does not.
    if first.name.is_none() && other.name.is_some() {
        std::mem::swap(first, &mut other);
        first.aliases = std::mem::take(&mut other.aliases);
    }
    let models_differ = first.model.zip(other.model).is_some_and(|(a, b)| a != b);
    let lines_differ = other.name.is_some() && first.has_speed() && first.line != other.line;
    if models_differ || lines_differ {
        let (a, b) = (first.label(), other.label());
        let what = if models_differ {
            "models"
        } else {
            "serial settings"
        };
        return Err(Failure::usage(
            format!(
                "{a} and {b} are one printer, {}, but their {what} differ",
                first.address()
            ),
            "Name only one of them, or correct the inventory. Nothing was sent.",
        ));
    }
    first.model = first.model.or(other.model);
    first.aliases.push(other);
    Ok(())
}
