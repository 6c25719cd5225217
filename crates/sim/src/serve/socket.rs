//! What the TCP and UDP endpoints share.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

/// The pause after a socket call fails, as when the process is out of descriptors.
pub(super) const RETRY: Duration = Duration::from_millis(10);

/// Where a server can reach its own socket, to wake the thread that blocks on it.
pub(super) fn own_address(bound: SocketAddr) -> SocketAddr {
    match bound {
        _ if !bound.ip().is_unspecified() => bound,
        SocketAddr::V4(_) => (Ipv4Addr::LOCALHOST, bound.port()).into(),
        SocketAddr::V6(_) => (Ipv6Addr::LOCALHOST, bound.port()).into(),
    }
}
