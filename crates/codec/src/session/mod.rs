//! A procedure's side of the conversation: the link, the clock and what is remembered.

mod budget;
mod delay;
mod exchange;
mod heard;
mod memory;
mod question;
mod receive;

use std::time::Duration;

use crate::decoder::{Decoder, Frame};
use crate::error::Error;
use crate::family::escpos;
use crate::link::{Lines, LinkInfo, Medium, Route, VendorRequest};
use crate::model::Model;
use crate::procedure::{Event, Exchange, Input, Mailbox, Request, Settings};
use crate::redact::Redactor;
use crate::report::{Remembered, Report};
use crate::stall_record::StallRecord;

use budget::ByteBudget;
use memory::{Memory, Pass};

pub use budget::STALL_BUDGET;
pub use heard::{Heard, why_unanswered};
pub use question::Question;

pub struct Session {
    mailbox: Mailbox,
    redactor: Redactor,
    decoder: Decoder,
    /// The model whose language is being spoken; during detection, the one being tried.
    model: &'static Model,
    is_open: bool,
    notes: Vec<String>,
    pub bytes: ByteBudget,
    /// Set when the result is an earlier reading.
    pub remembered: Option<Remembered>,
    pub settings: Settings,
    /// The model was not given, so it is only the nearest known one.
    pub model_was_found: bool,
    pub link: LinkInfo,
    pub now: Duration,
    pub last_heard: Duration,
    pub round_trip: Option<Duration>,
    /// The last write went to a replayed trace that lacks it, so its silence says nothing about
    /// the printer. Never true on a real link.
    pub not_recorded: bool,
    pub pass: Pass,
    pub memory: Memory,
}

impl Session {
    pub fn new(mailbox: Mailbox, settings: Settings) -> Self {
        let model = settings.model.unwrap_or(&escpos::GENERIC);
        Self {
            mailbox,
            redactor: Redactor::default(),
            decoder: Decoder::new(model),
            model,
            is_open: false,
            notes: Vec::new(),
            bytes: ByteBudget::default(),
            remembered: None,
            model_was_found: settings.model.is_none(),
            settings,
            link: LinkInfo::new(Medium::Serial),
            now: Duration::ZERO,
            last_heard: Duration::ZERO,
            round_trip: None,
            not_recorded: false,
            pass: Pass::default(),
            memory: Memory::default(),
        }
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    pub fn speak(&mut self, model: &'static Model) {
        if self.model != model {
            self.model = model;
            self.decoder = Decoder::new(model);
        }
    }

    /// Settles on the model that was found.
    pub fn adopt(&mut self, model: &'static Model) {
        self.speak(model);
        self.settings.model = Some(model);
    }

    /// The model that the link's USB ids or IEEE 1284 id point to.
    pub fn labelled(&self) -> Option<&'static Model> {
        Model::suggested_by(self.link.usb_ids, self.link.device_id.as_deref())
    }

    pub fn sends_datagrams(&self) -> bool {
        self.link.medium == Medium::Datagram || self.memory.uses_datagrams
    }

    /// A short time-out, for a question that the printer may well not know.
    pub fn briefly(&self, work: Duration) -> Duration {
        (work + self.round_trip.unwrap_or_default() * 2).min(self.timeout())
    }

    pub fn after(&self, delay: Duration) -> Duration {
        self.now.saturating_add(delay)
    }

    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Adds what the session knows to a report.
    pub fn conclude(&mut self, report: Report) -> Report {
        Report {
            model: self.settings.model,
            round_trip: self.round_trip.take(),
            remembered: self.remembered.take(),
            notes: std::mem::take(&mut self.notes),
            ..report
        }
    }

    /// From now on, the byte budget bounds what is sent.
    pub fn saw_stall(&mut self) {
        self.bytes.is_stalled = true;
    }

    /// Goes on with a stall during which this many bytes have been sent.
    pub fn resume_stall(&mut self, bytes_sent: usize) {
        (self.bytes.is_stalled, self.bytes.sent) = (true, bytes_sent);
    }

    pub fn saw_draining(&mut self) {
        (self.bytes.is_stalled, self.bytes.sent) = (false, 0);
    }

    /// How many more bytes may be sent; `None` when the printer is not stalled.
    pub fn budget(&self) -> Option<usize> {
        self.bytes.left()
    }

    /// What the caller has kept from other runs, and its calendar time; `None` if it keeps nothing.
    pub async fn recall(&mut self) -> Option<(Option<StallRecord>, Duration)> {
        if !self.settings.remembers {
            return None;
        }
        match self.call(Request::Recall).await {
            Ok(Input::Recalled { record, time }) => Some((record, time)),
            _ => None,
        }
    }

