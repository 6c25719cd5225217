//! The host's end of the link, and what happens when each of its packets reaches the printer.

use super::Printer;
use crate::machine::Power;
use crate::parts::network::{Packet, Trigger};
use crate::parts::wire::Datagram;
use crate::values::effect::Effect;
use crate::values::link::Channel;
use std::net::SocketAddr;
use std::time::Duration;

impl Printer {
    /// Gives the printer one write, datagram or USB transfer from the host.
    pub fn receive(&mut self, now: Duration, channel: Channel, bytes: &[u8]) {
        self.receive_from(now, channel, bytes, None);
    }

    pub(crate) fn receive_from(
        &mut self,
        now: Duration,
        channel: Channel,
        bytes: &[u8],
        sender: Option<SocketAddr>,
    ) {
        let packet = Packet::Data {
            channel,
            bytes: bytes.to_vec(),
            sender,
        };
        self.transmit(now, packet);
    }

    /// The bytes that have reached the host by `now`, or one datagram. Empty if there are none.
    pub fn take_output(&mut self, now: Duration, channel: Channel) -> Vec<u8> {
        self.advance(now);
        let (now, wire) = (self.machine.now, &mut self.machine.wire);
        match channel {
            Channel::Stream => std::iter::from_fn(|| wire.output.pop_due(now)).collect(),
            Channel::Datagram => self.take_datagram(now).map_or(Vec::new(), |one| one.bytes),
            Channel::UsbInterrupt => Vec::new(),
        }
    }

    pub(crate) fn take_datagram(&mut self, now: Duration) -> Option<Datagram> {
        self.advance(now);
        let datagrams = &mut self.machine.wire.datagrams;
        datagrams
            .front()
            .filter(|one| one.due <= self.machine.now)?;
        datagrams.pop_front()
    }

    /// The earliest moment at which output is due or something changes by itself.
    /// It is `now` while output waits to be taken.
    pub fn next_event(&mut self, now: Duration) -> Option<Duration> {
        self.advance(now);
        let wire = &self.machine.wire;
        let moments = [
            self.next_change(),
            wire.output.next_due(),
            wire.datagrams.front().map(|datagram| datagram.due),
            Some(wire.drop_noticed_at).filter(|&time| time > self.machine.now),
        ];
        let earliest = moments.into_iter().flatten().min();
        earliest.map(|time| time.max(now))
    }

    /// A host has opened the link.
    pub fn connect(&mut self, now: Duration) {
        self.advance(now);
        self.machine.wire.dropped = false;
        self.was_asked = false;
        self.transmit(now, Packet::Open);
    }

    /// The host has closed the link. What it sent still arrives. Output is lost until a host
    /// connects or sends.
    pub fn disconnect(&mut self, now: Duration) {
        self.transmit(now, Packet::Close);
        self.machine.wire.dropped &= self.machine.network.is_closing();
        self.machine.wire.output.clear();
    }

    /// The host has reset the connection. If it was still waiting behind the till, what it sent is
    /// dropped. Otherwise this is the same as [`Printer::disconnect`].
    pub fn abort(&mut self, now: Duration) {
        self.advance(now);
        self.machine.network.abort();
        self.disconnect(now);
    }

    /// Whether the printer has ended its network or IrCOMM connection, by restarting or going off.
    /// That connection stays dead until [`Printer::connect`] or [`Printer::disconnect`].
    pub fn wants_close(&mut self, now: Duration) -> bool {
        let is_down = !self.accepts_connections(now);
        let machine = &self.machine;
        let is_dropped = machine.wire.dropped && !machine.network.is_closing();
        (is_down || is_dropped) && machine.now >= machine.wire.drop_noticed_at
    }

    /// False while a network or IrCOMM printer is off or starting. Other links always open.
    pub fn accepts_connections(&mut self, now: Duration) -> bool {
        self.advance(now);
        !self.machine.has_connections()
            || matches!(self.machine.power, Power::Running | Power::Hung)
    }

    /// The delay that `round-trip=` gave the link, there and back.
    pub fn round_trip(&self) -> Duration {
        self.machine.network.round_trip
    }

    fn transmit(&mut self, now: Duration, packet: Packet) {
        self.advance(now);
        self.machine.network.send(self.machine.now, packet);
        self.advance(now);
    }

    pub(super) fn arrive(&mut self, packet: Packet) {
        let machine = &mut self.machine;
        match packet {
            Packet::Open => {
                machine.wire.connected = true;
                machine.network.greeting.notice(machine.now, Trigger::Open);
                self.greet();
                if self.machine.running() {
                    self.firmware.connected(&mut self.machine);
                }
            }
            Packet::Close => {
                (machine.wire.connected, machine.wire.dropped) = (false, false);
                machine.network.greeting.due = None;
            }
            Packet::Data {
                channel: Channel::Stream,
                bytes,
                ..
            } => self.arrive_on_stream(&bytes),
            Packet::Data {
                channel,
                bytes,
                sender,
            } => {
                machine.wire.connected |= channel != Channel::Datagram;
                machine.wire.datagram_sender = sender;
                self.arrive_on_side_channel(channel, &bytes);
            }
        }
    }

    fn arrive_on_stream(&mut self, bytes: &[u8]) {
        let machine = &mut self.machine;
        let (now, byte_time) = (machine.now, machine.byte_time());
        machine.wire.connected = true;
        machine.network.greeting.notice(now, Trigger::FirstBytes);
        if !machine.wire.input.push(now, byte_time, bytes) {
            machine.effects.record_once(Effect::BufferOverrun);
        }
        self.greet();
    }

    fn arrive_on_side_channel(&mut self, channel: Channel, bytes: &[u8]) {
        if self.machine.running() {
            let stalled = self.machine.stalled();
            let count = self
                .firmware
                .side_channel(&mut self.machine, channel, bytes);
            if stalled {
                self.count_stalled_bytes(count);
                if channel == Channel::Datagram {
                    self.datagram_bytes_this_stall += count;
                }
            }
            self.process();
        }
    }

    /// The greeting comes from a server in front of the printer, so a mute printer has one too.
    pub(super) fn greet(&mut self) {
        let (now, network) = (self.machine.now, &mut self.machine.network);
        if network.greeting.due.take_if(|due| *due <= now).is_some() && network.reaches_host() {
            let (arrival, text) = (now + network.one_way(), &network.greeting.text);
            self.machine.wire.output.push(arrival, Duration::ZERO, text);
        }
    }
}
