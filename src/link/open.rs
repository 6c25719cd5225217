//! From a target to the transport that serves it.

use std::time::Duration;

use posdiag_codec::Medium;

use super::serial::SerialLink;
use super::tcp::TcpLink;
use super::udp::UdpLink;
use super::{LineSettings, Link};
use crate::failure::{Failure, Kind};
use crate::target::{DeviceClass, Target};

/// Opens the link within `timeout`, plus a few seconds if another posdiag has the port. Input
/// that is already waiting stays there.
pub fn open(
    target: &Target,
    line: LineSettings,
    timeout: Duration,
) -> Result<Box<dyn Link>, Failure> {
    let serial = |path, medium| SerialLink::open(path, medium, line, timeout).map(boxed);
    match target {
        Target::Device(path) if DeviceClass::of(path) == DeviceClass::Serial => {
            serial(path, Medium::Serial)
        }
        Target::IrComm(path) => serial(path, Medium::IrComm),
        Target::IrTec(path) => serial(path, Medium::IrTec),
        Target::Tcp(address) => TcpLink::open(address, timeout).map(boxed),
        Target::Udp(address) => UdpLink::open(address, timeout).map(boxed),
        _ => Err(Failure::new(
            Kind::Unsupported,
            format!("there is no transport for {target}"),
            "Name a serial port or a network address.",
        )),
    }
}

fn boxed(link: impl Link + 'static) -> Box<dyn Link> {
    Box::new(link)
}
