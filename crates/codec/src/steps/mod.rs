//! What makers are built from: read a state, recover, and wait for or prove a restart.

pub mod identity;
pub mod port;
pub mod reboot;
pub mod recover;
pub mod restart;
pub mod slip;
pub mod status;
pub mod surplus;
