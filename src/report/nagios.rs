//! One line with performance data, and the exit codes of a Nagios plugin.

use posdiag_codec::State;

use super::table::{tally, worst_first};
use crate::report::finding::Finding;
use crate::support::exit::Exit;

const LEVELS: [&str; 4] = ["OK", "WARNING", "CRITICAL", "UNKNOWN"];
const MOST_NAMED: usize = 10;

pub fn exit_code(findings: &[Finding]) -> u8 {
    // A printer that is down outranks one that could not be checked.
    findings
        .iter()
        .map(level)
        .max_by_key(|&level| if level == 2 { 4 } else { level })
        .unwrap_or(3)
}

fn level(finding: &Finding) -> u8 {
    let is_shortage = finding.failure.as_ref().is_some_and(|why| why.is_shortage);
    match finding.exit() {
        _ if is_shortage => 3,
        Exit::Usage | Exit::Unreported | Exit::Interrupted => 3,
        Exit::Fault | Exit::NoAnswer | Exit::NotOpened | Exit::Ignored => 2,
        Exit::Unconfirmed => 1,
        // The state is missing after an action that was not waited for.
        Exit::Fine => matches!(finding.state(), Some(State::Warning) | None).into(),
    }
}

pub fn render(findings: &[Finding]) -> String {
    let (text, data) = match findings {
        [finding] => (one(finding), own_data(finding)),
        _ => (many(findings), String::new()),
    };
    let datum = |state| {
        format!(
            "{state}={};;;0",
            findings
                .iter()
                .filter(|finding| finding.state_id() == state)
                .count()
        )
    };
    let tallies = ["ready", "busy", "warning", "fault", "unknown"]
        .map(datum)
        .join(" ");
    // A bar would start the performance data early.
    format!(
        "POSDIAG {} - {} | {data}{tallies}\n",
        LEVELS[usize::from(exit_code(findings))],
        text.replace('|', "/").replace('\n', " ")
    )
}

fn own_data(finding: &Finding) -> String {
    let round_trip = (finding.report.round_trip)
        .map(|time| format!("round_trip={:.6}s;;;0 ", time.as_secs_f64()));
    let jobs = finding.queue.as_ref().map(|queue| {
        let jobs = &queue.reading.jobs;
        let oldest = jobs.oldest.unwrap_or_default().as_secs();
        format!(
            "queue_jobs={};;;0 queue_oldest_job={oldest}s;;;0 ",
            jobs.count
        )
    });
    round_trip.into_iter().chain(jobs).collect()
}

fn one(finding: &Finding) -> String {
    let what = match &finding.failure {
        Some(failure) => format!(
            "{}. {}",
            finding.trouble().unwrap_or_default(),
            failure.hint
        ),
        None if finding.conditions().is_empty() => finding.state_id().into(),
        None => format!(
            "{} ({}). {}",
            finding.state_id(),
            finding.gist(),
            finding.advice()
        ),
    };
    let action = finding
        .outcome()
        .map(|outcome| format!("{} {}; ", finding.command, outcome.id()))
        .unwrap_or_default();
    let age = (finding.age()).map_or(String::new(), |age| format!("as read {age} ago, "));
    format!("{}: {action}{age}{what}", finding.label())
        .trim_start_matches(": ")
        .trim_end()
        .into()
}

fn many(findings: &[Finding]) -> String {
    let troubled = worst_first(findings)
        .into_iter()
        .filter(|finding| level(finding) > 0)
        .take(MOST_NAMED);
    troubled.fold(tally(findings), |text, finding| {
        format!("{text}; {}: {}", finding.label(), finding.gist())
    })
}
