//! A print queue, for a person and for a script.

use std::time::Duration;

use posdiag_codec::Condition;
use serde::Serialize;

use super::layout::{count, millis};
use crate::queue::{Jobs, Reading};

pub const PORT_MISSING: &str = "queue-port-missing";
pub const PAUSED: &str = "queue-paused";
pub const OFFLINE: &str = "queue-offline";
pub const REJECTING: &str = "queue-rejecting";
pub const STUCK: &str = "queue-stuck";
/// Scripts depend on them: add, never rename.
pub const CONDITION_IDS: [&str; 5] = [PORT_MISSING, PAUSED, OFFLINE, REJECTING, STUCK];

#[derive(Debug, Clone)]
pub struct QueueFinding {
    pub reading: Reading,
    /// All are faults. The printer's status has them too, if there is one.
    pub conditions: Vec<Condition>,
}

/// To the nearest unit that matters, as in `40 s` or `3 days`.
pub fn age(age: Duration) -> String {
    match age.as_secs() {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds / 60),
        seconds @ ..172_800 => format!("{} hours", seconds / 3600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

/// As in "3 jobs waiting, the oldest for 5 min".
pub fn waiting(jobs: &Jobs) -> String {
    let held = match jobs.held {
        0 => String::new(),
        held => format!(" ({held} on hold)"),
    };
    match (jobs.count, jobs.oldest.map(age)) {
        (0, _) | (_, None) => "no jobs waiting".into(),
        (1, Some(age)) => format!("1 job waiting{held}, for {age}"),
        (all, Some(age)) => format!("{} waiting{held}, the oldest for {age}", count(all, "job")),
    }
}

/// Where it prints, what stops it and what waits in it.
pub fn summary(reading: &Reading) -> String {
    let (port, target) = (reading.port.as_str(), reading.behind.target());
    let is_news = |target: &&str| !port.contains(target.trim_start_matches("tcp://"));
    let printer = target.filter(is_news).map(|target| format!(" ({target})"));
    let facts = [
        (!port.is_empty()).then(|| format!("prints to {port}{}", printer.unwrap_or_default())),
        reading.is_paused.then(|| "paused".into()),
        reading.offline.map(|_| "offline".into()),
        reading.is_rejecting.then(|| "rejects new jobs".into()),
        Some(waiting(&reading.jobs)),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

#[derive(Serialize)]
pub struct QueueObject<'a> {
    name: &'a str,
    spooler: &'a str,
    port: &'a str,
    printer: Option<&'a str>,
    paused: bool,
    offline: bool,
    rejecting: bool,
    jobs: usize,
    held_jobs: usize,
    oldest_job_ms: Option<f64>,
}

impl<'a> QueueObject<'a> {
    pub fn of(reading: &'a Reading) -> Self {
        Self {
            name: &reading.name,
            spooler: reading.system.id(),
            port: &reading.port,
            printer: reading.behind.target(),
            paused: reading.is_paused,
            offline: reading.offline.is_some(),
            rejecting: reading.is_rejecting,
            jobs: reading.jobs.count,
            held_jobs: reading.jobs.held,
            oldest_job_ms: reading.jobs.oldest.map(millis),
        }
    }
}
