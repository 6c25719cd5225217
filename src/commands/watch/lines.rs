//! What a watch writes on a change and at its end.

use serde::Serialize;

use super::history::{Previous, Summary};
use crate::cli::Format;
use crate::report::finding::Finding;
use crate::report::layout::{colour_states, duration, millis, table, wrap};
use crate::report::table::tally;
use crate::report::{csv, json, nagios};

#[derive(Serialize)]
struct Event<'a> {
    #[serde(flatten)]
    reading: json::Object<'a>,
    event: &'a str,
    previous_state: Option<&'a str>,
    previous_lasted_ms: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<&'a Summary>,
}

pub fn change(
    format: Format,
    finding: &Finding,
    previous: Option<&Previous>,
    is_one_of_many: bool,
) -> String {
    match format {
        Format::Text => colour_states(&text(finding, previous, is_one_of_many)),
        Format::Json => json::line(&Event {
            reading: json::Object::of(finding),
            event: "change",
            previous_state: previous.map(|previous| previous.state),
            previous_lasted_ms: previous.map(|previous| millis(previous.lasted)),
            summary: None,
        }),
        Format::Csv => csv::row(finding),
        Format::Nagios => nagios::render(std::slice::from_ref(finding)),
        // Metrics are written whole, once a round.
        Format::Prometheus => String::new(),
    }
}

fn text(finding: &Finding, previous: Option<&Previous>, is_one_of_many: bool) -> String {
    let name = if is_one_of_many {
        format!("{} ", finding.label())
    } else {
        String::new()
    };
    let what = finding.trouble().unwrap_or_else(|| finding.gist());
    let what = if what.is_empty() {
        what
    } else {
        format!(": {what}")
    };
    let before = previous
        .map(|previous| format!(" (after {} {})", duration(previous.lasted), previous.state))
        .unwrap_or_default();
    let age = finding.age().map(|age| format!(" (as read {age} ago)"));
    let before = age.unwrap_or_default() + &before;
    let advice = if finding.advice().is_empty() {
        String::new()
    } else {
        format!(". {}", finding.suggestion().complete(finding.advice()))
    };
    let time = humantime::format_rfc3339_seconds(finding.time).to_string();
    table([[
        time,
        format!(
            "{name}{}{what}{before}{advice}",
            finding.state_id().to_uppercase()
        ),
    ]])
}

pub fn summaries(format: Format, all: &[(&Finding, Summary)]) -> String {
    match (format, all) {
        (Format::Text, [(_, summary)]) => wrap(&summary.sentence()),
        (Format::Text, _) => {
            let row = |first: &str, rest: [String; 5]| [first.to_owned()].into_iter().chain(rest);
            let rows = all
                .iter()
                .map(|(finding, summary)| row(finding.label(), summary.cells()));
            "\n".to_owned()
                + &table(
                    [row("Printer", Summary::HEADING.map(String::from))]
                        .into_iter()
                        .chain(rows),
                )
                + &wrap(&format!(
                    "At the end, {}",
                    tally(all.iter().map(|pair| pair.0))
                ))
        }
        (Format::Json, _) => all
            .iter()
            .map(|(finding, summary)| {
                json::line(&Event {
                    reading: json::Object::of(finding),
                    event: "summary",
                    previous_state: None,
                    previous_lasted_ms: None,
                    summary: Some(summary),
                })
            })
            .collect(),
        _ => String::new(),
    }
}
