//! What the links to local devices share: getting the device to ourselves, or saying why not.

#[cfg(unix)]
mod node;
#[cfg(unix)]
mod permission;
mod retry;
#[cfg(unix)]
mod uucp;

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::shortage::is_shortage;
use crate::ports;
use crate::support::failure::{Failure, Kind};

#[cfg(unix)]
pub use node::Node;
pub use retry::{OpenError, when_free};
#[cfg(unix)]
pub use uucp::lock_holder;

pub fn missing(path: &Path) -> Failure {
    Failure::new(
        Kind::NoSuchDevice,
        format!("{} does not exist", path.display()),
        format!(
            "Check the name, the cable and the power. {}",
            ports::summary()
        ),
    )
}

pub fn cannot_open(path: &Path, why: impl Display) -> Failure {
    Failure::new(
        Kind::OpenFailed,
        format!("cannot open {}: {why}", path.display()),
        "Check that the device is plugged in and switched on, and a Bluetooth printer in range. \
         `posdiag ports` lists the ports that exist.",
    )
}

/// As [`cannot_open`], but tells a shortage on this machine from trouble with the device.
pub fn open_failed(path: &Path, error: &io::Error) -> Failure {
    let failure = cannot_open(path, error);
    match is_shortage(error) {
        true => Failure::shortage(failure.kind, failure.message),
        false => failure,
    }
}

pub fn went_away(path: &Path) -> Failure {
    Failure::new(
        Kind::Closed,
        format!("{} went away", path.display()),
        "Check the cable and the power, then try again.",
    )
    .with_causes([
        "The printer or its adapter was unplugged, switched off or restarted.",
        "A wireless link dropped, or the program behind a virtual port ended.",
    ])
}
