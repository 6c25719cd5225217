//! One printer for a person: the verdict, then what to do, then the details.

use posdiag_codec::{ActionResult, Outcome, Ping, Profile, QueuedData, Severity, State, Status};

use super::layout::{capitalised, count, duration, table, wrap};
use super::{loss, plan, spread};
use crate::report::finding::Finding;
use crate::support::failure::Failure;

pub fn render(finding: &Finding) -> String {
    let report = &finding.report;
    let mut facts = Vec::new();
    facts.extend(
        report
            .action
            .iter()
            .flat_map(|action| account(action, finding)),
    );
    facts.extend(
        report
            .profile
            .iter()
            .filter(|_| finding.failure.is_none())
            .flat_map(identity),
    );
    facts.extend(
        report
            .ping
            .iter()
            .map(|ping| ["Link".into(), quality(ping)]),
    );
    let age = finding.age().map(|age| format!(" (as read {age} ago)"));
    let sections = [
        wrap(&(verdict(finding) + &age.unwrap_or_default())) + &wrap(&subject(finding)),
        finding.failure.as_ref().map(trouble).unwrap_or_default(),
        report.status.as_ref().map(conditions).unwrap_or_default(),
        table(facts),
        plan::text(finding.plan.as_deref().unwrap_or_default()),
        table(report.notes.iter().map(|note| ["Note:", note])),
        footer(finding),
    ];
    let filled: Vec<_> = sections
        .into_iter()
        .filter(|section| !section.is_empty())
        .collect();
    filled.join("\n")
}

fn verdict(finding: &Finding) -> String {
    let state = finding.state_id().to_uppercase();
    let notable = finding
        .conditions()
        .iter()
        .filter(|found| found.severity != Severity::Info || finding.state() == Some(State::Busy));
    let notable = notable.map(|found| found.id).collect::<Vec<_>>().join(", ");
    let action = finding
        .outcome()
        .map(|outcome| format!("{} {}", finding.command, outcome.id()));
    match (&finding.failure, action) {
        (Some(failure), _) => format!("{state}: {}", failure.message),
        _ if finding.plan.is_some() => format!(
            "DRY RUN: the {} was not sent",
            finding.command.replace("recover", "recovery")
        ),
        (_, Some(_)) if finding.state().is_none() => {
            format!("SENT: {} unverified", finding.command)
        }
        (_, Some(action)) if notable.is_empty() => format!("{state}: {action}"),
        (_, Some(action)) => format!("{state}: {notable}; {action}"),
        _ if notable.is_empty() => state,
        _ => format!("{state}: {notable}"),
    }
}

fn subject(finding: &Finding) -> String {
    let name = finding
        .name
        .as_ref()
        .map(|name| format!("{name}: "))
        .unwrap_or_default();
    let model = finding
        .report
        .model
        .map(|model| format!("{} at ", model.name))
        .unwrap_or_default();
    let line = finding
        .line
        .filter(|_| finding.command == "probe" && finding.failure.is_none());
    format!(
        "{name}{model}{}{}",
        finding.target,
        line.map(|line| format!(", {line}")).unwrap_or_default()
    )
}

fn trouble(failure: &Failure) -> String {
    let ranked = (1..)
        .zip(&failure.causes)
        .map(|(rank, cause)| [format!("{rank:>2}."), cause.clone()]);
    let heading = if failure.causes.is_empty() {
        ""
    } else {
        "\nPossible causes, the likeliest first:\n"
    };
    format!("{}{heading}{}", wrap(&failure.hint), table(ranked))
}

fn conditions(status: &Status) -> String {
    if status.conditions.is_empty() {
        return String::new();
    }
    let rows = status.conditions.iter().map(|found| {
        [
            found.id.into(),
            found.severity.id().into(),
            format!("{}. {}", found.summary, found.remedy),
        ]
    });
    table(
        [["Condition", "Severity", "What to do"].map(String::from)]
            .into_iter()
            .chain(rows),
    )
}

