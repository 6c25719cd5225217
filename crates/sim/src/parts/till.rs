//! A till that shares the printer: its jobs, and whether each reached the paper.

use std::collections::VecDeque;
use std::time::Duration;

const LINES: usize = 40;
/// Shorter than a line, so that the till's writes end in the middle of one.
const WRITE_SIZE: usize = 17;
const WRITE_GAP: Duration = Duration::from_millis(100);
/// Further jobs are ignored, which bounds memory.
const JOB_LIMIT: usize = 99;

/// How the till sends a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sending {
    /// All of it is in the printer's buffer.
    Queued,
    /// Half of it is in the buffer, and the rest comes when the printer is ready.
    Xoff,
    /// A little at a time, while the printer is ready.
    MidJob,
    /// The same, on a port that takes one client, which the till keeps until it is told to let go.
    Holding,
}

/// What has become of one of the till's jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobState {
    /// The till or the printer still has data to print.
    Waiting,
    /// Every byte was printed once and in order, with nothing between them.
    Printed,
    /// Bytes were lost, or something else was printed, fed or cut among them.
    Damaged,
}

struct Write {
    bytes: Vec<u8>,
    waits_for_ready: bool,
    gap_after: Duration,
}

#[derive(Default)]
pub(crate) struct Till {
    jobs: Vec<Vec<u8>>,
    unsent: VecDeque<Write>,
    next_write_at: Duration,
}

impl Till {
    pub fn start_job(&mut self, sending: Sending) {
        let number = self.jobs.len() + 1;
        if number > JOB_LIMIT {
            return;
        }
        let job: Vec<u8> = (1..=LINES)
            .flat_map(|line| format!("RECEIPT {number:02} LINE {line:02}\n").into_bytes())
            .collect();
        let (size, gap_after) = match sending {
            Sending::Queued => (job.len(), Duration::ZERO),
            Sending::Xoff => (job.len() / 2 + WRITE_SIZE, Duration::ZERO),
            Sending::MidJob | Sending::Holding => (WRITE_SIZE, WRITE_GAP),
        };
        let writes = job.chunks(size).enumerate().map(|(index, bytes)| Write {
            bytes: bytes.to_vec(),
            waits_for_ready: index > 0,
            gap_after,
        });
        self.unsent.extend(writes);
        self.jobs.push(job);
    }

    pub fn has_unsent_data(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// When the next write is made, unless flow control holds it back.
    pub fn next_due(&self, is_ready: bool) -> Option<Duration> {
        let write = self.unsent.front()?;
        (is_ready || !write.waits_for_ready).then_some(self.next_write_at)
    }

    pub fn write(&mut self, now: Duration) -> Vec<u8> {
        let Some(write) = self.unsent.pop_front() else {
            return Vec::new();
        };
        self.next_write_at = now + write.gap_after;
        write.bytes
    }

    pub fn judge(&self, paper: &[u8], printer_has_data: bool) -> Vec<JobState> {
        let state = |job: &Vec<u8>| {
            let copies = paper.windows(job.len()).filter(|part| part == job);
            match copies.count() {
                1 => JobState::Printed,
                0 if printer_has_data || self.has_unsent_data() => JobState::Waiting,
                _ => JobState::Damaged,
            }
        };
        self.jobs.iter().map(state).collect()
    }
}
