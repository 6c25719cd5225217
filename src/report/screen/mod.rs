//! One printer for a person: what is wrong, what to do, and then the details.

pub mod action;
pub mod profile;

use posdiag_codec::{Condition, Outcome, Severity, State};

use super::layout::{self, duration, table, uncapitalised, wrap};
use super::{plan, queue};
use crate::report::finding::Finding;
use crate::support::failure::Failure;

const LIKELIEST_CAUSES: usize = 3;

pub fn render(finding: &Finding) -> String {
    let (report, suggestion) = (&finding.report, finding.suggestion());
    let main = main_condition(finding);
    let others = finding
        .conditions()
        .iter()
        .filter(|found| Some(found.id) != main.map(|own| own.id))
        .filter(|found| (finding.failure.as_ref()).is_none_or(|why| why.hint != found.remedy));
    let mut rows: Vec<_> = others
        .map(|found| ["Also".into(), advice(found, finding)])
        .collect();
    rows.extend(
        report
            .action
            .iter()
            .flat_map(|done| action::account(done, finding)),
    );
    let waiting = report.status.as_ref().and_then(action::waiting);
    rows.extend(waiting.map(|counts| ["Waiting".into(), counts]));
    let identity = report.profile.iter().filter(|_| finding.failure.is_none());
    rows.extend(identity.flat_map(profile::identity));
    rows.extend(
        report
            .ping
            .iter()
            .map(|ping| ["Link".into(), profile::quality(ping)]),
    );
    let queue = finding
        .queue
        .iter()
        .map(|queue| queue::summary(&queue.reading));
    rows.extend(queue.map(|summary| ["Queue".into(), summary]));
    let sections = [
        first_lines(finding),
        finding
            .failure
            .iter()
            .map(|failure| causes(failure, finding))
            .collect(),
        table(rows),
        plan::text(finding.plan.as_deref().unwrap_or_default()),
        table(
            report
                .notes
                .iter()
                .map(|note| ["Note:".into(), suggestion.complete(note)]),
        ),
        details(finding),
        next_command(finding),
    ];
    let filled: Vec<_> = sections
        .into_iter()
        .filter(|section| !section.is_empty())
        .collect();
    filled.join("\n")
}

fn root_fault(finding: &Finding) -> Option<&Condition> {
    finding
        .conditions()
        .first()
        .filter(|_| finding.state() == Some(State::Fault))
}

/// The condition that the first line tells. After an action, only a fault outranks its outcome.
fn main_condition(finding: &Finding) -> Option<&Condition> {
    let mut conditions = finding.conditions().iter();
    match finding.state()? {
        _ if finding.failure.is_some() => None,
        State::Fault => root_fault(finding),
        _ if finding.outcome().is_some() => None,
        State::Warning => conditions.next(),
        State::Busy => conditions
            .clone()
            .find(|found| found.id == "printing")
            .or(conditions.next()),
        _ => None,
    }
}

/// A pipe may lead to a script, so there the first line has the ids.
fn leads_with_ids() -> bool {
    layout::width().is_none()
}

fn first_lines(finding: &Finding) -> String {
    let (state, suggestion) = (finding.state_id().to_uppercase(), finding.suggestion());
    let (headline, what_to_do) = match (&finding.failure, main_condition(finding)) {
        (Some(failure), _) => (
            format!("{state}: {}", failure.message),
            suggestion.complete(&failure.hint),
        ),
        _ if finding.plan.is_some() => (
            format!(
                "DRY RUN: the {} was not sent",
                action::noun(finding.command)
            ),
            String::new(),
        ),
        (_, Some(main)) if leads_with_ids() => (
            format!("{state}: {}", notable_ids(finding).join(", ")),
            advice(main, finding),
        ),
        (_, Some(main)) => (
            format!("{state}: {}", uncapitalised(&main.summary)),
            suggestion.complete(main.remedy),
        ),
        _ => (outcome_line(finding, &state), String::new()),
    };
    let age = finding.age().map(|age| format!(" (as read {age} ago)"));
    let lines = [headline + &age.unwrap_or_default(), what_to_do];
    lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(|line| wrap(line))
        .collect()
}

