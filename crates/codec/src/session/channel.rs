//! Passes one request from a procedure to its caller, and the answer back.

use std::future::poll_fn;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::time::Duration;

use crate::values::request::{Input, Request};

#[derive(Clone, Default)]
pub struct Channel(Arc<Mutex<Pending>>);

#[derive(Default)]
struct Pending {
    request: Option<Request>,
    answer: Option<(Duration, Input)>,
}

impl Channel {
    fn lock(&self) -> MutexGuard<'_, Pending> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the caller's answer, which comes with the time.
    pub async fn call(&self, request: Request) -> (Duration, Input) {
        *self.lock() = Pending {
            request: Some(request),
            answer: None,
        };
        poll_fn(|_| self.lock().answer.take().map_or(Poll::Pending, Poll::Ready)).await
    }

    pub fn take_request(&self) -> Option<Request> {
        self.lock().request.take()
    }

    pub fn answer(&self, now: Duration, input: Input) {
        self.lock().answer = Some((now, input));
    }
}
