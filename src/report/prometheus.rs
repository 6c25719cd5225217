//! The Prometheus text format. What was not read has no condition series at all.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::time::UNIX_EPOCH;

use super::{loss, queue};
use crate::report::finding::Finding;

const STATES: [&str; 5] = ["ready", "warning", "busy", "fault", "unknown"];

/// Further labels, and the value.
type Sample = (Vec<(&'static str, String)>, f64);

pub fn render(findings: &[Finding]) -> String {
    let printers: Vec<_> = findings
        .iter()
        .filter(|finding| !finding.target.is_empty())
        .collect();
    let mut text = String::new();
    describe(
        &mut text,
        "run_ok",
        "gauge",
        "0 if bad arguments or a bad inventory stopped the run.",
    );
    let _ = writeln!(
        text,
        "posdiag_run_ok {}",
        u8::from(printers.len() == findings.len())
    );
    let mut metric =
        |name: &str, kind: &str, help: &str, samples: &mut dyn FnMut(&Finding) -> Vec<Sample>| {
            let mut lines = String::new();
            for finding in &printers {
                for (labels, value) in samples(finding) {
                    let more: String = labels
                        .iter()
                        .map(|(key, text)| format!(",{key}=\"{}\"", escaped(text)))
                        .collect();
                    let _ = writeln!(
                        lines,
                        "posdiag_{name}{{printer=\"{}\",target=\"{}\"{more}}} {value}",
                        escaped(finding.label()),
                        escaped(&finding.target)
                    );
                }
            }
            if !lines.is_empty() {
                describe(&mut text, name, kind, help);
                text.push_str(&lines);
            }
        };
    metric(
        "up",
        "gauge",
        "1 if the printer gave a valid answer.",
        &mut |finding| plain(Some(flag(finding.report.status.is_some()))),
    );
    metric(
        "state",
        "gauge",
        "1 for the printer's state.",
        &mut |finding| {
            STATES
                .iter()
                .map(|&state| labelled("state", state, flag(finding.state_id() == state)))
                .collect()
        },
    );
    let mut known = HashMap::new();
    metric(
        "condition",
        "gauge",
        "1 while the condition holds.",
        &mut |finding| {
            let mut ids = BTreeSet::new();
            if let (Some(status), Some(model)) = (&finding.report.status, finding.report.model) {
                let all: &Vec<_> = known
                    .entry(model.id)
                    .or_insert_with(|| model.conditions().iter().map(|found| found.id).collect());
                ids.extend(all.iter().filter(|id| !status.not_reported.contains(id)));
            }
            if finding.queue.is_some() {
                ids.extend(queue::CONDITION_IDS);
            }
            let present = finding.condition_ids();
            if !ids.is_empty() {
                ids.extend(&present);
            }
            ids.into_iter()
                .map(|id| labelled("condition", id, flag(present.contains(&id))))
                .collect()
        },
    );
    metric(
        "queue_jobs",
        "gauge",
        "The unfinished jobs in the print queue.",
        &mut |finding| plain((finding.queue.as_ref()).map(|queue| queue.reading.jobs.count as f64)),
    );
    metric(
        "queue_oldest_job_seconds",
        "gauge",
        "The age of the oldest of them, or 0.",
        &mut |finding| {
            let oldest = (finding.queue.as_ref()).map(|queue| queue.reading.jobs.oldest);
            plain(oldest.map(|age| age.unwrap_or_default().as_secs_f64()))
        },
    );
    metric(
        "round_trip_seconds",
        "gauge",
        "The round trip of the last answered question.",
        &mut |finding| plain(finding.report.round_trip.map(|time| time.as_secs_f64())),
    );
    metric(
        "loss_ratio",
        "gauge",
        "The share of questions that got no answer in probe --count.",
        &mut |finding| plain(finding.report.ping.as_ref().map(loss)),
    );
    metric(
        "exit_code",
        "gauge",
        "The exit code for this printer alone.",
        &mut |finding| plain(Some(finding.exit().code().into())),
    );
    metric(
        "checked_timestamp_seconds",
        "gauge",
        "When the printer was last asked.",
        &mut |finding| {
            let age = finding.report.remembered.map(|remembered| remembered.age);
            let time = finding.time.duration_since(UNIX_EPOCH).ok();
            plain(time.map(|time| time.saturating_sub(age.unwrap_or_default()).as_secs() as f64))
        },
    );
    metric(
        "wear_total",
        "counter",
        "The printer's own wear counters.",
        &mut |finding| counters(finding, true),
    );
    metric(
        "reading",
        "gauge",
        "The printer's own readings, each with its unit in its name.",
        &mut |finding| counters(finding, false),
    );
    metric(
        "info",
        "gauge",
        "The model, and what the printer says of itself.",
        &mut info,
    );
    text
}

fn describe(text: &mut String, name: &str, kind: &str, help: &str) {
    let _ = writeln!(
        text,
        "# HELP posdiag_{name} {help}\n# TYPE posdiag_{name} {kind}"
    );
}

fn flag(holds: bool) -> f64 {
    u8::from(holds).into()
}

fn plain(value: Option<f64>) -> Vec<Sample> {
    value.map(|value| (Vec::new(), value)).into_iter().collect()
}

fn labelled(key: &'static str, text: &str, value: f64) -> Sample {
    (vec![(key, text.into())], value)
}

fn counters(finding: &Finding, only_grows: bool) -> Vec<Sample> {
    let all = finding
        .report
        .profile
        .iter()
        .flat_map(|profile| &profile.counters);
    all.filter(|counter| counter.only_grows == only_grows)
        .map(|counter| labelled("what", counter.id, counter.value))
        .collect()
}

fn info(finding: &Finding) -> Vec<Sample> {
    let Some(model) = finding.report.model else {
        return Vec::new();
    };
    let mut labels = vec![("model", model.id.into())];
    if let Some(profile) = &finding.report.profile {
        let claims = [
            ("reported_model", &profile.model),
            ("firmware", &profile.firmware),
            ("serial", &profile.serial),
        ];
        labels.extend(
            claims
                .into_iter()
                .filter_map(|(key, text)| Some((key, text.clone()?))),
        );
    }
    vec![(labels, 1.0)]
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
}