fn outcome_line(finding: &Finding, state: &str) -> String {
    let Some(outcome) = finding.outcome() else {
        return state.into();
    };
    let is_queue_alone = finding.queue.is_some() && !finding.has_sent;
    let state = finding.state().map_or("SENT", |_| state);
    match leads_with_ids() {
        false if is_queue_alone => {
            "UNKNOWN: the queue is running, but its printer cannot be asked".into()
        }
        true => format!("{state}: {} {}", finding.command, outcome.id()),
        false => format!("{state}: {}", action::outcome(finding.command, outcome)),
    }
}

fn advice(found: &Condition, finding: &Finding) -> String {
    match found.remedy.starts_with("Nothing;") {
        true => format!("{}. That does no harm.", found.summary),
        false => format!(
            "{}. {}",
            found.summary,
            finding.suggestion().complete(found.remedy)
        ),
    }
}

fn notable_ids(finding: &Finding) -> Vec<&'static str> {
    let is_busy = finding.state() == Some(State::Busy);
    let notable = finding
        .conditions()
        .iter()
        .filter(|found| found.severity != Severity::Info || is_busy);
    notable.map(|found| found.id).collect()
}

fn causes(failure: &Failure, finding: &Finding) -> String {
    let hidden = match finding.shows_every_cause {
        true => 0,
        false => failure.causes.len().saturating_sub(LIKELIEST_CAUSES),
    };
    let (shown, suggestion) = (
        &failure.causes[..failure.causes.len() - hidden],
        finding.suggestion(),
    );
    let heading = match hidden {
        _ if shown.is_empty() => return String::new(),
        0 => "Possible causes, the likeliest first:".into(),
        _ => format!("Possible causes, the likeliest first (-v shows {hidden} more):"),
    };
    let ranked = (1..)
        .zip(shown)
        .map(|(rank, cause)| [format!("{rank:>2}."), suggestion.complete(cause)]);
    wrap(&heading) + &table(ranked)
}

/// Which printer it was, what it cannot tell, the ids to search for, and the time.
fn details(finding: &Finding) -> String {
    let mut lines = vec![subject(finding)];
    let unread = finding
        .report
        .status
        .iter()
        .flat_map(|status| &status.not_reported);
    let unread: Vec<_> = unread.copied().collect();
    if !unread.is_empty() {
        lines.push(format!(
            "Not reported by this printer: {}",
            unread.join(", ")
        ));
    }
    let ids = untold_ids(finding);
    if !ids.is_empty() {
        lines.push(format!("Codes: {}", ids.join(", ")));
    }
    if !finding.exchanges.is_empty() {
        let round_trip = finding
            .report
            .round_trip
            .map(|time| format!(", round trip {}", duration(time)));
        lines.push(format!(
            "Took {}{}",
            duration(finding.elapsed),
            round_trip.unwrap_or_default()
        ));
    }
    lines.iter().map(|line| wrap(line)).collect()
}

/// The ids of the conditions and the outcome that the first line lacks.
fn untold_ids(finding: &Finding) -> Vec<String> {
    let has_main = main_condition(finding).is_some();
    let mut ids = finding.condition_ids();
    if has_main && leads_with_ids() {
        let told = notable_ids(finding);
        ids.retain(|id| !told.contains(id));
    }
    let is_told = |outcome: &Outcome| {
        !has_main && finding.failure.is_none() && (leads_with_ids() || *outcome == Outcome::Done)
    };
    let outcome = finding.outcome().filter(|outcome| !is_told(outcome));
    let outcome = outcome.map(|outcome| format!("{} {}", finding.command, outcome.id()));
    ids.into_iter().map(String::from).chain(outcome).collect()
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

/// The command is the last line, for a script to take.
fn next_command(finding: &Finding) -> String {
    match (&finding.ask_now, &finding.next_command) {
        (Some(command), _) => format!("If it has been seen to since, ask again now:\n{command}\n"),
        (_, Some(command)) => format!("From now on, use:\n{command}\n"),
        _ => String::new(),
    }
}
