//! One JSON object a line. Scripts depend on these names: add, never rename or remove.

use std::collections::BTreeMap;
use std::net::IpAddr;

use posdiag_codec::{Condition, Status, hex};
use serde::Serialize;

use super::layout::millis;
use super::plan::StepObject;
use super::queue::QueueObject;
use super::{loss, spread};
use crate::report::finding::Finding;

pub const SCHEMA: u8 = 1;

pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).expect("every key is a string") + "\n"
}

#[derive(Serialize)]
pub struct Object<'a> {
    schema: u8,
    command: &'a str,
    target: Option<&'a str>,
    name: Option<&'a str>,
    model: Option<&'a str>,
    state: &'a str,
    conditions: Vec<ConditionObject<'a>>,
    not_reported: &'a [&'a str],
    #[serde(flatten)]
    waiting: Waiting,
    /// Null when the printer was asked.
    reading_age_ms: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ask_now: Option<&'a str>,
    outcome: Option<&'a str>,
    #[serde(flatten)]
    action: Option<Action<'a>>,
    #[serde(flatten)]
    probe: Option<Probe<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan: Option<Vec<StepObject<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_channel: Option<SecondChannel<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    queue: Option<QueueObject<'a>>,
    notes: &'a [String],
    error: Option<Error<'a>>,
    exit_code: u8,
    baud: Option<u32>,
    framing: Option<String>,
    time: String,
    elapsed_ms: f64,
    round_trip_ms: Option<f64>,
    exchanges: Vec<Exchange<'a>>,
}

#[derive(Serialize)]
pub struct ConditionObject<'a> {
    id: &'a str,
    severity: &'a str,
    summary: &'a str,
    remedy: &'a str,
    basis: &'a str,
    source: &'a str,
}

#[derive(Serialize)]
struct Action<'a> {
    evidence: &'a str,
    queued_data: &'a str,
    before: Before<'a>,
}

#[derive(Serialize)]
struct Before<'a> {
    state: &'a str,
    conditions: Vec<ConditionObject<'a>>,
    #[serde(flatten)]
    waiting: Waiting,
}

#[derive(Serialize)]
struct Waiting {
    #[serde(skip_serializing_if = "Option::is_none")]
    formats_waiting: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels_left: Option<u64>,
}

#[derive(Serialize)]
struct Probe<'a> {
    identity: BTreeMap<&'a str, Option<&'a str>>,
    details: BTreeMap<&'a str, &'a str>,
    counters: BTreeMap<&'a str, serde_json::Number>,
    ping: Option<Ping>,
    next_command: Option<&'a str>,
}

#[derive(Serialize)]
struct Ping {
    sent: u32,
    answered: usize,
    loss: f64,
    min_ms: Option<f64>,
    median_ms: Option<f64>,
    max_ms: Option<f64>,
}

#[derive(Serialize)]
struct SecondChannel<'a> {
    answered: Vec<&'a str>,
    read_by: Option<&'a str>,
    holders: &'a [IpAddr],
}

#[derive(Serialize)]
struct Error<'a> {
    kind: &'a str,
    message: &'a str,
    hint: &'a str,
    causes: &'a [String],
}

#[derive(Serialize)]
struct Exchange<'a> {
    sent: String,
    received: String,
    ms: f64,
    meaning: &'a str,
}

pub fn conditions(conditions: &[Condition]) -> Vec<ConditionObject<'_>> {
    conditions
        .iter()
        .map(|found| ConditionObject {
            id: found.id,
            severity: found.severity.id(),
            summary: &found.summary,
            remedy: found.remedy,
            basis: found.source.basis.id(),
            source: found.source.citation,
        })
        .collect()
}

impl<'a> Object<'a> {
    pub fn of(finding: &'a Finding) -> Self {
        let report = &finding.report;
        Self {
            schema: SCHEMA,
            command: finding.command,
            target: Some(finding.target.as_str()).filter(|target| !target.is_empty()),
            name: finding.name.as_deref(),
            model: report.model.map(|model| model.id),
            state: finding.state_id(),
            conditions: conditions(finding.conditions()),
            not_reported: report
                .status
                .as_ref()
                .map_or(&[], |status| &status.not_reported),
            waiting: waiting(report.status.as_ref()),
            reading_age_ms: report.remembered.map(|remembered| millis(remembered.age)),
            ask_now: finding.ask_now.as_deref(),
            outcome: finding.outcome().map(|outcome| outcome.id()),
            action: report.action.as_ref().map(|action| Action {
                evidence: &action.evidence,
                queued_data: action.queued_data.id(),
                before: before(action.before.as_ref()),
            }),
            probe: probe(finding),
            plan: (finding.plan.as_ref()).map(|steps| steps.iter().map(StepObject::of).collect()),
            second_channel: finding.card.as_ref().map(|card| SecondChannel {
                answered: card.answered.iter().map(|protocol| protocol.id()).collect(),
                read_by: card.read_by.map(|protocol| protocol.id()),
                holders: &card.holders,
            }),
            queue: (finding.queue.as_ref()).map(|queue| QueueObject::of(&queue.reading)),
            notes: &report.notes,
            error: finding.failure.as_ref().map(|failure| Error {
                kind: failure.kind.id(),
                message: &failure.message,
                hint: &failure.hint,
                causes: &failure.causes,
            }),
            exit_code: finding.exit().code(),
            baud: finding.line.map(|line| line.baud),
            framing: finding.line.map(|line| line.framing.to_string()),
            time: humantime::format_rfc3339_millis(finding.time).to_string(),
            elapsed_ms: millis(finding.elapsed),
            round_trip_ms: report.round_trip.map(millis),
            exchanges: finding
                .exchanges
                .iter()
                .map(|exchange| Exchange {
                    sent: hex(&exchange.sent),
                    received: hex(&exchange.received),
                    ms: millis(exchange.elapsed),
                    meaning: &exchange.meaning,
                })
                .collect(),
        }
    }
}

fn before(status: Option<&Status>) -> Before<'_> {
    Before {
        state: status.map_or("unknown", |status| status.state.id()),
        conditions: conditions(status.map_or(&[], |status| &status.conditions)),
        waiting: waiting(status),
    }
}

fn waiting(status: Option<&Status>) -> Waiting {
    Waiting {
        formats_waiting: status.and_then(|status| status.formats_waiting),
        labels_left: status.and_then(|status| status.labels_left),
    }
}

fn probe(finding: &Finding) -> Option<Probe<'_>> {
    let profile = finding.report.profile.as_ref()?;
    let identity = [
        ("maker", &profile.maker),
        ("model", &profile.model),
        ("firmware", &profile.firmware),
        ("serial", &profile.serial),
    ];
    // Written by its text, so that a count has no ".0".
    let counters = profile
        .counters
        .iter()
        .filter_map(|counter| Some((counter.id, counter.value.to_string().parse().ok()?)));
    Some(Probe {
        identity: identity
            .into_iter()
            .map(|(key, value)| (key, value.as_deref()))
            .collect(),
        details: profile
            .details
            .iter()
            .map(|detail| (detail.id, detail.value.as_str()))
            .collect(),
        counters: counters.collect(),
        ping: finding.report.ping.as_ref().map(|ping| {
            let [min_ms, median_ms, max_ms] =
                spread(ping).map_or([None; 3], |times| times.map(|time| Some(millis(time))));
            Ping {
                sent: ping.sent,
                answered: ping.round_trips.len(),
                loss: loss(ping),
                min_ms,
                median_ms,
                max_ms,
            }
        }),
        next_command: finding.next_command.as_deref(),
    })
}
