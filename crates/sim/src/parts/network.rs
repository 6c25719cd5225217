//! What lies between the host and the printer's port: delay, a server that sends a greeting, and
//! the queue of connections behind a till that holds the port.

use crate::values::link::Channel;
use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::Duration;

/// Packets are lost once this many are in flight, which bounds memory.
const PACKET_LIMIT: usize = 4096;

/// Something that the host did, on its way to the printer.
pub(crate) enum Packet {
    Open,
    Close,
    Data {
        channel: Channel,
        bytes: Vec<u8>,
        /// Where the reply to a datagram goes, on a real socket.
        sender: Option<SocketAddr>,
    },
}

impl Packet {
    fn is_datagram(&self) -> bool {
        matches!(self, Self::Data { channel, .. } if *channel == Channel::Datagram)
    }
}

/// What sets off a greeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    Open,
    FirstBytes,
}

/// The text that a serial server sends to each new client.
#[derive(Default)]
pub(crate) struct Greeting {
    pub text: Vec<u8>,
    pub trigger: Option<Trigger>,
    pub delay: Duration,
    pub due: Option<Duration>,
    is_triggered: bool,
}

impl Greeting {
    pub fn notice(&mut self, now: Duration, event: Trigger) {
        if event == Trigger::Open {
            (self.is_triggered, self.due) = (false, None);
        }
        if self.trigger == Some(event) && !std::mem::replace(&mut self.is_triggered, true) {
            self.due = Some(now + self.delay);
        }
    }
}

#[derive(Default)]
pub(crate) struct Network {
    pub round_trip: Duration,
    /// How much longer the first write and the first datagram of a connection take.
    pub first_packet_delay: Duration,
    pub greeting: Greeting,
    /// The till holds the port, so only datagrams get through.
    pub is_held: bool,
    has_carried_write: bool,
    has_carried_datagram: bool,
    /// In order of arrival.
    packets: VecDeque<(Duration, Packet)>,
}

impl Network {
    pub fn one_way(&self) -> Duration {
        self.round_trip / 2
    }

    /// A datagram may overtake a late packet. Everything else keeps its order, as on TCP.
    pub fn send(&mut self, now: Duration, packet: Packet) {
        let is_first = match packet {
            Packet::Open => {
                (self.has_carried_write, self.has_carried_datagram) = (false, false);
                false
            }
            Packet::Close => false,
            _ if self.packets.len() >= PACKET_LIMIT => return,
            _ if packet.is_datagram() => !std::mem::replace(&mut self.has_carried_datagram, true),
            _ => !std::mem::replace(&mut self.has_carried_write, true),
        };
        let mut due = now + self.one_way() + self.first_packet_delay * u32::from(is_first);
        if !packet.is_datagram() {
            let ahead = self.packets.iter().rfind(|(_, other)| !other.is_datagram());
            due = ahead.map_or(due, |&(time, _)| time.max(due));
        }
        let place = self.packets.partition_point(|&(time, _)| time <= due);
        self.packets.insert(place, (due, packet));
    }

    /// Drops a connection that still waits for the port, with all that was sent on it.
    pub fn abort(&mut self) {
        let opened = self
            .packets
            .iter()
            .rposition(|(_, packet)| matches!(packet, Packet::Open));
        if let Some(index) = opened.filter(|_| self.is_held) {
            let mut later = self.packets.split_off(index);
            later.retain(|(_, packet)| packet.is_datagram());
            self.packets.append(&mut later);
        }
    }

    fn next_index(&self) -> Option<usize> {
        self.packets
            .iter()
            .position(|(_, packet)| !self.is_held || packet.is_datagram())
    }

    pub fn next_due(&self) -> Option<Duration> {
        self.next_index().map(|index| self.packets[index].0)
    }

    pub fn pop_due(&mut self, now: Duration) -> Option<Packet> {
        let index = self
            .next_index()
            .filter(|&index| self.packets[index].0 <= now)?;
        self.packets.remove(index).map(|(_, packet)| packet)
    }

    /// Whether what the printer sends now goes to the host, and not to the till or to no one.
    pub fn reaches_host(&self) -> bool {
        !self.is_held && !self.is_closing()
    }

    /// Whether the host has left the connection that the printer still answers on.
    pub fn is_closing(&self) -> bool {
        self.packets
            .iter()
            .any(|(_, packet)| matches!(packet, Packet::Close))
    }
}
