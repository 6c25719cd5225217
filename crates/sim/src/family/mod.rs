//! The firmware of each printer family, and the parts that related families share.

pub(crate) mod axiohm;
mod axiohm_ncr;
mod epson_style;
pub(crate) mod escpos;
pub(crate) mod ithaca;
pub(crate) mod ncr;
pub(crate) mod star;
pub(crate) mod toshiba;
pub(crate) mod zebra;

const DLE: u8 = 0x10;
const ESC: u8 = 0x1B;
const FS: u8 = 0x1C;
const GS: u8 = 0x1D;
const US: u8 = 0x1F;
