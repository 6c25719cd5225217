//! Works on many printers at once, within the limit on open files.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use crate::select::printer::Printer;
use crate::support::interrupt;

/// A printer may take two sockets and a lock, and the program needs a few files of its own.
const FILES_PER_PRINTER: u64 = 3;
const SPARE_FILES: u64 = 64;
const MOST_JOBS: u64 = 512;
const STACK_SIZE: usize = 512 * 1024;

pub fn default_jobs() -> usize {
    #[cfg(unix)]
    let files = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    #[cfg(not(unix))]
    let files = None::<u64>;
    let jobs = files.map_or(MOST_JOBS, |files| {
        files.saturating_sub(SPARE_FILES) / FILES_PER_PRINTER
    });
    jobs.clamp(1, MOST_JOBS) as usize
}

/// The indices of the printers, with those that are one device together.
pub fn by_device(printers: &[Printer]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut known = HashMap::new();
    for (index, printer) in printers.iter().enumerate() {
        let group = printer.device_key().map_or(groups.len(), |key| {
            *known.entry(key).or_insert(groups.len())
        });
        match groups.get_mut(group) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups
}

pub fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

/// The results in the printers' order. Two printers that are one device take turns.
pub fn map<T: Send>(
    printers: &[Printer],
    jobs: usize,
    work: impl Fn(&Printer) -> T + Sync,
) -> Vec<T> {
    if let [printer] = printers {
        return vec![work(printer)];
    }
    let groups = by_device(printers);
    let next = AtomicUsize::new(0);
    let results = Mutex::new(printers.iter().map(|_| None).collect::<Vec<_>>());
    let worker = || {
        while let Some(group) = groups.get(next.fetch_add(1, Ordering::Relaxed)) {
            for &index in group {
                let result = work(&printers[index]);
                results.lock().unwrap_or_else(PoisonError::into_inner)[index] = Some(result);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(groups.len()) {
            // With fewer threads than asked for, the work only takes longer.
            if next.load(Ordering::Relaxed) >= groups.len()
                || thread().spawn_scoped(scope, worker).is_err()
            {
                break;
            }
        }
        worker();
    });
    results
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .into_iter()
        .flatten()
        .collect()
}

/// Bounds how many printers a watch polls at one moment.
pub struct Slots {
    free: Mutex<usize>,
    released: Condvar,
}

pub struct Slot<'a>(&'a Slots);

impl Slots {
    pub fn new(count: usize) -> Self {
        Self {
            free: Mutex::new(count),
            released: Condvar::new(),
        }
    }

    pub fn are_all_taken(&self) -> bool {
        *self.free.lock().unwrap_or_else(PoisonError::into_inner) == 0
    }

    /// `None` after Ctrl-C.
    pub fn take(&self) -> Option<Slot<'_>> {
        let mut free = self.free.lock().unwrap_or_else(PoisonError::into_inner);
        while *free == 0 {
            if interrupt::requested() {
                return None;
            }
            free = self
                .released
                .wait_timeout(free, interrupt::SLICE * 5)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
        *free -= 1;
        Some(Slot(self))
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        *self.0.free.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        self.0.released.notify_one();
    }
}
