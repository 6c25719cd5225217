//! Asks each address of a range, for routed networks and printers that announce nothing.

use std::io;
use std::net::{Ipv4Addr, TcpStream};
use std::time::{Duration, Instant};

use posdiag_codec::network::{Device, Purpose};

use super::community::Community;
use super::conversation::Conversation;
use super::found::Found;
use super::socket;
use crate::support::interrupt;
use crate::target::RAW_TCP_PORT;

/// The limit on the rate: 125 addresses a second.
const PACE: Duration = Duration::from_millis(8);
/// Each takes two sockets.
const MOST_AT_ONCE: usize = 300;

struct Host {
    address: Ipv4Addr,
    /// Each host has a socket of its own, because the questions to an absent neighbour wait in
    /// their socket's buffer, and would soon fill a shared one.
    conversation: Conversation,
    /// A connection to the print port. It is never written to, and is closed as soon as it is made.
    connection: Option<TcpStream>,
    port_is_open: bool,
}

impl Host {
    fn start(address: Ipv4Addr, community: &Community, wait: Duration) -> io::Result<Self> {
        Ok(Self {
            address,
            conversation: Conversation::new(
                (address, 0).into(),
                Purpose::Find,
                community,
                wait / 2,
            )?,
            connection: Some(socket::start_connecting((address, RAW_TCP_PORT).into())?),
            port_is_open: false,
        })
    }

    fn step(&mut self) {
        self.conversation.step();
        if let Some(is_open) = self.connection.as_ref().and_then(socket::has_connected) {
            (self.connection, self.port_is_open) = (None, is_open);
        }
    }

    fn printers(&self) -> impl Iterator<Item = Found> {
        let mut devices = self.conversation.inquiry.devices();
        devices.retain(|device| device.is_printer);
        if self.port_is_open && devices.is_empty() {
            devices.push(Device::default());
        }
        devices.into_iter().map(|device| Found {
            port_is_open: self.port_is_open && device.elsewhere.is_none(),
            ..Found::on_network(self.address, None, device)
        })
    }
}

/// How long it takes to ask so many addresses and to `wait` for the last.
pub fn length(addresses: usize, wait: Duration) -> Duration {
    PACE.max(wait / MOST_AT_ONCE as u32) * addresses as u32 + wait
}

/// Gives each address `wait` to answer, and tells `progress` how many have been asked.
pub fn search(
    addresses: &[Ipv4Addr],
    community: &Community,
    wait: Duration,
    mut progress: impl FnMut(usize),
) -> io::Result<Vec<Found>> {
    let (mut found, mut hosts, mut asked) = (Vec::new(), Vec::<Host>::new(), 0);
    let mut next_turn = Instant::now();
    while (asked < addresses.len() || !hosts.is_empty()) && !interrupt::requested() {
        // Lost time is made up only in part, so that a stall does not end in a burst.
        next_turn = next_turn.max(Instant::now().checked_sub(PACE * 16).unwrap_or(next_turn));
        while asked < addresses.len() && hosts.len() < MOST_AT_ONCE && next_turn <= Instant::now() {
            match Host::start(addresses[asked], community, wait) {
                Ok(host) => hosts.push(host),
                Err(error) if hosts.is_empty() => return Err(error),
                // Out of sockets: the address waits until an earlier one is done.
                Err(_) => break,
            }
            (asked, next_turn) = (asked + 1, next_turn + PACE);
        }
        hosts.iter_mut().for_each(Host::step);
        for host in hosts.extract_if(.., |host| host.conversation.age() >= wait) {
            found.extend(host.printers());
        }
        progress(asked);
        interrupt::sleep(PACE * 2);
    }
    found.extend(hosts.iter().flat_map(Host::printers));
    Ok(found)
}
