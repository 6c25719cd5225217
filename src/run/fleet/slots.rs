//! Bounds how many printers a watch polls at one moment.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::support::interrupt;

pub struct Slots {
    free: Mutex<usize>,
    released: Condvar,
    /// A host's slots are a share of the whole run's.
    whole: Option<Arc<Slots>>,
}

pub struct Slot<'a> {
    of: &'a Slots,
    _of_the_whole: Option<Box<Slot<'a>>>,
}

impl Slots {
    pub fn new(count: usize, whole: Option<Arc<Slots>>) -> Self {
        Self {
            free: Mutex::new(count),
            released: Condvar::new(),
            whole,
        }
    }

    pub fn are_all_taken(&self) -> bool {
        *self.free() == 0 || self.whole.as_deref().is_some_and(Self::are_all_taken)
    }

    /// `None` after Ctrl-C.
    pub fn take(&self) -> Option<Slot<'_>> {
        let mut free = self.free();
        while *free == 0 {
            if interrupt::requested() {
                return None;
            }
            let waited = self.released.wait_timeout(free, interrupt::SLICE * 5);
            free = waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        *free -= 1;
        drop(free);
        let mut slot = Slot {
            of: self,
            _of_the_whole: None,
        };
        if let Some(whole) = &self.whole {
            slot._of_the_whole = Some(Box::new(whole.take()?));
        }
        Some(slot)
    }

    fn free(&self) -> MutexGuard<'_, usize> {
        self.free.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        *self.of.free() += 1;
        self.of.released.notify_one();
    }
}
