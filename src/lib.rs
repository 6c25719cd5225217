//! The inside of the `posdiag` program, a library only so that tests and fuzz
//! targets can reach it. It is not a stable interface: programs should use `posdiag-codec`.
#![doc(hidden)]

mod atomic;
pub mod cli;
mod clock;
pub mod commands;
mod diagnosis;
mod driver;
mod exit;
pub mod failure;
mod finding;
mod fleet;
pub mod hex;
mod interrupt;
pub mod inventory;
pub mod link;
mod output;
pub mod ports;
mod printer;
mod progress;
mod report;
mod selection;
mod signals;
mod state;
mod stdio;
mod suggestion;
pub mod target;
mod text;
mod text_file;
pub mod trace;
mod visit;
