//! The finding about one printer, a file for each format, and where the result goes.

pub mod csv;
pub mod finding;
pub mod found;
pub mod json;
pub mod layout;
pub mod nagios;
pub mod output;
mod plan;
mod prometheus;
pub mod queue;
pub mod results;
mod screen;
pub mod table;

use posdiag_codec::{Exchange, Ping, hex};

use crate::cli::Format;
use finding::Finding;

pub fn render(format: Format, findings: &[Finding]) -> String {
    match (format, findings) {
        (Format::Text, [finding]) => layout::colour_states(&screen::render(finding)),
        (Format::Text, _) => layout::colour_states(&table::render(findings)),
        (Format::Json, _) => findings
            .iter()
            .map(|finding| json::line(&json::Object::of(finding)))
            .collect(),
        (Format::Csv, _) => csv::header() + &findings.iter().map(csv::row).collect::<String>(),
        (Format::Prometheus, _) => prometheus::render(findings),
        (Format::Nagios, _) => nagios::render(findings),
    }
}

/// A long run of bytes by its start and its length.
pub fn short_hex(bytes: &[u8]) -> String {
    const MOST: usize = 128;
    if bytes.len() <= MOST {
        hex(bytes)
    } else {
        format!("{} ... ({} bytes)", hex(&bytes[..8]), bytes.len())
    }
}

/// One exchange under `-v`.
pub fn exchange_line(exchange: &Exchange) -> String {
    let part = |sign, bytes: &[u8]| {
        if bytes.is_empty() {
            String::new()
        } else {
            format!("{sign} {}", short_hex(bytes))
        }
    };
    let (sent, received) = (part('>', &exchange.sent), part('<', &exchange.received));
    format!(
        "{sent:<16} {received:<6} {:>8}  {}",
        layout::duration(exchange.elapsed),
        exchange.meaning
    )
}

/// The least, the median and the greatest round trip.
fn spread(ping: &Ping) -> Option<[std::time::Duration; 3]> {
    let times = &ping.round_trips;
    let median = (*times.get(times.len() / 2)? + times[(times.len() - 1) / 2]) / 2;
    Some([times[0], median, times[times.len() - 1]])
}

fn loss(ping: &Ping) -> f64 {
    1.0 - ping.round_trips.len() as f64 / f64::from(ping.sent)
}
