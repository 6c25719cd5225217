//! Asks everyone on the links that this machine is plugged into.

use std::collections::BTreeMap;
use std::io;
use std::net::{IpAddr, Ipv4Addr, UdpSocket};
use std::time::{Duration, Instant};

use posdiag_codec::network::{Inquiry, Packet, Protocol, Purpose};
use rustix::event::{PollFd, PollFlags};

use super::community::Community;
use super::found::Found;
use super::interface::Interface;
use super::resend::Resend;
use super::socket;
use crate::support::interrupt;

const MOST_HOSTS: usize = 2048;
const ROUNDS: u32 = 4;
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
const FOLLOW_UP_AFTER: Duration = Duration::from_millis(400);
/// Replies gather for this long, so that a crowd of them costs one pass over the hosts.
const TICK: Duration = Duration::from_millis(10);

#[derive(Default)]
pub struct Outcome {
    pub found: Vec<Found>,
    /// Each interface on which nothing could be sent, and why.
    pub failures: Vec<(String, io::Error)>,
}

/// The search on one interface.
struct Search<'a> {
    interface: &'a Interface,
    usual: Vec<UdpSocket>,
    /// For the protocols whose replies may come to a fixed port.
    own_ports: Vec<(Protocol, Vec<UdpSocket>)>,
    /// Each host that answered, with its open questions.
    hosts: BTreeMap<Ipv4Addr, (Inquiry, Vec<Packet>)>,
    resend: Resend<(Ipv4Addr, Packet)>,
    /// `Ok` once anything has been sent.
    sent: io::Result<()>,
}

/// A broadcast reaches strangers too, so it never carries a community of the user's own.
fn inquiry(host: Ipv4Addr) -> Inquiry {
    Inquiry::new(Purpose::Find, host.into(), Community::public().bytes())
}

pub fn search(interfaces: &[Interface], length: Duration) -> Outcome {
    let (mut outcome, mut searches) = (Outcome::default(), Vec::new());
    for interface in interfaces {
        match Search::new(interface) {
            Ok(search) => searches.push(search),
            Err(error) => outcome.failures.push((interface.name.clone(), error)),
        }
    }
    let (opening, pause) = (
        inquiry(Ipv4Addr::UNSPECIFIED).questions(),
        (length / ROUNDS).min(LONGEST_PAUSE),
    );
    let (mut next_round, end) = (Instant::now(), Instant::now() + length);
    while !searches.is_empty() && !interrupt::requested() {
        if Instant::now() >= next_round {
            next_round = Instant::now() + pause;
            searches
                .iter_mut()
                .for_each(|search| search.ask_everyone(&opening));
        }
        interrupt::sleep(TICK);
        searches.iter_mut().for_each(Search::step);
        let sockets = searches.iter().flat_map(Search::sockets);
        let mut sockets: Vec<_> = sockets
            .map(|socket| PollFd::new(socket, PollFlags::IN))
            .collect();
        socket::wait(
            &mut sockets,
            next_round
                .min(end)
                .saturating_duration_since(Instant::now()),
        );
        if Instant::now() >= end {
            break;
        }
    }
    for search in searches {
        for (&address, (inquiry, _)) in &search.hosts {
            let printers = inquiry
                .devices()
                .into_iter()
                .filter(|device| device.is_printer);
            outcome.found.extend(
                printers.map(|device| Found::on_network(address, Some(search.interface), device)),
            );
        }
        outcome.failures.extend(
            search
                .sent
                .err()
                .map(|error| (search.interface.name.clone(), error)),
        );
    }
    outcome
}

impl<'a> Search<'a> {
    fn new(interface: &'a Interface) -> io::Result<Self> {
        let fixed = Protocol::ALL
            .iter()
            .filter(|protocol| protocol.may_reply_to_own_port());
        // Where another program has such a port, the question goes out from the usual socket.
        let own_ports = fixed
            .filter_map(|&protocol| Some((protocol, interface.sockets(protocol.port()).ok()?)));
        Ok(Self {
            interface,
            usual: interface.sockets(0)?,
            own_ports: own_ports.collect(),
            hosts: BTreeMap::new(),
            resend: Resend::new(FOLLOW_UP_AFTER, 3),
            sent: Err(io::ErrorKind::Interrupted.into()),
        })
    }

    fn sockets(&self) -> impl Iterator<Item = &UdpSocket> {
        self.own_ports
            .iter()
            .flat_map(|own| &own.1)
            .chain(&self.usual)
    }

    fn send(&self, to: Ipv4Addr, question: &Packet) -> io::Result<()> {
        let own = self.own_ports.iter().find(|own| own.0 == question.protocol);
        let socket = &own.map_or(&self.usual, |own| &own.1)[0];
        socket
            .send_to(&question.bytes, (to, question.protocol.port()))
            .map(drop)
    }

    fn ask_everyone(&mut self, questions: &[Packet]) {
        for question in questions {
            let sent = self.send(question.protocol.everyone(), question);
            if self.sent.is_err() {
                self.sent = sent;
            }
        }
    }

    fn step(&mut self) {
        let replies: Vec<_> = self.sockets().flat_map(socket::replies).collect();
        for (sender, reply) in replies {
            if let IpAddr::V4(host) = sender.ip()
                && (self.hosts.len() < MOST_HOSTS || self.hosts.contains_key(&host))
            {
                let (inquiry, open) = self
                    .hosts
                    .entry(host)
                    .or_insert_with(|| (inquiry(host), Vec::new()));
                inquiry.hear(&reply);
                let heard: Vec<_> = inquiry
                    .devices()
                    .into_iter()
                    .flat_map(|device| device.protocols)
                    .collect();
                *open = inquiry.questions();
                // Some agents ignore a broadcast, so SNMP is tried on whatever answered anything.
                open.retain(|question| {
                    heard.contains(&question.protocol)
                        || question.protocol == Protocol::Snmp && !heard.is_empty()
                });
            }
        }
        let now = Instant::now();
        for (&host, (_, open)) in &self.hosts {
            for question in open {
                // Only a broadcast gets to a host on another subnet. Anything else would be routed away.
                let to = if self.interface.reaches(host) {
                    host
                } else {
                    question.protocol.everyone()
                };
                if self.resend.take_turn((to, question.clone()), now) {
                    let _ = self.send(to, question);
                }
            }
        }
    }
}
