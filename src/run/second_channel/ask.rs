//! The second channel on a real network, and its limits on time.

use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use posdiag_codec::network::Purpose;

use crate::discover::{Community, Conversation, Limits};
use crate::link::{cannot_reach, open_limit, resolve};
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::target::{Address, RAW_TCP_PORT};
use crate::trace::{Parties, Transcript};

/// What the questions may add to a print port's failure, unless `--timeout` is raised.
const BRIEFLY: Duration = Duration::from_millis(400);
/// Lets the card notice that our own connection has ended.
const HANDOVER: Duration = Duration::from_millis(40);
/// A walk takes a round trip for each row, but no agent may go on for ever.
const MOST_TIMEOUTS: u32 = 10;

/// Our own connection to the print port, which the card may name as its client.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OwnConnection {
    NeverMade,
    Closed,
    /// A watch keeps one that may be waiting for its turn.
    Open,
}

pub fn host(
    address: &Address,
    purpose: Purpose,
    timeout: Duration,
    connection: OwnConnection,
) -> Result<Transcript, Failure> {
    let community = Community::from_environment()?;
    let (only, (host, limits)) = match purpose {
        Purpose::Only(only) => (Some(only), as_the_target(address, timeout)?),
        _ => (None, beside_the_print_port(address, timeout, connection)?),
    };
    let mut conversation = Conversation::new(host, purpose, &community, limits.patience / 3)
        .map_err(|error| cannot_reach(address, &error))?;
    conversation.run(&limits);
    if only.is_some() && interrupt::requested() {
        let message = "stopped before the result was known";
        return Err(Failure::new(Kind::Interrupted, message, "Run it again."));
    }
    let devices = conversation.inquiry.devices().into_iter();
    let mut holders = devices.filter_map(|device| device.holders).flatten();
    let own = holders.find(|&holder| own_address(host) == Some(holder.into()));
    let parties = Parties {
        host: host.ip(),
        only,
        own: own.map(Into::into),
        own_is_stale: own.is_some()
            && is_only_ours(connection, || connections_from_here(host.ip())),
    };
    Ok(Transcript {
        parties,
        messages: conversation.messages,
    })
}

fn as_the_target(address: &Address, timeout: Duration) -> Result<(SocketAddr, Limits), Failure> {
    let limits = Limits {
        patience: timeout,
        whole: timeout * MOST_TIMEOUTS,
        for_the_silent: timeout,
    };
    Ok((resolve(address, open_limit(timeout))?.0[0], limits))
}

fn beside_the_print_port(
    address: &Address,
    timeout: Duration,
    connection: OwnConnection,
) -> Result<(SocketAddr, Limits), Failure> {
    let (started, limit) = (
        Instant::now(),
        BRIEFLY.mul_f64(timeout.as_secs_f64().max(1.0)),
    );
    let mut host = resolve(address, limit)?.0[0];
    host.set_port(0);
    if connection == OwnConnection::Closed {
        interrupt::sleep(HANDOVER);
    }
    let limits = Limits {
        patience: limit,
        whole: limit.saturating_sub(started.elapsed()),
        for_the_silent: BRIEFLY,
    };
    Ok((host, limits))
}

/// Whether a connection that the card lists from this machine belongs to no other program.
fn is_only_ours(connection: OwnConnection, count: impl Fn() -> Option<usize>) -> bool {
    match connection {
        OwnConnection::NeverMade => false,
        OwnConnection::Closed => count() == Some(0),
        OwnConnection::Open => count().is_none_or(|count| count <= 1),
    }
}

/// The address from which this machine reaches `host`. Connecting a UDP socket sends nothing.
fn own_address(host: SocketAddr) -> Option<IpAddr> {
    let socket = UdpSocket::bind("0.0.0.0:0").ok()?;
    socket.connect((host.ip(), RAW_TCP_PORT)).ok()?;
    Some(socket.local_addr().ok()?.ip())
}

/// How many connections this machine has to the print port. Only Linux says.
fn connections_from_here(host: IpAddr) -> Option<usize> {
    let IpAddr::V4(host) = host else {
        return None;
    };
    // The remote address and port, then the state "established". Java's sockets are under IPv6.
    let row = format!(
        "{:08X}:{RAW_TCP_PORT:04X} 01 ",
        u32::from_ne_bytes(host.octets())
    );
    let count = |table| Some(std::fs::read_to_string(table).ok()?.matches(&row).count());
    Some(count("/proc/net/tcp")? + count("/proc/net/tcp6").unwrap_or(0))
}
