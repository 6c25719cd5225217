//! Asks printers beside their print ports: all on a link, all in a subnet, or one host.
//! Nothing here writes to a print port.

pub mod broadcast;
mod community;
mod conversation;
mod found;
mod interface;
mod neighbours;
mod resend;
mod socket;
mod subnet;
pub mod sweep;

pub use community::Community;
pub use conversation::{Conversation, Limits};
pub use found::{Found, Place, merge, on_local_ports};
pub use interface::Interface;
pub use neighbours::add_macs;
pub use subnet::Subnet;
