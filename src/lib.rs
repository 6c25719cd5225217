//! The inside of the `posdiag` program, a library only so that tests, benchmarks and fuzz
//! targets can reach it. It is not a stable interface: programs should use `posdiag-codec`.
#![doc(hidden)]

pub mod failure;
pub mod hex;
pub mod interrupt;
pub mod inventory;
pub mod link;
pub mod ports;
pub mod target;
pub mod trace;
