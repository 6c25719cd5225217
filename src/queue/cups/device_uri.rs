//! From a queue's `device-uri` to the printer behind it.

use std::path::Path;

use percent_encoding::percent_decode_str;

use super::server::is_loopback;
use crate::ports::{Port, PortKind};
use crate::queue::Behind;
use crate::support::safe_text::safe;
use crate::target::{Address, DeviceClass, RAW_TCP_PORT, Target};

pub struct DeviceUri<'a> {
    scheme: &'a str,
    /// `None` where no `//` follows the scheme.
    host: Option<&'a str>,
    path: &'a str,
    options: &'a str,
}

impl<'a> DeviceUri<'a> {
    pub fn parse(text: &'a str) -> Self {
        let (text, options) = text.split_once('?').unwrap_or((text, ""));
        let (scheme, rest) = text.split_once(':').unwrap_or((text, ""));
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => {
                let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
                (authority.rsplit('@').next(), path)
            }
            None => (None, rest),
        };
        Self {
            scheme,
            host,
            path,
            options,
        }
    }

    /// Options are left out, since one of them can be an SNMP community or a key.
    pub fn shown(&self) -> String {
        let host = self.host.map(|host| format!("//{host}"));
        // A backend that wraps another has a whole URI in its path, with any password.
        let path = self.path.rsplit('@').next().unwrap_or_default();
        let colon = if self.scheme.is_empty() { "" } else { ":" };
        let (scheme, host) = (self.scheme, host.unwrap_or_default());
        safe(&format!("{scheme}{colon}{host}{path}"))
    }

    fn option(&self, key: &str) -> Option<String> {
        let mut pairs = self.options.split(['&', '+']);
        pairs.find_map(|pair| Some(decoded(pair.strip_prefix(key)?.strip_prefix('=')?)))
    }

    /// `ports` lists this machine's. `is_local` is false for another machine's CUPS.
    pub fn behind(&self, is_local: bool, ports: impl FnOnce() -> Vec<Port>) -> Behind {
        let host = self.host.unwrap_or_default();
        let address = Address::parse(host, Some(RAW_TCP_PORT)).ok();
        match (self.scheme, address) {
            ("socket", Some(at)) if is_local || !is_loopback(&at.host) => {
                Behind::printer(Target::Tcp(at).to_string())
            }
            _ if !is_local => Behind::out_of_reach(
                "The queue is on another machine. To ask the printer, run posdiag there.",
            ),
            ("lpd" | "ipp" | "ipps" | "http" | "https", Some(at)) => {
                let port = RAW_TCP_PORT;
                Behind::host_only(&Address { port, ..at }.to_string())
            }
            ("usb", _) if !host.is_empty() => self.usb_printer(&ports()),
            ("usb" | "serial" | "parallel" | "file", _) if host.is_empty() => self.device(),
            _ => Behind::unknown(),
        }
    }

    fn device(&self) -> Behind {
        let path = decoded(self.path);
        let is_serial = self.scheme == "serial" || path.starts_with("/dev/tty");
        match DeviceClass::of(Path::new(&path)) {
            _ if !path.starts_with("/dev/") => Behind::unknown(),
            DeviceClass::Serial if is_serial => Behind::Printer {
                target: path,
                line: self.line(),
            },
            DeviceClass::Serial => Behind::unknown(),
            DeviceClass::LinePrinter => Behind::out_of_reach(
                "To ask the printer, name the parallel port itself, as in `posdiag status /dev/parport0`.",
            ),
            DeviceClass::UsbPrinter | DeviceClass::Parallel => Behind::printer(path),
        }
    }

    fn line(&self) -> Option<String> {
        let option = |key, usual: &str| self.option(key).unwrap_or_else(|| usual.into());
        Some(format!(
            "{} {} {} {}",
            self.option("baud")?,
            option("bits", "8"),
            option("parity", "none"),
            option("stop", "1")
        ))
    }

    /// CUPS knows a printer by its model, and by its serial number if it has one.
    fn usb_printer(&self, ports: &[Port]) -> Behind {
        let model = decoded(self.path.trim_start_matches('/')).to_lowercase();
        let serial = self.option("serial").filter(|serial| serial != "?");
        let is_model = |port: &Port| {
            let mut texts = [&port.device_id, &port.description].into_iter().flatten();
            texts.any(|text| {
                text.to_lowercase()
                    .split([':', ';'])
                    .any(|part| part.trim().ends_with(&model))
            })
        };
        let is_it = |port: &Port| match &serial {
            Some(serial) => {
                let id = port.device_id.clone().unwrap_or_default() + ";";
                port.target.ends_with(&format!(":{serial}")) || id.contains(&format!(":{serial};"))
            }
            None => is_model(port),
        };
        let usb = ports.iter().filter(|port| port.kind == PortKind::Usb);
        let (fitting, others): (Vec<&Port>, Vec<&Port>) = usb.partition(|port| is_it(port));
        // Without its id, a printer may be known to CUPS by another name or number.
        let may_be_it = |port: &&Port| {
            port.device_id.is_none() && (is_model(port) || port.description.is_none())
        };
        match fitting[..] {
            [port] => Behind::printer(&port.target),
            [] if !others.iter().any(may_be_it) && model != "printer" => Behind::Missing {
                candidates: (others.iter().filter(|port| is_model(port)))
                    .map(|port| port.target.clone())
                    .collect(),
            },
            _ => Behind::out_of_reach(
                "It is not certain which USB printer it means. `posdiag ports` lists them: name the right one.",
            ),
        }
    }
}

