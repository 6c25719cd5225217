//! Far ends and checks that the tests of several links share.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::time::{Duration, Instant};

use posdiag_codec::Route;

use super::{LineSettings, Link};
use crate::support::failure::{Failure, Kind};
use crate::support::wait::block_on;

/// For a wait that should end early, however busy the machine is.
pub const PATIENT: Duration = Duration::from_secs(10);
/// For a wait that should run out.
pub const BRIEF: Duration = Duration::from_millis(60);

pub fn open(target: impl AsRef<str>) -> Result<Box<dyn Link>, Failure> {
    let target = target.as_ref().parse()?;
    block_on(super::open(&target, LineSettings::default(), PATIENT))
}

pub fn timed<T>(call: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (call(), start.elapsed())
}

pub fn receive_exactly(link: &mut dyn Link, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < count {
        let piece = link.receive(Route::Main, PATIENT).unwrap();
        assert!(!piece.is_empty(), "silent after {bytes:02X?}");
        bytes.extend(piece);
    }
    bytes
}

pub fn assert_binary_clean(link: &mut dyn Link, printer: &mut (impl Read + Write)) {
    let bytes: Vec<u8> = (0..=255).chain(*b"\xff\xff\r\0\r\n").collect();
    link.send(Route::Main, &bytes, PATIENT).unwrap();
    let mut got = vec![0; bytes.len()];
    printer.read_exact(&mut got).unwrap();
    assert_eq!(got, bytes);
    printer.write_all(&bytes).unwrap();
    assert_eq!(receive_exactly(link, bytes.len()), bytes);
}

pub fn assert_silence_is_empty(link: &mut dyn Link) {
    for timeout in [Duration::ZERO, BRIEF] {
        let (got, took) = timed(|| link.receive(Route::Main, timeout));
        assert_eq!(got, Ok(Vec::new()));
        assert!(took >= timeout && took < PATIENT / 4, "{took:?}");
    }
}

pub fn assert_fails_at_once<T>(kind: Kind, call: impl FnOnce() -> Result<T, Failure>) -> Failure {
    let (result, took) = timed(call);
    let failure = result.err().expect("a failure");
    assert_eq!(failure.kind, kind, "{failure}");
    assert!(took < PATIENT / 4, "{took:?}");
    failure
}

pub fn udp_printer() -> (UdpSocket, u16) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(PATIENT)).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

/// A port that refuses us, and what keeps any other test from taking it.
pub fn closed_udp_port() -> (UdpSocket, u16) {
    let (socket, port) = udp_printer();
    socket.connect(("127.0.0.1", port)).unwrap();
    (socket, port)
}

/// The same for TCP: the client's end of a connection is taken, yet does not listen.
pub fn closed_tcp_port() -> ((TcpListener, TcpStream), u16) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let port = client.local_addr().unwrap().port();
    ((listener, client), port)
}

#[cfg(target_os = "linux")]
pub use pty::{Process, Pty};

#[cfg(target_os = "linux")]
mod pty;
