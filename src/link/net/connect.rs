//! Making a TCP connection, and explaining why there is none.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use super::{cannot_reach, resolve};
use crate::support::deadline::{Deadline, check_interrupt, open_limit, show};
use crate::support::failure::{Failure, Kind};
use crate::target::Address;

/// Returns a stream in non-blocking mode, and which of the host's addresses took it.
pub fn connect(address: &Address, timeout: Duration) -> Result<(TcpStream, SocketAddr), Failure> {
    let limit = open_limit(timeout);
    let (peers, deadline) = resolve(address, limit)?;
    let mut first_error = None;
    for (tried, &peer) in peers.iter().enumerate() {
        // A dead first address must leave time for the others.
        let share = deadline.left() / (peers.len() - tried) as u32;
        match attempt(peer, Deadline::after(share)) {
            Ok(stream) => return Ok((stream, peer)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
        check_interrupt()?;
    }
    let error = first_error.unwrap_or_else(|| ErrorKind::TimedOut.into());
    Err(match error.kind() {
        ErrorKind::ConnectionRefused | ErrorKind::ConnectionReset => refused(address),
        ErrorKind::TimedOut => timed_out(address, limit),
        _ => cannot_reach(address, &error),
    })
}

/// The standard library's connect cannot be interrupted, and a thread for each would be costly
/// with a thousand printers.
#[cfg(target_os = "linux")]
fn attempt(peer: SocketAddr, deadline: Deadline) -> io::Result<TcpStream> {
    use crate::link::stream::{WriteError, wait_until_writable};
    use rustix::net::{self, AddressFamily, SocketFlags, SocketType};

    let family = match peer {
        SocketAddr::V4(_) => AddressFamily::INET,
        SocketAddr::V6(_) => AddressFamily::INET6,
    };
    let flags = SocketFlags::NONBLOCK | SocketFlags::CLOEXEC;
    let stream = TcpStream::from(net::socket_with(family, SocketType::STREAM, flags, None)?);
    stream.set_nodelay(true)?;
    match net::connect(&stream, &peer) {
        Ok(()) | Err(rustix::io::Errno::INPROGRESS) => {}
        Err(error) => return Err(error.into()),
    }
    match wait_until_writable(&stream, deadline) {
        Ok(()) => stream.take_error()?.map_or(Ok(stream), Err),
        Err(WriteError::Io(error)) => Err(error),
        // With hundreds of threads, ours may not have run since the connection was made.
        Err(WriteError::TimedOut) if stream.peer_addr().is_ok() => Ok(stream),
        Err(_) => Err(ErrorKind::TimedOut.into()),
    }
}

#[cfg(not(target_os = "linux"))]
fn attempt(peer: SocketAddr, deadline: Deadline) -> io::Result<TcpStream> {
    use crate::support::background::Background;

    let timeout = deadline.left().max(Duration::from_millis(1));
    let stream = Background::start(move || TcpStream::connect_timeout(&peer, timeout))
        .and_then(|connecting| connecting.wait(deadline))
        .map_err(|failure| match failure.is_shortage {
            true => io::Error::new(ErrorKind::OutOfMemory, failure.message),
            false => io::Error::other(failure.message),
        })?
        .ok_or(ErrorKind::TimedOut)??;
    stream.set_nodelay(true)?;
    stream.set_nonblocking(true)?;
    Ok(stream)
}

fn refused(address: &Address) -> Failure {
    let wrong_port = if address.port_was_implied {
        "The printer listens on another port: 9100 was assumed, and some label printers use 8000."
    } else {
        "Nothing listens on this port: the number is wrong, or the service is turned off."
    };
    Failure::new(
        Kind::Refused,
        format!("{address} refused the connection"),
        "Try again when nothing else is printing, and check the port on the self-test page.",
    )
    .with_causes([
        "Another client, such as the till, is connected, and this port serves one at a time.",
        wrong_port,
        "The address belongs to another device, or the printer is still starting.",
    ])
}

fn timed_out(address: &Address, limit: Duration) -> Failure {
    Failure::new(
        Kind::ConnectTimeout,
        format!("no connection to {address} within {}", show(limit)),
        "Check the printer's power and network cable, and the address on its self-test page.",
    )
    .with_causes([
        "The printer is switched off, unplugged or asleep.",
        "Its address has changed, or a firewall drops the connection.",
        "Another client, such as the till, is connected, and the printer ignores a second.",
    ])
}
