//! An open TCP connection.

use std::cell::Cell;
use std::io::{self, Read};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use super::connect::connect;
use crate::failure::{Failure, Kind};
use crate::link::deadline::Deadline;
use crate::link::stream::{self, RECEIVE_LIMIT, WriteError};
use crate::target::Address;

/// A serial server drops what it has not yet passed on when its client leaves.
const TIME_TO_PASS_ON: Duration = Duration::from_millis(200);

pub struct Connection {
    stream: TcpStream,
    pub peer: SocketAddr,
    /// The last thing done was a send, so the peer has had no time to act on it.
    has_just_sent: Cell<bool>,
}

impl Connection {
    pub fn open(address: &Address, timeout: Duration) -> Result<Self, Failure> {
        connect(address, timeout).map(|(stream, peer)| Self {
            stream,
            peer,
            has_just_sent: Cell::new(false),
        })
    }

    pub fn send(&self, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        self.has_just_sent.set(true);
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

    pub fn receive(&self, deadline: Deadline) -> Result<Vec<u8>, Failure> {
        self.has_just_sent.set(false);
        stream::read_some(&self.stream, deadline).map_err(|error| self.closed(&error))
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
    /// Closing with unread input resets the connection, and the peer may then throw away a
    /// command that it has not read yet.
    fn drop(&mut self) {
        const MOST_READS: usize = 16;
        if self.has_just_sent.get() {
            std::thread::sleep(TIME_TO_PASS_ON);
        }
        let mut unread = [0; RECEIVE_LIMIT];
        for _ in 0..MOST_READS {
            if !matches!(self.stream.read(&mut unread), Ok(RECEIVE_LIMIT)) {
                break;
            }
        }
    }
}
