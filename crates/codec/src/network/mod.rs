//! What a printer's network card says beside its print port: where it is, what it is, who is
//! connected to it, and sometimes its state. Every question here only reads.
//!
//! An [`Inquiry`] is the conversation with one host. Send its open questions, give it what comes
//! back, and repeat until it has none left or your time is up.
//!
//! ```
//! use posdiag_codec::network::{Inquiry, Packet, Purpose};
//!
//! let mut inquiry = Inquiry::new(Purpose::Find, "192.0.2.10".parse()?, b"public");
//! for question in inquiry.questions() {
//!     println!("send {} bytes to UDP {}", question.bytes.len(), question.protocol.port());
//! }
//! let reply = b"EPSONq\x03\0\0\0\0\0\0\x0C\0\x05\x01\x02\x01TM-m30\0";
//! inquiry.hear(&Packet::from_datagram(3289, reply).expect("this is ENPC"));
//! assert_eq!(inquiry.devices()[0].model.as_deref(), Some("TM-m30"));
//! # Ok::<(), std::net::AddrParseError>(())
//! ```

mod clones;
mod device;
mod enpc;
mod fields;
mod inquiry;
mod kind;
mod mdns;
mod message;
mod ncr;
mod packet;
mod protocol;
mod reading;
mod snmp;
mod star;
mod zebra;

pub use device::{Device, Mac, Reading};
pub use inquiry::{Inquiry, Purpose};
pub use kind::Kind;
pub use message::Message;
pub use packet::Packet;
pub use protocol::Protocol;
