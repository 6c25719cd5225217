//! What a trace holds.

use std::time::Duration;

use posdiag_codec::network::Packet;
use posdiag_codec::{Lines, LinkInfo, Medium, Route, VendorRequest};

use super::card::Parties;
use super::queue::QueueEvent;
use crate::link::LineSettings;
use crate::support::failure::Failure;

pub const MEDIA: [(Medium, &str); 7] = [
    (Medium::Serial, "serial"),
    (Medium::Network, "network"),
    (Medium::Datagram, "datagram"),
    (Medium::Usb, "usb"),
    (Medium::Parallel, "parallel"),
    (Medium::IrComm, "ircomm"),
    (Medium::IrTec, "irtec"),
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    /// Since the recording began.
    pub time: Duration,
    pub event: Event,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    Opened(LinkInfo),
    OpenFailed(Failure),
    Asked(Request),
    /// The last request failed.
    Failed(Failure),
    /// The answer to the last vendor request.
    VendorReply(Vec<u8>),
    Received {
        route: Route,
        bytes: Vec<u8>,
        /// Collected without waiting, so they arrived at some earlier time.
        were_waiting: bool,
    },
    ReceiveFailed(Route, Failure),
    Lines(Lines),
    Closed,
    /// A conversation with the printer's network card begins. It needs no open link.
    CardAsked(Parties),
    CardPacket {
        is_reply: bool,
        packet: Packet,
    },
    Queue(Box<QueueEvent>),
}

impl Event {
    pub fn is_on_the_link(&self) -> bool {
        !matches!(
            self,
            Self::CardAsked(_) | Self::CardPacket { .. } | Self::Queue(_)
        )
    }

    /// Empty for any other event than a receive.
    pub fn received(&self) -> &[u8] {
        match self {
            Self::Received { bytes, .. } => bytes,
            _ => &[],
        }
    }
}

/// Something that posdiag does to an open link.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    Send(Route, Vec<u8>),
    HoldInit(Duration),
    Vendor(VendorRequest),
    SetLine(LineSettings),
}

/// The number that starts a datagram and pairs it with its reply.
pub type Sequence = [u8; 4];

pub fn split_sequence(medium: Medium, route: Route, bytes: &[u8]) -> (Option<Sequence>, &[u8]) {
    let is_datagram = medium == Medium::Datagram || matches!(route, Route::Udp(_));
    match bytes.split_first_chunk() {
        Some((sequence, rest)) if is_datagram => (Some(*sequence), rest),
        _ => (None, bytes),
    }
}
