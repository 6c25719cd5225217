//! The log of a conversation with a network card.

use std::time::Duration;

use super::packet::Packet;
use super::protocol::Protocol;
use super::snmp;
use crate::values::request::Exchange;

/// A question or a reply, without its secrets.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// When it was sent or came, since any fixed moment.
    pub time: Duration,
    /// Whether it came from the host.
    pub is_reply: bool,
    /// What it held.
    pub packet: Packet,
}

impl Message {
    /// Takes the secrets out of `packet`.
    pub fn new(time: Duration, is_reply: bool, packet: &Packet) -> Self {
        let packet = packet.without_secrets();
        Self {
            time,
            is_reply,
            packet,
        }
    }

    /// Each question once, with its last reply.
    pub fn exchanges(messages: &[Self]) -> Vec<Exchange> {
        let (replies, mut questions): (Vec<_>, Vec<_>) =
            messages.iter().partition(|one| one.is_reply);
        let mut seen = std::collections::HashSet::new();
        questions.retain(|question| seen.insert(&question.packet));
        let end = messages.last().map_or(Duration::ZERO, |last| last.time);
        let exchange = |question: &Self| {
            let reply = replies
                .iter()
                .rfind(|reply| reply.subject() == question.subject());
            let outcome = if reply.is_some() {
                "answered"
            } else {
                "no answer"
            };
            Exchange {
                sent: question.packet.bytes.clone(),
                received: reply
                    .map(|reply| reply.packet.bytes.clone())
                    .unwrap_or_default(),
                meaning: format!("{}: {outcome}", question.packet.protocol.name()),
                elapsed: reply
                    .map_or(end, |reply| reply.time)
                    .saturating_sub(question.time),
            }
        };
        questions.into_iter().map(exchange).collect()
    }

    /// What a question and its reply have in common.
    fn subject(&self) -> (Protocol, Option<&[u8]>) {
        let (protocol, bytes) = (self.packet.protocol, &self.packet.bytes);
        let mark = match protocol {
            Protocol::Enpc => bytes.get(6..10),
            Protocol::Ncr => bytes.get(..4),
            Protocol::Snmp => snmp::request_id(bytes),
            _ => None,
        };
        (protocol, mark)
    }
}
