//! `ports`.

use posdiag_codec::Model;
use serde_json::{Value, json};

use crate::cli;
use crate::ports::{self, Port, PortKind};
use crate::queue::{self, Reading};
use crate::report::queue::{QueueObject, summary};
use crate::report::{json, layout, output};
use crate::select::suggestion::shell_word;
use crate::support::failure::Failure;

/// A queue's name, and its state unless it is another machine's.
type Queue = (String, Option<Reading>);

pub fn run(args: &cli::Ports) -> Result<(), Failure> {
    let (ports, queues) = (ports::list(), queues());
    if args.json {
        let objects = ports
            .iter()
            .map(object)
            .chain(queues.iter().map(queue_object));
        return output::print(
            &objects
                .map(|object| json::line(&object))
                .collect::<String>(),
        );
    }
    let none = ports.is_empty().then(|| {
        layout::wrap(&format!(
            "{} Check the cable and the printer's power. A network printer is named by its address.",
            ports::summary()
        ))
    });
    let paragraphs = ports.iter().map(paragraph).chain(none);
    output::print(
        &paragraphs
            .chain(queues.iter().map(queue_paragraph))
            .collect::<String>(),
    )
}

/// A spooler that fails must not hide the ports.
fn queues() -> Vec<Queue> {
    let own = match queue::list() {
        Ok(own) => own.into_iter(),
        Err(failure) => {
            output::warn(&format!("The queues are not listed: {failure}"));
            return Vec::new();
        }
    };
    let others = queue::connections().into_iter().map(|name| (name, None));
    own.map(|queue| (queue.name.clone(), Some(queue)))
        .chain(others)
        .collect()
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
    let more = [
        port.description.clone(),
        likely_model(port).map(|model| format!("likely {}", model.name)),
        (!holders.is_empty()).then(|| format!("held by {}", holders.join(" and "))),
    ];
    let mut facts = vec![port.kind.id().to_owned()];
    facts.extend(port.other_names());
    facts.extend(more.into_iter().flatten());
    let lines = [facts.join(", ")].into_iter().chain(port.obstacle.clone());
    let lines = layout::table(lines.map(|line| [" ".into(), line]));
    format!("{}\n{lines}", port.target)
}

fn queue_paragraph((name, reading): &Queue) -> String {
    let facts = reading
        .as_ref()
        .map_or("on another machine".into(), summary);
    let lines = layout::table([[" ", &format!("queue, {facts}")]]);
    format!("{}\n{lines}", shell_word(&format!("queue:{name}")))
}

fn object(port: &Port) -> Value {
    json!({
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
        "queues": port.queues,
        "obstacle": port.obstacle,
    })
}

/// With every field of a port, so that a script can read all lines alike.
fn queue_object((name, reading): &Queue) -> Value {
    let mut object = object(&Port::new(PortKind::Serial, format!("queue:{name}")));
    object["kind"] = "queue".into();
    object["queue"] = json!(reading.as_ref().map(QueueObject::of));
    object
}
