//! The inside of the `posdiag` program, a library only so that tests and fuzz
//! targets can reach it. It is not a stable interface: programs should use `posdiag-codec`.
#![doc(hidden)]

// From the top down. A module imports only from those below it, which `tests/layers.rs` checks.
pub mod commands;

mod run;

mod report;

mod select;

pub mod cli;
pub mod discover;
pub mod inventory;
pub mod trace;

pub mod link;
pub mod queue;

pub mod target;

pub mod ports;

pub mod support;
