//! A host and a port.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::support::failure::Failure;

#[derive(Debug, Clone, Eq)]
pub struct Address {
    /// A name in lower case, or an IP address in its usual form, without brackets.
    pub host: String,
    pub port: u16,
    pub port_was_implied: bool,
}

impl Address {
    pub fn parse(text: &str, default_port: Option<u16>) -> Result<Self, Failure> {
        let (host, port) = split(text);
        let host = canonical_host(host).ok_or_else(|| {
            Failure::usage(
                format!("\"{text}\" is not a host name or an IP address"),
                "Write it as in 192.0.2.7, printer.example:9100 or [2001:db8::7]:9100. \
                 The printer's self-test page shows its address.",
            )
        })?;
        let number = match port {
            Some(port) => parse_port(port)?,
            None => default_port.ok_or_else(|| {
                Failure::usage(
                    format!("\"{text}\" needs a port number"),
                    "A serial server has one for each line, as in rfc2217://192.0.2.7:4001.",
                )
            })?,
        };
        Ok(Self {
            host,
            port: number,
            port_was_implied: port.is_none(),
        })
    }

    pub(super) fn key(&self, port: u16) -> String {
        let host = match self.host.parse::<IpAddr>() {
            Ok(ip) => ip.to_canonical().to_string(),
            Err(_) if self.host == "localhost" => Ipv4Addr::LOCALHOST.to_string(),
            Err(_) => self.host.trim_end_matches('.').to_owned(),
        };
        format!("net:{host}:{port}")
    }
}

/// An address is the same whether or not its port was spelled out.
impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        (&self.host, self.port) == (&other.host, other.port)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.host.contains(':') {
            write!(f, "[{}]:{}", self.host, self.port)
        } else {
            write!(f, "{}:{}", self.host, self.port)
        }
    }
}

fn split(text: &str) -> (&str, Option<&str>) {
    if let Some(inner) = text.strip_prefix('[') {
        return match inner.split_once("]:") {
            Some((host, port)) => (host, Some(port)),
            None => (inner.strip_suffix(']').unwrap_or(text), None),
        };
    }
    match text.split_once(':') {
        Some((host, port)) if !port.contains(':') => (host, Some(port)),
        _ => (text, None),
    }
}

fn parse_port(text: &str) -> Result<u16, Failure> {
    match text.parse() {
        Ok(port) if port != 0 && !text.starts_with('+') => Ok(port),
        _ => Err(Failure::usage(
            format!("\"{text}\" is not a port number"),
            "Give a number from 1 to 65535. Most printers listen on 9100.",
        )),
    }
}

fn canonical_host(host: &str) -> Option<String> {
    if host.contains(':') {
        return match host.split_once('%') {
            Some((ip, zone)) if is_name(zone) => {
                Some(format!("{}%{zone}", ip.parse::<Ipv6Addr>().ok()?))
            }
            _ => Some(host.parse::<Ipv6Addr>().ok()?.to_string()),
        };
    }
    if host.chars().all(|c| c.is_ascii_digit() || c == '.') {
        return ipv4(host).map(|ip| ip.to_string());
    }
    is_name(host).then(|| host.to_ascii_lowercase())
}

/// Self-test pages print 192.000.002.010, which the resolver would read as octal.
pub(super) fn ipv4(text: &str) -> Option<Ipv4Addr> {
    let octets = text.splitn(5, '.').map(|part| part.parse::<u8>().ok());
    let octets: Vec<u8> = octets.collect::<Option<_>>()?;
    Some(<[u8; 4]>::try_from(octets).ok()?.into())
}

fn is_name(text: &str) -> bool {
    let is_label = |label: &str| {
        let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        (1..=63).contains(&label.len()) && label.chars().all(allowed)
    };
    let name = text.strip_suffix('.').unwrap_or(text);
    name.len() <= 253 && name.split('.').all(is_label)
}
