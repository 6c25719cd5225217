//! From a target to the transport that serves it.

use std::path::Path;
use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium};

use super::rfc2217::Rfc2217Link;
use super::serial::SerialLink;
use super::tcp::TcpLink;
use super::udp::UdpLink;
use super::usb::UsbLink;
use super::{LineSettings, Link};
#[cfg(target_os = "linux")]
use super::{device::when_free, parallel::ParallelLink, usb::PrinterFile};
use crate::ports;
use crate::support::deadline::{Deadline, check_interrupt, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::support::wait;
use crate::target::{Address, DeviceClass, Target, UsbSelector};

/// Opens the link. That may take longer than `timeout`, which is the time for one reply: see
/// [`open_limit`]. Input that is already waiting stays there.
pub async fn open(
    target: &Target,
    line: LineSettings,
    timeout: Duration,
) -> Result<Box<dyn Link>, Failure> {
    const RETRY_INTERVAL: Duration = Duration::from_millis(100);
    if let Target::Usb(selector) = target
        && let Some((what, instead)) = ports::usb_obstacle(selector.ids)
    {
        return Err(Failure::new(Kind::OpenFailed, what, instead));
    }
    let deadline = Deadline::after(open_limit(timeout));
    loop {
        match open_once(target, line, timeout).await {
            // In a fleet, what is lacking comes free as other printers finish.
            Err(failure) if failure.is_shortage && !deadline.has_passed() => {
                wait::sleep(RETRY_INTERVAL.min(deadline.left())).await;
                check_interrupt()?;
            }
            result => return result,
        }
    }
}

async fn open_once(
    target: &Target,
    line: LineSettings,
    timeout: Duration,
) -> Result<Box<dyn Link>, Failure> {
    let serial = |path, medium| SerialLink::open(path, medium, line, timeout).map(boxed);
    match target {
        Target::Device(path) => match DeviceClass::of(path) {
            DeviceClass::Serial => serial(path, Medium::Serial),
            #[cfg(target_os = "linux")]
            DeviceClass::UsbPrinter => {
                when_free(target, || PrinterFile::open(path, timeout)).map(boxed)
            }
            #[cfg(target_os = "linux")]
            DeviceClass::Parallel => ParallelLink::open(path, timeout).map(boxed),
            #[cfg(windows)]
            DeviceClass::UsbPrinter if !path.has_root() => {
                UsbLink::open_port(&path.to_string_lossy(), timeout).map(boxed)
            }
            DeviceClass::LinePrinter if cfg!(target_os = "linux") => Err(prints_only(path)),
            _ => Err(linux_only(target)),
        },
        Target::IrComm(path) => serial(path, Medium::IrComm),
        Target::IrTec(path) => serial(path, Medium::IrTec),
        Target::Tcp(address) => TcpLink::open(address, timeout).await.map(boxed),
        Target::Udp(address) => UdpLink::open(address, timeout).map(boxed),
        Target::Rfc2217(address) => Rfc2217Link::open(address, line, timeout).map(boxed),
        Target::Snmp(address) => Err(read_only(address)),
        Target::Usb(selector) => UsbLink::open(selector, timeout).map(boxed),
        Target::Queue(_) | Target::Sim(_) | Target::Replay(_) => Err(Failure::new(
            Kind::Unsupported,
            format!("there is no transport for {target}"),
            "Name a port or a network address.",
        )),
    }
}

/// A device by its descriptors, which are read without opening it. One that is not plugged in
/// is taken to have every way that a printer may use.
pub fn expected_usb(selector: &UsbSelector) -> LinkInfo {
    if let Some(info) = UsbLink::describe(selector) {
        return info;
    }
    let mut info = LinkInfo::new(Medium::Usb);
    (info.has_interrupt_out, info.has_vendor_requests) = (true, true);
    info
}

fn boxed(link: impl Link + 'static) -> Box<dyn Link> {
    Box::new(link)
}

/// An SNMP agent takes no printer commands, so there is no link to open.
pub fn read_only(agent: &Address) -> Failure {
    Failure::new(
        Kind::Unsupported,
        format!("snmp://{agent} is read-only"),
        "It serves status, probe and watch. For anything else, give the address without snmp://.",
    )
}

fn prints_only(path: &Path) -> Failure {
    Failure::new(
        Kind::Unsupported,
        format!(
            "{} only prints: it gives no replies and no INIT line",
            path.display()
        ),
        "Name the port itself, such as /dev/parport0. A USB printer is /dev/usb/lp0.",
    )
}

fn linux_only(target: &Target) -> Failure {
    Failure::new(
        Kind::Unsupported,
        format!("{target} is a device file that posdiag can use only on Linux"),
        "Name a USB printer as `posdiag ports` lists it. For a parallel printer, use its serial \
         or network port.",
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::testing::{assert_fails_at_once, open};

    #[test]
    fn absent_usb_and_parallel_printers_are_explained() {
        let kind = if cfg!(target_os = "linux") {
            Kind::NoSuchDevice
        } else {
            Kind::Unsupported
        };
        let usb = ("usb:0000:0000:none", Kind::NoSuchDevice);
        for (target, kind) in [("/dev/usb/lp999", kind), ("/dev/parport999", kind), usb] {
            let failure = assert_fails_at_once(kind, || open(target));
            assert!(failure.message.contains(target), "{failure}");
        }
        assert_fails_at_once(Kind::Unsupported, || open("/dev/lp999"));
    }

    #[test]
    fn an_absent_com_port_is_no_such_device() {
        assert_fails_at_once(Kind::NoSuchDevice, || open("COM250"));
    }
}
