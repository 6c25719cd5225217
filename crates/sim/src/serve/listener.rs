//! A TCP port that another thread can close.

use super::socket::own_address;
use std::io;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

const CONNECT_LIMIT: Duration = Duration::from_millis(200);

pub(super) struct Listener {
    pub socket: TcpListener,
    pub addr: SocketAddr,
}

impl Listener {
    pub fn bind(addr: SocketAddr) -> io::Result<Arc<Self>> {
        let socket = TcpListener::bind(addr)?;
        Ok(Arc::new(Self {
            addr: socket.local_addr()?,
            socket,
        }))
    }

    /// Gets the accepting thread to let go of the port.
    pub fn shut(&self) {
        // Linux stops listening at once. Other systems need a connection to wake the thread.
        #[cfg(target_os = "linux")]
        if rustix::net::shutdown(&self.socket, rustix::net::Shutdown::Both).is_ok() {
            return;
        }
        let _ = TcpStream::connect_timeout(&own_address(self.addr), CONNECT_LIMIT);
    }
}
