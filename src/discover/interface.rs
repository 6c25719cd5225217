//! This machine's network interfaces.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, UdpSocket};

use if_addrs::{IfAddr, IfOperStatus};
use ipnet::Ipv4Net;
use socket2::{Socket, Type};

use super::socket;
use crate::support::safe_text::safe;

const ROOM_FOR_REPLIES: usize = 1 << 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Interface {
    pub name: String,
    index: Option<u32>,
    /// Each of its addresses, with the length of its prefix. There is at least one.
    pub networks: Vec<Ipv4Net>,
}

impl Interface {
    /// Those that can broadcast: connected, with an IPv4 address, and neither loopback nor a VPN.
    pub fn all() -> io::Result<Vec<Self>> {
        let mut all: Vec<Self> = Vec::new();
        for found in if_addrs::get_if_addrs()? {
            let is_up = matches!(found.oper_status, IfOperStatus::Up | IfOperStatus::Unknown);
            let IfAddr::V4(address) = &found.addr else {
                continue;
            };
            if !is_up || found.is_loopback() || found.is_p2p() {
                continue;
            }
            let network = Ipv4Net::new(address.ip, address.prefixlen).unwrap_or(address.ip.into());
            // Linux calls a second address `eth0:1`.
            let name = safe(found.name.split(':').next().unwrap_or_default());
            match all.iter_mut().find(|known| known.name == name) {
                Some(known) => known.networks.push(network),
                None => all.push(Self {
                    name,
                    index: found.index,
                    networks: vec![network],
                }),
            }
        }
        Ok(all)
    }

    /// Whether the address is on one of its subnets.
    pub fn reaches(&self, address: Ipv4Addr) -> bool {
        self.networks
            .iter()
            .any(|network| network.contains(&address))
    }

    /// The sockets for one port. Broadcasts from the first leave by this interface, with or
    /// without a default route. Replies can come to any.
    pub(super) fn sockets(&self, port: u16) -> io::Result<Vec<UdpSocket>> {
        let own = SocketAddr::from((self.networks[0].addr(), port));
        let socket = socket::open(own, Type::DGRAM)?;
        socket.set_broadcast(true)?;
        // Without these, mDNS alone is lost, and a crowded link loses some first answers.
        let _ = socket.set_multicast_if_v4(&self.networks[0].addr());
        let _ = socket.set_multicast_ttl_v4(255);
        let _ = socket.set_recv_buffer_size(ROOM_FOR_REPLIES);
        // On Unix a socket bound to an address misses the replies that are broadcast.
        if self.tie(&socket).is_err() {
            socket.bind(&own.into())?;
            return Ok(vec![socket.into()]);
        }
        socket.bind(&SocketAddr::from((Ipv4Addr::UNSPECIFIED, port)).into())?;
        let second = Self::on_any_interface(&socket, own).ok();
        Ok([socket].into_iter().chain(second).map(Into::into).collect())
    }

    /// With cable and Wi-Fi on one network, a reply to one's address can come in by the other,
    /// which the `tied` socket would not hear.
    fn on_any_interface(tied: &Socket, mut own: SocketAddr) -> io::Result<Socket> {
        let bound = tied.local_addr()?.as_socket();
        own.set_port(bound.ok_or(io::ErrorKind::Unsupported)?.port());
        let socket = socket::open(own, Type::DGRAM)?;
        tied.set_reuse_address(true)?;
        socket.set_reuse_address(true)?;
        let _ = socket.set_recv_buffer_size(ROOM_FOR_REPLIES);
        socket.bind(&own.into())?;
        Ok(socket)
    }

    #[cfg(target_os = "linux")]
    fn tie(&self, socket: &Socket) -> io::Result<()> {
        socket.bind_device(Some(self.name.as_bytes()))
    }

    #[cfg(target_os = "macos")]
    fn tie(&self, socket: &Socket) -> io::Result<()> {
        socket.bind_device_by_index_v4(self.index.and_then(std::num::NonZeroU32::new))
    }

    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    fn tie(&self, _: &Socket) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The commands that give this interface one more address, until the next restart.
    pub fn commands_to_add(&self, address: Ipv4Net) -> Vec<String> {
        commands_to_add(std::env::consts::OS, &self.name, address)
    }
}

fn commands_to_add(system: &str, name: &str, network: Ipv4Net) -> Vec<String> {
    let (address, mask) = (network.addr(), network.netmask());
    match system {
        "linux" => vec![format!("sudo ip address add {network} dev {name}")],
        // Without the first, Windows would switch DHCP off and lose the address that it has.
        "windows" => vec![
            format!(
                "netsh interface ipv4 set interface \"{name}\" dhcpstaticipcoexistence=enabled"
            ),
            format!("netsh interface ipv4 add address \"{name}\" {address} {mask} store=active"),
        ],
        _ => vec![format!(
            "sudo ifconfig {name} inet {address} netmask {mask} alias"
        )],
    }
}

#[cfg(test)]
mod tests {
    use super::commands_to_add;

    #[test]
    fn each_system_gets_its_own_command() {
        let last = |system, name| {
            commands_to_add(system, name, "192.0.2.9/24".parse().unwrap())
                .pop()
                .unwrap()
        };
        assert_eq!(
            last("linux", "eth0"),
            "sudo ip address add 192.0.2.9/24 dev eth0"
        );
        assert_eq!(
            last("macos", "en0"),
            "sudo ifconfig en0 inet 192.0.2.9 netmask 255.255.255.0 alias"
        );
        assert_eq!(
            last("windows", "Ethernet 2"),
            "netsh interface ipv4 add address \"Ethernet 2\" 192.0.2.9 255.255.255.0 store=active"
        );
    }
}
