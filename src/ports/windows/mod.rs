//! USB printers on Windows, and the queues that print to them.

mod devices;
pub mod registry;
pub mod spooler;

use std::path::Path;
use std::time::Duration;

use posdiag_codec::Model;
use windows_sys::Win32::Devices::DeviceAndDriverInstallation::{
    SPDRP_COMPATIBLEIDS, SPDRP_DEVICEDESC, SPDRP_SERVICE,
};

use super::instance_id::InstanceId;
use super::{Port, PortKind, UsbSelector, natural_order, printable};
use crate::support::deadline::Deadline;
use crate::support::one_at_a_time::call_by;
use devices::{Device, DeviceSet, Interface};

const SPOOLER_LIMIT: Duration = Duration::from_secs(3);
/// The drivers of what is no printer, or of a printer's other parts.
const NOT_PRINTING: [&str; 8] = [
    "usbprint", "usbccgp", "usbhub", "usbhub3", "hidusb", "usbstor", "usbscan", "usbvideo",
];

pub struct UsbPrinter {
    pub selector: UsbSelector,
    pub description: Option<String>,
    /// The spooler's name for it, such as `USB001`.
    pub port: Option<String>,
    pub way_in: WayIn,
}

pub enum WayIn {
    /// The path to open.
    Usbprint(String),
    /// Its maker's driver has made a serial port of it.
    ComPort(String),
    /// The name of a driver that we cannot use, or `None` if it has none.
    OtherDriver(Option<String>),
}

impl UsbPrinter {
    pub fn all() -> Vec<Self> {
        let (stock, every) = (DeviceSet::of_usbprint(), DeviceSet::on_usb());
        let interfaces = stock.iter().flat_map(DeviceSet::usbprint_interfaces);
        let mut printers: Vec<_> = interfaces.filter_map(Self::of_usbprint).collect();
        printers.sort_by_key(|printer| printer.port.as_deref().map(natural_order));
        let devices = every.iter().flat_map(DeviceSet::devices);
        let mut others: Vec<_> = devices.filter_map(Self::of_other_driver).collect();
        // Of the parts of one device, only the most useful is kept.
        others.sort_by_key(|other| !matches!(other.way_in, WayIn::ComPort(_)));
        for other in others {
            if printers
                .iter()
                .all(|known| known.selector != other.selector)
            {
                printers.push(other);
            }
        }
        printers
    }

    fn of_usbprint(Interface { device, path, key }: Interface) -> Option<Self> {
        let port = key.as_ref().and_then(|key| {
            let base = key.text("Base Name").unwrap_or_else(|| "USB".into());
            Some(format!("{base}{:03}", key.number("Port Number")?))
        });
        let named = || key?.text("Port Description");
        Some(Self {
            selector: selector(&device)?,
            description: device.product().or_else(named),
            port,
            way_in: WayIn::Usbprint(path),
        })
    }

    fn of_other_driver(device: Device) -> Option<Self> {
        let (selector, driver) = (selector(&device)?, device.property(SPDRP_SERVICE));
        let class = device.property(SPDRP_COMPATIBLEIDS).unwrap_or_default();
        let may_print = class.to_ascii_lowercase().contains(r"usb\class_07")
            || Model::suggested_by(Some(selector.ids), None).is_some();
        let service = driver.as_deref().unwrap_or_default().to_ascii_lowercase();
        (may_print && !NOT_PRINTING.contains(&service.as_str())).then(|| Self {
            selector,
            description: device
                .product()
                .or_else(|| device.property(SPDRP_DEVICEDESC)),
            port: None,
            way_in: (device.com_port()).map_or(WayIn::OtherDriver(driver), WayIn::ComPort),
        })
    }

    /// Windows keeps a serial number in upper case.
    pub fn fits(&self, selector: &UsbSelector) -> bool {
        let own = self.selector.serial.as_deref().unwrap_or_default();
        let serial = selector.serial.as_deref();
        self.selector.ids == selector.ids && serial.is_none_or(|s| s.eq_ignore_ascii_case(own))
    }

    /// A target that names this printer and none of the others in `all`.
    pub fn unique_name(&self, all: &[Self]) -> String {
        let is_alone = all.iter().filter(|own| own.fits(&self.selector)).count() == 1;
        let port = self.port.clone().filter(|_| !is_alone);
        port.unwrap_or_else(|| self.selector.to_string())
    }
}

impl WayIn {
    /// Why the printer cannot be opened as a USB target, as in "it ...", and what to do instead.
    pub fn obstacle(&self) -> Option<(String, String)> {
        Some(match self {
            Self::Usbprint(_) => return None,
            Self::ComPort(port) => (
                format!("is the serial port {port}"),
                format!("Give {port} as the target."),
            ),
            Self::OtherDriver(Some(driver)) => (
                format!("belongs to the {driver} driver"),
                "Give it a COM port with its maker's virtual COM port driver and name that, or use its network or serial port.".into(),
            ),
            Self::OtherDriver(None) => (
                "has no driver".into(),
                "Install its maker's virtual COM port driver, or set its USB mode to printer class.".into(),
            ),
        })
    }
}

fn selector(device: &Device) -> Option<UsbSelector> {
    let id = InstanceId::parse(&device.instance_id()?)?;
    // Only the whole of a composite device has the serial number.
    let whole = || InstanceId::parse(&device.parent_instance_id()?);
    let serial = match id.is_part {
        true => whole().and_then(|whole| whole.serial),
        false => id.serial,
    };
    let ids = id.ids;
    Some(UsbSelector { ids, serial })
}

/// One with a COM port is among the serial ports.
pub fn usb_ports() -> Vec<Port> {
    let all = UsbPrinter::all();
    let port = |printer: &UsbPrinter| Port {
        device: printer.port.clone(),
        usb_ids: Some(printer.selector.ids),
        description: printer.description.clone(),
        obstacle: (printer.way_in.obstacle())
            .map(|(what, instead)| format!("It {what}. {instead}")),
        ..Port::new(PortKind::Usb, printer.unique_name(&all))
    };
    let is_usb = |printer: &&UsbPrinter| !matches!(printer.way_in, WayIn::ComPort(_));
    all.iter().filter(is_usb).map(port).collect()
}

/// Names none if the spooler does not answer.
pub fn with_queues(mut ports: Vec<Port>) -> Vec<Port> {
    let deadline = Deadline::after(SPOOLER_LIMIT);
    let Ok(Some(Ok(queues))) = call_by(deadline, Path::new("spooler"), spooler::local_queues)
    else {
        return ports;
    };
    for port in &mut ports {
        let Some(name) = &port.device else { continue };
        let own = queues.iter().filter(|queue| queue.prints_to(name));
        port.queues = own.map(|queue| queue.name.clone()).collect();
    }
    ports
}

fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().chain([0]).collect()
}

/// Up to the first NUL, and safe to show. `None` if that is nothing.
fn text(units: &[u16]) -> Option<String> {
    let units = units.split(|&unit| unit == 0).next()?;
    Some(printable(&String::from_utf16_lossy(units))).filter(|text| !text.is_empty())
}
