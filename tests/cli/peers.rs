//! What stands at the other end: simulated printers, and things that are no printer.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::Command;
use std::thread;

use posdiag_sim::Effect;
use posdiag_sim::serve::{Endpoint, Server};

use crate::program::{PATIENCE, Running, eventually};

pub struct Served {
    pub server: Server,
    pub target: String,
}

pub fn any_port() -> SocketAddr {
    "127.0.0.1:0".parse().unwrap()
}

pub fn on_pty(spec: &str) -> Served {
    let server = Server::start(&spec.parse().unwrap(), &[Endpoint::Pty]).unwrap();
    Served {
        target: server.pty_path().unwrap().display().to_string(),
        server,
    }
}

pub fn on_tcp(spec: &str) -> Served {
    let server = Server::start(&spec.parse().unwrap(), &[Endpoint::Tcp(any_port())]).unwrap();
    Served {
        target: server.tcp_addr().unwrap().to_string(),
        server,
    }
}

pub fn on_udp(spec: &str) -> Served {
    let server = Server::start(&spec.parse().unwrap(), &[Endpoint::Udp(any_port())]).unwrap();
    Served {
        target: format!("udp://{}", server.udp_addr().unwrap()),
        server,
    }
}

impl Served {
    pub fn effects(&self) -> Vec<Effect> {
        self.server
            .with_printer(|printer, _| printer.effects().to_vec())
    }

    pub fn apply(&self, word: &str) {
        self.server.apply(word).unwrap();
    }
}

/// A loopback port on which `serve` handles each connection.
pub fn peer(serve: impl Fn(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind(any_port()).unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || {
        for stream in listener.incoming().map_while(Result::ok) {
            stream.set_read_timeout(Some(PATIENCE)).unwrap();
            stream.set_nodelay(true).unwrap();
            serve(stream);
        }
    });
    address
}

/// Greets each client, and answers each of its writes.
pub fn answering(
    greeting: &'static [u8],
    answer: impl Fn(&[u8]) -> Vec<u8> + Send + 'static,
) -> String {
    peer(move |mut stream| {
        let _ = stream.write_all(greeting);
        let mut request = [0; 4096];
        while let Ok(count @ 1..) = stream.read(&mut request) {
            let _ = stream.write_all(&answer(&request[..count]));
        }
    })
}

/// A port on which nothing listens. No other test binds this loopback address.
pub const CLOSED_PORT: &str = "127.0.0.77:9";

/// Real ser2net in front of a pty.
pub struct Ser2net {
    pub address: String,
    _process: Running,
    _folder: tempfile::TempDir,
}

pub fn ser2net(protocol: &str, device: &str) -> Ser2net {
    let address = TcpListener::bind("127.0.0.78:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let config = folder.path().join("ser2net.yaml");
    let yaml = format!(
        "connection: &printer\n  accepter: {protocol},{},{}\n  connector: serialdev,{device},9600n81,local\n",
        address.ip(),
        address.port()
    );
    std::fs::write(&config, yaml).unwrap();
    let process = Running::start(
        Command::new("/usr/sbin/ser2net")
            .args(["-n", "-u", "-c"])
            .arg(config),
    );
    // A trial connection would occupy its one client's place for a while.
    let listening = format!("4E00007F:{:04X} 00000000:0000 0A", address.port());
    eventually(|| {
        std::fs::read_to_string("/proc/net/tcp")
            .unwrap()
            .contains(&listening)
            .then_some(())
    });
    Ser2net {
        address: address.to_string(),
        _process: process,
        _folder: folder,
    }
}
