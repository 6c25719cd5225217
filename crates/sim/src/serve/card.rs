//! A network card's services, each on a socket and a thread of its own.

use super::shared::Shared;
use super::socket::{RETRY, own_address};
use super::udp;
use super::worker::Worker;
use crate::card::{Card, Sensors, Service};
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

/// How long the status port waits for a request. A real card waits 30 s.
const PATIENCE: Duration = Duration::from_secs(5);
const STATUS_REQUEST: u64 = 51;

pub(super) fn start(
    shared: &Arc<Shared>,
    card: Card,
    service: Service,
    addr: SocketAddr,
) -> io::Result<(SocketAddr, Worker)> {
    let answer =
        move |shared: &Arc<Shared>, request: &[u8]| card.answer(service, request, sensors(shared)?);
    if service != Service::StarStatus {
        let socket = Arc::new(UdpSocket::bind(addr)?);
        return udp::listen(shared, Arc::clone(&socket), move |shared, request, peer| {
            // A datagram may be lost; the client asks again.
            let _ = answer(shared, request).map(|reply| socket.send_to(&reply, peer));
        });
    }
    let listener = TcpListener::bind(addr)?;
    let addr = listener.local_addr()?;
    let thread = shared.spawn("sim-status", move |shared| {
        while !shared.lock().stopping {
            let served = listener.accept().and_then(|(mut stream, _)| {
                let request = read_request(&stream)?;
                stream.write_all(&answer(shared, &request).unwrap_or_default())
            });
            if served.is_err() {
                std::thread::sleep(RETRY);
            }
        }
    })?;
    let wake = Box::new(move || drop(TcpStream::connect_timeout(&own_address(addr), PATIENCE)));
    Ok((addr, Worker { thread, wake }))
}

/// Any other command ends the connection at its first byte.
fn read_request(mut stream: &TcpStream) -> io::Result<Vec<u8>> {
    stream.set_read_timeout(Some(PATIENCE))?;
    let mut request = vec![0];
    stream.read_exact(&mut request)?;
    if request == b"2" {
        stream.take(STATUS_REQUEST - 1).read_to_end(&mut request)?;
    }
    Ok(request)
}

/// `None` while the printer is off or starting.
fn sensors(shared: &Arc<Shared>) -> Option<Sensors> {
    shared.update(|state, now| {
        let client = match state.client() {
            Some(SocketAddr::V4(client)) => Some(client),
            _ => None,
        };
        let is_on = state.printer.accepts_connections(now);
        is_on.then(|| Sensors {
            client,
            ..state.printer.sensors()
        })
    })
}
