//! Bounds how many printers a watch polls at one moment.

use std::sync::Arc;

use tokio::sync::{Semaphore, SemaphorePermit};

use crate::support::wait;

pub struct Slots {
    /// This one serves its waiters in order, so no printer is passed over.
    own: Semaphore,
    /// A host's slots are a share of the whole run's.
    whole: Option<Arc<Slots>>,
}

pub struct Slot<'a> {
    _held: Vec<SemaphorePermit<'a>>,
}

impl Slots {
    pub fn new(count: usize, whole: Option<Arc<Slots>>) -> Self {
        Self {
            own: Semaphore::new(count),
            whole,
        }
    }

    pub fn are_all_taken(&self) -> bool {
        self.limits().any(|limit| limit.available_permits() == 0)
    }

    /// `None` after Ctrl-C.
    pub async fn take(&self) -> Option<Slot<'_>> {
        let mut held = Vec::new();
        for limit in self.limits() {
            held.push(wait::unless_interrupted(limit.acquire()).await?.ok()?);
        }
        Some(Slot { _held: held })
    }

    fn limits(&self) -> impl Iterator<Item = &Semaphore> {
        std::iter::successors(Some(self), |slots| slots.whole.as_deref()).map(|slots| &slots.own)
    }
}
