//! The printers that someone who named none may have meant. No port is opened and nothing is sent.

use std::path::Path;

use posdiag_codec::network::Kind;

use super::suggestion::shell_word;
use crate::discover::{self, Found};
use crate::inventory::Inventory;
use crate::ports;
use crate::support::safe_text::shown;

const MOST_ROWS: usize = 5;

/// Every command in it is `status`, whatever was asked for, since that changes nothing.
/// `option` is the value of `--inventory`.
pub fn hint(inventory: &Inventory, option: Option<&Path>) -> String {
    let local = on_ports(&discover::on_local_ports());
    let mut lines = vec!["Give a port, an address or an inventory name, or use --all.".to_owned()];
    if local.is_empty() {
        lines.push(ports::summary());
    }
    lines.extend(local);
    lines.extend(in_inventory(inventory, option));
    lines.push("To look for printers on the network:\n  posdiag find".into());
    lines.join("\n")
}

fn on_ports(printers: &[Found]) -> Vec<String> {
    // An office printer would print the questions.
    let likely = printers.iter().filter(|found| found.kind != Kind::Office);
    let entry = |found: &Found| {
        let title = found.title().unwrap_or("A printer".into());
        let command = status_command(found)?;
        Some(format!("{title} is plugged in here:\n  {command}"))
    };
    likely.filter_map(entry).collect()
}

/// The command that checks a printer that was found, if it has an address.
pub fn status_command(found: &Found) -> Option<String> {
    let model = found.model.map(|model| format!(" --model {}", model.id));
    let target = shell_word(&found.target()?);
    Some(format!(
        "posdiag status {target}{}",
        model.unwrap_or_default()
    ))
}

fn in_inventory(inventory: &Inventory, option: Option<&Path>) -> Vec<String> {
    let option = option.map(|path| format!(" --inventory {}", shell_word(&shown(path))));
    let command =
        |what: &str| format!("  posdiag status {what}{}", option.as_deref().unwrap_or(""));
    let rows = inventory.rows().iter();
    let usable = rows.filter(|row| row.connection.is_ok() && !row.label().starts_with('-'));
    let first = usable.take(MOST_ROWS);
    let mut lines: Vec<_> = first
        .map(|row| command(&shell_word(&row.label())))
        .collect();
    match inventory.rows().len() {
        0 => return lines,
        1 if !lines.is_empty() => lines.insert(0, "In the inventory:".into()),
        count => {
            lines.insert(0, format!("In the inventory, which has {count} printers:"));
            lines.push(command("--all"));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ports::PortKind;

    #[test]
    fn a_receipt_printer_on_a_port_gets_a_command_and_an_office_printer_none() {
        let printers = [
            ("/dev/usb/lp0", "MFG:HP;MDL:LaserJet 1022;CMD:PCL;"),
            ("/dev/usb/lp1", "MFG:EPSON;MDL:TM-T88V;CMD:ESC/POS;"),
        ]
        .map(|(target, id)| Found::on_port(target.into(), PortKind::Usb, id, None, None));
        assert_eq!(
            on_ports(&printers),
            ["EPSON TM-T88V is plugged in here:\n  posdiag status /dev/usb/lp1 --model escpos"]
        );
    }
}
