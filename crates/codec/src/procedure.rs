//! The conversation between a procedure and the caller that owns the link and the clock.
//!
//! Procedures are written as `async` functions only so that they read from top to bottom. There
//! is no runtime: each `await` hands one request to the caller of [`Procedure::advance`].

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use crate::action::Action;
use crate::flow;
use crate::link::{Lines, LinkInfo, Route, VendorRequest};
use crate::model::Model;
use crate::report::Report;
use crate::session::Session;
use crate::stall_record::StallRecord;

/// What every procedure needs.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Settings {
    /// The printer's model; `None` to find it.
    pub model: Option<&'static Model>,
    /// How long to wait for each reply.
    pub timeout: Duration,
    /// Let the search for the model go on to questions that other makers' printers take as
    /// text, a feed or a cut. Off by default.
    pub intrusive: bool,
    /// The caller answers [`Request::Recall`] and [`Request::Remember`], so that all runs share
    /// one byte budget for a stalled printer. Off by default.
    pub remembers: bool,
    /// How soon a printer that is known to be stalled is asked again.
    pub urgency: Urgency,
    /// Ask such a printer everything while there is room, and not only whether it has changed.
    pub reads_whole: bool,
    /// Whether a watch keeps the link between polls; `None` to go by
    /// [`LinkInfo::blocks_others`].
    pub holds_link: Option<bool>,
}

/// How much a fresh answer from a stalled printer is needed. Each level has bytes kept for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Urgency {
    /// No one is waiting, so it is asked less and less often.
    Scheduled,
    /// A person is waiting.
    Attended,
    /// A fresh answer was demanded.
    Immediate,
}

impl Settings {
    /// A time-out of one second, and no intrusive questions.
    pub fn new(model: Option<&'static Model>) -> Self {
        Self {
            model,
            timeout: Duration::from_secs(1),
            intrusive: false,
            remembers: false,
            urgency: Urgency::Scheduled,
            reads_whole: false,
            holds_link: None,
        }
    }
}

/// Something that a procedure asks its caller to do. Moments are on the caller's clock.
///
/// Answer with [`Input::Done`] unless the variant says otherwise, with [`Input::Failed`] when it
/// cannot be done or is not known to you, and with [`Input::Cancel`] to wind the procedure up.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Request {
    /// Open the link. Answer [`Input::Opened`].
    Open,
    /// Close the link.
    Close,
    /// Send these bytes in one write.
    Send {
        /// Which way.
        route: Route,
        /// The bytes.
        bytes: Vec<u8>,
    },
    /// Answer [`Input::Received`] as soon as bytes are there, or with none at `until`.
    Receive {
        /// From where.
        route: Route,
        /// When to give up. If it has passed, give what is already there.
        until: Duration,
    },
    /// Do nothing until this moment.
    Sleep(Duration),
    /// Answer [`Input::Lines`].
    ReadLines,
    /// Assert the parallel INIT line for this long.
    HoldInit(Duration),
    /// Send a USB control request. Answer [`Input::Received`] with its data.
    Vendor(VendorRequest),
    /// Take note of this.
    Notify(Event),
    /// Answer [`Input::Recalled`]. Other runs on this printer should wait until `Remember`.
    Recall,
    /// Keep this for later runs, or with `None` drop what was kept. Do so even when cancelling.
    Remember(Option<StallRecord>),
}

/// The caller's answer to a [`Request`].
#[derive(Debug, Clone)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "an input is passed on at once and never stored"
)]
pub enum Input {
    /// It is done. This also starts a procedure.
    Done,
    /// The link is open.
    Opened(LinkInfo),
    /// These bytes came; none after a time-out.
    Received(Vec<u8>),
    /// The state of the lines.
    Lines(Lines),
    /// What was last kept for this printer.
    Recalled {
        /// `None` unless it was stalled.
        record: Option<StallRecord>,
        /// The present on a clock that all runs share, such as the time since 1970.
        time: Duration,
    },
    /// It could not be done.
    Failed,
    /// Stop. The procedure may still send a few bytes that leave the printer usable.
    Cancel,
    /// For [`Request::Receive`], and only from a recording that is played back: the last write was
    /// never put to the printer. The wait ends at once.
    NotRecorded,
}

/// News from a running procedure.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Event {
    /// Bytes went out, came in, or both.
    Exchange(Exchange),
    /// A wait has begun that may be long.
    Waiting {
        /// What for.
        reason: String,
        /// When it ends at the latest.
        until: Duration,
    },
    /// Whoever stands at the printer should do this now.
    Instruction(String),
    /// One poll of a watch.
    Reading(Box<Report>),
}

/// One question and all that came back to it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchange {
    /// Empty when bytes came unasked.
    pub sent: Vec<u8>,
    /// Empty when nothing came.
    pub received: Vec<u8>,
    /// What both mean.
    pub meaning: String,
    /// How long the answer, or the wait for it, took.
    pub elapsed: Duration,
}

/// Where a procedure stands.
#[derive(Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "a step is matched at once and never stored"
)]
pub enum Step {
    /// Do this, then call [`Procedure::advance`] with the result.
    Perform(Request),
    /// The procedure has ended.
    Done(Report),
}

/// A status check, a probe, an action or a watch, in progress.
pub struct Procedure {
    mailbox: Mailbox,
    task: Pin<Box<dyn Future<Output = Report> + Send>>,
}

impl Procedure {
    /// Finds the model, or with one given, checks that something answers as it would.
    pub fn detect(settings: Settings) -> Self {
        Self::start(settings, flow::detect::run)
    }

    /// Reads the state, and changes nothing.
    pub fn status(settings: Settings) -> Self {
        Self::start(settings, flow::status::run)
    }

    /// Reads the state, the identity and the counters, then times `pings` more questions.
    pub fn probe(settings: Settings, pings: u32) -> Self {
        Self::start(settings, |session| flow::probe::run(session, pings))
    }

    /// Recovers or resets, and checks what came of it.
    pub fn act(settings: Settings, action: Action) -> Self {
        Self::start(settings, |session| flow::act::run(session, action))
    }

    /// Polls until cancelled, giving an [`Event::Reading`] each time, and outlives a failed link.
    pub fn watch(settings: Settings, interval: Duration) -> Self {
        Self::start(settings, |session| flow::watch::run(session, interval))
    }

    fn start<F>(settings: Settings, flow: impl FnOnce(Session) -> F) -> Self
    where
        F: Future<Output = Report> + Send + 'static,
    {
        let mailbox = Mailbox::default();
        let task = Box::pin(flow(Session::new(mailbox.clone(), settings)));
        Self { mailbox, task }
    }

    /// Takes the answer to the last request, and the time since any fixed moment.
    ///
    /// # Panics
    /// If it is called again after [`Step::Done`].
    pub fn advance(&mut self, now: Duration, input: Input) -> Step {
        self.mailbox.lock().answer = Some((now, input));
        match self
            .task
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(report) => Step::Done(report),
            Poll::Pending => {
                let request = self.mailbox.lock().request.take();
                Step::Perform(request.expect("a procedure waits only on its mailbox"))
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Mailbox(Arc<Mutex<Letters>>);

#[derive(Default)]
struct Letters {
    request: Option<Request>,
    answer: Option<(Duration, Input)>,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Letters> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn call(&self, request: Request) -> (Duration, Input) {
        *self.lock() = Letters {
            request: Some(request),
            answer: None,
        };
        poll_fn(|_| self.lock().answer.take().map_or(Poll::Pending, Poll::Ready)).await
    }
}
