//! Many printers for a person: one table with the worst first, and a summary line.

use posdiag_codec::QueuedData;

use super::layout::{count, duration, table, wrap};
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
    let mut notes: Vec<&str> = findings
        .iter()
        .flat_map(|finding| &finding.report.notes)
        .map(String::as_str)
        .collect();
    notes.sort_unstable();
    notes.dedup();
    let noted = |note: &str| {
        let labels: Vec<_> = sorted
            .iter()
            .filter(|finding| finding.report.notes.iter().any(|own| own == note))
            .map(|finding| finding.label())
            .collect();
        let who = if labels.len() > 3 {
            count(labels.len(), "printer")
        } else {
            labels.join(", ")
        };
        wrap(&format!("Note ({who}): {note}"))
    };
    let slowest = findings
        .iter()
        .map(|finding| finding.elapsed)
        .max()
        .unwrap_or_default();
    let notes: String = notes.into_iter().map(noted).collect();
    let ask_now = sorted.iter().find_map(|finding| finding.ask_now.as_ref());
    let ask_now = ask_now.map(|command| format!("To ask one again now:\n{command}\n"));
    let notes = notes + &ask_now.unwrap_or_default();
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
        parts.push(format!(
            "{} {}, queued receipts {fate}.",
            finding.command,
            action.outcome.id()
        ));
    }
    match (&finding.failure, finding.advice()) {
        (Some(failure), _) => parts.push(format!("{}.", failure.message)),
        _ if finding.conditions().is_empty() => {}
        (_, "") => parts.push(format!("{}.", finding.gist())),
        (_, advice) => parts.push(format!("{}: {advice}", finding.gist())),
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
    parts.extend(report.ping.iter().map(screen::quality));
    parts.join(" ")
}
