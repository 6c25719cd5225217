//! Sockets that never block, so that one thread can ask many things side by side.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, TcpStream, UdpSocket};
use std::time::Duration;

use posdiag_codec::network::Packet;
use rustix::event::{PollFd, Timespec, poll};
use socket2::{Domain, Socket, Type};

use crate::support::interrupt;

/// Datagrams taken from one socket before the clock is looked at again.
const MOST_AT_ONCE: usize = 256;

pub fn open(family_of: SocketAddr, kind: Type) -> io::Result<Socket> {
    let socket = Socket::new(Domain::for_address(family_of), kind, None)?;
    socket.set_nonblocking(true)?;
    Ok(socket)
}

/// Starts to connect. Fails only if there is no socket to be had.
pub fn start_connecting(peer: SocketAddr) -> io::Result<TcpStream> {
    let socket = open(peer, Type::STREAM)?;
    // Whether it is under way or has failed, the outcome is read from the socket later.
    let _ = socket.connect(&peer.into());
    Ok(socket.into())
}

/// Whether it has connected. `None` while that is undecided.
pub fn has_connected(stream: &TcpStream) -> Option<bool> {
    let mut watched = [PollFd::new(stream, rustix::event::PollFlags::OUT)];
    wait(&mut watched, Duration::ZERO);
    let is_decided = !watched[0].revents().is_empty();
    is_decided.then(|| matches!(stream.take_error(), Ok(None)) && stream.peer_addr().is_ok())
}

/// The replies that are waiting, each with its sender.
pub fn replies(socket: &UdpSocket) -> Vec<(SocketAddr, Packet)> {
    let (mut buffer, mut replies) = ([0; Packet::LONGEST], Vec::new());
    for _ in 0..MOST_AT_ONCE {
        match socket.recv_from(&mut buffer) {
            Ok((count, sender)) => {
                let reply = Packet::from_datagram(sender.port(), &buffer[..count]);
                replies.extend(reply.map(|reply| (sender, reply)));
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => break,
            // Windows reports a closed port here, which says nothing about the other ports.
            Err(_) => {}
        }
    }
    replies
}

/// Returns when a socket is ready, and in any case soon enough for Ctrl-C to be seen.
pub fn wait(sockets: &mut [PollFd], longest: Duration) {
    let longest = longest.min(interrupt::SLICE);
    let limit = Timespec::try_from(longest).unwrap_or_default();
    if poll(sockets, Some(&limit)).is_err() {
        interrupt::sleep(longest);
    }
}
