//! A module for each maker. Each lists its models in `MODELS`, and imports no other maker.

pub mod axiohm;
pub mod escpos;
pub mod ithaca;
pub mod ncr;
pub mod star;
pub mod suremark;
pub mod toshiba;
pub mod zebra;
