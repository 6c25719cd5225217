//! Simulated point-of-sale printers, written from the makers' manuals.
//!
//! A [`Printer`] does no I/O and reads no clock: bytes and the time go in, bytes come out. It
//! records each [`Effect`], so a test can assert that looking at a printer changed nothing.
//! The [`serve`] module puts one on a pty or a socket.
//!
//! ```
//! use posdiag_sim::{Channel, Effect, Interface, Printer};
//! use std::time::Duration;
//!
//! let mut printer = Printer::new(&"ncr-7197,cutter-error".parse()?, Interface::Serial);
//! let now = Duration::ZERO;
//! printer.receive(now, Channel::Stream, b"\x1d\x04\x03");
//! assert_eq!(printer.take_output(now, Channel::Stream), [0x1A]);
//!
//! printer.receive(now, Channel::Stream, b"\x1d\x03\x01");
//! assert!(printer.can_print(now));
//! assert_eq!(printer.effects(), [Effect::ErrorCleared]);
//! # Ok::<(), posdiag_sim::SpecError>(())
//! ```

#![warn(missing_docs)]

mod buffer;
mod card;
mod condition;
mod effect;
mod family;
mod firmware;
mod link;
mod machine;
mod model;
mod network;
mod paper;
mod printer;
pub mod serve;
mod settings;
mod spec;
mod till;
mod wire;

pub use card::{Card, Service};
pub use effect::Effect;
pub use link::{Channel, Interface, Lines};
pub use model::models;
pub use printer::Printer;
pub use spec::{Spec, SpecError, conditions, words};
pub use till::JobState;
