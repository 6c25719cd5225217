//! Making a TCP connection, and explaining why there is none.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, TcpStream};
use std::time::Duration;

use super::{cannot_reach, resolve};
use crate::support::deadline::{Deadline, check_interrupt, open_limit, show};
use crate::support::failure::{Failure, Kind};
use crate::support::wait;
use crate::target::Address;

/// Returns a stream in non-blocking mode, and which of the host's addresses took it.
pub async fn connect(
    address: &Address,
    timeout: Duration,
) -> Result<(TcpStream, SocketAddr), Failure> {
    let limit = open_limit(timeout);
    let (peers, deadline) = if address.host.parse::<IpAddr>().is_ok() {
        resolve(address, limit)?
    } else {
        let address = address.clone();
        wait::blocking(move || resolve(&address, limit)).await??
    };
    let mut first_error = None;
    for (tried, &peer) in peers.iter().enumerate() {
        // A dead first address must leave time for the others.
        let share = deadline.left() / (peers.len() - tried) as u32;
        match attempt(peer, Deadline::after(share)).await {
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
async fn attempt(peer: SocketAddr, deadline: Deadline) -> io::Result<TcpStream> {
    use crate::link::stream::is_ready;
    use rustix::event::PollFlags;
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
    wait::register(&stream)?;
    loop {
        // On a busy machine, the connection may have been made long before we come to look.
        let is_last_look = deadline.has_passed() || check_interrupt().is_err();
        let blocks_for = match is_last_look {
            true => Duration::ZERO,
            false => wait::may_block_for(deadline.left()),
        };
        if is_ready(&stream, PollFlags::OUT, blocks_for)? {
            return stream.take_error()?.map_or(Ok(stream), Err);
        } else if is_last_look {
            return Err(ErrorKind::TimedOut.into());
        }
        wait::give_way(deadline.left()).await;
    }
}

#[cfg(not(target_os = "linux"))]
async fn attempt(peer: SocketAddr, deadline: Deadline) -> io::Result<TcpStream> {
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
