//! Puts an inquiry's questions to one host, side by side, on one UDP socket.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, UdpSocket};
use std::time::{Duration, Instant};

use posdiag_codec::network::{Inquiry, Message, Packet, Purpose};
use rustix::event::{PollFd, PollFlags};
use socket2::Type;

use super::community::Community;
use super::resend::Resend;
use super::socket;
use crate::support::interrupt;

const MOST_TRIES: u32 = 3;
const MOST_MESSAGES: usize = 400;
const LONGEST_STREAM: usize = 2048;

/// How long a conversation may last.
pub struct Limits {
    /// Since a reply last settled a question.
    pub patience: Duration,
    pub whole: Duration,
    /// Once one protocol has answered, the others get this long from the start, or twice as long
    /// as it took. Most cards lack most protocols.
    pub for_the_silent: Duration,
}

pub struct Conversation {
    /// With port 0, each protocol is asked on its usual port.
    host: SocketAddr,
    socket: UdpSocket,
    stream: Stream,
    resend: Resend<Packet>,
    /// The inquiry's open questions, which change only when a reply comes.
    open: Vec<Packet>,
    started: Instant,
    /// When a reply last settled a question.
    last_progress: Instant,
    pub inquiry: Inquiry,
    pub messages: Vec<Message>,
}

/// The one TCP connection that a conversation may make.
enum Stream {
    Unused,
    Connecting(TcpStream, Packet),
    Reading(TcpStream, Packet),
    Ended,
}

impl Conversation {
    /// A question without an answer is sent again after `resend_after`.
    pub fn new(
        host: SocketAddr,
        purpose: Purpose,
        community: &Community,
        resend_after: Duration,
    ) -> io::Result<Self> {
        let socket = socket::open(host, Type::DGRAM)?;
        let any = match host {
            SocketAddr::V4(_) => SocketAddr::from((Ipv4Addr::UNSPECIFIED, 0)),
            SocketAddr::V6(_) => SocketAddr::from((Ipv6Addr::UNSPECIFIED, 0)),
        };
        socket.bind(&any.into())?;
        let inquiry = Inquiry::new(purpose, host.ip(), community.bytes());
        Ok(Self {
            host,
            socket: socket.into(),
            stream: Stream::Unused,
            resend: Resend::new(resend_after, MOST_TRIES),
            open: inquiry.questions(),
            started: Instant::now(),
            last_progress: Instant::now(),
            inquiry,
            messages: Vec::new(),
        })
    }

    /// Goes on until all is answered or a limit is reached.
    pub fn run(&mut self, limits: &Limits) {
        loop {
            self.step();
            let (now, end) = (Instant::now(), self.end(limits));
            if self.is_over() || now >= end || interrupt::requested() {
                return;
            }
            let mut sockets = vec![PollFd::new(&self.socket, PollFlags::IN)];
            match &self.stream {
                Stream::Connecting(stream, _) => sockets.push(PollFd::new(stream, PollFlags::OUT)),
                Stream::Reading(stream, _) => sockets.push(PollFd::new(stream, PollFlags::IN)),
                Stream::Unused | Stream::Ended => {}
            }
            let wake = self.resend.next_turn(now).map_or(end, |turn| turn.min(end));
            socket::wait(&mut sockets, wake - now);
        }
    }

    /// Takes what has come and sends what is due, without waiting.
    pub fn step(&mut self) {
        for (sender, reply) in socket::replies(&self.socket) {
            if sender.ip() == self.host.ip() {
                self.hear(reply);
            }
        }
        self.step_stream();
        let now = Instant::now();
        for question in self.open.clone() {
            if self.resend.take_turn(question.clone(), now) {
                self.ask(question);
            }
        }
    }

    pub fn age(&self) -> Duration {
        self.started.elapsed()
    }

    fn end(&self, limits: &Limits) -> Instant {
        let replies = || self.messages.iter().filter(|message| message.is_reply);
        let may_be_answered = |question: &Packet| match question.protocol {
            protocol if protocol.is_stream() => !matches!(self.stream, Stream::Ended),
            protocol => replies().any(|reply| reply.packet.protocol == protocol),
        };
        let length = match replies().next() {
            Some(first) if !self.open.iter().any(may_be_answered) => {
                limits.whole.min(limits.for_the_silent.max(first.time * 2))
            }
            _ => limits.whole,
        };
        (self.last_progress + limits.patience).min(self.started + length)
    }

    fn is_over(&self) -> bool {
        let has_ended = matches!(self.stream, Stream::Ended);
        self.open
            .iter()
            .all(|question| question.protocol.is_stream() && has_ended)
    }

    fn ask(&mut self, question: Packet) {
        let mut peer = self.host;
        if peer.port() == 0 {
            peer.set_port(question.protocol.port());
        }
        if !question.protocol.is_stream() {
            // A question that cannot be sent is one that gets no answer.
            let _ = self.socket.send_to(&question.bytes, peer);
            self.note(false, question);
        } else if matches!(self.stream, Stream::Unused) {
            let stream = socket::start_connecting(peer);
            self.stream =
                stream.map_or(Stream::Ended, |stream| Stream::Connecting(stream, question));
        }
    }

    fn step_stream(&mut self) {
        self.stream = match std::mem::replace(&mut self.stream, Stream::Ended) {
            Stream::Connecting(mut stream, question) => match socket::has_connected(&stream) {
                None => Stream::Connecting(stream, question),
                Some(true) if stream.write_all(&question.bytes).is_ok() => {
                    let reply = Packet::new(question.protocol, &[]);
                    self.note(false, question);
                    Stream::Reading(stream, reply)
                }
                Some(_) => Stream::Ended,
            },
            Stream::Reading(stream, mut reply) => {
                let before = reply.bytes.len();
                let room = (LONGEST_STREAM - before) as u64;
                let read = (&stream).take(room).read_to_end(&mut reply.bytes);
                if reply.bytes.len() > before {
                    self.hear(reply.clone());
                }
                match read {
                    Err(error) if error.kind() == ErrorKind::WouldBlock => {
                        Stream::Reading(stream, reply)
                    }
                    _ => Stream::Ended,
                }
            }
            other => other,
        };
    }

    fn hear(&mut self, reply: Packet) {
        // What cannot be recorded is not used either, so that a replay comes out the same.
        if self.messages.len() < MOST_MESSAGES {
            self.inquiry.hear(&reply);
            let open = self.inquiry.questions();
            if open != self.open {
                (self.open, self.last_progress) = (open, Instant::now());
            }
            self.note(true, reply);
        }
    }

    fn note(&mut self, is_reply: bool, packet: Packet) {
        if self.messages.len() < MOST_MESSAGES {
            self.messages
                .push(Message::new(self.age(), is_reply, &packet));
        }
    }
}
