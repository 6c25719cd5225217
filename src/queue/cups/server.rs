//! Where CUPS listens, and one request to it.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{IpAddr, TcpStream};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::ipp::{Reply, Request};
use crate::queue::hung;
use crate::support::failure::{Failure, Kind};
use crate::support::safe_text::safe;
use crate::target::Address;

const IPP_PORT: u16 = 631;
const USUAL_SOCKETS: [&str; 3] = [
    "/run/cups/cups.sock",
    "/var/run/cups/cups.sock",
    "/private/var/run/cupsd",
];
/// Room for ten thousand jobs.
const LONGEST_REPLY: usize = 4 << 20;
/// What an HTTP 401 or 403 is turned into.
pub const FORBIDDEN: u16 = 0x0401;

/// The path of a socket, or a host with or without a port.
pub struct Server(String);

impl Server {
    /// The one that `lpstat` would ask.
    pub fn usual() -> Self {
        let own = std::env::home_dir().map(|home| home.join(".cups/client.conf"));
        let mut files = own
            .into_iter()
            .chain([PathBuf::from("/etc/cups/client.conf")]);
        let named = (std::env::var("CUPS_SERVER").ok())
            .filter(|name| !name.is_empty())
            .or_else(|| files.find_map(|file| server_name(&std::fs::read_to_string(file).ok()?)));
        let socket = USUAL_SOCKETS.iter().find(|path| Path::new(path).exists());
        Self(named.unwrap_or_else(|| (*socket.unwrap_or(&USUAL_SOCKETS[0])).into()))
    }

    fn is_socket(&self) -> bool {
        self.0.starts_with('/')
    }

    fn address(&self) -> Option<Address> {
        // As in `host:631/version=1.1`.
        Address::parse(self.0.split('/').next()?, Some(IPP_PORT)).ok()
    }

    /// Whether its ports are this machine's.
    pub fn is_local(&self) -> bool {
        self.is_socket() || self.address().is_some_and(|at| is_loopback(&at.host))
    }

    /// `user` is who we say that we are, which CUPS can check only on its socket.
    pub fn ask(
        &self,
        path: &str,
        user: Option<&str>,
        request: &Request,
        limit: Duration,
    ) -> Result<Reply, Failure> {
        let body = request.bytes();
        let host = match self.address().filter(|_| !self.is_local()) {
            Some(address) => address.to_string(),
            None => "localhost".into(),
        };
        let credentials = (user.filter(|_| self.is_socket()))
            .map(|user| format!("Authorization: PeerCred {}\r\n", safe(user)));
        let head = format!(
            "POST {path} HTTP/1.1\r\nHost: {host}\r\nContent-Type: application/ipp\r\n\
             Content-Length: {}\r\n{}\r\n",
            body.len(),
            credentials.unwrap_or_default()
        );
        self.exchange(&[head.as_bytes(), &body].concat(), limit)
            .map_err(|error| self.explain(&error, limit))
    }

    fn exchange(&self, message: &[u8], limit: Duration) -> io::Result<Reply> {
        if self.is_socket() {
            let mut stream = UnixStream::connect(&self.0)?;
            stream.set_read_timeout(Some(limit))?;
            stream.write_all(message)?;
            return receive(stream);
        }
        let address = self.address().ok_or(ErrorKind::InvalidInput)?;
        let mut stream = TcpStream::connect((address.host.as_str(), address.port))?;
        stream.set_read_timeout(Some(limit))?;
        stream.write_all(message)?;
        receive(stream)
    }

    fn explain(&self, error: &io::Error, limit: Duration) -> Failure {
        let place = safe(&self.0);
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::ConnectionRefused => Failure::new(
                Kind::Refused,
                format!("CUPS is not running at {place}"),
                format!("Start it: {}.", super::RESTART),
            ),
            ErrorKind::WouldBlock | ErrorKind::TimedOut => hung(limit),
            kind => Failure::new(
                match kind {
                    ErrorKind::PermissionDenied => Kind::Permission,
                    _ => Kind::OpenFailed,
                },
                format!("cannot ask CUPS at {place}: {error}"),
                "`lpstat -r` shows whether CUPS answers there.",
            ),
        }
    }
}

pub fn is_loopback(host: &str) -> bool {
    host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

fn server_name(client_conf: &str) -> Option<String> {
    client_conf.lines().rev().find_map(|line| {
        let mut words = line.split_whitespace();
        let is_it = words.next()?.eq_ignore_ascii_case("ServerName");
        Some(words.next().filter(|_| is_it)?.to_owned())
    })
}

/// Reads by the stated length, because CUPS keeps the connection open.
pub fn receive(mut stream: impl Read) -> io::Result<Reply> {
    let bad = |why: &str| io::Error::new(ErrorKind::InvalidData, why);
    let (mut bytes, mut buffer) = (Vec::new(), [0; 8192]);
    while bytes.len() <= LONGEST_REPLY {
        match stream.read(&mut buffer) {
            Ok(0) => return Err(bad("it hung up")),
            Ok(count) => bytes.extend(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        }
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Response::new(&mut headers);
        let start = match head.parse(&bytes) {
            Ok(httparse::Status::Complete(start)) => start,
            Ok(httparse::Status::Partial) => continue,
            Err(_) => return Err(bad("its answer is not HTTP")),
        };
        match head.code.unwrap_or_default() {
            200 => {}
            // 426 asks for encryption, which comes with a password.
            401 | 403 | 426 => return Ok(Reply::of_status(FORBIDDEN)),
            code => return Err(bad(&format!("it answered with HTTP {code}"))),
        }
        let length: usize = (head.headers.iter())
            .find(|header| header.name.eq_ignore_ascii_case("Content-Length"))
            .and_then(|header| str::from_utf8(header.value).ok()?.parse().ok())
            .ok_or_else(|| bad("its answer has no length"))?;
        if let Some(body) = bytes[start..].get(..length) {
            return Reply::parse(body).ok_or_else(|| bad("its answer is not IPP"));
        }
    }
    Err(bad("its answer is too long"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_socket_or_loopback_is_local() {
        let named = server_name("# ServerName a\nservername b:8631/version=1.1\nEncryption Never");
        let server = Server(named.unwrap());
        assert_eq!(server.address().unwrap().to_string(), "b:8631");
        assert!(!server.is_local());
        for name in ["/run/x.sock", "localhost:631", "[::1]"] {
            assert!(Server(name.into()).is_local(), "{name}");
        }
    }

    #[test]
    fn an_answer_that_is_cut_short_or_endless_is_refused() {
        let whole = b"HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n\x02\0\0\0\0\0\0\x01\x03";
        assert_eq!(receive(&whole[..]).unwrap().status, 0);
        assert!((0..whole.len()).all(|cut| receive(&whole[..cut]).is_err()));
        let endless = b"HTTP/1.1 200 OK\r\nContent-Length: 99999999999\r\n\r\n";
        assert!(receive(endless.chain(io::repeat(0))).is_err());
        let refusal = receive(&b"HTTP/1.1 401 Unauthorized\r\n\r\n"[..]);
        assert_eq!(refusal.unwrap().status, FORBIDDEN);
    }
}
