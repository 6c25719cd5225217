//! The client's side of the COM port option (RFC 2217), without I/O.

use std::collections::BTreeMap;

use posdiag_codec::Lines;

use super::telnet::{self, Event, Parser, Verb};
use crate::link::{LineSettings, Parity};

const BINARY: u8 = 0;
const SUPPRESS_GO_AHEAD: u8 = 3;
const COM_PORT: u8 = 44;

const SET_BAUD: u8 = 1;
const SET_DATA_SIZE: u8 = 2;
const SET_PARITY: u8 = 3;
const SET_STOP_SIZE: u8 = 4;
const SET_CONTROL: u8 = 5;
const NOTIFY_MODEM_STATE: u8 = 7;
const SET_MODEM_STATE_MASK: u8 = 11;
const PURGE: u8 = 12;
/// What the server adds to a command's number in its answer.
const ANSWER: u8 = 100;

const NO_FLOW_CONTROL: u8 = 1;
const DTR_ON: u8 = 8;
const RTS_ON: u8 = 11;
const RECEIVE_BUFFER: u8 = 1;
const CTS: u8 = 0x10;
const DSR: u8 = 0x20;

#[derive(Default)]
pub struct Client {
    parser: Parser,
    /// Bytes for the server, which the caller takes and sends.
    pub outgoing: Vec<u8>,
    /// Bytes from the printer, which the caller takes.
    pub data: Vec<u8>,
    /// Every offer and answer that we have made. None is made twice, so negotiation cannot loop.
    negotiations_sent: Vec<[u8; 3]>,
    /// Whether the server agreed to the option, once it has said.
    pub accepted: Option<bool>,
    pub refused_binary: bool,
    /// The value that the server reports for each line setting since we last set them.
    answers: BTreeMap<u8, Vec<u8>>,
    modem_state: Option<u8>,
    confirmed_dtr: bool,
}

