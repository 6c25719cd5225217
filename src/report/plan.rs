//! The steps of a dry run, for a person and for a script.

use posdiag_codec::{Delivery, PlannedStep, Route, hex};
use serde::Serialize;

use super::layout::table;
use super::short_hex;

/// The way has a column only if some step leaves the link's ordinary one.
pub fn text(steps: &[PlannedStep]) -> String {
    let is_ordinary =
        |step: &PlannedStep| matches!(step.delivery, None | Some(Delivery::Send(Route::Main)));
    let shows_way = !steps.iter().all(is_ordinary);
    table(steps.iter().map(|step| {
        let way = shows_way.then(|| step.delivery.map(way).unwrap_or_default());
        let (bytes, purpose) = match step.delivery {
            Some(Delivery::Vendor(request)) => (
                String::new(),
                format!(
                    "{}; vendor request {:02X}, wValue {:04X}, wIndex {}",
                    step.purpose, request.request, request.value, request.index
                ),
            ),
            _ => (short_hex(&step.bytes), step.purpose.clone()),
        };
        way.into_iter().chain([bytes, purpose])
    }))
}

fn way(delivery: Delivery) -> String {
    match delivery {
        Delivery::Send(Route::Interrupt) => "USB interrupt".into(),
        Delivery::Send(Route::Udp(port)) => format!("UDP {port}"),
        Delivery::Vendor(_) => "USB control".into(),
        Delivery::HoldInit(_) => "INIT line".into(),
        _ => "Print data".into(),
    }
}

#[derive(Serialize)]
pub struct StepObject<'a> {
    send: String,
    purpose: &'a str,
    /// In the words of a trace.
    route: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vendor_request: Option<RequestObject>,
}

#[derive(Serialize)]
struct RequestObject {
    request: u8,
    value: u16,
    index: u16,
    length: u16,
}

impl<'a> StepObject<'a> {
    pub fn of(step: &'a PlannedStep) -> Self {
        Self {
            send: hex(&step.bytes),
            purpose: &step.purpose,
            route: step.delivery.map(|delivery| match delivery {
                Delivery::Send(Route::Interrupt) => "interrupt".into(),
                Delivery::Send(Route::Udp(port)) => format!("udp:{port}"),
                Delivery::Vendor(_) => "vendor-request".into(),
                Delivery::HoldInit(_) => "hold-init".into(),
                _ => "main".into(),
            }),
            vendor_request: match step.delivery {
                Some(Delivery::Vendor(setup)) => Some(RequestObject {
                    request: setup.request,
                    value: setup.value,
                    index: setup.index,
                    length: setup.reply_length,
                }),
                _ => None,
            },
        }
    }
}
