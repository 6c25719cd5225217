//! One queue, live or in a replay. What passes goes into the trace, if there is one.

use std::time::Duration;

use crate::queue::{self, Change, Reading};
use crate::run::check::RunContext;
use crate::select::printer::Printer;
use crate::select::queued::Queued;
use crate::support::deadline::Deadline;
use crate::support::failure::Failure;
use crate::trace::{QueueEvent, RecordedQueue};

/// CUPS tries a printer again after at most 30 s.
const WAIT_FOR_MOVEMENT: Duration = Duration::from_secs(35);
const POLL_INTERVAL: Duration = Duration::from_millis(200);

pub struct Spooler<'a> {
    pub printer: &'a Printer,
    pub queued: &'a Queued,
    pub context: &'a RunContext,
    recorded: Option<RecordedQueue>,
}

impl<'a> Spooler<'a> {
    /// `None` for a printer that was not named by its queue.
    pub fn of(printer: &'a Printer, context: &'a RunContext) -> Option<Self> {
        Some(Self {
            printer,
            queued: printer.queue.as_deref()?,
            context,
            recorded: printer.trace().and_then(RecordedQueue::of),
        })
    }

    /// A spooler that failed a moment ago is not waited for again.
    pub fn read(&mut self) -> Result<Reading, Failure> {
        let reading = match (&self.queued.reading, &self.recorded) {
            (Err(failure), None) => Err(failure.clone()),
            _ => self.look(),
        };
        self.record(reading)
    }

    /// Asks in any case, and records nothing.
    pub fn look(&mut self) -> Result<Reading, Failure> {
        match &mut self.recorded {
            Some(recorded) => recorded.read(),
            None => queue::examine(&self.queued.name, self.context.timeout),
        }
    }

    pub fn record(&self, reading: Result<Reading, Failure>) -> Result<Reading, Failure> {
        if let Some(recorder) = &self.context.recorder {
            recorder.add_queue(QueueEvent::Read(reading.clone()));
        }
        reading
    }

    pub fn change(&mut self, queue: &Reading, change: Change) -> Result<(), Failure> {
        let result = match &mut self.recorded {
            Some(recorded) => recorded.change(change),
            None => queue::change(queue, change, self.context.timeout),
        };
        if let Some(recorder) = &self.context.recorder {
            recorder.add_queue(QueueEvent::Changed(change, result.clone()));
        }
        result
    }

    /// Reads the queue once the jobs of `earlier` have printed, or have stopped moving.
    pub fn read_when_printed(&mut self, earlier: &Reading) -> Result<Reading, Failure> {
        let (mut deadline, mut last) = (Deadline::after(WAIT_FOR_MOVEMENT), earlier.jobs.clone());
        while self.recorded.is_none() && !deadline.has_passed() {
            let now = match queue::read(&self.queued.name, self.context.timeout) {
                Ok(now) => now,
                failed => return self.record(failed),
            };
            let left = now
                .jobs
                .left_of(&earlier.jobs)
                .saturating_sub(now.jobs.held);
            if left == 0 || now.is_stopped() || deadline.pause(POLL_INTERVAL).is_err() {
                break;
            }
            if now.jobs.have_moved_since(&last) {
                deadline = Deadline::after(WAIT_FOR_MOVEMENT);
            }
            let reason = format!("Waiting for the queue to print: {left} to go");
            self.context.progress.waiting(reason, deadline.left());
            last = now.jobs;
        }
        self.read()
    }

    /// The printer as it is from now on. A replay would otherwise start again from the top.
    pub fn printer_from_here(&self) -> Printer {
        match &self.recorded {
            Some(recorded) => self.printer.replaying(recorded.rest()),
            None => self.printer.clone(),
        }
    }
}
