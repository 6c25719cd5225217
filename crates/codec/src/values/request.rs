//! The conversation between a procedure and the caller that owns the link and the clock.

use std::time::Duration;

use super::link::{Lines, LinkInfo, Route, VendorRequest};
use super::report::Report;
use super::stall_record::StallRecord;

/// Something that a procedure asks its caller to do. Moments are on the caller's clock.
///
/// Answer with [`Input::Done`] unless the variant says otherwise, with [`Input::Failed`] when it
/// cannot be done or is not known to you, and with [`Input::Cancel`] to wind the procedure up.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Request {
    /// Open the link. Answer [`Input::Opened`].
    Open,
    /// Close the link.
    Close,
    /// Send these bytes in one write.
    Send {
        /// Which way.
        route: Route,
        /// The bytes.
        bytes: Vec<u8>,
    },
    /// Answer [`Input::Received`] as soon as bytes are there, or with none at `until`.
    Receive {
        /// From where.
        route: Route,
        /// When to give up. If it has passed, give what is already there.
        until: Duration,
    },
    /// Do nothing until this moment.
    Sleep(Duration),
    /// Answer [`Input::Lines`].
    ReadLines,
    /// Assert the parallel INIT line for this long.
    HoldInit(Duration),
    /// Send a USB control request. Answer [`Input::Received`] with its data.
    Vendor(VendorRequest),
    /// Take note of this.
    Notify(Event),
    /// Answer [`Input::Recalled`]. Other runs on this printer should wait until `Remember`.
    Recall,
    /// Keep this for later runs, or with `None` drop what was kept. Do so even when cancelling.
    Remember(Option<StallRecord>),
}

/// The caller's answer to a [`Request`].
#[derive(Debug, Clone)]
#[non_exhaustive]
#[expect(
    clippy::large_enum_variant,
    reason = "an input is passed on at once and never stored"
)]
pub enum Input {
    /// It is done. This also starts a procedure.
    Done,
    /// The link is open.
    Opened(LinkInfo),
    /// These bytes came; none after a time-out.
    Received(Vec<u8>),
    /// The state of the lines.
    Lines(Lines),
    /// What was last kept for this printer.
    Recalled {
        /// `None` unless it was stalled.
        record: Option<StallRecord>,
        /// The present on a clock that all runs share, such as the time since 1970.
        time: Duration,
    },
    /// It could not be done.
    Failed,
    /// Stop. The procedure may still send a few bytes that leave the printer usable.
    Cancel,
    /// For [`Request::Receive`], and only from a recording that is played back: the last write was
    /// never put to the printer. The wait ends at once.
    NotRecorded,
}

/// News from a running procedure.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Event {
    /// Bytes went out, came in, or both.
    Exchange(Exchange),
    /// A wait has begun that may be long.
    Waiting {
        /// What for.
        reason: String,
        /// When it ends at the latest.
        until: Duration,
    },
    /// Whoever stands at the printer should do this now.
    Instruction(String),
    /// One poll of a watch.
    Reading(Box<Report>),
}

/// One question and all that came back to it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchange {
    /// Empty when bytes came unasked.
    pub sent: Vec<u8>,
    /// Empty when nothing came.
    pub received: Vec<u8>,
    /// What both mean.
    pub meaning: String,
    /// How long the answer, or the wait for it, took.
    pub elapsed: Duration,
}
