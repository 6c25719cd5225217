//! A simulated printer on real links, in real time.
//!
//! ```
//! use posdiag_sim::serve::{Endpoint, Server};
//! use std::io::{Read, Write};
//!
//! let server = Server::start(&"escpos".parse()?, &[Endpoint::Tcp("127.0.0.1:0".parse()?)])?;
//! let mut client = std::net::TcpStream::connect(server.tcp_addr().unwrap())?;
//! client.set_read_timeout(Some(std::time::Duration::from_secs(5)))?;
//!
//! server.apply("paper-out")?;
//! client.write_all(b"\x10\x04\x04")?;
//! let mut reply = [0];
//! client.read_exact(&mut reply)?;
//! assert_eq!(reply, [0x72]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod card;
mod listener;
#[cfg(unix)]
mod pty;
mod shared;
mod socket;
mod stream;
mod tcp;
mod udp;
mod worker;

use crate::card::{Card, Service};
use crate::printer::Printer;
use crate::spec::{Spec, SpecError};
use crate::values::link::{Channel, Interface};
use shared::Shared;
use std::io::{self, Read, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use worker::Worker;

/// Where a [`Server`] listens. Port 0 picks a free port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Endpoint {
    /// A new pseudo-terminal. Unix only.
    Pty,
    /// Raw TCP, one client at a time.
    Tcp(SocketAddr),
    /// NCR's real-time UDP.
    Udp(SocketAddr),
}

/// One printer behind its endpoints. Dropping it stops its threads and frees the ports.
///
/// Each endpoint costs one sleeping thread. Timed events start one more.
pub struct Server {
    shared: Arc<Shared>,
    workers: Vec<Worker>,
    pty_path: Option<PathBuf>,
    tcp_addr: Option<SocketAddr>,
    udp_addr: Option<SocketAddr>,
}

impl Server {
    /// Starts the printer, and its clock, on at most one endpoint of each kind.
    ///
    /// Unless the spec names its interface, that is the network if there are only sockets, and
    /// otherwise serial. With no endpoints, use [`Server::serve_stream`].
    pub fn start(spec: &Spec, endpoints: &[Endpoint]) -> io::Result<Self> {
        let only_sockets = !endpoints.is_empty() && !endpoints.contains(&Endpoint::Pty);
        let implied = if only_sockets {
            Interface::Network
        } else {
            Interface::Serial
        };
        let shared = Shared::new(Printer::new(spec, spec.interface().unwrap_or(implied)));
        let mut server = Self {
            shared,
            workers: Vec::new(),
            pty_path: None,
            tcp_addr: None,
            udp_addr: None,
        };
        for &endpoint in endpoints {
            let worker = server.open(endpoint)?;
            server.workers.push(worker);
        }
        server.with_printer(|_, _| ());
        Ok(server)
    }

    /// Offers one service of a network card, and gives the bound address. To hear broadcasts,
    /// `addr` must be the unspecified address.
    pub fn add_service(
        &mut self,
        card: &Card,
        service: Service,
        addr: SocketAddr,
    ) -> io::Result<SocketAddr> {
        let (bound, worker) = card::start(&self.shared, card.clone(), service, addr)
            .map_err(|error| cannot_listen("port", addr, error))?;
        self.workers.push(worker);
        Ok(bound)
    }

    /// The device for a client to open.
    pub fn pty_path(&self) -> Option<&Path> {
        self.pty_path.as_deref()
    }

    /// The bound TCP address.
    pub fn tcp_addr(&self) -> Option<SocketAddr> {
        self.tcp_addr
    }

    /// The bound UDP address.
    pub fn udp_addr(&self) -> Option<SocketAddr> {
        self.udp_addr
    }

    /// Applies one word, such as `paper-out`, at once.
    pub fn apply(&self, word: &str) -> Result<(), SpecError> {
        self.with_printer(|printer, now| printer.apply(now, word))
    }

    /// Calls `action` with the printer and the present time, then sends any output that is due.
    pub fn with_printer<T>(&self, action: impl FnOnce(&mut Printer, Duration) -> T) -> T {
        self.shared
            .update(|state, now| action(&mut state.printer, now))
    }

    /// Serves a host over a blocking reader and writer, such as the two halves of a Unix socket
    /// or a device file. Runs on the calling thread until the reader ends.
    pub fn serve_stream(
        &self,
        reader: impl Read,
        writer: impl Write + Send + 'static,
    ) -> io::Result<()> {
        stream::serve(&self.shared, reader, writer)
    }

    /// Gives each read to `channel`, as for a USB interrupt endpoint, until the reader ends.
    pub fn serve_input(&self, channel: Channel, reader: impl Read) -> io::Result<()> {
        stream::read_all(reader, |bytes| {
            self.with_printer(|printer, now| printer.receive(now, channel, bytes))
        })
    }

    fn open(&mut self, endpoint: Endpoint) -> io::Result<Worker> {
        match endpoint {
            Endpoint::Tcp(addr) if self.tcp_addr.is_none() => {
                let (bound, worker) = tcp::start(&self.shared, addr)
                    .map_err(|error| cannot_listen("TCP", addr, error))?;
                self.tcp_addr = Some(bound);
                Ok(worker)
            }
            Endpoint::Udp(addr) if self.udp_addr.is_none() => {
                let (bound, worker) = udp::start(&self.shared, addr)
                    .map_err(|error| cannot_listen("UDP", addr, error))?;
                self.udp_addr = Some(bound);
                Ok(worker)
            }
            #[cfg(unix)]
            Endpoint::Pty if self.pty_path.is_none() => {
                let (path, worker) = pty::start(&self.shared)?;
                self.pty_path = Some(path);
                Ok(worker)
            }
            #[cfg(not(unix))]
            Endpoint::Pty => Err(io::Error::new(
                io::ErrorKind::Unsupported,
                "this system has no ptys; serve on TCP instead",
            )),
            _ => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a printer has at most one endpoint of each kind",
            )),
        }
    }
}

fn cannot_listen(protocol: &str, addr: SocketAddr, error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot listen on {protocol} {addr}: {error}"),
    )
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.stop();
        for worker in self.workers.drain(..) {
            (worker.wake)();
            // A thread that panicked has already said so.
            let _ = worker.thread.join();
        }
    }
}