    pub async fn remember(&mut self, record: Option<StallRecord>) {
        if self.settings.remembers {
            let _ = self.call(Request::Remember(record)).await;
        }
    }

    /// The reply, if `bytes` are exactly one to `question`.
    pub fn decode(&self, question: &[u8], bytes: &[u8]) -> Option<Frame> {
        self.whole_reply(&Question::joined(&[question], ""), bytes)
    }

    pub fn begin_pass(&mut self, is_repeat: bool) {
        self.pass = Pass {
            is_repeat,
            ..Pass::default()
        };
    }

    async fn call(&mut self, request: Request) -> Result<Input, Error> {
        self.not_recorded &= !matches!(request, Request::Send { .. });
        let (now, input) = self.mailbox.call(request).await;
        self.now = now;
        match input {
            Input::Failed => Err(Error::Link),
            Input::Cancel => Err(Error::Cancelled),
            Input::NotRecorded => {
                self.not_recorded = true;
                Ok(Input::Received(Vec::new()))
            }
            input => Ok(input),
        }
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Opens the link unless it is open.
    pub async fn open(&mut self) -> Result<(), Error> {
        if !self.is_open {
            let Input::Opened(link) = self.call(Request::Open).await? else {
                return Err(Error::Link);
            };
            self.link = link;
            self.is_open = true;
            self.pass.was_reopened = true;
            self.decoder = Decoder::new(self.model);
            // Another program may have been answered a moment ago.
            self.last_heard = self.now;
            self.memory.tried_datagrams = false;
        }
        Ok(())
    }

    pub async fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            let _ = self.call(Request::Close).await;
        }
    }

    pub async fn send(&mut self, route: Route, bytes: &[u8]) -> Result<(), Error> {
        self.send_wrapped(route, &[], bytes).await
    }

    /// Sends a command behind a header, which the printer's buffer never sees.
    pub async fn send_wrapped(
        &mut self,
        route: Route,
        header: &[u8],
        command: &[u8],
    ) -> Result<(), Error> {
        // A datagram is answered by the network interface, and is not kept behind a fault.
        if !matches!(route, Route::Udp(_)) && self.link.medium != Medium::Datagram {
            self.spend(command.len())?;
        }
        let bytes = [header, command].concat();
        self.call(Request::Send { route, bytes }).await.map(drop)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes.spend(bytes)
    }

    pub async fn receive(&mut self, route: Route, until: Duration) -> Result<Vec<u8>, Error> {
        self.fetch(Request::Receive { route, until }).await
    }

    pub async fn vendor_request(&mut self, request: VendorRequest) -> Result<Vec<u8>, Error> {
        self.fetch(Request::Vendor(request)).await
    }

    async fn fetch(&mut self, request: Request) -> Result<Vec<u8>, Error> {
        let Input::Received(mut bytes) = self.call(request).await? else {
            return Err(Error::Link);
        };
        self.redactor.apply(&mut bytes);
        if !bytes.is_empty() {
            self.last_heard = self.now;
        }
        Ok(bytes)
    }

    pub async fn sleep_until(&mut self, moment: Duration) -> Result<(), Error> {
        if moment > self.now {
            self.call(Request::Sleep(moment)).await?;
        }
        Ok(())
    }

    /// The lines, or none of them on a link that cannot read them.
    pub async fn lines(&mut self) -> Result<Lines, Error> {
        match self.call(Request::ReadLines).await {
            Ok(Input::Lines(lines)) => Ok(lines),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(Lines::default()),
        }
    }

    pub async fn hold_init(&mut self, duration: Duration) -> Result<(), Error> {
        let started = self.now;
        self.call(Request::HoldInit(duration)).await?;
        self.record(&[], &[], "held the INIT line".into(), started)
            .await;
        Ok(())
    }

    /// A cancellation is not lost here: the caller repeats it at the next real request.
    pub async fn notify(&mut self, event: Event) {
        let _ = self.call(Request::Notify(event)).await;
    }

    pub async fn announce_wait(&mut self, reason: impl Into<String>, until: Duration) {
        let reason = reason.into();
        self.notify(Event::Waiting { reason, until }).await;
    }

    pub async fn record(
        &mut self,
        sent: &[u8],
        received: &[u8],
        mut meaning: String,
        started: Duration,
    ) {
        if self.not_recorded && !sent.is_empty() {
            meaning += " (not in the trace)";
        }
        let mut received = received.to_vec();
        Redactor::default().apply(&mut received);
        let exchange = Exchange {
            sent: sent.to_vec(),
            received,
            meaning,
            elapsed: self.now.saturating_sub(started),
        };
        self.notify(Event::Exchange(exchange)).await;
    }
}
