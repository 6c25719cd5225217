//! A procedure's side of the conversation: the link, the clock and what is remembered.

mod attempt;
mod budget;
mod catalog;
mod channel;
mod decoder;
mod delay;
mod exchange;
mod family;
mod language;
mod link;
mod pass;
mod receive;
mod received;
pub mod slip;

use std::any::Any;
use std::time::Duration;

use crate::values::link::{LinkInfo, Medium};
use crate::values::model::Model;
use crate::values::redact::Redactor;
use crate::values::report::{Remembered, Report};
use crate::values::settings::Settings;
use budget::ByteBudget;
use delay::Delay;
use pass::Pass;

pub use crate::values::question::Question;
pub use attempt::{Attempt, Verdict};
pub use budget::STALL_BUDGET;
pub use catalog::{Catalog, Entry};
pub use channel::Channel;
pub use decoder::{Decoder, Frame, FrameKind, LONGEST_REPLY};
pub use family::{Family, Task};
pub use language::{Language, Meaning, Scan};
pub use received::{Received, why_unanswered};

pub struct Session {
    channel: Channel,
    redactor: Redactor,
    decoder: Decoder,
    /// The model whose language is being spoken; during detection, the one being tried.
    model: &'static Model,
    family: &'static dyn Family,
    pub catalog: &'static Catalog,
    is_open: bool,
    pub times_opened: u32,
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
    delay: Delay,
    /// The last junk that came, and that no valid answer has followed.
    last_junk: Vec<u8>,
    /// The replies that made up the last status, whole.
    pub last_status: Vec<Vec<u8>>,
    /// Real-time commands go by datagram, beside the stream.
    pub uses_datagrams: bool,
    /// The stream has brought an answer, so no other client is ahead of us on it.
    pub has_answered_in_stream: bool,
    /// The given model has been checked against what the link shows of the maker.
    pub model_was_checked: bool,
    /// What each maker's code has learned about this printer, in a type of its own.
    maker_states: Vec<Box<dyn Any + Send>>,
}

impl Session {
    pub fn new(channel: Channel, settings: Settings, catalog: &'static Catalog) -> Self {
        let model = settings.model.unwrap_or(catalog.default);
        let family = catalog.family_of(model);
        Self {
            channel,
            redactor: Redactor::default(),
            decoder: Decoder::of(family),
            model,
            family,
            catalog,
            times_opened: 0,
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
            delay: Delay::default(),
            last_junk: Vec::new(),
            last_status: Vec::new(),
            uses_datagrams: false,
            has_answered_in_stream: false,
            model_was_checked: false,
            maker_states: Vec::new(),
        }
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    pub fn family(&self) -> &'static dyn Family {
        self.family
    }

    /// A maker's own state, which starts as its default.
    pub fn maker_state<T: Any + Send + Default>(&mut self) -> &mut T {
        if !self.maker_states.iter().any(|state| state.is::<T>()) {
            self.maker_states.push(Box::new(T::default()));
        }
        let mut states = self.maker_states.iter_mut();
        let state = states.find_map(|state| state.downcast_mut());
        state.expect("it was there, or has just been added")
    }

    /// Reads replies as this model's from now on, without settling on it.
    pub fn try_model(&mut self, model: &'static Model) {
        if self.model != model {
            self.model = model;
            self.family = self.catalog.family_of(model);
            self.decoder = Decoder::of(self.family);
        }
    }

    /// Settles on the model that was found.
    pub fn adopt(&mut self, model: &'static Model) {
        self.try_model(model);
        self.settings.model = Some(model);
    }

    /// The model that the link's USB ids or IEEE 1284 id point to.
    pub fn model_from_ids(&self) -> Option<&'static Model> {
        self.catalog
            .suggested_by(self.link.usb_ids, self.link.device_id.as_deref())
    }

    pub fn sends_datagrams(&self) -> bool {
        self.link.medium == Medium::Datagram || self.uses_datagrams
    }

    /// A short time-out, for a question that the printer may well not know.
    pub fn briefly(&self, work: Duration) -> Duration {
        let round_trip = self.round_trip.unwrap_or(self.longest_trip());
        (work + round_trip * 2).min(self.timeout())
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

    pub fn note_count(&self) -> usize {
        self.notes.len()
    }

    pub fn drop_notes_after(&mut self, count: usize) {
        self.notes.truncate(count);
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
}
