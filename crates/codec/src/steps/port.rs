//! Faults from parallel status lines or the USB port status, for a printer that does not answer.

use crate::session::Session;
use crate::values::condition::{Bit, read_bits};
use crate::values::error::Error;
use crate::values::link::{Medium, PortStatus};
use crate::values::source::{Source, manual};
use crate::values::status::Status;
use crate::values::vocabulary::{EXPECTED_SENSORS, OFFLINE, PAPER_OUT, UNSPECIFIED_ERROR};

const SOURCE: Source = manual("IEEE 1284 status lines; USB Printer Class 1.1");
const LINES: &[Bit] = &[
    Bit::set(0, 0b001, PAPER_OUT, SOURCE),
    Bit::set(
        0,
        0b010,
        UNSPECIFIED_ERROR.remedy("Check the cover, the paper and the printer's lights."),
        SOURCE,
    ),
    Bit::set(0, 0b100, OFFLINE, SOURCE),
];

/// A fault that the lines show. Lines that show none prove nothing: many never change.
pub async fn fault(session: &mut Session) -> Result<Option<Status>, Error> {
    let port = session.lines().await?.port;
    Ok(port.and_then(|port| fault_in(session, port)))
}

fn fault_in(session: &mut Session, port: PortStatus) -> Option<Status> {
    let stopped = !port.selected || port.busy;
    let bits = u8::from(port.paper_end) | u8::from(port.error) << 1 | u8::from(stopped) << 2;
    let mut status = Status::new(read_bits(LINES, 0, bits));
    status.not_reported = EXPECTED_SENSORS
        .into_iter()
        .filter(|id| *id != PAPER_OUT.id)
        .collect();
    status.is_fault().then(|| {
        session.note("This comes from the port's status lines, not from an answer by the printer.");
        status
    })
}

/// A parallel port sends no byte, real-time or not, while BUSY or ERROR is on.
pub async fn is_busy(session: &mut Session) -> Result<bool, Error> {
    let stops_data = |port: PortStatus| port.busy || port.error;
    Ok(session.link.medium == Medium::Parallel
        && session.lines().await?.port.is_some_and(stops_data))
}
