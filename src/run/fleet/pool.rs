//! Checks each printer once, on as many threads as the waiting calls for.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Host, by_host};
use crate::report::finding::Finding;
use crate::select::printer::Printer;

const TICK: Duration = Duration::from_millis(50);
/// Threads are added while fewer printers than this begin in a tick.
const STARTS_PER_TICK: usize = 384;
/// Beyond this many, no thread is added while answers are slow, since we may be the cause.
const ALWAYS_ALLOWED: usize = 512;

/// Calls `take` with the findings as they come, a few at a time, each with its printer's index.
/// Two printers that are one device take turns.
pub fn check_all(
    printers: &[Printer],
    mut jobs: usize,
    timeout: Duration,
    check: impl Fn(&Printer) -> Finding + Sync,
    mut take: impl FnMut(Vec<(usize, Finding)>),
) {
    if let [printer] = printers {
        return take(vec![(0, check(printer))]);
    }
    let work = Work::new(printers);
    let worker = |results: Sender<_>| {
        work.run(|index| drop(results.send((index, check(&printers[index])))));
    };
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        let (mut sender, mut threads, mut are_answers_slow) = (Some(sender), 0, false);
        loop {
            let tick_ends = Instant::now() + TICK;
            let lacking = STARTS_PER_TICK.saturating_sub(work.started.swap(0, Relaxed));
            let most = if are_answers_slow {
                ALWAYS_ALLOWED
            } else {
                jobs
            };
            let wanted = (threads + lacking).min(most);
            while let Some(results) = sender
                .clone()
                .filter(|_| threads < wanted.min(jobs) && work.has_room())
            {
                let own = results.clone();
                if super::thread()
                    .spawn_scoped(scope, move || worker(own))
                    .is_err()
                {
                    // With fewer threads than asked for, the work only takes longer.
                    jobs = threads;
                    worker(results);
                }
                threads += 1;
            }
            // The results end when the last thread does.
            sender.take_if(|_| threads >= jobs || !work.has_room());
            let mut batch = Vec::new();
            let has_ended = loop {
                match results.recv_timeout(tick_ends.saturating_duration_since(Instant::now())) {
                    Ok(result) => batch.push(result),
                    Err(error) => break error == RecvTimeoutError::Disconnected,
                }
                if Instant::now() >= tick_ends {
                    batch.extend(results.try_iter());
                    break false;
                }
            };
            are_answers_slow = are_mostly_slow(&batch, timeout).unwrap_or(are_answers_slow);
            take(batch);
            if has_ended {
                break;
            }
        }
    });
}

/// `None` if none has answered.
fn are_mostly_slow(batch: &[(usize, Finding)], timeout: Duration) -> Option<bool> {
    let round_trips = batch
        .iter()
        .filter_map(|(_, finding)| finding.report.round_trip);
    let (slow, quick): (Vec<_>, Vec<_>) = round_trips.partition(|&time| time > timeout / 3);
    (slow.len() + quick.len() > 0).then_some(slow.len() > quick.len())
}

/// A thread takes one of a host's connections, and keeps it until that host has no device left.
struct Work {
    /// Each host, and which of its devices is next.
    hosts: Vec<(Host, AtomicUsize)>,
    /// The index of each host, as many times as it may be connected to at once.
    connections: Vec<usize>,
    next_connection: AtomicUsize,
    /// How many devices have been begun during this tick.
    started: AtomicUsize,
}

impl Work {
    fn new(printers: &[Printer]) -> Self {
        let hosts = by_host(printers);
        let repeated = |(index, host): (usize, &Host)| std::iter::repeat_n(index, host.at_once());
        Self {
            connections: hosts.iter().enumerate().flat_map(repeated).collect(),
            hosts: hosts
                .into_iter()
                .map(|host| (host, AtomicUsize::new(0)))
                .collect(),
            next_connection: AtomicUsize::new(0),
            started: AtomicUsize::new(0),
        }
    }

    /// Whether one more thread would find anything to do.
    fn has_room(&self) -> bool {
        self.next_connection.load(Relaxed) < self.connections.len()
    }

    fn run(&self, mut check: impl FnMut(usize)) {
        while let Some(&host) = self
            .connections
            .get(self.next_connection.fetch_add(1, Relaxed))
        {
            let (host, next) = &self.hosts[host];
            while let Some(device) = host.devices.get(next.fetch_add(1, Relaxed)) {
                self.started.fetch_add(1, Relaxed);
                device.iter().copied().for_each(&mut check);
            }
        }
    }
}