pub fn decoded(text: &str) -> String {
    safe(&percent_decode_str(text).decode_utf8_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn usb(target: &str, device_id: &str) -> Port {
        Port {
            device_id: Some(device_id.into()),
            ..Port::new(PortKind::Usb, target.into())
        }
    }

    fn behind(uri: &str) -> Behind {
        DeviceUri::parse(uri).behind(true, || {
            vec![
                usb("usb:04b8:0e15:A1", "MFG:EPSON;MDL:TM-T20II;"),
                usb("usb:04b8:0e15:B2", "MFG:EPSON;MDL:TM-T20II;"),
                usb("usb:0519:0003", "MFG:Star;MDL:TSP143 (STR_T-001);"),
                usb("usb:0a5f:0080", "MFG:Zebra;MDL:GK420d;SN:Z9"),
            ]
        })
    }

    #[test]
    fn a_port_that_we_can_use_becomes_a_target() {
        for (uri, target) in [
            ("socket://192.0.2.7", "tcp://192.0.2.7:9100"),
            ("socket://[::1]:9101/?waiteof=false", "tcp://[::1]:9101"),
            ("usb://EPSON/TM-T20II?serial=B2", "usb:04b8:0e15:B2"),
            ("usb://Star/TSP143%20(STR_T-001)", "usb:0519:0003"),
            ("usb://Zebra/GK420d?serial=Z9&interface=1", "usb:0a5f:0080"),
            ("parallel:/dev/usb/lp9", "/dev/usb/lp9"),
            ("file:///dev/usb/lp9", "/dev/usb/lp9"),
        ] {
            assert_eq!(behind(uri).target(), Some(target), "{uri}");
        }
        let serial = Behind::Printer {
            target: "/dev/ttyUSB9".into(),
            line: Some("19200 7 even 1".into()),
        };
        assert_eq!(
            behind("serial:/dev/ttyUSB9?baud=19200+bits=7+parity=even"),
            serial
        );
    }

    #[test]
    fn no_printer_is_guessed() {
        for uri in [
            "usb://EPSON/TM-T20II",
            "usb://Unknown/Printer",
            "lpd://192.0.2.7/lp",
            "file:///dev/null",
            "serial:replay:a",
            "parallel:/dev/lp0",
            "dnssd://TM._pdl-datastream._tcp.local/",
            "",
        ] {
            assert!(matches!(behind(uri), Behind::OutOfReach { .. }), "{uri}");
        }
        for uri in ["socket://127.0.0.1", "serial:/dev/ttyUSB9"] {
            assert_eq!(DeviceUri::parse(uri).behind(false, Vec::new).target(), None);
        }
    }

    #[test]
    fn a_swapped_usb_printer_is_missing_and_its_like_are_named() {
        let candidates = vec!["usb:04b8:0e15:A1".into(), "usb:04b8:0e15:B2".into()];
        assert_eq!(
            behind("usb://EPSON/TM-T20II?serial=C3"),
            Behind::Missing { candidates }
        );
    }

    #[test]
    fn no_password_is_shown() {
        for uri in [
            "smb://till:secret@host/q",
            "beh:/1/3/5/smb://till:secret@host/q",
            "socket://host/?community=secret",
        ] {
            let shown = DeviceUri::parse(uri).shown();
            assert!(
                shown.contains("host") && !shown.contains("secret"),
                "{shown}"
            );
        }
    }
}
