//! The printer that a server's threads share, and the routing of its output.
//!
//! The thread that delivers a request also sends the reply, so nothing polls. A timer thread,
//! started on first need, sends what falls due later.

use super::listener::Listener;
use crate::printer::Printer;
use crate::values::link::Channel;
use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A sleeping thread can wake a millisecond late, which is a whole byte on a paced line.
const SHORTEST_SLEEP: Duration = Duration::from_micros(1500);
const STACK_SIZE: usize = 256 * 1024;

/// The way to one host. It is used under the lock on the shared state, so it must not block for long.
pub(super) trait Host: Send {
    fn send(&mut self, bytes: &[u8]);

    /// Ends the connection. Returns false for a cable, which has no connection to end.
    fn hang_up(&mut self) -> bool {
        false
    }

    fn address(&self) -> Option<SocketAddr> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct HostId(u64);

pub(super) struct State {
    pub printer: Printer,
    /// Present while the TCP port takes connections.
    pub listener: Option<Arc<Listener>>,
    pub udp_socket: Option<Arc<UdpSocket>>,
    pub accepting: bool,
    pub stopping: bool,
    /// Output goes to the last host, which is the one that sent or connected most recently.
    hosts: Vec<(HostId, Box<dyn Host>)>,
    hosts_seen: u64,
    timer: Option<JoinHandle<()>>,
    next_event: Option<Duration>,
}

impl State {
    pub fn attach(&mut self, now: Duration, host: impl Host + 'static) -> HostId {
        self.hosts_seen += 1;
        let id = HostId(self.hosts_seen);
        self.hosts.push((id, Box::new(host)));
        self.printer.connect(now);
        id
    }

    /// The address of the TCP client that is being served.
    pub fn client(&self) -> Option<SocketAddr> {
        self.hosts.iter().find_map(|host| host.1.address())
    }

    pub fn is_attached(&self, id: HostId) -> bool {
        self.hosts.iter().any(|host| host.0 == id)
    }

    pub fn receive(&mut self, now: Duration, id: HostId, bytes: &[u8]) {
        if let Some(index) = self.hosts.iter().position(|host| host.0 == id) {
            self.hosts[index..].rotate_left(1);
            self.printer.receive(now, Channel::Stream, bytes);
        }
    }

    fn hang_up(&mut self) {
        self.hosts.retain_mut(|(_, host)| !host.hang_up());
    }

    fn stop_listening(&mut self) {
        if let Some(listener) = self.listener.take() {
            listener.shut();
        }
    }
}

pub(super) struct Shared {
    state: Mutex<State>,
    started: Instant,
    next_event_changed: Condvar,
    /// Signalled when a host leaves, the printer starts or stops, or the server is stopping.
    connections_changed: Condvar,
}

impl Shared {
    pub fn new(printer: Printer) -> Arc<Self> {
        let state = State {
            printer,
            listener: None,
            udp_socket: None,
            accepting: true,
            stopping: false,
            hosts: Vec::new(),
            hosts_seen: 0,
            timer: None,
            next_event: None,
        };
        Arc::new(Self {
            state: Mutex::new(state),
            started: Instant::now(),
            next_event_changed: Condvar::new(),
            connections_changed: Condvar::new(),
        })
    }

    /// A failed assertion inside `with_printer` must not keep the server from stopping.
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, then acts on the result.
    pub fn update<T>(self: &Arc<Self>, change: impl FnOnce(&mut State, Duration) -> T) -> T {
        let mut state = self.lock();
        let now = self.started.elapsed();
        let result = change(&mut state, now);
        self.flush(&mut state, now);
        result
    }

    pub fn detach(self: &Arc<Self>, id: HostId) {
        self.update(|state, now| {
            let was_current = state.hosts.last().is_some_and(|host| host.0 == id);
            state.hosts.retain(|host| host.0 != id);
            if was_current {
                state.printer.disconnect(now);
                if !state.hosts.is_empty() {
                    state.printer.connect(now);
                }
            }
        });
        self.connections_changed.notify_all();
    }

    /// Waits until `done` holds, the server stops or `limit` has passed.
    pub fn wait_until(
        &self,
        limit: Duration,
        done: impl Fn(&State) -> bool,
    ) -> MutexGuard<'_, State> {
        let waited = self
            .connections_changed
            .wait_timeout_while(self.lock(), limit, |state| !state.stopping && !done(state));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    pub fn spawn(
        self: &Arc<Self>,
        name: &str,
        work: impl FnOnce(&Arc<Self>) + Send + 'static,
    ) -> io::Result<JoinHandle<()>> {
        let shared = Arc::clone(self);
        thread::Builder::new()
            .name(name.into())
            .stack_size(STACK_SIZE)
            .spawn(move || work(&shared))
    }

    pub fn stop(&self) {
        let mut state = self.lock();
        state.stopping = true;
        state.hang_up();
        state.stop_listening();
        state.udp_socket = None;
        let timer = state.timer.take();
        drop(state);
        self.next_event_changed.notify_all();
        self.connections_changed.notify_all();
        if let Some(timer) = timer {
            let _ = timer.join();
        }
    }

    fn flush(self: &Arc<Self>, state: &mut State, now: Duration) {
        let output = state.printer.take_output(now, Channel::Stream);
        if let Some((_, host)) = state.hosts.last_mut().filter(|_| !output.is_empty()) {
            host.send(&output);
        }
        while let Some(datagram) = state.printer.take_datagram(now) {
            if let (Some(socket), Some(peer)) = (&state.udp_socket, datagram.to) {
                // A datagram may be lost; the client asks again.
                let _ = socket.send_to(&datagram.bytes, peer);
            }
        }

        let accepting = state.printer.accepts_connections(now);
        if !accepting {
            state.stop_listening();
        }
        if std::mem::replace(&mut state.accepting, accepting) != accepting {
            self.connections_changed.notify_all();
        }
        if state.printer.wants_close(now) {
            state.hang_up();
            state.printer.disconnect(now);
        }

        let next_event = state.printer.next_event(now);
        if std::mem::replace(&mut state.next_event, next_event) != next_event {
            self.next_event_changed.notify_one();
        }
        if next_event.is_some() && state.timer.is_none() && !state.stopping {
            // If no thread can be had, the next update tries again.
            state.timer = self.spawn("sim-timer", Self::run_timer).ok();
        }
    }

    fn run_timer(self: &Arc<Self>) {
        let mut state = self.lock();
        while !state.stopping {
            self.flush(&mut state, self.started.elapsed());
            let wait = state.next_event.map_or(Duration::MAX, |next_event| {
                next_event.saturating_sub(self.started.elapsed())
            });
            if wait < SHORTEST_SLEEP {
                drop(state);
                thread::yield_now();
                state = self.lock();
                continue;
            }
            state = self
                .next_event_changed
                .wait_timeout(state, wait)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
    }
}
