//! UDP: each send and each receive is one datagram.

use std::collections::btree_map::{BTreeMap, Entry};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium, Route};
use rustix::event::PollFlags;

use super::stream::{RECEIVE_LIMIT, WriteError, is_ready, should_retry, wait_until_writable};
use super::{Link, net, no_such_route};
use crate::support::deadline::{Deadline, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::support::wait;
use crate::target::Address;

pub struct UdpLink {
    ports: UdpPorts,
    main_port: u16,
}

impl UdpLink {
    pub fn open(address: &Address, timeout: Duration) -> Result<Self, Failure> {
        let (peers, _) = net::resolve(address, open_limit(timeout))?;
        let mut ports = UdpPorts::of(peers[0]);
        ports.port(address.port)?;
        Ok(Self {
            ports,
            main_port: address.port,
        })
    }

    fn port(&mut self, route: Route) -> Result<&UdpPort, Failure> {
        match route {
            Route::Main => self.ports.port(self.main_port),
            Route::Udp(port) => self.ports.port(port),
            other => Err(no_such_route(other)),
        }
    }
}

impl Link for UdpLink {
    fn info(&self) -> LinkInfo {
        LinkInfo::new(Medium::Datagram)
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        self.port(route)?.send(bytes, Deadline::after(timeout))
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        self.port(route)?.receive(Deadline::after(timeout))
    }
}

/// The UDP ports of one host, each opened when it is first used.
pub struct UdpPorts {
    host: SocketAddr,
    open: BTreeMap<u16, UdpPort>,
}

impl UdpPorts {
    pub fn of(host: SocketAddr) -> Self {
        Self {
            host,
            open: BTreeMap::new(),
        }
    }

    pub fn port(&mut self, port: u16) -> Result<&UdpPort, Failure> {
        let mut peer = self.host;
        peer.set_port(port);
        Ok(match self.open.entry(port) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(UdpPort::open(peer).map_err(|e| net::cannot_reach(peer, &e))?)
            }
        })
    }
}

/// The socket is connected, so other hosts' datagrams are dropped and ICMP errors are reported.
pub struct UdpPort {
    socket: UdpSocket,
    peer: SocketAddr,
}

impl UdpPort {
    fn open(peer: SocketAddr) -> io::Result<Self> {
        let any: IpAddr = match peer {
            SocketAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
            SocketAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
        };
        let socket = UdpSocket::bind((any, 0))?;
        socket.connect(peer)?;
        socket.set_nonblocking(true)?;
        wait::register(&socket)?;
        Ok(Self { socket, peer })
    }

    pub fn send(&self, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        loop {
            match self.socket.send(bytes) {
                Ok(_) => return Ok(()),
                Err(error) if should_retry(&error) => {}
                Err(error) => return Err(self.explain(&error)),
            }
            wait_until_writable(&self.socket, deadline).map_err(|error| match error {
                WriteError::Io(error) => self.explain(&error),
                WriteError::Interrupted(failure) => failure,
                WriteError::TimedOut => Failure::new(
                    Kind::WriteTimeout,
                    format!("this machine could not send to {} in time", self.peer),
                    "Check its network connection.",
                ),
            })?;
        }
    }

    pub fn receive(&self, deadline: Deadline) -> Result<Vec<u8>, Failure> {
        const MOST_EMPTY: usize = 64;
        let (mut buffer, mut empty_ones) = ([0; RECEIVE_LIMIT], 0);
        loop {
            is_ready(&self.socket, PollFlags::IN, deadline.slice())
                .map_err(|e| self.explain(&e))?;
            // On some systems an ICMP error neither ends the wait nor fails the read.
            if let Ok(Some(error)) = self.socket.take_error() {
                return Err(self.explain(&error));
            }
            match self.socket.recv(&mut buffer) {
                // An empty datagram would read as a time-out.
                Ok(0) if empty_ones < MOST_EMPTY => {
                    empty_ones += 1;
                    continue;
                }
                Ok(0) => {}
                Ok(count) => return Ok(buffer[..count].to_vec()),
                Err(error) if should_retry(&error) => {}
                Err(error) => return Err(self.explain(&error)),
            }
            if deadline.has_passed() {
                return Ok(Vec::new());
            }
        }
    }

    fn explain(&self, error: &io::Error) -> Failure {
        match error.kind() {
            // Windows reports ICMP "port unreachable" as a reset.
            ErrorKind::ConnectionRefused | ErrorKind::ConnectionReset => Failure::new(
                Kind::Refused,
                format!("nothing listens on UDP {}", self.peer),
                "Try the address without udp://, or check the printer's network settings.",
            )
            .with_causes([
                "The printer takes real-time commands on TCP, not on UDP.",
                "The port is wrong, or the address belongs to another device.",
            ]),
            _ => net::cannot_reach(self.peer, error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::testing::*;

    #[test]
    fn datagrams_keep_their_bounds_and_other_senders_are_ignored() {
        let (printer, port) = udp_printer();
        let mut link = open(format!("udp://127.0.0.1:{port}")).unwrap();
        assert_eq!(link.info().medium, Medium::Datagram);
        link.send(Route::Main, b"ask", PATIENT).unwrap();
        let (count, client) = printer.recv_from(&mut [0; 8]).unwrap();
        assert_eq!(count, 3);

        udp_printer().0.send_to(b"stranger", client).unwrap();
        for datagram in ["", "one", "two"] {
            printer.send_to(datagram.as_bytes(), client).unwrap();
        }
        assert_eq!(link.receive(Route::Main, PATIENT).unwrap(), b"one");
        assert_eq!(link.receive(Route::Main, PATIENT).unwrap(), b"two");
        assert_silence_is_empty(&mut *link);
    }

    #[test]
    fn a_closed_port_is_refused_at_once() {
        let (_reserved, port) = closed_udp_port();
        let mut link = open(format!("udp://127.0.0.1:{port}")).unwrap();
        link.send(Route::Main, b"ask", PATIENT).unwrap();
        assert_fails_at_once(Kind::Refused, || link.receive(Route::Main, PATIENT));
    }
}
