//! Transports. A link moves bytes within a deadline and knows nothing about printers.

mod device;
mod ieee1284;
#[cfg(unix)]
mod ioctl;
mod line;
mod net;
mod open;
#[cfg(target_os = "linux")]
mod parallel;
mod rfc2217;
mod serial;
mod shortage;
#[cfg(target_os = "linux")]
mod signals;
mod sim;
mod stream;
mod tcp;
#[cfg(test)]
mod testing;
mod udp;
mod usb;

use std::pin::Pin;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Route, VendorRequest};

use crate::support::failure::{Failure, Kind};

pub use crate::support::deadline::open_limit;
pub use line::{Framing, LineSettings, Parity, has_speed};
pub use net::{cannot_reach, resolve};
pub use open::{expected_usb, open, read_only};
pub use sim::Simulated;

/// Opens the link to one printer, as often as a procedure needs.
pub type Opener<'a> = Box<dyn FnMut(LineSettings) -> Opening<'a> + 'a>;
pub type Opening<'a> = Pin<Box<dyn Future<Output = Result<Box<dyn Link>, Failure>> + 'a>>;

/// For a link that exists only inside this program, and so opens without a wait.
pub fn opener_of<'a>(
    open: impl Fn(LineSettings) -> Result<Box<dyn Link>, Failure> + 'a,
) -> Opener<'a> {
    Box::new(move |line| Box::pin(std::future::ready(open(line))))
}

/// Puts back a setting that had to outlast a link.
pub type Undo = Box<dyn FnOnce() + Send>;

/// An open connection to one printer. Dropping it closes it, within a moment.
pub trait Link: Send {
    fn info(&self) -> LinkInfo;

    /// Hands all of `bytes` to the wire, a short command in one write. The time that the bytes
    /// need at the line speed is added to `timeout`.
    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure>;

    /// Returns as soon as anything has arrived, or empty after `timeout`. A zero timeout only
    /// collects what is already there.
    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure>;

    /// True, once, when a replayed trace holds no answer to the last write, so that waiting for
    /// one is pointless. A real link cannot know that.
    fn lacks_answer(&mut self) -> bool {
        false
    }

    fn lines(&mut self) -> Lines {
        Lines::default()
    }

    /// Asserts the parallel INIT line for at least `duration`.
    fn hold_init(&mut self, _duration: Duration) -> Result<(), Failure> {
        Err(lacks("an INIT line", "Use a parallel port."))
    }

    fn vendor_request(
        &mut self,
        _request: VendorRequest,
        _timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        Err(lacks("USB control requests", "Use a usb:VID:PID target."))
    }

    /// Called before a close that another open will follow, so that the modem lines stay as they
    /// are meanwhile. What it returns is to be run after the last close.
    fn keep_lines_up(&mut self) -> Option<Undo> {
        None
    }

    /// How long dropping it now would block, so that the event loop can wait for that instead.
    fn time_to_close(&self) -> Duration {
        Duration::ZERO
    }

    /// Changes speed and framing, and drops waiting input and our own unsent output.
    fn set_line(&mut self, _line: LineSettings) -> Result<(), Failure> {
        Err(lacks(
            "a speed to set",
            "Use a serial or rfc2217:// target.",
        ))
    }
}

fn lacks(what: &str, hint: &str) -> Failure {
    Failure::new(
        Kind::Unsupported,
        format!("this link does not have {what}"),
        hint,
    )
}

fn no_such_route(route: Route) -> Failure {
    match route {
        Route::Interrupt => lacks(
            "a USB interrupt endpoint",
            "Use a usb:VID:PID target on Linux.",
        ),
        _ => lacks("a UDP port beside it", "Use the printer's network address."),
    }
}

/// Most links have one way through.
fn main_only(route: Route) -> Result<(), Failure> {
    match route {
        Route::Main => Ok(()),
        other => Err(no_such_route(other)),
    }
}
