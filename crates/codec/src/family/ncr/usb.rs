//! Real-time commands as USB control requests, in the printer's Non-ION mode (pp. 142-146).

use crate::dialect::dle::SLIP;
use crate::session::{Question, Session, why_unanswered};
use crate::values::error::Error;
use crate::values::link::VendorRequest;
use crate::values::plan::{Delivery, PlannedStep};
use crate::values::source::{Source, assumed};

pub const ASSUMPTION: Source =
    assumed("vendor type, n in the low byte of wValue, wIndex 0, and the reply in the data stage");

/// The manual gives only bRequest and the two bytes of wValue. All the rest is assumed here.
fn request(command: &[u8]) -> Option<VendorRequest> {
    let (request, high, n, reply_length) = match *command {
        [0x1D | 0x10, 0x04, n] => (0x14, 0x01, n, 1),
        [0x1D, 0x03, n] | [0x10, 0x05, n] => (0x15, 0x02, n, 0),
        _ => return None,
    };
    Some(VendorRequest {
        request,
        value: u16::from_be_bytes([high, n]),
        index: 0,
        reply_length,
    })
}

/// A real-time step as its control request.
pub fn planned(step: PlannedStep) -> PlannedStep {
    let request = request(&step.bytes).expect("only recovery is a real-time step");
    let bytes = in_short(request).to_vec();
    PlannedStep { bytes, ..step }.by(Delivery::Vendor(request))
}

fn in_short(request: VendorRequest) -> [u8; 3] {
    let [high, low] = request.value.to_be_bytes();
    [request.request, high, low]
}

pub async fn tell(session: &mut Session, command: &Question) -> Result<(), Error> {
    transfer(session, command).await.map(drop)
}

pub async fn ask(session: &mut Session, question: &Question) -> Result<Vec<u8>, Error> {
    let data = match transfer(session, question).await {
        // A receipt model may stall the request about a slip. The next one shows a dead link.
        Err(Error::Link) if question.bytes.ends_with(&[0x04, SLIP]) => Vec::new(),
        data => data?,
    };
    let frame = session.whole_reply(question, &data);
    frame
        .map(|frame| frame.bytes)
        .ok_or_else(|| why_unanswered(&question.bytes, &data))
}

async fn transfer(session: &mut Session, command: &Question) -> Result<Vec<u8>, Error> {
    let request = request(&command.bytes).expect("only status and recovery are real-time commands");
    session.note("NCR does not document these USB control requests in full, so their setup fields are assumed (UNCONFIRMED).");
    session.spend(command.bytes.len())?;
    let started = session.now;
    let data = session.vendor_request(request).await?;
    let mut meaning = format!("{} by control request", command.label);
    if let Some(frame) = session.whole_reply(command, &data) {
        session.round_trip = Some(session.now.saturating_sub(started));
        meaning = format!("{meaning}: {}", frame.meaning);
    }
    session
        .record(&in_short(request), &data, meaning, started)
        .await;
    Ok(data)
}
