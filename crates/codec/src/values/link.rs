//! What a procedure needs to know about the link that its caller holds.

use std::fmt;
use std::time::Duration;

/// The kind of connection, as far as it changes what a printer understands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// RS-232 or anything that stands in for it: an adapter, Bluetooth, a serial server.
    Serial,
    /// A raw TCP connection to the printer's own network port.
    Network,
    /// UDP only: each send and each receive is one datagram.
    Datagram,
    /// USB, through a printer device file or the endpoints.
    Usb,
    /// A parallel port.
    Parallel,
    /// Infrared that carries a plain byte stream.
    IrComm,
    /// Infrared that carries Toshiba's TEC packets.
    IrTec,
}

/// Facts about an open link.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkInfo {
    /// The kind of connection.
    pub medium: Medium,
    /// False on a one-way port, where only [`Lines`] come back.
    pub can_read: bool,
    /// True when holding the link keeps other machines from printing.
    pub blocks_others: bool,
    /// The time one byte takes on the wire; zero when it is too short to matter.
    pub byte_time: Duration,
    /// The ids of the USB device, or of the USB serial adapter.
    pub usb_ids: Option<UsbIds>,
    /// The IEEE 1284 device id, without its two length bytes.
    pub device_id: Option<String>,
    /// Whether [`Route::Interrupt`] exists.
    pub has_interrupt_out: bool,
    /// Whether a [`VendorRequest`] can be sent.
    pub has_vendor_requests: bool,
}

impl LinkInfo {
    /// A plain two-way link of this kind.
    pub fn new(medium: Medium) -> Self {
        Self {
            medium,
            can_read: true,
            blocks_others: medium == Medium::Network,
            byte_time: Duration::ZERO,
            usb_ids: None,
            device_id: None,
            has_interrupt_out: false,
            has_vendor_requests: false,
        }
    }
}

/// A USB vendor and product id.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UsbIds {
    /// `idVendor`.
    pub vendor: u16,
    /// `idProduct`.
    pub product: u16,
}

impl fmt::Display for UsbIds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04x}:{:04x}", self.vendor, self.product)
    }
}

/// Which way through the link some bytes travel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// The link itself.
    Main,
    /// A USB interrupt OUT endpoint. Replies come back on [`Route::Main`].
    Interrupt,
    /// Datagrams to and from this UDP port of the host that a [`Medium::Network`] link reaches.
    Udp(u16),
}

/// The signals that a link shows without sending anything; `None` where it has none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lines {
    /// Serial DSR, which a null-modem cable wires to the printer's DTR.
    pub dsr: Option<bool>,
    /// Serial CTS.
    pub cts: Option<bool>,
    /// The parallel status lines, or the USB port status byte that imitates them.
    pub port: Option<PortStatus>,
}

/// Parallel status lines, by meaning and not by voltage.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PortStatus {
    /// PE is high.
    pub paper_end: bool,
    /// SELECT is high: the printer is on line.
    pub selected: bool,
    /// ERR is asserted.
    pub error: bool,
    /// BUSY is asserted. USB has no such line.
    pub busy: bool,
}

/// A USB control request, always of vendor type and addressed to the device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct VendorRequest {
    /// `bRequest`.
    pub request: u8,
    /// `wValue`.
    pub value: u16,
    /// `wIndex`.
    pub index: u16,
    /// Bytes to read back; zero makes it a host-to-device request without data.
    pub reply_length: u16,
}
