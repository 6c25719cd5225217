//! Linux's printer drivers give up a wait when a signal comes. Some waits have no other end, and
//! some must not be cut short.

use std::os::unix::thread::JoinHandleExt;
use std::sync::Once;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use nix::sys::pthread::pthread_kill;
use nix::sys::signal::{SigSet, SigmaskHow, Signal};

use super::ioctl;
use crate::support::background::no_thread;
use crate::support::deadline::{Deadline, check_interrupt};
use crate::support::failure::Failure;

/// Nothing else sends it to us, and one that strays does no harm.
const WAKE: Signal = Signal::SIGURG;
/// A signal that comes just before the call is lost, so it is repeated.
const WAKE_INTERVAL: Duration = Duration::from_millis(5);
const MOST_WAKES: usize = 40;

/// Runs a blocking call, and makes it fail with EINTR at the deadline or on Ctrl-C. `None` if the
/// driver is deaf to that for now. The call then ends by itself, and its result is dropped.
pub fn call_until<T: Send + 'static>(
    deadline: Deadline,
    call: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>, Failure> {
    static CATCH: Once = Once::new();
    CATCH.call_once(|| ioctl::catch_and_ignore(WAKE));
    let (sender, receiver) = mpsc::channel();
    let caller = thread::Builder::new().spawn(move || {
        let mut others = SigSet::all();
        others.remove(WAKE);
        let _ = others.thread_set_mask();
        drop(sender.send(call()));
    });
    let caller = caller.map_err(no_thread)?;
    loop {
        match receiver.recv_timeout(deadline.slice()) {
            Err(RecvTimeoutError::Timeout) if deadline.has_passed() => break,
            Err(RecvTimeoutError::Timeout) if check_interrupt().is_err() => break,
            Err(RecvTimeoutError::Timeout) => {}
            result => return Ok(result.ok()),
        }
    }
    Ok((0..MOST_WAKES).find_map(|_| {
        let _ = pthread_kill(caller.as_pthread_t() as _, WAKE);
        receiver.recv_timeout(WAKE_INTERVAL).ok()
    }))
}

/// Keeps signals from this thread during `call`. Another thread takes them, or they wait.
pub fn undisturbed<T>(call: impl FnOnce() -> T) -> T {
    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = call();
    if let Ok(before) = before {
        let _ = before.thread_set_mask();
    }
    result
}

#[cfg(test)]
mod tests {
    use std::io::{ErrorKind, Read};

    use super::*;
    use crate::link::testing::{BRIEF, PATIENT};

    #[test]
    fn a_blocked_call_ends_at_its_deadline() {
        let (mut reader, _writer) = std::io::pipe().unwrap();
        let (report, reported) = mpsc::channel();
        let read = move || report.send(reader.read(&mut [0]).map_err(|error| error.kind()));
        call_until(Deadline::after(BRIEF), read).unwrap();
        assert_eq!(
            reported.recv_timeout(PATIENT),
            Ok(Err(ErrorKind::Interrupted))
        );
    }

    #[test]
    fn a_call_that_ends_in_time_gives_its_result() {
        assert_eq!(call_until(Deadline::after(PATIENT), || 7), Ok(Some(7)));
    }

    #[test]
    fn signals_are_held_back_only_for_the_call() {
        let held = || {
            let mask = SigSet::thread_get_mask().unwrap();
            [Signal::SIGINT, Signal::SIGTERM].map(|signal| mask.contains(signal))
        };
        assert_eq!(undisturbed(held), [true, true]);
        assert_eq!(held(), [false, false]);
    }
}
