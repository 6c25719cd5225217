//! The public procedures: detect, status, probe, act, test and watch.
//!
//! Procedures are written as `async` functions only so that they read from top to bottom. There
//! is no runtime: each `await` hands one request to the caller of [`Procedure::advance`].

mod act;
mod detect;
mod probe;
mod slip;
mod stall;
mod status;
mod watch;

use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use crate::catalog::CATALOG;
use crate::session::{Channel, Session};
use crate::values::action::Action;
use crate::values::report::Report;
use crate::values::request::{Input, Request};
use crate::values::settings::Settings;
use crate::values::slip::Slip;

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

/// A status check, a probe, an action, a test or a watch, in progress.
pub struct Procedure {
    channel: Channel,
    task: Pin<Box<dyn Future<Output = Report> + Send>>,
}

impl Procedure {
    /// Finds the model, or with one given, checks that something answers as it would.
    pub fn detect(settings: Settings) -> Self {
        Self::start(settings, detect::run)
    }

    /// Reads the state, and changes nothing.
    pub fn status(settings: Settings) -> Self {
        Self::start(settings, status::run)
    }

    /// Reads the state, the identity and the counters, then times `pings` more questions.
    pub fn probe(settings: Settings, pings: u32) -> Self {
        Self::start(settings, |session| probe::run(session, pings))
    }

    /// Recovers or resets, and checks what came of it.
    pub fn act(settings: Settings, action: Action) -> Self {
        Self::start(settings, |session| act::run(session, action))
    }

    /// Prints a test slip unless there is a fault, and checks that it was printed.
    pub fn test(settings: Settings, slip: Slip) -> Self {
        Self::start(settings, |session| slip::run(session, slip))
    }

    /// Polls until cancelled, giving an [`Event::Reading`](crate::Event::Reading) each time, and outlives a failed link.
    pub fn watch(settings: Settings, interval: Duration) -> Self {
        Self::start(settings, |session| watch::run(session, interval))
    }

    fn start<F>(settings: Settings, body: impl FnOnce(Session) -> F) -> Self
    where
        F: Future<Output = Report> + Send + 'static,
    {
        let channel = Channel::default();
        let task = Box::pin(body(Session::new(channel.clone(), settings, &CATALOG)));
        Self { channel, task }
    }

    /// Takes the answer to the last request, and the time since any fixed moment.
    ///
    /// # Panics
    /// If it is called again after [`Step::Done`].
    pub fn advance(&mut self, now: Duration, input: Input) -> Step {
        self.channel.answer(now, input);
        match self
            .task
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(report) => Step::Done(report),
            Poll::Pending => {
                let request = self.channel.take_request();
                Step::Perform(request.expect("a procedure waits only on its channel"))
            }
        }
    }
}
