//! Raw TCP, with the same printer's UDP ports beside it.

use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium, Route};

use super::net::Connection;
use super::udp::UdpPorts;
use super::{Link, no_such_route};
use crate::support::deadline::Deadline;
use crate::support::failure::Failure;
use crate::target::Address;

pub struct TcpLink {
    connection: Connection,
    udp: UdpPorts,
}

impl TcpLink {
    pub async fn open(address: &Address, timeout: Duration) -> Result<Self, Failure> {
        let connection = Connection::open(address, timeout).await?;
        let udp = UdpPorts::of(connection.peer);
        Ok(Self { connection, udp })
    }
}

impl Link for TcpLink {
    fn info(&self) -> LinkInfo {
        LinkInfo::new(Medium::Network)
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        let deadline = Deadline::after(timeout);
        match route {
            Route::Main => self.connection.send(bytes, deadline),
            Route::Udp(port) => self.udp.port(port)?.send(bytes, deadline),
            other => Err(no_such_route(other)),
        }
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        let deadline = Deadline::after(timeout);
        match route {
            Route::Main => {
                let bytes = self.connection.read(deadline)?;
                self.connection.note_received(&bytes);
                Ok(bytes)
            }
            Route::Udp(port) => self.udp.port(port)?.receive(deadline),
            other => Err(no_such_route(other)),
        }
    }

    fn time_to_close(&self) -> Duration {
        self.connection.time_to_close()
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::{TcpListener, TcpStream};

    use super::*;
    use crate::link::stream::RECEIVE_LIMIT;
    use crate::link::testing::*;
    use crate::support::failure::Kind;
    use crate::support::wait::block_on;

    fn connected() -> (Box<dyn Link>, TcpStream) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let link = open(format!("localhost:{port}")).unwrap();
        let (printer, _) = listener.accept().unwrap();
        printer.set_read_timeout(Some(PATIENT)).unwrap();
        (link, printer)
    }

    #[test]
    fn every_byte_passes_both_ways() {
        let (mut link, mut printer) = connected();
        assert_binary_clean(&mut *link, &mut printer);
        assert_silence_is_empty(&mut *link);
    }

    #[test]
    fn a_flood_comes_in_bounded_pieces() {
        let (mut link, mut printer) = connected();
        printer.write_all(&[0; 3 * RECEIVE_LIMIT]).unwrap();
        let piece = link.receive(Route::Main, PATIENT).unwrap();
        assert!((1..=RECEIVE_LIMIT).contains(&piece.len()));
    }

    #[test]
    fn a_close_is_reported_at_once_after_the_last_bytes() {
        let (mut link, mut printer) = connected();
        printer.write_all(b"\x12").unwrap();
        drop(printer);
        assert_eq!(link.receive(Route::Main, PATIENT).unwrap(), b"\x12");
        assert_fails_at_once(Kind::Closed, || link.receive(Route::Main, PATIENT));
    }

    #[test]
    fn a_command_survives_our_close_with_input_unread() {
        let (mut link, mut printer) = connected();
        printer.write_all(&[0; RECEIVE_LIMIT + 1]).unwrap();
        link.receive(Route::Main, PATIENT).unwrap();
        link.send(Route::Main, b"\x1b@", PATIENT).unwrap();
        drop(link);
        let mut got = Vec::new();
        printer.read_to_end(&mut got).unwrap();
        assert_eq!(got, b"\x1b@");
    }

    #[test]
    fn the_close_is_abortive_only_when_an_awaited_answer_never_came() {
        let reset = Err(std::io::ErrorKind::ConnectionReset);
        for (answers, ends_with_a_send, expected) in [
            (false, false, reset),
            (false, true, Ok(())),
            (true, false, Ok(())),
        ] {
            let (mut link, mut printer) = connected();
            link.send(Route::Main, b"\x10\x04\x01", PATIENT).unwrap();
            if answers {
                printer.write_all(b"\x12").unwrap();
                receive_exactly(&mut *link, 1);
            }
            assert_silence_is_empty(&mut *link);
            if ends_with_a_send {
                link.send(Route::Main, b"\x1b@", PATIENT).unwrap();
            }
            drop(link);
            let end = printer.read_to_end(&mut Vec::new());
            assert_eq!(end.map(drop).map_err(|error| error.kind()), expected);
        }
    }

    #[test]
    fn a_peer_that_does_not_read_times_the_write_out() {
        let (mut link, _printer) = connected();
        let block = vec![0; 1 << 20];
        let failure = (0..256).find_map(|_| link.send(Route::Main, &block, BRIEF).err());
        assert_eq!(failure.unwrap().kind, Kind::WriteTimeout);
    }

    #[test]
    fn a_refusal_names_another_client_and_an_assumed_port() {
        let (_reserved, port) = closed_tcp_port();
        let refusal = |port_was_implied| {
            let host = "127.0.0.1".into();
            let address = Address {
                host,
                port,
                port_was_implied,
            };
            block_on(TcpLink::open(&address, PATIENT)).err().unwrap()
        };
        assert_eq!(refusal(false).kind, Kind::Refused);
        assert!(refusal(false).causes[0].starts_with("Another client"));
        assert!(!refusal(false).causes[1].contains("8000"));
        assert!(refusal(true).causes[1].contains("8000"));
    }

    /// Linux drops new connections unanswered once a listener's queue is full.
    #[cfg(target_os = "linux")]
    #[test]
    fn an_unanswered_connect_times_out_and_names_another_client() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        rustix::net::listen(&listener, 0).unwrap();
        let target = listener.local_addr().unwrap().to_string().parse().unwrap();
        let mut queued = Vec::new();
        let failure = (0..4).find_map(|_| {
            let opened = block_on(crate::link::open(&target, Default::default(), BRIEF));
            opened.map(|link| queued.push(link)).err()
        });
        let failure = failure.unwrap();
        assert_eq!(failure.kind, Kind::ConnectTimeout);
        assert!(
            failure
                .causes
                .iter()
                .any(|c| c.starts_with("Another client"))
        );
    }

    #[test]
    fn udp_goes_to_the_same_host() {
        let (mut link, _printer) = connected();
        let (socket, port) = udp_printer();
        link.send(Route::Udp(port), b"ask", PATIENT).unwrap();
        let (_, client) = socket.recv_from(&mut [0; 8]).unwrap();
        socket.send_to(b"answer", client).unwrap();
        assert_eq!(link.receive(Route::Udp(port), PATIENT).unwrap(), b"answer");
    }

    #[test]
    fn a_closed_udp_port_is_refused_and_leaves_tcp_usable() {
        let (mut link, mut printer) = connected();
        let (_reserved, port) = closed_udp_port();
        link.send(Route::Udp(port), b"ask", PATIENT).unwrap();
        assert_fails_at_once(Kind::Refused, || link.receive(Route::Udp(port), PATIENT));
        assert_binary_clean(&mut *link, &mut printer);
    }
}
