//! The procedures, as far as they are the same for every family.

pub mod act;
pub mod detect;
pub mod port;
pub mod probe;
pub mod reboot;
pub mod recover;
pub mod restart;
pub mod stall;
pub mod status;
pub mod watch;
