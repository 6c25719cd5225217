//! Checks each printer once, with as many workers as the waiting calls for. A worker is a task of
//! the event loop, or a thread.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Host, Shares, by_host};
use crate::report::finding::Finding;
use crate::select::printer::Printer;
use crate::support::wait::{EventLoop, block_on};

const TICK: Duration = Duration::from_millis(50);
/// Workers are added while fewer printers than this begin in a tick.
const STARTS_PER_TICK: usize = 384;
/// Beyond this many, no worker is added while answers are slow, since we may be the cause.
const ALWAYS_ALLOWED: usize = 512;
const TASKS_PER_LOOP: usize = 1024;

type Batch = Vec<(usize, Finding)>;

pub struct Pool {
    pub jobs: usize,
    pub timeout: Duration,
    /// The check waits only through `support::wait`, so it can run in the event loop.
    pub may_share_a_thread: bool,
}

impl Pool {
    /// Calls `take` with the findings as they come, a few at a time, each with its printer's
    /// index. Two printers that are one device take turns.
    pub fn check_all(
        &self,
        printers: &[Printer],
        check: impl AsyncFn(&Printer) -> Finding + Sync,
        mut take: impl FnMut(Batch),
    ) {
        if let [printer] = printers {
            return take(vec![(0, block_on(check(printer)))]);
        }
        let may_share = self.may_share_a_thread && self.jobs > 1;
        let shares = Shares::of(by_host(printers), printers, may_share);
        let (threads, tasks) = (Work::new(shares.on_threads), Work::new(shares.in_loop));
        let left_by_tasks = self.jobs - tasks.connections.len().min(self.jobs / 2);
        let mut most_threads = threads.connections.len().min(left_by_tasks);
        let most_tasks = self.jobs - most_threads;
        let are_answers_slow = &AtomicBool::new(false);
        let worker = &async |work: &Work, results: Sender<_>| {
            let send = async |index| drop(results.send((index, check(&printers[index]).await)));
            work.run(send).await;
        };
        let (threads, tasks) = (&threads, &tasks);
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for event_loop in event_loops(shares.event_loop, most_tasks) {
                let (results, mut next_tick) = (sender.clone(), Instant::now());
                let more = move || {
                    if tasks.is_staffed(most_tasks) {
                        return None;
                    }
                    let mut count = 0;
                    if Instant::now() >= next_tick {
                        next_tick = Instant::now() + TICK;
                        count = tasks.lacking(most_tasks, are_answers_slow);
                    }
                    Some((0..count).map(|_| worker(tasks, results.clone())).collect())
                };
                let own = sender.clone();
                if (super::thread().spawn_scoped(scope, || event_loop.run(more))).is_err() {
                    block_on(worker(tasks, own));
                }
            }
            let mut sender = Some(sender);
            loop {
                let tick_ends = Instant::now() + TICK;
                let lacking = threads.lacking(most_threads, are_answers_slow);
                for results in sender.iter().cycle().take(lacking) {
                    let own = results.clone();
                    let run = move || block_on(worker(threads, own));
                    if threads.has_room() && super::thread().spawn_scoped(scope, run).is_err() {
                        // With fewer threads than asked for, the work only takes longer.
                        most_threads = 0;
                        block_on(worker(threads, results.clone()));
                    }
                }
                // The results end when the last worker does.
                sender.take_if(|_| threads.is_staffed(most_threads));
                let (batch, has_ended) = collect(&results, tick_ends);
                if let Some(are_slow) = are_mostly_slow(&batch, self.timeout) {
                    are_answers_slow.store(are_slow, Relaxed);
                }
                take(batch);
                if has_ended {
                    break;
                }
            }
        });
    }
}

/// Connecting is work for the processor, so thousands of printers get a loop for each core.
fn event_loops(first: Option<EventLoop>, tasks: usize) -> impl Iterator<Item = EventLoop> {
    let wanted = tasks.div_ceil(TASKS_PER_LOOP);
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let count = if wanted > 1 { wanted.min(cores()) } else { 1 };
    let others =
        std::iter::from_fn(EventLoop::new).take(if first.is_some() { count - 1 } else { 0 });
    first.into_iter().chain(others)
}

/// What comes until that moment, and whether it was the last.
fn collect(results: &Receiver<(usize, Finding)>, until: Instant) -> (Batch, bool) {
    let mut batch = Vec::new();
    while Instant::now() < until {
        match results.recv_timeout(until.saturating_duration_since(Instant::now())) {
            Ok(result) => batch.push(result),
            Err(error) => return (batch, error == RecvTimeoutError::Disconnected),
        }
    }
    batch.extend(results.try_iter());
    (batch, false)
}

/// `None` if none has answered.
fn are_mostly_slow(batch: &[(usize, Finding)], timeout: Duration) -> Option<bool> {
    let round_trips = batch
        .iter()
        .filter_map(|(_, finding)| finding.report.round_trip);
    let (slow, quick): (Vec<_>, Vec<_>) = round_trips.partition(|&time| time > timeout / 3);
    (slow.len() + quick.len() > 0).then_some(slow.len() > quick.len())
}

/// A worker takes one of a host's connections, and keeps it until that host has no device left.
struct Work {
    /// Each host, and which of its devices is next.
    hosts: Vec<(Host, AtomicUsize)>,
    /// The index of each host, as many times as it may be connected to at once.
    connections: Vec<usize>,
    next_connection: AtomicUsize,
    workers: Mutex<usize>,
    /// How many devices have been begun during this tick.
    started: AtomicUsize,
}

impl Work {
    fn new(hosts: Vec<Host>) -> Self {
        let repeated = |(index, host): (usize, &Host)| std::iter::repeat_n(index, host.at_once());
        Self {
            connections: hosts.iter().enumerate().flat_map(repeated).collect(),
            hosts: hosts
                .into_iter()
                .map(|host| (host, AtomicUsize::new(0)))
                .collect(),
            next_connection: AtomicUsize::new(0),
            workers: Mutex::new(0),
            started: AtomicUsize::new(0),
        }
    }

    /// Whether one more worker would find anything to do.
    fn has_room(&self) -> bool {
        self.next_connection.load(Relaxed) < self.connections.len()
    }

    fn workers(&self) -> MutexGuard<'_, usize> {
        self.workers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether no worker will ever be added.
    fn is_staffed(&self, most: usize) -> bool {
        *self.workers() >= most.min(self.connections.len()) || !self.has_room()
    }

    /// How many workers to add in this tick.
    fn lacking(&self, most: usize, are_answers_slow: &AtomicBool) -> usize {
        let (mut workers, most) = (self.workers(), most.min(self.connections.len()));
        let most = match are_answers_slow.load(Relaxed) {
            true => most.min(ALWAYS_ALLOWED),
            false => most,
        };
        let lacking = STARTS_PER_TICK.saturating_sub(self.started.swap(0, Relaxed));
        let added = lacking.min(most.saturating_sub(*workers));
        *workers += added;
        added
    }

    async fn run(&self, check: impl AsyncFn(usize)) {
        while let Some(&host) = self
            .connections
            .get(self.next_connection.fetch_add(1, Relaxed))
        {
            let (host, next) = &self.hosts[host];
            while let Some(device) = host.devices.get(next.fetch_add(1, Relaxed)) {
                self.started.fetch_add(1, Relaxed);
                for &index in device {
                    check(index).await;
                }
            }
        }
    }
}
