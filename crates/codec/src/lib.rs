//! Status, recovery and reset protocols of point-of-sale printers, without I/O.

mod link;

pub use link::{Lines, LinkInfo, Medium, PortStatus, Route, UsbIds, VendorRequest};
