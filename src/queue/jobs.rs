//! The unfinished jobs of a queue, and whether they move.

use std::time::Duration;

/// A receipt takes seconds, even behind a few others.
const STUCK_AFTER: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Job {
    pub id: u32,
    pub age: Duration,
    /// Someone has set it aside, and the others go past it.
    pub is_held: bool,
    pub has_failed: bool,
    /// For how long it has been going to the printer.
    pub sending: Option<Duration>,
    pub pages_printed: u32,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Jobs {
    pub count: usize,
    /// How many of them are held, and so do not print when the queue resumes.
    pub held: usize,
    /// The age of the oldest.
    pub oldest: Option<Duration>,
    /// For how long no job has been seen to finish or to start.
    pub unmoved: Duration,
    pub is_sending: bool,
    /// The job at the head of the queue has an error.
    pub has_failed: bool,
    /// In the order of the queue. A trace does not keep these two.
    pub ids: Vec<u32>,
    pub pages_printed: u32,
}

impl Jobs {
    pub(super) fn of(jobs: &[Job]) -> Self {
        let sending = jobs.iter().find(|job| job.sending.is_some());
        let waiting = jobs.iter().filter(|job| !job.is_held);
        let head = sending.or(waiting.min_by_key(|job| std::cmp::Reverse(job.age)));
        let is_held = |job: &&Job| job.is_held && job.sending.is_none();
        Self {
            count: jobs.len(),
            held: jobs.iter().filter(is_held).count(),
            oldest: jobs.iter().map(|job| job.age).max(),
            unmoved: head.map_or(Duration::ZERO, |job| job.sending.unwrap_or(job.age)),
            is_sending: sending.is_some(),
            has_failed: head.is_some_and(|job| job.has_failed),
            ids: jobs.iter().map(|job| job.id).collect(),
            pages_printed: head.map_or(0, |job| job.pages_printed),
        }
    }

    /// How many print as soon as the queue and the printer can.
    pub fn due(&self) -> usize {
        self.count.saturating_sub(self.held)
    }

    pub fn are_stuck(&self) -> bool {
        self.has_failed || self.unmoved >= STUCK_AFTER
    }

    /// How many of the `earlier` jobs are still here.
    pub fn left_of(&self, earlier: &Self) -> usize {
        let ids: std::collections::HashSet<_> = earlier.ids.iter().collect();
        self.ids.iter().filter(|id| ids.contains(id)).count()
    }

    pub fn have_moved_since(&self, earlier: &Self) -> bool {
        self.left_of(earlier) < earlier.count || self.pages_printed != earlier.pages_printed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn job(id: u32, seconds: u64) -> Job {
        Job {
            id,
            age: Duration::from_secs(seconds),
            ..Job::default()
        }
    }

    #[test]
    fn an_old_or_failed_job_at_the_head_is_stuck() {
        assert!(!Jobs::of(&[]).are_stuck());
        assert!(!Jobs::of(&[job(1, 29), job(2, 0)]).are_stuck());
        assert!(Jobs::of(&[job(1, 30), job(2, 0)]).are_stuck());
        let failed = Job {
            has_failed: true,
            ..job(1, 0)
        };
        assert!(Jobs::of(&[failed, job(2, 0)]).are_stuck());
    }

    #[test]
    fn a_held_job_and_a_backlog_that_is_printing_are_not() {
        let held = Job {
            is_held: true,
            ..job(1, 9000)
        };
        let jobs = Jobs::of(&[held, job(2, 1)]);
        assert_eq!((jobs.count, jobs.due(), jobs.are_stuck()), (2, 1, false));
        assert_eq!(jobs.oldest, Some(Duration::from_secs(9000)));
        let started = Job {
            sending: Some(Duration::from_secs(1)),
            ..job(1, 9000)
        };
        assert!(!Jobs::of(&[started, job(2, 8000)]).are_stuck());
    }

    #[test]
    fn a_new_job_is_no_movement() {
        let earlier = Jobs::of(&[job(1, 60), job(2, 50)]);
        assert!(!Jobs::of(&[job(1, 61), job(2, 51), job(3, 0)]).have_moved_since(&earlier));
        assert!(Jobs::of(&[job(2, 51), job(3, 0)]).have_moved_since(&earlier));
    }
}
