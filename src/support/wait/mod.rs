//! Waits that block a thread of their own, and in the event loop let the other printers run.
//!
//! The driver is written once, with these. [`block_on`] runs it on a thread, where it hardly ever
//! yields, and an [`EventLoop`] runs thousands of it on one.

mod event_loop;

use std::future::{Future, poll_fn};
use std::pin::pin;
use std::sync::Arc;
use std::sync::mpsc::{self, TryRecvError};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::Duration;

use super::background::no_thread;
use super::deadline::Deadline;
use super::failure::Failure;
use super::interrupt;
use event_loop::is_in_loop;

pub use event_loop::{EventLoop, register};

/// Runs `future` on this thread. In the event loop that would hold up every other printer.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    struct Unpark(Thread);
    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }
    debug_assert!(!is_in_loop());
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return result;
        }
        thread::park_timeout(interrupt::SLICE);
    }
}

/// How much of a wait a system call may take. The caller follows that call with [`give_way`].
pub fn may_block_for(wait: Duration) -> Duration {
    match is_in_loop() {
        true => Duration::ZERO,
        false => wait.min(interrupt::SLICE),
    }
}

/// In the event loop, returns when a [`register`]ed socket of this printer has news, on Ctrl-C,
/// or after `longest`. On a thread it returns at once, since the system call has waited.
pub async fn give_way(longest: Duration) {
    let mut must_yield = is_in_loop();
    poll_fn(|_| {
        if !std::mem::take(&mut must_yield) {
            return Poll::Ready(());
        }
        event_loop::wake_after(longest);
        Poll::Pending
    })
    .await;
}

/// Returns early on Ctrl-C.
pub async fn sleep(duration: Duration) {
    if !is_in_loop() {
        return interrupt::sleep(duration);
    }
    let end = Deadline::after(duration);
    while !end.has_passed() && !interrupt::requested() {
        give_way(end.left()).await;
    }
}

/// `None` if Ctrl-C comes first.
pub async fn unless_interrupted<T>(future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    poll_fn(|context| match future.as_mut().poll(context) {
        Poll::Pending if interrupt::requested() => Poll::Ready(None),
        progress => progress.map(Some),
    })
    .await
}

/// Makes a call that blocks, on a thread of its own if this is the event loop. The call must
/// bound its own time.
pub async fn blocking<T: Send + 'static>(
    call: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Failure> {
    /// Wakes the caller after a panic too.
    struct WakeOnDrop(Waker);
    impl Drop for WakeOnDrop {
        fn drop(&mut self) {
            self.0.wake_by_ref();
        }
    }
    if !is_in_loop() {
        return Ok(call());
    }
    let waker = poll_fn(|context| Poll::Ready(context.waker().clone())).await;
    let (sender, result) = mpsc::sync_channel(1);
    let send = move || {
        let _wakes = WakeOnDrop(waker);
        let sender = sender;
        let _ = sender.send(call());
    };
    thread::Builder::new().spawn(send).map_err(no_thread)?;
    poll_fn(|_| match result.try_recv() {
        Ok(value) => Poll::Ready(Ok(value)),
        Err(TryRecvError::Empty) => Poll::Pending,
        Err(TryRecvError::Disconnected) => panic!("a call beside the event loop has panicked"),
    })
    .await
}
