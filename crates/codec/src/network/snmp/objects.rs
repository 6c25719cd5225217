//! The objects that are read: MIB-II, Host Resources (RFC 2790), the Printer MIB (RFC 3805) and
//! the makers' own. The printer is taken to be device 1, as CUPS takes it.

pub const SYS_DESCR: &[u32] = &[1, 3, 6, 1, 2, 1, 1, 1, 0];
pub const SYS_OBJECT_ID: &[u32] = &[1, 3, 6, 1, 2, 1, 1, 2, 0];
pub const IF_PHYS_ADDRESS: &[u32] = &[1, 3, 6, 1, 2, 1, 2, 2, 1, 6];
pub const TCP_CONN_STATE: &[u32] = &[1, 3, 6, 1, 2, 1, 6, 13, 1, 1];
pub const TYPE_PRINTER: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 1, 5];
pub const DEVICE_TYPE: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 2, 1, 2, 1];
pub const DEVICE_DESCR: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 2, 1, 3, 1];
pub const DEVICE_STATUS: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 2, 1, 5, 1];
pub const PRINTER_STATUS: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 5, 1, 1, 1];
pub const ERROR_STATE: &[u32] = &[1, 3, 6, 1, 2, 1, 25, 3, 5, 1, 2, 1];
pub const SERIAL: &[u32] = &[1, 3, 6, 1, 2, 1, 43, 5, 1, 1, 17, 1];
pub const COVER_STATUS: &[u32] = &[1, 3, 6, 1, 2, 1, 43, 6, 1, 1, 3];
pub const ALERT_SEVERITY: &[u32] = &[1, 3, 6, 1, 2, 1, 43, 18, 1, 1, 2];
pub const ALERT_CODE: &[u32] = &[1, 3, 6, 1, 2, 1, 43, 18, 1, 1, 7];

pub const ENTERPRISES: &[u32] = &[1, 3, 6, 1, 4, 1];
pub const PWG_DEVICE_ID: &[u32] = &[1, 3, 6, 1, 4, 1, 2699, 1, 2, 1, 2, 1, 1, 3, 1];
pub const HP_DEVICE_ID: &[u32] = &[1, 3, 6, 1, 4, 1, 11, 2, 3, 9, 1, 1, 7, 0];
pub const ZEBRA_MODEL: &[u32] = &[1, 3, 6, 1, 4, 1, 10642, 1, 1, 0];
pub const ZEBRA_FIRMWARE: &[u32] = &[1, 3, 6, 1, 4, 1, 10642, 1, 2, 0];
pub const ZEBRA_DEVICE_ID: &[u32] = &[1, 3, 6, 1, 4, 1, 10642, 1, 3, 0];
pub const ZEBRA_SERIAL: &[u32] = &[1, 3, 6, 1, 4, 1, 10642, 1, 9, 0];
pub const ZEBRA_STATE: &[u32] = &[1, 3, 6, 1, 4, 1, 10642, 2, 10, 3, 7, 0];
pub const EPSON_MODEL: &[u32] = &[1, 3, 6, 1, 4, 1, 1248, 1, 2, 2, 1, 1, 1, 2, 1];
pub const EPSON_SERIAL: &[u32] = &[1, 3, 6, 1, 4, 1, 1248, 1, 2, 2, 1, 1, 1, 5, 1];
