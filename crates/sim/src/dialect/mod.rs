//! The commands and replies that several makers share.

pub(crate) mod ascii;
pub(crate) mod axiohm_ncr;
pub(crate) mod epson_style;
pub(crate) mod slip;
