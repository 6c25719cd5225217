//! A serial port behind a serial server that speaks RFC 2217.

mod com_port;
mod telnet;
#[cfg(test)]
mod tests;

use std::mem;
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, Route};

use super::net::Connection;
use super::serial::SHORT_COMMAND;
use super::stream::RECEIVE_LIMIT;
use super::{LineSettings, Link, main_only};
use crate::ports::printable;
use crate::support::deadline::{Deadline, check_interrupt, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::support::wait::block_on;
use crate::target::Address;
use com_port::Client;

/// A server calls its port busy for a moment after a client has left, even if we were that client.
const RELEASE_TIME: Duration = Duration::from_millis(500);
const RETRY_INTERVAL: Duration = Duration::from_millis(50);

pub struct Rfc2217Link {
    connection: Connection,
    client: Client,
    line: LineSettings,
    /// How long the server has to confirm a setting, which is part of opening.
    timeout: Duration,
}

impl Rfc2217Link {
    pub fn open(address: &Address, line: LineSettings, timeout: Duration) -> Result<Self, Failure> {
        let released = Deadline::after(RELEASE_TIME);
        loop {
            match Self::attempt(address, line, timeout) {
                Err(failure) if failure.kind == Kind::InUse && !released.has_passed() => {
                    released.pause(RETRY_INTERVAL)?;
                }
                result => return result,
            }
        }
    }

    fn attempt(address: &Address, line: LineSettings, timeout: Duration) -> Result<Self, Failure> {
        let connection = block_on(Connection::open(address, timeout))?;
        let mut link = Self {
            connection,
            client: Client::new(),
            line,
            timeout: open_limit(timeout),
        };
        match link.negotiate() {
            Ok(()) => Ok(link),
            Err(failure) if failure.kind == Kind::Interrupted => Err(failure),
            Err(failure) => Err(link.server_error().unwrap_or(failure)),
        }
    }

    fn negotiate(&mut self) -> Result<(), Failure> {
        if self.wait_for(|client| client.accepted)? != Some(true) {
            return Err(self.not_served("does not speak RFC 2217"));
        }
        self.client.set_controls();
        self.apply(self.line)?;
        if self.client.refused_binary {
            return Err(self.not_served("will not pass binary data"));
        }
        Ok(())
    }

    fn apply(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.client.set_line(line);
        let Some(baud) = self.wait_for(Client::baud)? else {
            return Err(self.not_served("did not confirm the line speed"));
        };
        // A server may report what its clock divider really gives.
        if baud.abs_diff(line.baud) > line.baud / 50 || self.client.contradicts_framing(line) {
            return Err(Failure::new(
                Kind::OpenFailed,
                format!("{} would not set its port to {line}", self.connection.peer),
                "Check --baud and --framing, or set the port up on the serial server itself.",
            ));
        }
        self.line = line;
        Ok(())
    }

    fn wait_for<T>(&mut self, answer: impl Fn(&Client) -> Option<T>) -> Result<Option<T>, Failure> {
        let deadline = Deadline::after(self.timeout);
        self.flush()?;
        while answer(&self.client).is_none() && !deadline.has_passed() {
            check_interrupt()?;
            self.read_once(Deadline::after(deadline.slice()))?;
            self.client.data.truncate(RECEIVE_LIMIT);
        }
        Ok(answer(&self.client))
    }

    /// Takes in one piece from the server, and answers any negotiation in it.
    fn read_once(&mut self, deadline: Deadline) -> Result<(), Failure> {
        self.client.feed(&self.connection.read(deadline)?);
        self.flush()
    }

    fn flush(&mut self) -> Result<(), Failure> {
        let outgoing = mem::take(&mut self.client.outgoing);
        if outgoing.is_empty() {
            return Ok(());
        }
        self.connection
            .write(&outgoing, Deadline::after(self.timeout))
    }

    /// A server that cannot give us the port says why in plain text, then hangs up.
    fn server_error(&mut self) -> Option<Failure> {
        // A failed write may have come before we read that text.
        let _ = self.read_once(Deadline::after(Duration::ZERO));
        let text = String::from_utf8_lossy(&self.client.data);
        let line = text.lines().rfind(|line| !line.trim().is_empty())?;
        let said: String = printable(line).chars().take(80).collect();
        let message = format!(
            "the serial server at {} says \"{said}\"",
            self.connection.peer
        );
        let mentions = |words| line.to_lowercase().contains(words);
        if mentions("in use") || mentions("busy") {
            let hint =
                "Another client, such as the till, has that port. Try again when it is done.";
            Some(Failure::new(Kind::InUse, message, hint))
        } else if mentions("fail") || mentions("denied") {
            let hint = "Check the server's settings for that port, and its cable to the printer.";
            Some(Failure::new(Kind::OpenFailed, message, hint))
        } else {
            None
        }
    }

    fn not_served(&self, problem: &str) -> Failure {
        let peer = self.connection.peer;
        Failure::new(
            Kind::OpenFailed,
            format!("{peer} {problem}"),
            format!("Turn on RFC 2217 for that port. If it passes raw data, use tcp://{peer}."),
        )
        .with_causes([
            "The port is in raw TCP or plain Telnet mode.",
            "Another client, such as the till, has the port, and the server keeps us waiting.",
        ])
    }
}

impl Link for Rfc2217Link {
    fn info(&self) -> LinkInfo {
        let mut info = LinkInfo::new(Medium::Serial);
        info.blocks_others = true;
        info.byte_time = self.line.byte_time();
        info
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout.saturating_add(self.line.wire_time(bytes.len())));
        // The server's queue cannot be seen, so a long write is given its time on the wire.
        let nearly_sent = Deadline::after(
            self.line
                .wire_time(bytes.len().saturating_sub(SHORT_COMMAND)),
        );
        self.connection.send(&telnet::escape(bytes), deadline)?;
        if !nearly_sent.has_passed() {
            nearly_sent.pause(Duration::MAX)?;
        }
        Ok(())
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        main_only(route)?;
        let deadline = Deadline::after(timeout);
        while self.client.data.is_empty() {
            self.read_once(deadline)?;
            if deadline.has_passed() {
                break;
            }
        }
        self.connection.note_received(&self.client.data);
        Ok(mem::take(&mut self.client.data))
    }

    fn lines(&mut self) -> Lines {
        // A closed connection stays closed, so the next receive reports it.
        if self.client.data.is_empty() && self.read_once(Deadline::after(Duration::ZERO)).is_err() {
            return Lines::default();
        }
        self.client.lines()
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.client.purge_input();
        self.apply(line)?;
        self.client.data.clear();
        Ok(())
    }
}
