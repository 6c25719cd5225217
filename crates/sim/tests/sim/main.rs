//! Expected bytes are literals from the manuals. All but `serve` run on a virtual clock.

mod axiohm;
mod bench;
mod detection;
mod escpos;
mod every_model;
mod ithaca;
mod ncr;
mod network;
mod relatives;
mod serve;
mod spec;
mod star;
mod suremark;
mod tec;
mod till;
mod toshiba;
mod zebra;
