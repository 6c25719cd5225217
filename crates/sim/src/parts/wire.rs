//! The cable: bytes in flight in each direction, their wire time, and the host's line settings.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::Duration;

const DEFAULT_BAUD: u32 = 9600;
/// Output that no host reads is lost past this many bytes.
const OUTPUT_LIMIT: usize = 64 * 1024;
const INPUT_LIMIT: usize = 1024 * 1024;
const DATAGRAM_LIMIT: usize = 256;

/// Data bits, parity and stop bits, as in `8E1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Framing([u8; 3]);

impl Framing {
    pub fn parse(text: &str) -> Option<Self> {
        match *text.to_ascii_uppercase().as_bytes() {
            [
                data @ (b'5'..=b'8'),
                parity @ (b'N' | b'E' | b'O'),
                stop @ (b'1' | b'2'),
            ] => Some(Self([data, parity, stop])),
            _ => None,
        }
    }

    fn bits_per_byte(self) -> u32 {
        let [data, parity, stop] = self.0;
        u32::from(1 + (data - b'0') + u8::from(parity != b'N') + (stop - b'0'))
    }
}

/// One end's serial settings. What is not set matches anything.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineSettings {
    pub baud: Option<u32>,
    pub framing: Option<Framing>,
}

impl LineSettings {
    pub fn conflicts_with(self, other: Self) -> bool {
        self.baud.zip(other.baud).is_some_and(|(a, b)| a != b)
            || self.framing.zip(other.framing).is_some_and(|(a, b)| a != b)
    }

    pub fn byte_time(self) -> Duration {
        let bits = self.framing.map_or(10, Framing::bits_per_byte);
        Duration::from_secs(bits.into()) / self.baud.unwrap_or(DEFAULT_BAUD)
    }
}

/// Bytes on their way, each with the time at which it arrives.
pub(crate) struct InFlight {
    bytes: VecDeque<(Duration, u8)>,
    limit: usize,
}

impl InFlight {
    fn new(limit: usize) -> Self {
        Self {
            bytes: VecDeque::new(),
            limit,
        }
    }

    /// Queues what fits, and returns whether all of it did.
    pub fn push(&mut self, start: Duration, byte_time: Duration, bytes: &[u8]) -> bool {
        let room = self.limit - self.bytes.len();
        let mut due = self.idle_at(start);
        for &byte in bytes.iter().take(room) {
            due += byte_time;
            self.bytes.push_back((due, byte));
        }
        bytes.len() <= room
    }

    pub fn pop_due(&mut self, now: Duration) -> Option<u8> {
        self.next_due().filter(|&due| due <= now)?;
        self.bytes.pop_front().map(|(_, byte)| byte)
    }

    pub fn next_due(&self) -> Option<Duration> {
        self.bytes.front().map(|&(due, _)| due)
    }

    /// When the last byte will have arrived.
    pub fn idle_at(&self, now: Duration) -> Duration {
        self.bytes.back().map_or(now, |&(due, _)| due.max(now))
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
    }

    /// Drops the bytes that would arrive after `time`.
    pub fn clear_after(&mut self, time: Duration) {
        self.bytes.retain(|&(due, _)| due <= time);
    }
}

/// A reply on its way to the host.
pub(crate) struct Datagram {
    pub due: Duration,
    pub to: Option<SocketAddr>,
    pub bytes: Vec<u8>,
}

pub(crate) struct Wire {
    pub printer_end: LineSettings,
    pub host_end: LineSettings,
    pub input: InFlight,
    pub output: InFlight,
    pub datagrams: VecDeque<Datagram>,
    /// Who sent the datagram that is being answered.
    pub datagram_sender: Option<SocketAddr>,
    /// False while no host is there to hear the printer.
    pub connected: bool,
    /// The printer has ended the connection, and the host has not yet noticed.
    pub dropped: bool,
    /// When the end of the connection reaches the host.
    pub drop_noticed_at: Duration,
}

impl Wire {
    pub fn new() -> Self {
        Self {
            printer_end: LineSettings::default(),
            host_end: LineSettings::default(),
            input: InFlight::new(INPUT_LIMIT),
            output: InFlight::new(OUTPUT_LIMIT),
            datagrams: VecDeque::new(),
            connected: true,
            dropped: false,
            drop_noticed_at: Duration::ZERO,
            datagram_sender: None,
        }
    }

    pub fn push_datagram(&mut self, due: Duration, bytes: Vec<u8>) {
        if self.datagrams.len() < DATAGRAM_LIMIT {
            let to = self.datagram_sender;
            self.datagrams.push_back(Datagram { due, to, bytes });
        }
    }
}

/// What a byte sent at another speed looks like: long runs of equal bits.
pub(crate) fn garble(byte: u8) -> u8 {
    [0xF8, 0xFE, 0xE0, 0xFC][usize::from(byte % 4)]
}
