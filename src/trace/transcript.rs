//! What was said beside the print port. These events need no open link, and a replay hands them
//! over whole, since their order and their times do not change what they mean.

use std::time::Duration;

use posdiag_codec::network::Message;

use super::Trace;
use super::card::Parties;
use super::event::{Entry, Event};

/// More than a conversation records.
const MOST_MESSAGES: usize = 512;

/// One conversation with a printer's network card.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Transcript {
    pub parties: Parties,
    pub messages: Vec<Message>,
}

impl Transcript {
    /// Its events, for a conversation that began at `start`.
    pub(super) fn entries(&self, start: Duration) -> Vec<Entry> {
        let messages = self.messages.iter().map(|message| Entry {
            time: start + message.time,
            event: Event::CardPacket {
                is_reply: message.is_reply,
                packet: message.packet.clone(),
            },
        });
        let first = Entry {
            time: start,
            event: Event::CardAsked(self.parties),
        };
        [first].into_iter().chain(messages).collect()
    }

    /// The first conversation in `entries`, and the offset of the event that follows it.
    pub(super) fn first(
        mut entries: impl Iterator<Item = (usize, Entry)>,
    ) -> Option<(Self, Option<usize>)> {
        let (start, parties) = entries.find_map(|(_, entry)| match entry.event {
            Event::CardAsked(parties) => Some((entry.time, parties)),
            _ => None,
        })?;
        let mut messages = Vec::new();
        let next = entries.find_map(|(offset, entry)| match entry.event {
            Event::CardPacket { is_reply, packet } if messages.len() < MOST_MESSAGES => {
                messages.push(Message::new(
                    entry.time.saturating_sub(start),
                    is_reply,
                    &packet,
                ));
                None
            }
            _ => Some(offset),
        });
        Some((Self { parties, messages }, next))
    }
}

/// A trace's conversations in order. The last is played again when there are no more.
pub struct Transcripts {
    trace: Trace,
    next: Option<usize>,
    last: Option<Transcript>,
}

impl Transcripts {
    pub fn of(trace: &Trace) -> Self {
        Self {
            trace: trace.clone(),
            next: Some(trace.events.start),
            last: None,
        }
    }

    /// `None` for a trace that has none.
    pub fn play(&mut self) -> Option<Transcript> {
        let rest = self
            .next
            .take()
            .map(|offset| self.trace.all_entries_from(offset));
        if let Some((transcript, next)) = rest.and_then(Transcript::first) {
            (self.last, self.next) = (Some(transcript), next);
        }
        self.last.clone()
    }
}

#[cfg(test)]
mod tests {
    use posdiag_codec::network::Protocol;

    use super::super::write;
    use super::*;

    const EVENTS: &str = "  0.000400 open-failed refused
  0.000500 card 192.0.2.7 own=192.0.2.20 stale=yes
  0.000600 card-send enpc 45 50
  0.004000 card-receive enpc 45 51
  2.000000 open-failed refused
  2.000100 card 192.0.2.7 only=snmp
";

    #[test]
    fn conversations_play_in_order_and_the_last_repeats() {
        let trace = Trace::parse(format!("posdiag-trace 1\n{EVENTS}").as_bytes()).unwrap();
        let mut transcripts = Transcripts::of(&trace);
        let first = transcripts
            .play()
            .unwrap()
            .entries(Duration::from_micros(500));
        let written: String = first.iter().map(write::entry).collect();
        assert!(first.len() == 3 && EVENTS.contains(&written), "{written}");
        for _ in 0..2 {
            assert_eq!(
                transcripts.play().unwrap().parties.only,
                Some(Protocol::Snmp)
            );
        }
    }
}
