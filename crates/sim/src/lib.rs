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

mod card;
mod catalog;
mod dialect;
mod family;
mod firmware;
mod machine;
mod parts;
mod printer;
pub mod serve;
mod spec;
mod values;

pub use card::{Card, Service};
pub use catalog::models;
pub use parts::till::JobState;
pub use printer::Printer;
pub use spec::{Spec, SpecError, conditions, words};
pub use values::effect::Effect;
pub use values::link::{Channel, Interface, Lines};
