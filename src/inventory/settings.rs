//! Makes a speed and a framing from the cells of a row.

use super::columns::{Column, Columns};
use super::name::compact;
use super::records::Record;
use super::row::Connection;
use super::titles::Role;
use super::values;
use crate::link::{Framing, Parity};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::target::typed;

pub const PARTS: [Role; 3] = [Role::DataBits, Role::Parity, Role::StopBits];

pub fn is_setting(role: Role) -> bool {
    matches!(role, Role::Baud | Role::Framing) || PARTS.contains(&role)
}

/// `beside_port` is what a cell such as `COM3 9600,N,8,1` gave.
pub fn read(
    record: &Record,
    columns: &Columns,
    beside_port: Option<(u32, Option<Framing>)>,
) -> Result<(Option<u32>, Option<Framing>), Failure> {
    let (mut baud, mut framing) = beside_port.map_or((None, None), |(baud, f)| (Some(baud), f));
    let filled = |role| {
        let columns = columns.with(role);
        columns.filter_map(|column| Some((column, column.value(record)?)))
    };
    for (column, cell) in filled(Role::Baud) {
        let (speed, with_it) = values::baud(cell)?;
        settle(&mut baud, speed, column, cell)?;
        if let Some(with_it) = with_it {
            settle(&mut framing, with_it, column, cell)?;
        }
    }
    for (column, cell) in filled(Role::Framing) {
        settle(&mut framing, values::framing(cell)?, column, cell)?;
    }
    let whole = framing;
    for (column, cell) in PARTS.into_iter().flat_map(filled) {
        // Under Parity, people also write the whole of `8N1`.
        let changed = with_part(framing.unwrap_or_default(), column.role, cell);
        let changed = changed.or_else(|| values::framing(cell).ok());
        let changed = changed.ok_or_else(|| {
            let message = format!("{} under {} cannot be used", quoted(cell), column.label());
            let hint = "Give 7 or 8 data bits, parity none, even or odd, and 1 or 2 stop bits.";
            Failure::usage(message, hint)
        })?;
        framing = whole;
        settle(&mut framing, changed, column, cell)?;
    }
    Ok((baud, framing))
}

fn settle<T: PartialEq>(
    setting: &mut Option<T>,
    value: T,
    column: &Column,
    cell: &str,
) -> Result<(), Failure> {
    if setting.as_ref().is_some_and(|earlier| *earlier != value) {
        let (cell, column) = (quoted(cell), column.label());
        let message = format!("{cell} under {column} contradicts another cell of the row");
        return Err(Failure::usage(message, "Correct one of them, or empty it."));
    }
    *setting = Some(value);
    Ok(())
}

fn with_part(mut framing: Framing, role: Role, cell: &str) -> Option<Framing> {
    match (role, typed::whole_number(cell)) {
        (Role::DataBits, Some(bits @ (7 | 8))) => framing.data_bits = bits as u8,
        (Role::StopBits, Some(bits @ (1 | 2))) => framing.stop_bits = bits as u8,
        (Role::Parity, _) => {
            framing.parity = match compact(cell).as_str() {
                "n" | "no" | "0" | "off" | "noparity" | "keine" => Parity::None,
                "e" | "even" | "gerade" => Parity::Even,
                "o" | "odd" | "ungerade" => Parity::Odd,
                _ => return None,
            }
        }
        _ => return None,
    }
    Some(framing)
}

/// What a column of this role holds for `framing`.
pub fn spell(framing: Framing, role: Role) -> Option<String> {
    let (data, stop) = (framing.data_bits, framing.stop_bits);
    Some(match (role, framing.parity) {
        // A spreadsheet would turn 8E1 into the number 80.
        (Role::Framing, Parity::Even) => format!("{data}-E-{stop}"),
        (Role::Framing, _) => framing.to_string(),
        (Role::DataBits, _) => data.to_string(),
        (Role::StopBits, _) => stop.to_string(),
        (Role::Parity, Parity::None) => "None".into(),
        (Role::Parity, Parity::Even) => "Even".into(),
        (Role::Parity, Parity::Odd) => "Odd".into(),
        _ => return None,
    })
}

/// Whether the cell, in a column of this role, is true of `connection`.
pub fn says(cell: &str, role: Role, connection: &Connection) -> bool {
    let framing = connection.framing.unwrap_or_default();
    match role {
        Role::Baud if values::is_no_value(cell) => connection.baud.is_none(),
        Role::Baud => values::baud(cell).is_ok_and(|(baud, with_it)| {
            Some(baud) == connection.baud && with_it.is_none_or(|with_it| with_it == framing)
        }),
        _ if values::is_no_value(cell) => spell(framing, role) == spell(Framing::default(), role),
        Role::Framing => values::framing(cell) == Ok(framing),
        _ => with_part(framing, role, cell) == Some(framing),
    }
}
