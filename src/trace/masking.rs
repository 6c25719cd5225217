//! Keeps a Zebra's password out of the file.

use std::collections::VecDeque;

use posdiag_codec::{Redactor, Route};

use super::event::{Entry, Event};

const STX: u8 = 0x02;
/// `STX 1234,0`: the string that holds the password, before its last byte.
const LONGEST_UNFINISHED: usize = 7;

/// When the start of a reply was missed, [`Redactor`] knows the password only by the shape of its
/// whole string. So reads that may be the start of that string wait here for the next event.
#[derive(Default)]
pub struct Masking {
    stream: Redactor,
    held: VecDeque<Entry>,
}

impl Masking {
    /// Takes the next entry, and gives those that are now safe to write.
    pub fn pass(&mut self, mut entry: Entry) -> Vec<Entry> {
        if let Some(bytes) = stream_bytes(&mut entry) {
            self.stream.apply(bytes);
            self.held.push_back(entry);
            return self.release_finished();
        }
        if let Event::Received { bytes, .. } | Event::VendorReply(bytes) = &mut entry.event {
            Redactor::default().apply(bytes);
        }
        self.held.push_back(entry);
        self.release_all()
    }

    pub fn release_all(&mut self) -> Vec<Entry> {
        self.held.drain(..).collect()
    }

    fn release_finished(&mut self) -> Vec<Entry> {
        let mut reads: Vec<_> = self.held.iter_mut().filter_map(stream_bytes).collect();
        let mut joined: Vec<u8> = reads.iter().flat_map(|read| read.iter().copied()).collect();
        Redactor::default().apply(&mut joined);
        let places = reads.iter_mut().flat_map(|read| read.iter_mut());
        places.zip(&joined).for_each(|(byte, new)| *byte = *new);

        let finished = joined.len() - unfinished_length(&joined);
        let ends = reads.iter().scan(0, |end, read| {
            *end += read.len();
            Some(*end)
        });
        let count = ends.take_while(|&end| end <= finished).count();
        self.held.drain(..count).collect()
    }
}

fn stream_bytes(entry: &mut Entry) -> Option<&mut Vec<u8>> {
    match &mut entry.event {
        Event::Received {
            route: Route::Main,
            bytes,
            ..
        } => Some(bytes),
        _ => None,
    }
}

fn unfinished_length(bytes: &[u8]) -> usize {
    let mut tail = bytes.iter().rev().take(LONGEST_UNFINISHED).enumerate();
    match tail.find(|(_, byte)| byte.is_ascii_control()) {
        Some((text_length, &STX)) => text_length + 1,
        _ => 0,
    }
}
