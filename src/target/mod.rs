//! Where a printer is: the forms that a user may type, and one canonical spelling of each.

mod address;
mod device;
mod near_miss;
mod queue;
#[cfg(test)]
mod tests;
pub mod typed;
mod usb;

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::ports;
use crate::support::failure::Failure;

pub use crate::ports::UsbSelector;
pub use address::Address;
pub use device::DeviceClass;
pub use near_miss::is_domain;

pub const RAW_TCP_PORT: u16 = 9100;
const REAL_TIME_UDP_PORT: u16 = 3000;
const SNMP_PORT: u16 = 161;
const WHAT_A_TARGET_IS: &str = match cfg!(windows) {
    true => {
        "A target is a port, an address or a print queue: COM3, USB001, 192.0.2.7, tcp://HOST or queue:NAME."
    }
    false => {
        "A target is a port, an address or a print queue: /dev/ttyUSB0, /dev/usb/lp0, 192.0.2.7, tcp://HOST or queue:NAME."
    }
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Target {
    /// A COM port or a device file. Its [`DeviceClass`] is found when it is needed, because a
    /// symlink may lead nowhere until the printer is plugged in.
    Device(PathBuf),
    IrComm(PathBuf),
    IrTec(PathBuf),
    Tcp(Address),
    Udp(Address),
    Rfc2217(Address),
    /// A printer's SNMP agent, which is only read.
    Snmp(Address),
    Usb(UsbSelector),
    /// A queue of CUPS or of the Windows spooler, by its name.
    Queue(String),
    /// The text after `sim:`.
    Sim(String),
    Replay(PathBuf),
}

impl Target {
    /// Equal for two spellings of one device. Host names are compared, not resolved.
    pub fn device_key(&self) -> String {
        match self {
            Self::Device(path) | Self::IrComm(path) | Self::IrTec(path) => device::key(path),
            Self::Snmp(address) => format!("snmp:{}", address.key(address.port)),
            Self::Udp(address) if address.port == REAL_TIME_UDP_PORT => address.key(RAW_TCP_PORT),
            Self::Tcp(address) | Self::Udp(address) | Self::Rfc2217(address) => {
                address.key(address.port)
            }
            Self::Usb(selector) => selector.key(),
            Self::Queue(_) => self.to_string().to_lowercase(),
            Self::Sim(_) | Self::Replay(_) => self.to_string(),
        }
    }

    /// The same host on this port. `None` if it is no host, or was given another port.
    pub fn with_port(mut self, port: u16) -> Option<Self> {
        let (Self::Tcp(address) | Self::Udp(address) | Self::Rfc2217(address)) = &mut self else {
            return None;
        };
        let is_free = address.port_was_implied || address.port == port;
        (address.port, address.port_was_implied) = (port, false);
        is_free.then_some(self)
    }

    fn from_url(scheme: &str, rest: &str) -> Result<Self, Failure> {
        let rest = rest.strip_suffix('/').unwrap_or(rest);
        match scheme.to_ascii_lowercase().as_str() {
            // CUPS calls raw TCP "socket", and people paste from its configuration.
            "tcp" | "socket" => Address::parse(rest, Some(RAW_TCP_PORT)).map(Self::Tcp),
            "udp" => Address::parse(rest, Some(REAL_TIME_UDP_PORT)).map(Self::Udp),
            "snmp" => Address::parse(rest, Some(SNMP_PORT)).map(Self::Snmp),
            "rfc2217" => Address::parse(rest, None).map(Self::Rfc2217),
            "http" | "https" | "ipp" | "ipps" | "lpd" | "lpr" => Err(not_raw(scheme, rest)),
            _ => Err(Failure::usage(
                format!("{scheme}:// is not a kind of target"),
                "Use tcp://HOST:PORT, udp://HOST:PORT, rfc2217://HOST:PORT, snmp://HOST or usb:VID:PID.",
            )),
        }
    }

    fn from_prefixed(prefix: &str, rest: &str) -> Option<Result<Self, Failure>> {
        let required = |example: &str| match rest {
            "" => Err(Failure::usage(
                format!("nothing follows \"{prefix}:\""),
                format!("Write it as in {prefix}:{example}."),
            )),
            rest => Ok(rest),
        };
        let infrared = || required("/dev/ttyUSB0").and_then(device::parse);
        Some(match prefix.to_ascii_lowercase().as_str() {
            "sim" => required("ncr-7197,paper-out").map(|spec| Self::Sim(spec.into())),
            "replay" => required("lane3.trace").map(|file| Self::Replay(file.into())),
            "ircomm" => infrared().map(Self::IrComm),
            "irtec" => infrared().map(Self::IrTec),
            "usb" if !rest.starts_with("//") => rest.parse().map(Self::Usb),
            _ => return None,
        })
    }

    /// Like `parse`, but an error does not list this machine's ports, which is slow.
    pub fn read(text: &str) -> Result<Self, Failure> {
        let text = text.trim();
        check_has_no_community(text)?;
        if text.contains(char::is_control) {
            return Err(not_a_target(text));
        }
        if let Some(name) = queue::recognise(text) {
            return name.map(Self::Queue);
        }
        let respelled = near_miss::respell(text);
        let text = respelled.as_deref().unwrap_or(text);
        if let Some((prefix, rest)) = text.split_once(':') {
            if let Some(target) = Self::from_prefixed(prefix, rest) {
                return target;
            }
            if let Some(rest) = rest.strip_prefix("//") {
                return Self::from_url(prefix, rest);
            }
        }
        if (text.split_once('/')).is_some_and(|(start, _)| address::ipv4(start).is_some()) {
            return Err(Failure::usage(
                format!("\"{text}\" is not one printer's address"),
                "Write it as in 192.0.2.7 or 192.0.2.7:9100.",
            ));
        }
        if let Some(path) = device::recognise(text) {
            return Ok(Self::Device(path));
        }
        // Windows writes its port names with a colon, as in LPT1:.
        let word = text.strip_suffix(':').unwrap_or(text);
        let is_bare = !word.contains(['.', ':']) && !word.eq_ignore_ascii_case("localhost");
        if is_bare || text.contains(['\\', ' ']) {
            return Err(not_a_target(text));
        }
        Address::parse(text, Some(RAW_TCP_PORT)).map(Self::Tcp)
    }
}

impl FromStr for Target {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self, Failure> {
        Self::read(text).map_err(|mut failure| {
            if failure.hint == WHAT_A_TARGET_IS {
                failure.hint = format!("{WHAT_A_TARGET_IS} {}", ports::summary());
            }
            failure
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Device(path) => write!(f, "{}", path.display()),
            Self::IrComm(path) => write!(f, "ircomm:{}", path.display()),
            Self::IrTec(path) => write!(f, "irtec:{}", path.display()),
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Udp(address) => write!(f, "udp://{address}"),
            Self::Rfc2217(address) => write!(f, "rfc2217://{address}"),
            Self::Snmp(address) => write!(f, "snmp://{address}"),
            Self::Usb(selector) => write!(f, "{selector}"),
            Self::Queue(name) => write!(f, "queue:{name}"),
            Self::Sim(spec) => write!(f, "sim:{spec}"),
            Self::Replay(path) => write!(f, "replay:{}", path.display()),
        }
    }
}

/// Other tools take a community in the URL. It is a password, so the error does not repeat it.
fn check_has_no_community(text: &str) -> Result<(), Failure> {
    let text = typed::narrow(text).to_ascii_lowercase();
    let rest = text.strip_prefix("snmp:").unwrap_or_default();
    if rest.trim_matches('/').contains(['@', '/', '?', ';']) {
        return Err(Failure::usage(
            "an snmp:// target is only a host and a port",
            "Write it as in snmp://192.0.2.7, and put the community in the variable POSDIAG_COMMUNITY.",
        ));
    }
    Ok(())
}

fn not_a_target(text: &str) -> Failure {
    let message = format!("\"{}\" is not a target", ports::printable(text));
    Failure::usage(message, WHAT_A_TARGET_IS)
}

fn not_raw(scheme: &str, rest: &str) -> Failure {
    let hint = match Address::parse(near_miss::authority(rest), Some(RAW_TCP_PORT)) {
        Ok(given) if given.port_was_implied => format!("If that is the printer, use {given}."),
        Ok(given) => {
            let port = RAW_TCP_PORT;
            let usual = Address {
                port,
                ..given.clone()
            };
            format!("If that is the printer, use {usual}; or {given} if that port takes raw data.")
        }
        Err(failure) => return failure,
    };
    let message =
        format!("{scheme}:// leads to a web page or a print server, which gives no status");
    Failure::usage(message, hint)
}
