//! A printer on a virtual clock, spoken to in hex.

use posdiag_sim::{Channel, Effect, Interface, Printer, Spec};
use std::time::Duration;

pub struct Bench {
    pub printer: Printer,
    pub now: Duration,
    spec: String,
}

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace()
        .map(|pair| u8::from_str_radix(pair, 16).unwrap())
        .collect()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Checks rows of words, request and reply, each on a new printer that must stay untouched.
#[track_caller]
pub fn examples(model: &str, rows: &[(&str, &str, &str)]) {
    for (words, sent, reply) in rows {
        Bench::new(format!("{model},{words}").trim_end_matches(','))
            .ask(sent, reply)
            .did(&[]);
    }
}

/// Checks rows of bytes and their effects, each on a new printer.
#[track_caller]
pub fn hazards(spec: &str, rows: &[(&str, &[Effect])]) {
    for (sent, effects) in rows {
        let mut bench = Bench::new(spec);
        assert_eq!(
            bench.send(sent).printer.effects(),
            *effects,
            "{spec}: {sent}"
        );
    }
}

impl Bench {
    pub fn new(text: &str) -> Self {
        let spec: Spec = text.parse().unwrap();
        let printer = Printer::new(&spec, spec.interface().unwrap_or(Interface::Serial));
        Self {
            printer,
            now: Duration::ZERO,
            spec: text.into(),
        }
    }

    pub fn wait(&mut self, millis: u64) -> &mut Self {
        self.now += Duration::from_millis(millis);
        self.printer.next_event(self.now);
        self
    }

    pub fn apply(&mut self, word: &str) -> &mut Self {
        self.printer.apply(self.now, word).unwrap();
        self
    }

    pub fn send(&mut self, hex: &str) -> &mut Self {
        self.send_on(Channel::Stream, hex)
    }

    pub fn send_on(&mut self, channel: Channel, hex: &str) -> &mut Self {
        self.printer.receive(self.now, channel, &bytes(hex));
        self
    }

    pub fn output(&mut self) -> Vec<u8> {
        self.printer.take_output(self.now, Channel::Stream)
    }

    pub fn text(&mut self, request: &str) -> String {
        self.printer
            .receive(self.now, Channel::Stream, request.as_bytes());
        String::from_utf8(self.output()).unwrap()
    }

    #[track_caller]
    pub fn says(&mut self, expected: &str) -> &mut Self {
        assert_eq!(hex(&self.output()), expected, "{}", self.spec);
        self
    }

    #[track_caller]
    pub fn ask(&mut self, sent: &str, expected: &str) -> &mut Self {
        assert_eq!(
            hex(&self.send(sent).output()),
            expected,
            "{}: {sent}",
            self.spec
        );
        self
    }

    #[track_caller]
    pub fn did(&mut self, effects: &[Effect]) -> &mut Self {
        assert_eq!(self.printer.effects(), effects, "{}", self.spec);
        self
    }

    #[track_caller]
    pub fn can_print(&mut self, expected: bool) -> &mut Self {
        assert_eq!(self.printer.can_print(self.now), expected, "{}", self.spec);
        self
    }
}