impl Client {
    pub fn new() -> Self {
        let mut client = Self::default();
        client.send_once(Verb::Will, COM_PORT);
        client.send_once(Verb::Will, BINARY);
        client.send_once(Verb::Do, BINARY);
        client
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match self.parser.push(byte) {
                Some(Event::Data(byte)) => self.data.push(byte),
                Some(Event::Negotiation(verb, option)) => self.negotiate(verb, option),
                Some(Event::Subnegotiation(body)) => self.record_answer(&body),
                None => {}
            }
        }
    }

    /// No answer is awaited: a server gives none for a line that its port lacks.
    pub fn set_controls(&mut self) {
        for control in [NO_FLOW_CONTROL, DTR_ON, RTS_ON] {
            self.command(SET_CONTROL, &[control]);
        }
        self.command(SET_MODEM_STATE_MASK, &[0xff]);
    }

    /// Output is never purged: the server may still be sending another client's job.
    pub fn purge_input(&mut self) {
        self.command(PURGE, &[RECEIVE_BUFFER]);
    }

    pub fn set_line(&mut self, line: LineSettings) {
        self.answers.clear();
        self.command(SET_DATA_SIZE, &[line.framing.data_bits]);
        self.command(SET_PARITY, &[parity_code(line.framing.parity)]);
        self.command(SET_STOP_SIZE, &[line.framing.stop_bits]);
        // The speed goes last, so its answer shows that the commands before it were read.
        self.command(SET_BAUD, &line.baud.to_be_bytes());
    }

    /// The speed that the server says it has set.
    pub fn baud(&self) -> Option<u32> {
        let answer = self.answers.get(&SET_BAUD)?.first_chunk()?;
        Some(u32::from_be_bytes(*answer))
    }

    /// Whether the server has reported another framing than that of `line`.
    pub fn contradicts_framing(&self, line: LineSettings) -> bool {
        [
            (SET_DATA_SIZE, line.framing.data_bits),
            (SET_PARITY, parity_code(line.framing.parity)),
            (SET_STOP_SIZE, line.framing.stop_bits),
        ]
        .iter()
        .any(|(setting, wanted)| {
            self.answers
                .get(setting)
                .is_some_and(|got| got != &[*wanted])
        })
    }

    pub fn lines(&self) -> Lines {
        // A port without modem lines is reported as all low, but then DTR is not confirmed.
        let state = self
            .modem_state
            .filter(|&state| state != 0 || self.confirmed_dtr);
        let mut lines = Lines::default();
        lines.dsr = state.map(|state| state & DSR != 0);
        lines.cts = state.map(|state| state & CTS != 0);
        lines
    }

    fn negotiate(&mut self, verb: Verb, option: u8) {
        match (verb, option) {
            (Verb::Do, COM_PORT) => self.accepted = Some(true),
            (Verb::Dont, COM_PORT) => self.accepted = Some(false),
            (Verb::Dont | Verb::Wont, BINARY) => self.refused_binary = true,
            (Verb::Do, BINARY | SUPPRESS_GO_AHEAD) => self.send_once(Verb::Will, option),
            (Verb::Will, BINARY | SUPPRESS_GO_AHEAD | COM_PORT) => self.send_once(Verb::Do, option),
            (Verb::Do, _) => self.send_once(Verb::Wont, option),
            (Verb::Will, _) => self.send_once(Verb::Dont, option),
            (Verb::Dont | Verb::Wont, _) => {}
        }
    }

    fn record_answer(&mut self, subnegotiation: &[u8]) {
        let [COM_PORT, code, value @ ..] = subnegotiation else {
            return;
        };
        match code.checked_sub(ANSWER) {
            Some(NOTIFY_MODEM_STATE) => self.modem_state = value.first().copied(),
            Some(SET_CONTROL) if value == [DTR_ON] => self.confirmed_dtr = true,
            Some(setting @ SET_BAUD..=SET_STOP_SIZE) => {
                self.answers.insert(setting, value.to_vec());
            }
            _ => {}
        }
    }

    fn send_once(&mut self, verb: Verb, option: u8) {
        let message = telnet::negotiation(verb, option);
        if !self.negotiations_sent.contains(&message) {
            self.negotiations_sent.push(message);
            self.outgoing.extend(message);
        }
    }

    fn command(&mut self, code: u8, value: &[u8]) {
        let body = [&[COM_PORT, code], value].concat();
        self.outgoing.extend(telnet::subnegotiation(&body));
    }
}

fn parity_code(parity: Parity) -> u8 {
    match parity {
        Parity::None => 1,
        Parity::Odd => 2,
        Parity::Even => 3,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unwanted_option_is_declined_once() {
        let mut client = Client::default();
        let will_echo = [255, 251, 1];
        client.feed(&will_echo.repeat(100));
        assert_eq!(client.outgoing, [255, 254, 1]);
    }

    #[test]
    fn modem_lines_are_unknown_until_reported() {
        let mut client = Client::new();
        assert_eq!(client.lines(), Lines::default());
        client.feed(&[255, 250, 44, 107, 0x22, 255, 240]);
        assert_eq!(
            (client.lines().dsr, client.lines().cts),
            (Some(true), Some(false))
        );
    }

    #[test]
    fn all_lines_low_counts_only_on_a_port_that_has_them() {
        let mut client = Client::new();
        client.feed(&[255, 250, 44, 107, 0, 255, 240]);
        assert_eq!(client.lines().dsr, None);
        client.feed(&[255, 250, 44, 105, DTR_ON, 255, 240]);
        assert_eq!(client.lines().dsr, Some(false));
    }

    #[test]
    fn only_a_reported_framing_can_contradict_ours() {
        let (mut client, line) = (Client::new(), LineSettings::default());
        assert!(!client.contradicts_framing(line));
        client.feed(&[255, 250, 44, 102, 7, 255, 240]);
        assert!(client.contradicts_framing(line));
    }
}
