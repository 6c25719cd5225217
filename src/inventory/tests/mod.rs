mod columns;
mod encodings;
mod names;
mod reading;
mod remarks;
mod saving;
mod workbooks;

use super::{Inventory, Row};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[track_caller]
fn parse(bytes: impl AsRef<[u8]>) -> Inventory {
    let shown = || String::from_utf8_lossy(bytes.as_ref());
    Inventory::parse(bytes.as_ref()).unwrap_or_else(|failure| panic!("{failure}\n{}", shown()))
}

/// The name, target, model, speed and framing that a row has, or what is wrong with it.
fn gist(row: &Row) -> String {
    let connection = match &row.connection {
        Ok(connection) => connection,
        Err(failure) => return format!("{}: {failure}", row.line),
    };
    let parts = [
        row.name.clone(),
        Some(connection.target.to_string().replace("tcp://", "")),
        connection.model.map(|model| model.id.into()),
        connection.baud.map(|baud| baud.to_string()),
        connection.framing.map(|framing| framing.to_string()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn gists(bytes: impl AsRef<[u8]>) -> Vec<String> {
    parse(bytes).rows().iter().map(gist).collect()
}

/// What is wrong with the file, or else with its first bad row.
#[track_caller]
fn error(bytes: impl AsRef<[u8]>) -> String {
    match Inventory::parse(bytes.as_ref()) {
        Ok(inventory) => {
            let bad = inventory.rows().iter().find(|row| row.connection.is_err());
            gist(bad.unwrap_or_else(|| panic!("no bad row in {:?}", gists(bytes))))
        }
        Err(failure) => failure.to_string(),
    }
}
