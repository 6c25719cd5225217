//! UDP ports: NCR's real-time one, and those of a network card.

use super::hub::Hub;
use super::socket::{RETRY, own_address};
use super::worker::Worker;
use crate::values::link::Channel;
use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

/// Bounds the wait for the thread if the datagram that should wake it is lost.
const STOP_CHECK: Duration = Duration::from_secs(10);

pub(super) fn start(hub: &Arc<Hub>, addr: SocketAddr) -> io::Result<(SocketAddr, Worker)> {
    let socket = Arc::new(UdpSocket::bind(addr)?);
    hub.lock().udp_socket = Some(Arc::clone(&socket));
    listen(hub, socket, |hub, request, peer| {
        hub.update(|state, now| {
            state
                .printer
                .receive_from(now, Channel::Datagram, request, Some(peer))
        });
    })
}

/// Gives each datagram to `take`, on a thread of its own.
pub(super) fn listen(
    hub: &Arc<Hub>,
    socket: Arc<UdpSocket>,
    take: impl Fn(&Arc<Hub>, &[u8], SocketAddr) + Send + 'static,
) -> io::Result<(SocketAddr, Worker)> {
    socket.set_read_timeout(Some(STOP_CHECK))?;
    let addr = socket.local_addr()?;
    let waker = Arc::clone(&socket);
    let thread = hub.spawn("sim-udp", move |hub| {
        let mut buffer = [0; 1500];
        while !hub.lock().stopping {
            match socket.recv_from(&mut buffer) {
                Ok((count, peer)) => take(hub, &buffer[..count], peer),
                Err(_) => std::thread::sleep(RETRY),
            }
        }
    })?;
    let wake = Box::new(move || drop(waker.send_to(&[], own_address(addr))));
    Ok((addr, Worker { thread, wake }))
}
