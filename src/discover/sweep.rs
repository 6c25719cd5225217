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
const MOST_AT_ONCE: usize = 300;

struct Host {
    address: Ipv4Addr,
    /// Each host has a socket of its own, because the questions to an absent neighbour wait in
    /// their socket's buffer, and would soon fill a shared one.
    conversation: Conversation,
    port: Port,
}

/// The print port. A connection to it is never written to, and is closed as soon as it is made.
enum Port {
    Untried,
    Connecting(TcpStream),
    Open,
    Closed,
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
            port: Port::Untried,
        })
    }

    fn step(&mut self, wait: Duration) {
        self.conversation.step();
        match &self.port {
            // A connection takes the till's place for a moment, so a printer that has answered is spared it.
            Port::Untried
                if self.conversation.age() >= wait / 8 && self.printers().next().is_none() =>
            {
                // Without a socket to spare, the next step tries again.
                if let Ok(stream) = socket::start_connecting((self.address, RAW_TCP_PORT).into()) {
                    self.port = Port::Connecting(stream);
                }
            }
            Port::Connecting(stream) => match socket::has_connected(stream) {
                Some(true) => self.port = Port::Open,
                Some(false) => self.port = Port::Closed,
                None => {}
            },
            _ => {}
        }
    }

    fn printers(&self) -> impl Iterator<Item = Found> {
        let mut devices = self.conversation.inquiry.devices();
        devices.retain(|device| device.is_printer);
        let is_open = matches!(self.port, Port::Open);
        if is_open && devices.is_empty() {
            devices.push(Device::default());
        }
        devices.into_iter().map(move |device| Found {
            port_is_open: is_open && device.elsewhere.is_none(),
            ..Found::on_network(self.address, None, device)
        })
    }
}

/// Each host takes two sockets, and macOS allows a process only 256 files.
fn most_at_once() -> usize {
    #[cfg(unix)]
    if let Some(files) = rustix::process::getrlimit(rustix::process::Resource::Nofile).current {
        const FOR_OTHER_USES: u64 = 32;
        return (files.saturating_sub(FOR_OTHER_USES) / 2).clamp(1, MOST_AT_ONCE as u64) as usize;
    }
    MOST_AT_ONCE
}

/// How long it takes to ask so many addresses and to `wait` for the last.
pub fn length(addresses: usize, wait: Duration) -> Duration {
    PACE.max(wait / most_at_once() as u32) * addresses as u32 + wait
}

/// Gives each address `wait` to answer, and tells `progress` how many have been asked.
pub fn search(
    addresses: &[Ipv4Addr],
    community: &Community,
    wait: Duration,
    mut progress: impl FnMut(usize),
) -> io::Result<Vec<Found>> {
    let (mut found, mut hosts, mut asked) = (Vec::new(), Vec::<Host>::new(), 0);
    let (mut next_turn, most) = (Instant::now(), most_at_once());
    while (asked < addresses.len() || !hosts.is_empty()) && !interrupt::requested() {
        // Lost time is made up only in part, so that a stall does not end in a burst.
        next_turn = next_turn.max(Instant::now().checked_sub(PACE * 16).unwrap_or(next_turn));
        while asked < addresses.len() && hosts.len() < most && next_turn <= Instant::now() {
            match Host::start(addresses[asked], community, wait) {
                Ok(host) => hosts.push(host),
                Err(error) if hosts.is_empty() => return Err(error),
                // Out of sockets: the address waits until an earlier one is done.
                Err(_) => break,
            }
            (asked, next_turn) = (asked + 1, next_turn + PACE);
        }
        hosts.iter_mut().for_each(|host| host.step(wait));
        for host in hosts.extract_if(.., |host| host.conversation.age() >= wait) {
            found.extend(host.printers());
        }
        progress(asked);
        interrupt::sleep(PACE * 2);
    }
    found.extend(hosts.iter().flat_map(Host::printers));
    Ok(found)
}
