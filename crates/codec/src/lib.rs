//! Status, recovery and reset protocols of point-of-sale printers, without I/O.
//!
//! This crate opens nothing, never sleeps and reads no clock. A [`Procedure`] asks its caller to
//! send bytes, to receive until some moment, and so on; the caller does that on whatever link it
//! has, and says what came of it and what time it is. The procedure ends with a [`Report`].
//!
//! ```
//! use std::time::Duration;
//! use posdiag_codec::{Input, LinkInfo, Medium, Model, Procedure, Request, Settings, State, Step};
//!
//! let settings = Settings::new(Model::find("ncr-7197"));
//! let mut procedure = Procedure::status(settings);
//! let (mut now, mut input, mut waiting) = (Duration::ZERO, Input::Done, Vec::new());
//! let report = loop {
//!     input = match procedure.advance(now, input) {
//!         Step::Done(report) => break report,
//!         Step::Perform(Request::Open) => Input::Opened(LinkInfo::new(Medium::Serial)),
//!         Step::Perform(Request::Send { bytes, .. }) => {
//!             // A stand-in for a printer whose paper has run out.
//!             waiting.push(if bytes == [0x1D, 0x04, 0x04] { 0x72 } else { 0x12 });
//!             Input::Done
//!         }
//!         Step::Perform(Request::Receive { until, .. }) => {
//!             if waiting.is_empty() {
//!                 now = until;
//!             }
//!             Input::Received(std::mem::take(&mut waiting))
//!         }
//!         Step::Perform(Request::Notify(_)) => Input::Done,
//!         Step::Perform(_) => Input::Failed,
//!     };
//! };
//! let status = report.status.expect("the printer answered");
//! assert_eq!(status.state, State::Fault);
//! assert_eq!(status.conditions[0].id, "paper-out");
//! ```
//!
//! `examples/tcp_status.rs` is a whole driver for a TCP printer. A program that does its own
//! talking can use a [`Decoder`] alone to split and explain what a printer sends.
//!
//! Nothing here was tried on hardware. Every [`Condition`] and [`Model`] says how it is known.
#![warn(missing_docs)]

// From the top down. A module imports only from those below it.
mod procedure;

pub mod network;

mod catalog;

mod family;

mod dialect;

mod steps;

mod session;

mod values;

pub use procedure::{Procedure, Step};
pub use session::{Decoder, Frame, FrameKind};
pub use values::action::{Action, ActionKind, ActionResult, Outcome, QueuedData, Via};
pub use values::condition::{Condition, Severity};
pub use values::error::Error;
pub use values::link::{Lines, LinkInfo, Medium, PortStatus, Route, UsbIds, VendorRequest};
pub use values::model::{Model, Support};
pub use values::plan::{Delivery, PlannedStep};
pub use values::printable::{hex, printable};
pub use values::profile::{Counter, Detail, Profile};
pub use values::redact::Redactor;
pub use values::report::{Ping, Remembered, Report};
pub use values::request::{Event, Exchange, Input, Request};
pub use values::settings::{Settings, Urgency};
pub use values::slip::{Label, Slip};
pub use values::source::{Basis, Source};
pub use values::stall_record::{BadStallRecord, StallRecord};
pub use values::status::{State, Status};
