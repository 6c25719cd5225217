//! What the network links share: finding a host and holding a TCP connection to it.

mod connect;
mod connection;
mod resolve;

use std::io;

use super::shortage::is_shortage;
use crate::support::failure::{Failure, Kind};

pub use connection::Connection;
pub use resolve::resolve;

/// For the errors that mean the same on TCP and UDP.
pub fn cannot_reach(peer: impl std::fmt::Display, error: &io::Error) -> Failure {
    use io::ErrorKind::*;
    let message = match error.kind() {
        HostUnreachable => format!("cannot reach {peer}: nothing at this address answers"),
        _ => format!("cannot reach {peer}: {error}"),
    };
    match error.kind() {
        AddrNotAvailable => Failure::shortage(Kind::Unreachable, message),
        _ if is_shortage(error) => Failure::shortage(Kind::OpenFailed, message),
        HostUnreachable | NetworkUnreachable | NetworkDown => Failure::new(
            Kind::Unreachable,
            message,
            "Check the printer's power and network cable, and the address on its self-test page.",
        )
        .with_causes([
            "The printer is switched off or unplugged.",
            "Its address has changed.",
            "This machine has no route to that network.",
        ]),
        _ => Failure::new(
            Kind::OpenFailed,
            message,
            "Check the address and this machine's firewall.",
        ),
    }
}
