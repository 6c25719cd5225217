//! A range of addresses to ask one by one.

use std::fmt;
use std::net::Ipv4Addr;
use std::str::FromStr;

use ipnet::Ipv4Net;

use super::interface::Interface;
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;

/// The addresses of a /22 and of a /16.
const MOST_UNASKED: usize = 1 << 10;
const MOST: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Subnet(Ipv4Net);

impl Subnet {
    /// Each host's address once, or why that is too many.
    pub fn addresses(subnets: &[Self], is_confirmed: bool) -> Result<Vec<Ipv4Addr>, Failure> {
        let size = |subnet: &Self| 1_u64 << (32 - subnet.0.prefix_len());
        let count: u64 = subnets.iter().map(size).sum();
        if count > MOST as u64 {
            return Err(Failure::usage(
                format!("{count} addresses are too many to ask; the limit is a /16"),
                "Give the store's own subnet, which is usually a /24.",
            ));
        }
        if count > MOST_UNASKED as u64 && !is_confirmed {
            return Err(Failure::usage(
                format!(
                    "asking {count} addresses, more than a /22, takes long and can alarm a network's monitors"
                ),
                "Add --yes to go ahead, or give a smaller subnet.",
            ));
        }
        let mut addresses: Vec<_> = subnets.iter().flat_map(|subnet| subnet.0.hosts()).collect();
        addresses.sort();
        addresses.dedup();
        Ok(addresses)
    }

    pub fn is_on(self, interface: &Interface) -> bool {
        let overlaps = |own: &Ipv4Net| self.0.contains(own) || own.contains(&self.0);
        interface.networks.iter().any(overlaps)
    }
}

impl FromStr for Subnet {
    type Err = Failure;

    /// Takes any address of the subnet, and a prefix length or a mask. One address alone is a /32.
    fn from_str(text: &str) -> Result<Self, Failure> {
        let parse = || {
            let (address, size) = text.trim().split_once('/').unwrap_or((text.trim(), "32"));
            match size.parse::<Ipv4Addr>() {
                Ok(mask) => Ipv4Net::with_netmask(address.parse().ok()?, mask).ok(),
                Err(_) => Ipv4Net::new(address.parse().ok()?, size.parse().ok()?).ok(),
            }
        };
        let refuse = |problem| {
            Failure::usage(
                format!("{} {problem}", quoted(text)),
                "Give one such as 192.0.2.0/24.",
            )
        };
        let network = parse()
            .ok_or_else(|| refuse("is not an IPv4 subnet"))?
            .trunc();
        match network.addr().octets()[0] {
            1..224 => Ok(Self(network)),
            _ => Err(refuse("is not a subnet that printers can be on")),
        }
    }
}

impl fmt::Display for Subnet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Subnet;

    fn count(subnets: &str, is_confirmed: bool) -> Option<usize> {
        let subnets: Vec<_> = subnets
            .split(' ')
            .map(|text| text.parse().ok())
            .collect::<Option<_>>()?;
        Subnet::addresses(&subnets, is_confirmed)
            .ok()
            .map(|all| all.len())
    }

    #[test]
    fn a_subnet_is_its_hosts_once_each() {
        assert_eq!(count("192.0.2.7/24", false), Some(254));
        assert_eq!(count("192.0.2.0/255.255.255.0 192.0.2.7", false), Some(254));
        assert_eq!(count("192.0.2.7", false), Some(1));
    }

    #[test]
    fn a_large_range_needs_consent_and_a_larger_is_refused() {
        assert_eq!(count("198.18.0.0/22", false), Some(1022));
        assert_eq!(count("198.18.0.0/21", false), None);
        assert_eq!(count("198.18.0.0/22 192.0.2.0/24", false), None);
        assert_eq!(count("198.18.0.0/16", true), Some(65534));
        assert_eq!(count("198.18.0.0/15", true), None);
    }

    #[test]
    fn what_is_no_range_of_hosts_is_refused() {
        for text in [
            "0.0.0.0/0",
            "224.0.0.0/24",
            "255.255.255.255",
            "192.0.2.0/33",
            "2001:db8::/120",
            "",
        ] {
            assert_eq!(count(text, true), None, "{text}");
        }
    }
}
