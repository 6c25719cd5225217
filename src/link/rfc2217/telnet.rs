//! Telnet framing (RFC 854): telling data from commands, in whatever pieces they come.

const IAC: u8 = 255;
const SUBNEGOTIATION: u8 = 250;
const END_SUBNEGOTIATION: u8 = 240;
/// A longer subnegotiation is cut off here. Those that we read have six bytes at most.
const LONGEST_SUBNEGOTIATION: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Will = 251,
    Wont = 252,
    Do = 253,
    Dont = 254,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    Data(u8),
    Negotiation(Verb, u8),
    /// The option, then its parameters.
    Subnegotiation(Vec<u8>),
}

#[derive(Default)]
pub struct Parser {
    state: State,
    subnegotiation: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option(Verb),
    Subnegotiation,
    SubnegotiationCommand,
}

impl Parser {
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        let (state, event) = match (self.state, byte) {
            (State::Data, IAC) => (State::Command, None),
            (State::Data, _) | (State::Command, IAC) => (State::Data, Some(Event::Data(byte))),
            (State::Option(verb), _) => (State::Data, Some(Event::Negotiation(verb, byte))),
            (State::Subnegotiation, IAC) => (State::SubnegotiationCommand, None),
            (State::Subnegotiation, _) | (State::SubnegotiationCommand, IAC) => {
                if self.subnegotiation.len() < LONGEST_SUBNEGOTIATION {
                    self.subnegotiation.push(byte);
                }
                (State::Subnegotiation, None)
            }
            (State::SubnegotiationCommand, END_SUBNEGOTIATION) => {
                let body = std::mem::take(&mut self.subnegotiation);
                (State::Data, Some(Event::Subnegotiation(body)))
            }
            // Any other command cuts a subnegotiation short.
            (State::Command | State::SubnegotiationCommand, _) => {
                self.subnegotiation.clear();
                (after_command(byte), None)
            }
        };
        self.state = state;
        event
    }
}

fn after_command(command: u8) -> State {
    let verbs = [Verb::Will, Verb::Wont, Verb::Do, Verb::Dont];
    match verbs.into_iter().find(|&verb| verb as u8 == command) {
        Some(verb) => State::Option(verb),
        None if command == SUBNEGOTIATION => State::Subnegotiation,
        None => State::Data,
    }
}

pub fn escape(data: &[u8]) -> Vec<u8> {
    let copies = |&byte| std::iter::repeat_n(byte, if byte == IAC { 2 } else { 1 });
    data.iter().flat_map(copies).collect()
}

pub fn negotiation(verb: Verb, option: u8) -> [u8; 3] {
    [IAC, verb as u8, option]
}

pub fn subnegotiation(body: &[u8]) -> Vec<u8> {
    [
        &[IAC, SUBNEGOTIATION],
        &escape(body)[..],
        &[IAC, END_SUBNEGOTIATION],
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(bytes: &[u8]) -> Vec<Event> {
        let mut parser = Parser::default();
        bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
    }

    #[test]
    fn escaped_data_comes_back_unchanged() {
        let data: Vec<u8> = (0..=255).chain([255, 250, 255, 240]).collect();
        assert_eq!(
            parse(&escape(&data)),
            Vec::from_iter(data.into_iter().map(Event::Data))
        );
    }

    #[test]
    fn commands_are_taken_out_of_the_data() {
        let no_operation = [255, 241];
        let stream = [
            &[1][..],
            &negotiation(Verb::Do, 255),
            &no_operation,
            &subnegotiation(&[44, 107, 255]),
            &[2],
        ];
        assert_eq!(
            parse(&stream.concat()),
            [
                Event::Data(1),
                Event::Negotiation(Verb::Do, 255),
                Event::Subnegotiation(vec![44, 107, 255]),
                Event::Data(2),
            ]
        );
    }

    #[test]
    fn a_long_subnegotiation_is_cut_and_a_broken_one_dropped() {
        let cut = Event::Subnegotiation(vec![7; LONGEST_SUBNEGOTIATION]);
        assert_eq!(parse(&subnegotiation(&[7; 100_000])), [cut]);
        assert_eq!(
            parse(&[255, 250, 44, 255, 251, 0, 9]),
            [Event::Negotiation(Verb::Will, 0), Event::Data(9)]
        );
    }
}
