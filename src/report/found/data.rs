//! A JSON object or a CSV row for each printer. Scripts depend on these names: add, never rename.

use std::time::SystemTime;

use serde_json::{Value, json};

use super::{Entry, Listing};
use crate::discover::Place;
use crate::report::{csv, json};

/// Each column, and where its value is in the JSON object. An inventory can read the first three.
const COLUMNS: &[(&str, &str)] = &[
    ("name", "/name"),
    ("target", "/target"),
    ("model", "/model"),
    ("kind", "/kind"),
    ("mac", "/mac"),
    ("state", "/state"),
    ("conditions", "/conditions"),
    ("reported_maker", "/identity/maker"),
    ("reported_model", "/identity/model"),
    ("firmware", "/identity/firmware"),
    ("serial", "/identity/serial"),
    ("found_by", "/found_by"),
    ("other_subnet", "/other_subnet"),
    ("time", "/time"),
];

fn object(listing: &Listing, entry: &Entry) -> Value {
    let (found, device) = (&entry.found, &entry.found.device);
    let (status, port) = (found.status(), found.local_port.as_deref());
    json!({
        "schema": json::SCHEMA,
        "command": "find",
        "target": found.parsed_target().map(|target| target.to_string()),
        "address": found.address(),
        "mac": device.mac.map(|mac| mac.to_string()),
        "name": entry.name,
        "kind": found.kind.id(),
        "model": found.model.map(|model| model.id),
        "identity": {
            "maker": device.maker,
            "model": device.model,
            "firmware": device.firmware,
            "serial": device.serial,
        },
        "state": status.map_or("unknown", |status| status.state.id()),
        "conditions": json::conditions(status.map_or(&[], |status| &status.conditions)),
        "read_by": status.and(device.reading.as_ref()).map(|reading| reading.protocol.id()),
        "device": port.and_then(|port| port.device.as_ref()),
        "usb_ids": port.and_then(|port| port.usb_ids).map(|ids| ids.to_string()),
        "queues": port.map_or(&[][..], |port| &port.queues),
        "obstacle": port.and_then(|port| port.obstacle.as_ref()),
        "found_by": found.ways(),
        "other_subnet": matches!(found.place, Place::OtherSubnet(..)),
        "commands_to_reach": listing.commands_to_reach(found),
        "saved": entry.was_added,
        "error": null,
        "exit_code": 0,
        "time": humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
    })
}

pub fn json(listing: &Listing) -> String {
    let objects = listing.entries.iter().map(|entry| object(listing, entry));
    objects.map(|object| json::line(&object)).collect()
}

pub fn csv(listing: &Listing) -> String {
    let rows = listing.entries.iter().map(|entry| {
        let object = object(listing, entry);
        let values = COLUMNS
            .iter()
            .map(|column| object.pointer(column.1).unwrap_or(&Value::Null));
        csv::record(values.map(|value| csv::defused(&cell(value))))
    });
    csv::record(COLUMNS.iter().map(|column| column.0.into())) + &rows.collect::<String>()
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" "),
        Value::Object(condition) => condition.get("id").map(cell).unwrap_or_default(),
        other => other.to_string(),
    }
}
