//! Simulated printers for the program to talk to.

use std::net::{Ipv4Addr, UdpSocket};
use std::thread;

use posdiag_sim::serve::{Endpoint, Server};

/// One model for each dialect.
pub const MODELS: [&str; 9] = [
    "escpos",
    "ncr-7197",
    "axiohm-apos",
    "ithaca-90plus",
    "ithaca-90plus-epos",
    "toshiba-bep",
    "star",
    "zebra",
    "suremark-4610",
];

/// A loopback address of our own, since the program tries UDP 3000 beside a silent TCP port.
pub const HOST: Ipv4Addr = Ipv4Addr::new(127, 0, 91, 1);

/// Held and silent, that port costs the program more time than a closed one would.
pub fn hold_real_time_port(host: Ipv4Addr) -> UdpSocket {
    UdpSocket::bind((host, 3000)).expect("no other benchmark is running")
}

#[derive(Clone, Copy)]
pub enum Link {
    Pty,
    Tcp,
}

impl Link {
    pub const BOTH: [Self; 2] = [Self::Pty, Self::Tcp];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pty => "pty",
            Self::Tcp => "TCP",
        }
    }
}

pub struct Rig {
    pub server: Server,
    pub target: String,
}

impl Rig {
    pub fn new(spec: &str, link: Link) -> Self {
        let endpoint = match link {
            Link::Pty => Endpoint::Pty,
            Link::Tcp => Endpoint::Tcp((HOST, 0).into()),
        };
        Self::on(spec, endpoint)
    }

    pub fn on(spec: &str, endpoint: Endpoint) -> Self {
        let server = Server::start(&spec.parse().expect("a valid printer"), &[endpoint])
            .unwrap_or_else(|error| panic!("cannot serve {spec}: {error}"));
        let target = match (server.pty_path(), server.tcp_addr()) {
            (Some(path), _) => path.display().to_string(),
            (None, address) => format!("tcp://{}", address.expect("an endpoint")),
        };
        Self { server, target }
    }

    /// A serial line on which each byte takes its time at 9600 baud.
    pub fn paced(spec: &str) -> Self {
        Self::new(&format!("{spec},baud=9600,paced"), Link::Pty)
    }
}

/// For measurements that mostly wait, and so do not disturb each other.
pub fn side_by_side<T: Sync, R: Send>(cases: &[T], measure: impl Fn(&T) -> R + Sync) -> Vec<R> {
    thread::scope(|scope| {
        let threads: Vec<_> = cases
            .iter()
            .map(|case| scope.spawn(|| measure(case)))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().expect("the measurement ran"))
            .collect()
    })
}
