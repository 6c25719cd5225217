//! Pairs each send of a trace with what followed it, holding only a few at a time.

use std::collections::VecDeque;

use posdiag_codec::Medium;

use super::event::{Event, Request, Sequence, split_sequence};

/// A datagram's reply finds its send among this many.
const MOST_HELD: usize = 64;
/// A longer run of bytes goes on in an exchange of its own. No reply is near this size.
const MOST_RECEIVED: usize = 8 << 10;

#[derive(Default)]
struct Exchange {
    sequence: Option<Sequence>,
    sent: Vec<u8>,
    received: Vec<u8>,
}

pub fn of(mut events: impl Iterator<Item = Event>) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
    let mut held = VecDeque::from([Exchange::default()]);
    let mut medium = Medium::Serial;
    std::iter::from_fn(move || {
        while held.len() <= MOST_HELD
            && let Some(event) = events.next()
        {
            add(&mut held, &mut medium, event);
        }
        held.pop_front()
    })
    .map(|exchange| (exchange.sent, exchange.received))
    .filter(|(sent, received)| !sent.is_empty() || !received.is_empty())
}

fn add(held: &mut VecDeque<Exchange>, medium: &mut Medium, event: Event) {
    match event {
        Event::Opened(info) => {
            *medium = info.medium;
            held.push_back(Exchange::default());
        }
        Event::Asked(Request::Send(route, bytes)) => {
            let (sequence, sent) = split_sequence(*medium, route, &bytes);
            held.push_back(Exchange {
                sequence,
                sent: sent.to_vec(),
                received: Vec::new(),
            });
        }
        Event::Asked(_) => held.push_back(Exchange::default()),
        Event::Received { route, bytes, .. } => {
            let (sequence, received) = split_sequence(*medium, route, &bytes);
            let asked = sequence.and_then(|_| held.iter().rposition(|e| e.sequence == sequence));
            let mut at = asked.unwrap_or(held.len() - 1);
            for chunk in received.chunks(MOST_RECEIVED) {
                if held[at].received.len() + chunk.len() > MOST_RECEIVED {
                    at = held.len();
                    held.push_back(Exchange::default());
                }
                held[at].received.extend(chunk);
            }
        }
        _ => {}
    }
}
