//! Writes down everything that passes through a link.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use posdiag_codec::{Lines, LinkInfo, Route, VendorRequest};

use super::event::{Entry, Event, Request};
use super::masking::Masking;
use super::queue::QueueEvent;
use super::transcript::Transcript;
use super::{Header, MOST_RECORDED, write};
use crate::link::{LineSettings, Link, Undo};
use crate::support::failure::Failure;
use crate::support::safe_text::shown;
use crate::support::text_file::require_regular;

/// A trace being written. Clones write to the same file.
#[derive(Clone)]
pub struct Recorder(Arc<Mutex<Log>>);

impl Recorder {
    /// Replaces the file at `path`.
    pub fn create(path: &Path, header: &Header) -> Result<Self, Failure> {
        let failed = |error| cannot_write(path, &error);
        // A FIFO would block, and a printer's port would print the trace.
        if let Ok(metadata) = fs::metadata(path) {
            require_regular(&metadata).map_err(failed)?;
        }
        let mut log = Log {
            path: path.to_owned(),
            file: File::create(path).map_err(|error| failed(error.into()))?,
            length: 0,
            start: Instant::now(),
            masking: Masking::default(),
            failure: None,
        };
        log.append(&write::header(header))
            .map_err(|error| failed(error.into()))?;
        Ok(Self(Arc::new(Mutex::new(log))))
    }

    /// Records an attempt to open, and from then on all use of the link.
    pub fn wrap(&self, opened: Result<Box<dyn Link>, Failure>) -> Result<Box<dyn Link>, Failure> {
        let link = opened.inspect_err(|failure| self.note(Event::OpenFailed(failure.clone())))?;
        self.note(Event::Opened(link.info()));
        Ok(Box::new(RecordedLink {
            link,
            recorder: self.clone(),
            lines: Lines::default(),
        }))
    }

    /// Records a conversation with the network card that has just ended.
    pub fn add(&self, transcript: &Transcript) {
        let mut log = self.log();
        let length = transcript.messages.last().map(|last| last.time);
        let start = log
            .start
            .elapsed()
            .saturating_sub(length.unwrap_or_default());
        let held = log.masking.release_all();
        log.write(&[held, transcript.entries(start)].concat());
    }

    pub fn add_queue(&self, event: QueueEvent) {
        self.note(Event::Queue(Box::new(event)));
    }

    /// Says whether the trace is whole. A failure to write never disturbs the link.
    pub fn finish(&self) -> Result<(), Failure> {
        let mut log = self.log();
        let held = log.masking.release_all();
        log.write(&held);
        log.failure.clone().map_or(Ok(()), Err)
    }

    fn note(&self, event: Event) {
        let mut log = self.log();
        let time = log.start.elapsed();
        let safe = log.masking.pass(Entry { time, event });
        log.write(&safe);
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Log {
    path: PathBuf,
    /// Unbuffered, so that a killed run leaves whole lines.
    file: File,
    length: usize,
    start: Instant,
    masking: Masking,
    failure: Option<Failure>,
}

impl Log {
    fn write(&mut self, entries: &[Entry]) {
        if self.failure.is_some() {
            return;
        }
        let text: String = entries.iter().map(write::entry).collect();
        if self.length + text.len() > MOST_RECORDED {
            let _ = self.append("# The recording stopped here, at its size limit.\n");
            let (path, limit) = (shown(&self.path), MOST_RECORDED >> 20);
            self.failure = Some(Failure::usage(
                format!("the trace {path} stops early, at its limit of {limit} MiB"),
                "What it holds is usable. Record a shorter run to get the rest.",
            ));
        } else if let Err(error) = self.append(&text) {
            // Half a line would make the whole trace unreadable.
            let _ = self.file.set_len(self.length as u64);
            self.failure = Some(cannot_write(&self.path, &error.into()));
        }
    }

    fn append(&mut self, text: &str) -> io::Result<()> {
        self.file.write_all(text.as_bytes())?;
        self.length += text.len();
        Ok(())
    }
}

fn cannot_write(path: &Path, error: &anyhow::Error) -> Failure {
    Failure::usage(
        format!("cannot write the trace {}: {error:#}", shown(path)),
        "Give --trace a file in a folder that exists, is writable and has room.",
    )
}

struct RecordedLink {
    link: Box<dyn Link>,
    recorder: Recorder,
    /// As last recorded.
    lines: Lines,
}

impl RecordedLink {
    fn ask<T>(
        &mut self,
        request: Request,
        call: impl FnOnce(&mut dyn Link) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.recorder.note(Event::Asked(request));
        call(&mut *self.link).inspect_err(|why| self.recorder.note(Event::Failed(why.clone())))
    }
}

impl Link for RecordedLink {
    fn info(&self) -> LinkInfo {
        self.link.info()
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        let request = Request::Send(route, bytes.to_vec());
        self.ask(request, |link| link.send(route, bytes, timeout))
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        let received = self.link.receive(route, timeout);
        match received.clone() {
            Ok(bytes) if bytes.is_empty() => {}
            Ok(bytes) => self.recorder.note(Event::Received {
                route,
                bytes,
                were_waiting: timeout.is_zero(),
            }),
            Err(failure) => self.recorder.note(Event::ReceiveFailed(route, failure)),
        }
        received
    }

    fn lacks_answer(&mut self) -> bool {
        self.link.lacks_answer()
    }

    fn lines(&mut self) -> Lines {
        let lines = self.link.lines();
        if lines != self.lines {
            self.lines = lines;
            self.recorder.note(Event::Lines(lines));
        }
        lines
    }

    fn hold_init(&mut self, duration: Duration) -> Result<(), Failure> {
        self.ask(Request::HoldInit(duration), |link| link.hold_init(duration))
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        let call = |link: &mut dyn Link| link.vendor_request(request, timeout);
        let reply = self.ask(Request::Vendor(request), call)?;
        self.recorder.note(Event::VendorReply(reply.clone()));
        Ok(reply)
    }

    fn keep_lines_up(&mut self) -> Option<Undo> {
        self.link.keep_lines_up()
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.ask(Request::SetLine(line), |link| link.set_line(line))
    }
}

impl Drop for RecordedLink {
    fn drop(&mut self) {
        self.recorder.note(Event::Closed);
    }
}
