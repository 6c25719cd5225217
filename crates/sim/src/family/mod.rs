//! The firmware of each maker's printers. A maker imports no other maker.

pub(crate) mod axiohm;
pub(crate) mod escpos;
pub(crate) mod ithaca;
pub(crate) mod ncr;
pub(crate) mod star;
pub(crate) mod suremark;
pub(crate) mod toshiba;
pub(crate) mod zebra;
