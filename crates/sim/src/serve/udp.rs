//! NCR's real-time UDP port.

use super::Worker;
use super::hub::Hub;
use super::socket::{RETRY, own_address};
use crate::Channel;
use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

/// Bounds the wait for the thread if the datagram that should wake it is lost.
const STOP_CHECK: Duration = Duration::from_secs(10);

pub(super) fn start(hub: &Arc<Hub>, addr: SocketAddr) -> io::Result<(SocketAddr, Worker)> {
    let socket = Arc::new(UdpSocket::bind(addr)?);
    socket.set_read_timeout(Some(STOP_CHECK))?;
    let addr = socket.local_addr()?;
    hub.lock().udp_socket = Some(Arc::clone(&socket));
    let waker = Arc::clone(&socket);
    let thread = hub.spawn("sim-udp", move |hub| answer_datagrams(hub, &socket))?;
    let wake = Box::new(move || drop(waker.send_to(&[], own_address(addr))));
    Ok((addr, Worker { thread, wake }))
}

fn answer_datagrams(hub: &Arc<Hub>, socket: &UdpSocket) {
    let mut buffer = [0; 1500];
    while !hub.lock().stopping {
        let Ok((count, peer)) = socket.recv_from(&mut buffer) else {
            std::thread::sleep(RETRY);
            continue;
        };
        hub.update(|state, now| {
            state
                .printer
                .receive_from(now, Channel::Datagram, &buffer[..count], Some(peer))
        });
    }
}
