//! Raw TCP as on port 9100: one client is served, and later ones wait in the listen queue.

use super::listener::Listener;
use super::shared::{Host, HostId, Shared};
use super::socket::RETRY;
use super::stream::read_all;
use super::worker::Worker;
use std::io::{self, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

/// A client that reads nothing for this long, with its buffers full, is dropped.
const WRITE_LIMIT: Duration = Duration::from_millis(200);
/// A new client waits this long for the last one's close to be noticed before it is refused.
const HANDOVER: Duration = Duration::from_millis(50);

struct Client(Arc<TcpStream>);

impl Host for Client {
    fn send(&mut self, bytes: &[u8]) {
        if self.0.as_ref().write_all(bytes).is_err() {
            self.hang_up();
        }
    }

    fn hang_up(&mut self) -> bool {
        let _ = self.0.shutdown(Shutdown::Both);
        true
    }

    fn address(&self) -> Option<SocketAddr> {
        self.0.peer_addr().ok()
    }
}

pub(super) fn start(shared: &Arc<Shared>, addr: SocketAddr) -> io::Result<(SocketAddr, Worker)> {
    let listener = Listener::bind(addr)?;
    let addr = listener.addr;
    shared.lock().listener = Some(listener);
    let thread = shared.spawn("sim-tcp", move |shared| accept_clients(shared, addr))?;
    // Stopping the server shuts the listener, which wakes the thread.
    Ok((
        addr,
        Worker {
            thread,
            wake: Box::new(|| ()),
        },
    ))
}

fn accept_clients(shared: &Arc<Shared>, addr: SocketAddr) {
    // A client has a thread of its own only while others must be turned away.
    let mut first: Option<(HostId, JoinHandle<()>)> = None;
    while let Some(listener) = open_port(shared, addr) {
        let accepted = listener.socket.accept();
        drop(listener);
        let Ok((stream, _)) = accepted else {
            std::thread::sleep(RETRY);
            continue;
        };
        if let Some((id, thread)) = first.take() {
            if shared
                .wait_until(HANDOVER, |state| !state.is_attached(id))
                .is_attached(id)
            {
                first = Some((id, thread));
                reset(stream);
                continue;
            }
            let _ = thread.join();
        }
        let stream = Arc::new(stream);
        let Some(id) = admit(shared, &stream) else {
            continue;
        };
        if shared.lock().printer.refuses_second_client() {
            match shared.spawn("sim-client", move |shared| serve(shared, id, &stream)) {
                Ok(thread) => first = Some((id, thread)),
                Err(_) => shared.detach(id),
            }
        } else {
            serve(shared, id, &stream);
        }
    }
    if let Some((_, thread)) = first {
        let _ = thread.join();
    }
}

/// The listener, as soon as the printer is up. `None` when the server stops.
fn open_port(shared: &Shared, addr: SocketAddr) -> Option<Arc<Listener>> {
    loop {
        let mut state = shared.wait_until(Duration::MAX, |state| state.accepting);
        if state.stopping {
            return None;
        }
        if state.listener.is_none() {
            state.listener = Listener::bind(addr).ok();
        }
        if state.listener.is_some() {
            return state.listener.clone();
        }
        drop(state);
        std::thread::sleep(RETRY);
    }
}

fn admit(shared: &Arc<Shared>, stream: &Arc<TcpStream>) -> Option<HostId> {
    stream.set_nodelay(true).ok()?;
    stream.set_write_timeout(Some(WRITE_LIMIT)).ok()?;
    shared.update(|state, now| {
        state
            .listener
            .is_some()
            .then(|| state.attach(now, Client(Arc::clone(stream))))
    })
}

fn serve(shared: &Arc<Shared>, id: HostId, stream: &TcpStream) {
    let ended = read_all(stream, |bytes| {
        shared.update(|state, now| state.receive(now, id, bytes))
    });
    if ended.is_err_and(|error| error.kind() == io::ErrorKind::ConnectionReset) {
        shared.update(|state, now| state.printer.abort(now));
    }
    shared.detach(id);
}

/// Closing with no time to linger sends a TCP reset.
fn reset(stream: TcpStream) {
    #[cfg(unix)]
    let _ = rustix::net::sockopt::set_socket_linger(&stream, Some(Duration::ZERO));
    drop(stream);
}
