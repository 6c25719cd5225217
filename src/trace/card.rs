//! The words of the events that record a conversation with a network card.

use std::net::IpAddr;

use posdiag_codec::network::{Packet, Protocol};

use super::words::{Problem, Words};

/// Who took part in the conversation, and why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parties {
    pub host: IpAddr,
    /// The protocol that the target named. `None` when a print port failed.
    pub only: Option<Protocol>,
    /// This machine's address, if the printer named it as its client.
    pub own: Option<IpAddr>,
    /// No program on this machine had that connection, so it was our own or a dead one.
    pub own_is_stale: bool,
}

impl Parties {
    pub(super) fn parse(words: &mut Words) -> Result<Self, Problem> {
        Ok(Self {
            host: words.read("an IP address", |word| word.parse().ok())?,
            only: words.field("only", protocol)?,
            own: words.field("own", |word| word.parse().ok())?,
            own_is_stale: words.flag("stale")?.unwrap_or(false),
        })
    }

    pub(super) fn words(&self) -> String {
        let only = self.only.map(|only| format!(" only={}", only.id()));
        let own = self.own.map(|own| format!(" own={own}"));
        let stale = if self.own_is_stale { " stale=yes" } else { "" };
        format!(
            "{}{}{}{stale}",
            self.host,
            only.unwrap_or_default(),
            own.unwrap_or_default()
        )
    }
}

fn protocol(word: &str) -> Option<Protocol> {
    Protocol::ALL
        .iter()
        .copied()
        .find(|protocol| protocol.id() == word)
}

pub fn packet(words: &mut Words) -> Result<Packet, Problem> {
    Ok(Packet::new(
        words.read("a protocol", protocol)?,
        &words.bytes()?,
    ))
}
