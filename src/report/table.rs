//! Many printers for a person: one table with the worst first, and a summary line.

use std::collections::BTreeMap;

use posdiag_codec::QueuedData;

use super::layout::{self, capitalised, count, duration, table, wrap};
use super::screen;
use crate::report::finding::Finding;

pub fn render(findings: &[Finding]) -> String {
    let sorted = worst_first(findings);
    if findings.iter().any(|finding| finding.plan.is_some()) {
        return sorted
            .into_iter()
            .map(screen::render)
            .collect::<Vec<_>>()
            .join("\n");
    }
    let heading = ["Printer", "State", "Details"].map(String::from);
    let rows = sorted.iter().map(|finding| {
        [
            finding.label().into(),
            finding.state_id().to_uppercase(),
            details(finding),
        ]
    });
    let slowest = findings
        .iter()
        .map(|finding| finding.elapsed)
        .max()
        .unwrap_or_default();
    let notes = notes(&sorted) + &next_commands(&sorted);
    format!(
        "{}\n{notes}{}",
        table([heading].into_iter().chain(rows)),
        wrap(&format!(
            "{}; the slowest took {}",
            tally(findings),
            duration(slowest)
        ))
    )
}

/// Each note once, with the printers that it is about.
fn notes(findings: &[&Finding]) -> String {
    let mut about: BTreeMap<&str, Vec<&Finding>> = BTreeMap::new();
    for &finding in findings {
        for note in &finding.report.notes {
            about.entry(note).or_default().push(finding);
        }
    }
    let line = |(note, findings): (&str, Vec<&Finding>)| {
        let labels: Vec<_> = findings.iter().map(|finding| finding.label()).collect();
        wrap(&match labels.len() {
            1 => format!(
                "Note ({}): {}",
                labels[0],
                findings[0].suggestion().complete(note)
            ),
            2..=3 => format!("Note ({}): {note}", labels.join(", ")),
            many => format!("Note ({}): {note}", count(many, "printer")),
        })
    };
    about.into_iter().map(line).collect()
}

fn next_commands(findings: &[&Finding]) -> String {
    let has_causes = |finding: &&&Finding| {
        (finding.failure.as_ref()).is_some_and(|failure| !failure.causes.is_empty())
    };
    let explain = findings.iter().find(has_causes).map(|finding| {
        let command = finding.suggestion().command("status", "");
        wrap(&format!(
            "To see the likely causes, ask one printer alone: `{command}`"
        ))
    });
    let ask_now = findings.iter().find_map(|finding| finding.ask_now.as_ref());
    let ask_now = ask_now.map(|command| format!("To ask one again now:\n{command}\n"));
    explain.into_iter().chain(ask_now).collect()
}

pub fn worst_first(findings: &[Finding]) -> Vec<&Finding> {
    let mut sorted: Vec<_> = findings.iter().collect();
    sorted.sort_by_key(|finding| finding.rank());
    sorted
}

pub fn tally<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let states: Vec<_> = findings.into_iter().map(Finding::state_id).collect();
    let tallies = ["unknown", "fault", "warning", "busy", "ready"]
        .map(|state| (states.iter().filter(|own| **own == state).count(), state));
    let present: Vec<_> = tallies
        .iter()
        .filter(|tally| tally.0 > 0)
        .map(|(count, state)| format!("{count} {state}"))
        .collect();
    format!("{}: {}", count(states.len(), "printer"), present.join(", "))
}

fn details(finding: &Finding) -> String {
    let report = &finding.report;
    let mut parts = Vec::new();
    if let Some(action) = &report.action {
        let fate = match action.queued_data {
            QueuedData::Kept => "kept",
            QueuedData::PrintedFirst => "printed first",
            QueuedData::Discarded => "discarded",
            _ => "perhaps discarded",
        };
        // A pipe may lead to a script, which looks for the id.
        let outcome = match layout::width() {
            Some(_) => capitalised(&screen::action::outcome(finding.command, action.outcome)),
            None => format!("{} {}", finding.command, action.outcome.id()),
        };
        parts.push(match screen::action::concerns_receipts(finding) {
            true => format!("{outcome}, queued receipts {fate}."),
            false => format!("{outcome}."),
        });
    }
    match (finding.trouble(), finding.advice()) {
        (Some(trouble), _) => parts.push(format!("{trouble}.")),
        _ if finding.conditions().is_empty() => {}
        (_, "") => parts.push(format!("{}.", finding.gist())),
        (_, advice) => {
            let advice = finding.suggestion().complete(advice);
            parts.push(format!("{}: {advice}", finding.gist()));
        }
    }
    if let (Some(profile), Some(model), None) = (&report.profile, report.model, &finding.failure) {
        let facts = [
            ("reports itself as", &profile.model),
            ("firmware", &profile.firmware),
            ("serial", &profile.serial),
        ];
        let facts = facts
            .into_iter()
            .filter_map(|(title, value)| Some(format!(", {title} {}", value.as_ref()?)));
        parts.push(format!(
            "{}{}{}.",
            model.id,
            finding
                .line
                .map(|line| format!(" at {line}"))
                .unwrap_or_default(),
            facts.collect::<String>()
        ));
    }
    parts.extend(finding.age().map(|age| format!("Read {age} ago.")));
    parts.extend(report.ping.iter().map(screen::profile::quality));
    parts.join(" ")
}
