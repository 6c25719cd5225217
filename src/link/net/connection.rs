//! An open TCP connection.

use std::io::{self, Read};
use std::net::{SocketAddr, TcpStream};
use std::time::{Duration, Instant};

use rustix::net::sockopt::set_socket_linger;

use super::connect::connect;
use crate::link::stream::{self, RECEIVE_LIMIT, WriteError};
use crate::support::deadline::Deadline;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::target::Address;

/// A serial server drops what it has not yet passed on when its client leaves.
const TIME_TO_PASS_ON: Duration = Duration::from_millis(200);

pub struct Connection {
    stream: TcpStream,
    pub peer: SocketAddr,
    /// The last thing done was a send, so no answer to it was wanted.
    has_just_sent: bool,
    /// When the printer was last sent something. A serial server's own commands do not count.
    last_sent: Option<Instant>,
    /// Whether any data has come since the printer was first sent something.
    has_answered: bool,
}

impl Connection {
    pub async fn open(address: &Address, timeout: Duration) -> Result<Self, Failure> {
        connect(address, timeout).await.map(|(stream, peer)| Self {
            stream,
            peer,
            has_just_sent: false,
            last_sent: None,
            has_answered: false,
        })
    }

    /// Sends bytes that are meant for the printer.
    pub fn send(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        let written = self.write(bytes, deadline);
        self.last_sent = Some(Instant::now());
        self.has_just_sent = written.is_ok();
        written
    }

    /// Records that the printer was listened to, and what came from it.
    pub fn note_received(&mut self, bytes: &[u8]) {
        self.has_just_sent = false;
        self.has_answered |= self.last_sent.is_some() && !bytes.is_empty();
    }

    pub fn write(&self, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        stream::write_all(&self.stream, bytes, deadline).map_err(|error| match error {
            WriteError::Io(error) => self.closed(&error),
            WriteError::Interrupted(failure) => failure,
            WriteError::TimedOut => Failure::new(
                Kind::WriteTimeout,
                format!("{} stopped taking data", self.peer),
                "Its buffer is full. Clear any fault on the printer, or switch it off and on.",
            ),
        })
    }

    pub fn read(&self, deadline: Deadline) -> Result<Vec<u8>, Failure> {
        stream::read_some(&self.stream, deadline).map_err(|error| self.closed(&error))
    }

    /// What is left of the time that the peer gets for bytes which it has not answered.
    pub fn time_to_close(&self) -> Duration {
        let unanswered = (self.last_sent).filter(|_| self.has_just_sent || !self.has_answered);
        unanswered.map_or(Duration::ZERO, |sent| {
            TIME_TO_PASS_ON.saturating_sub(sent.elapsed())
        })
    }

    fn closed(&self, error: &io::Error) -> Failure {
        use io::ErrorKind::*;
        let message = match error.kind() {
            UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe => {
                format!("{} closed the connection", self.peer)
            }
            _ => format!("the connection to {} broke: {error}", self.peer),
        };
        Failure::new(
            Kind::Closed,
            message,
            "Try again when nothing else is printing.",
        )
        .with_causes([
            "Another client, such as the till, is connected, and this port serves one at a time.",
            "The printer restarted or was switched off.",
            "What listens on this port is not a printer.",
        ])
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        const MOST_READS: usize = 16;
        if self.has_just_sent {
            std::thread::sleep(self.time_to_close());
        } else if self.last_sent.is_some() && !self.has_answered {
            // The connection may be waiting behind the till's. After a normal close its bytes
            // would run when the till leaves; a reset tells the peer to drop them.
            interrupt::sleep(self.time_to_close());
            let _ = set_socket_linger(&self.stream, Some(Duration::ZERO));
            return;
        }
        // Closing with unread input resets the connection, and the peer may then throw away a
        // command that it has not read yet.
        let mut unread = [0; RECEIVE_LIMIT];
        for _ in 0..MOST_READS {
            if !matches!(self.stream.read(&mut unread), Ok(RECEIVE_LIMIT)) {
                break;
            }
        }
    }
}