fn account(action: &ActionResult, finding: &Finding) -> Vec<[String; 2]> {
    let brief = |status: &Status| {
        let causes = status
            .conditions
            .iter()
            .filter(|found| found.severity != Severity::Info);
        let causes: Vec<_> = causes
            .map(|found| format!("{} ({})", found.id, found.summary))
            .collect();
        if causes.is_empty() {
            status.state.id().into()
        } else {
            format!("{}: {}", status.state.id(), causes.join(", "))
        }
    };
    let mut rows = vec![
        [
            "Before".into(),
            action.before.as_ref().map_or("no answer".into(), brief),
        ],
        [
            capitalised(finding.command),
            format!("{}. {}", action.outcome.id(), action.evidence),
        ],
    ];
    if action.outcome != Outcome::NotNeeded
        || action
            .before
            .as_ref()
            .is_some_and(|before| before.state == State::Fault)
    {
        rows.push(["Receipts".into(), receipts(action.queued_data).into()]);
    }
    if let Some(after) = &finding.report.status {
        rows.push(["After".into(), after.state.id().into()]);
    }
    rows
}

fn receipts(fate: QueuedData) -> &'static str {
    match fate {
        QueuedData::Kept => "kept. Any that are queued print as soon as the printer can.",
        QueuedData::PrintedFirst => {
            "printed first, if any were queued. Anything unfinished is discarded."
        }
        QueuedData::Discarded => "discarded, if any were queued.",
        _ => "may have been discarded, if any were queued.",
    }
}

fn identity(profile: &Profile) -> Vec<[String; 2]> {
    let claim = [&profile.maker, &profile.model]
        .into_iter()
        .flatten()
        .cloned()
        .collect::<Vec<_>>()
        .join(" ");
    let named = [
        (
            "Reports itself as",
            Some(claim).filter(|claim| !claim.is_empty()),
        ),
        ("Firmware", profile.firmware.clone()),
        ("Serial number", profile.serial.clone()),
    ];
    let title = |id: &str| capitalised(&id.replace('-', " ").replace("usb", "USB"));
    let mut rows: Vec<_> = named
        .into_iter()
        .filter_map(|(title, value)| Some([title.into(), value?]))
        .collect();
    rows.extend(
        profile
            .details
            .iter()
            .map(|detail| [title(detail.id), detail.value.clone()]),
    );
    rows.extend(
        profile
            .counters
            .iter()
            .map(|counter| [title(counter.id), counter.value.to_string()]),
    );
    rows
}

pub fn quality(ping: &Ping) -> String {
    let times = spread(ping).map(|times| times.map(duration));
    let times = times.map(|[least, median, most]| {
        format!("; round trip min {least}, median {median}, max {most}")
    });
    format!(
        "{} sent, {} answered, {:.0}% loss{}",
        ping.sent,
        ping.round_trips.len(),
        loss(ping) * 100.0,
        times.unwrap_or_default()
    )
}

fn footer(finding: &Finding) -> String {
    let mut text = String::new();
    if let Some(status) = finding
        .report
        .status
        .as_ref()
        .filter(|status| !status.not_reported.is_empty())
    {
        text += &wrap(&format!(
            "Not reported by this printer: {}",
            status.not_reported.join(", ")
        ));
    }
    if !finding.exchanges.is_empty() {
        let round_trip = finding
            .report
            .round_trip
            .map(|time| format!(", round trip {}", duration(time)));
        text += &format!(
            "{} in {}{}\n",
            count(finding.exchanges.len(), "exchange"),
            duration(finding.elapsed),
            round_trip.unwrap_or_default()
        );
    }
    if let Some(command) = &finding.ask_now {
        let gap = if text.is_empty() { "" } else { "\n" };
        text += &format!("{gap}If it has been seen to since, ask again now:\n{command}\n");
    } else if let Some(command) = &finding.next_command {
        text += &format!("\nFrom now on, use:\n{command}\n");
    }
    text
}
