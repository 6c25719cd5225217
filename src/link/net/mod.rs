//! What the network links share: finding a host and holding a TCP connection to it.

mod connect;
mod connection;
mod resolve;

use std::io;

use crate::failure::{Failure, Kind};

pub use connection::Connection;
pub use resolve::resolve;

/// For the errors that mean the same on TCP and UDP.
pub fn cannot_reach(peer: impl std::fmt::Display, error: &io::Error) -> Failure {
    use io::ErrorKind::*;
    let message = format!("cannot reach {peer}: {error}");
    match error.kind() {
        HostUnreachable | NetworkUnreachable | NetworkDown | AddrNotAvailable => Failure::new(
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
            "Check the address, this machine's firewall and its limit on open files.",
        ),
    }
}
