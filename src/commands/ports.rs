//! `ports`.

use posdiag_codec::Model;
use serde_json::json;

use crate::cli;
use crate::ports::{self, Port};
use crate::report::output;
use crate::report::{json, layout};
use crate::support::failure::Failure;

pub fn run(args: &cli::Ports) -> Result<(), Failure> {
    let ports = ports::list();
    if ports.is_empty() && !args.json {
        return output::print(&layout::wrap(&format!(
            "{} Check the cable and the printer's power. A network printer is named by its address.",
            ports::summary()
        )));
    }
    output::print(
        &ports
            .iter()
            .map(if args.json { object } else { paragraph })
            .collect::<String>(),
    )
}

fn likely_model(port: &Port) -> Option<&'static Model> {
    Model::suggested_by(port.usb_ids, port.device_id.as_deref())
}

/// The target has a line of its own, since a stable name is long and must not wrap.
fn paragraph(port: &Port) -> String {
    let holders: Vec<_> = port
        .holders
        .iter()
        .map(|holder| format!("{} (pid {})", holder.name, holder.pid))
        .collect();
    let facts = [
        Some(port.kind.id().into()),
        port.device.clone().filter(|device| *device != port.target),
        port.usb_ids.map(|ids| format!("USB {ids}")),
        port.description.clone(),
        likely_model(port).map(|model| format!("likely {}", model.name)),
        (!holders.is_empty()).then(|| format!("held by {}", holders.join(" and "))),
    ];
    let facts = facts
        .into_iter()
        .flatten()
        .collect::<Vec<String>>()
        .join(", ");
    format!("{}\n{}", port.target, layout::table([[" ", &facts]]))
}

fn object(port: &Port) -> String {
    json::line(&json!({
        "schema": json::SCHEMA,
        "command": "ports",
        "target": port.target,
        "kind": port.kind.id(),
        "device": port.device,
        "usb_ids": port.usb_ids.map(|ids| ids.to_string()),
        "description": port.description,
        "device_id": port.device_id,
        "likely_maker": likely_model(port).map(|model| model.maker),
        "likely_model": likely_model(port).map(|model| model.id),
        "holders": port.holders.iter().map(|holder| json!({"pid": holder.pid, "name": holder.name})).collect::<Vec<_>>(),
    }))
}
