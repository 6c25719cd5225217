//! Every family's bytes, read through the public `Decoder`. Expected values are literals taken
//! from the manuals, never computed by the code under test.

mod axiohm;
mod escpos;
mod ithaca;
mod labels;
mod models;
mod ncr;
mod properties;
mod relatives;
mod star;
mod suremark;
mod talk;
mod text;
mod toshiba;
mod zebra;
