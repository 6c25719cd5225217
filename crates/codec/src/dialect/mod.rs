//! Commands that several makers share, because their printers descend from ESC/POS.

pub mod dle;
pub mod gs;
