//! Name resolution with a deadline.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};

use crate::failure::{Failure, Kind};
use crate::link::background::Background;
use crate::link::deadline::Deadline;
use crate::target::Address;

/// At least one address, IPv4 first: few printers listen on IPv6.
pub fn resolve(address: &Address, deadline: Deadline) -> Result<Vec<SocketAddr>, Failure> {
    if let Ok(ip) = address.host.parse::<IpAddr>() {
        return Ok(vec![SocketAddr::new(ip, address.port)]);
    }
    let query = (address.host.clone(), address.port);
    let lookup = Background::start(move || query.to_socket_addrs().map(Vec::from_iter))?;
    let problem = match lookup.wait(deadline)? {
        Some(Ok(mut found)) if !found.is_empty() => {
            found.sort_by_key(SocketAddr::is_ipv6);
            return Ok(found);
        }
        Some(_) => "does not resolve",
        None => "did not resolve in time",
    };
    Err(Failure::new(
        Kind::Unreachable,
        format!("the name {} {problem}", address.host),
        "Check the spelling, or use the IP address from the printer's self-test page.",
    ))
}
