//! How a printer is attached to its host.

/// The kind of port on the printer. Some commands work on one and not on another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interface {
    /// RS-232.
    Serial,
    /// Ethernet or wireless LAN.
    Network,
    /// USB.
    Usb,
    /// A parallel port; the output is what IEEE 1284 reads back.
    Parallel,
    /// IrDA IrCOMM.
    IrComm,
    /// Toshiba's infrared packet protocol.
    IrTec,
    /// A Bluetooth serial port.
    Bluetooth,
}

/// One of the ways in which bytes travel over an [`Interface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The byte stream that carries print data.
    Stream,
    /// NCR's UDP port 3000: one datagram per call.
    Datagram,
    /// The Axiohm APOS interrupt OUT endpoint. Its replies come on [`Channel::Stream`].
    UsbInterrupt,
}

/// The printer's signal lines. True means asserted, whatever the voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lines {
    /// Serial: the host's DSR. Low while the printer is stalled, off or resetting.
    pub dsr: bool,
    /// Serial: the host's CTS. Low while the printer is off.
    pub cts: bool,
    /// Parallel: paper is out, or an Ithaca answered its last inquiry with NAK.
    pub paper_end: bool,
    /// Parallel: on line.
    pub selected: bool,
    /// Parallel: there is a fault.
    pub error: bool,
    /// Parallel: no byte is accepted.
    pub busy: bool,
}

impl Lines {
    /// Whether a host's parallel driver holds its bytes back. Linux waits for ERROR to clear, as
    /// well as BUSY.
    pub fn stop_data(self) -> bool {
        self.busy || self.error
    }
}
