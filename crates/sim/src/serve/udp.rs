//! UDP ports: NCR's real-time one, and those of a network card.

use super::shared::Shared;
use super::socket::{RETRY, own_address};
use super::worker::Worker;
use crate::values::link::Channel;
use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

/// Bounds the wait for the thread if the datagram that should wake it is lost.
const STOP_CHECK: Duration = Duration::from_secs(10);

pub(super) fn start(shared: &Arc<Shared>, addr: SocketAddr) -> io::Result<(SocketAddr, Worker)> {
    let socket = Arc::new(UdpSocket::bind(addr)?);
    shared.lock().udp_socket = Some(Arc::clone(&socket));
    listen(shared, socket, |shared, request, peer| {
        shared.update(|state, now| {
            state
                .printer
                .receive_from(now, Channel::Datagram, request, Some(peer))
        });
    })
}

/// Gives each datagram to `take`, on a thread of its own.
pub(super) fn listen(
    shared: &Arc<Shared>,
    socket: Arc<UdpSocket>,
    take: impl Fn(&Arc<Shared>, &[u8], SocketAddr) + Send + 'static,
) -> io::Result<(SocketAddr, Worker)> {
    socket.set_read_timeout(Some(STOP_CHECK))?;
    let addr = socket.local_addr()?;
    let waker = Arc::clone(&socket);
    let thread = shared.spawn("sim-udp", move |shared| {
        let mut buffer = [0; 1500];
        while !shared.lock().stopping {
            match socket.recv_from(&mut buffer) {
                Ok((count, peer)) => take(shared, &buffer[..count], peer),
                Err(_) => std::thread::sleep(RETRY),
            }
        }
    })?;
    let wake = Box::new(move || drop(waker.send_to(&[], own_address(addr))));
    Ok((addr, Worker { thread, wake }))
}
