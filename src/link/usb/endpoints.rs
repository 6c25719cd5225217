//! Transfers on the endpoints of a claimed interface.

use std::time::Duration;

use nusb::transfer::{
    Buffer, Bulk, BulkOrInterrupt, ControlIn, ControlType, EndpointDirection, In, Interrupt, Out,
    Recipient, TransferError,
};
use nusb::{Endpoint, MaybeFuture};
use posdiag_codec::Route;

use super::claim::Claim;
use super::layout::Layout;
use super::{EMPTY_PACKET_PAUSE, FAILED_READ_PAUSE, STATUS_TIMEOUT, not_taken, transfer_failure};
use crate::link::{ieee1284, no_such_route};
use crate::support::background::Background;
use crate::support::deadline::{Deadline, check_interrupt};
use crate::support::failure::Failure;

// The requests of the USB printer class.
const GET_DEVICE_ID: u8 = 0;
const GET_PORT_STATUS: u8 = 1;

/// A cancelled transfer comes back within a few frames.
const CANCEL_LIMIT: Duration = Duration::from_millis(500);

pub struct Endpoints {
    bulk_out: Endpoint<Bulk, Out>,
    bulk_in: Option<Endpoint<Bulk, In>>,
    interrupt_out: Option<Endpoint<Interrupt, Out>>,
    layout: Layout,
    name: String,
    /// Last, so that the endpoints have let go of the interface when it is given back.
    claim: Claim,
}

impl Endpoints {
    pub fn open(claim: Claim, layout: Layout, name: &str) -> Result<Self, nusb::Error> {
        let interface = claim.interface();
        Ok(Self {
            bulk_out: interface.endpoint(layout.bulk_out)?,
            bulk_in: layout
                .bulk_in
                .map(|address| interface.endpoint(address))
                .transpose()?,
            interrupt_out: layout
                .interrupt_out
                .map(|address| interface.endpoint(address))
                .transpose()?,
            layout,
            name: name.to_owned(),
            claim,
        })
    }

    pub fn send(&mut self, route: Route, bytes: &[u8], deadline: Deadline) -> Result<(), Failure> {
        match (route, &mut self.interrupt_out) {
            (Route::Main, _) => write(&mut self.bulk_out, &self.name, bytes, deadline),
            (Route::Interrupt, Some(endpoint)) => write(endpoint, &self.name, bytes, deadline),
            _ => Err(no_such_route(route)),
        }
    }

    /// A read that times out stays submitted, since cancelling it could lose a reply.
    pub fn receive(&mut self, deadline: Deadline) -> Result<Vec<u8>, Failure> {
        let Some(endpoint) = &mut self.bulk_in else {
            return deadline.pause(Duration::MAX).map(|()| Vec::new());
        };
        loop {
            if endpoint.pending() == 0 {
                // One packet: a longer read would hold back a reply that exactly fills one.
                endpoint.submit(Buffer::new(endpoint.max_packet_size()));
            }
            let Some(done) = endpoint.wait_next_complete(deadline.left()) else {
                return Ok(Vec::new());
            };
            let (packet, pause) = match done.into_result() {
                Ok(packet) => (packet.into_vec(), EMPTY_PACKET_PAUSE),
                // Noise on the cable. If the printer is gone, a later read says so.
                Err(TransferError::Fault) => (Vec::new(), FAILED_READ_PAUSE),
                Err(error) => return Err(recover(endpoint, &self.name, error)),
            };
            if !packet.is_empty() || deadline.has_passed() {
                return Ok(packet);
            }
            deadline.pause(pause)?;
        }
    }

    pub fn device_id(&self) -> Option<String> {
        let index = u16::from_be_bytes([self.layout.interface, self.layout.alternate]);
        ieee1284::device_id(&self.class_request(
            GET_DEVICE_ID,
            index,
            ieee1284::LONGEST_DEVICE_ID,
        )?)
    }

    pub fn port_status(&self) -> Option<u8> {
        let reply = self.class_request(GET_PORT_STATUS, self.layout.interface.into(), 1)?;
        reply.first().copied()
    }

    /// Not sent outside the printer class, where these numbers could mean anything.
    fn class_request(&self, request: u8, index: u16, length: u16) -> Option<Vec<u8>> {
        if !self.layout.is_printer_class {
            return None;
        }
        let setup = ControlIn {
            control_type: ControlType::Class,
            recipient: Recipient::Interface,
            request,
            value: 0,
            index,
            length,
        };
        self.claim
            .interface()
            .control_in(setup, STATUS_TIMEOUT)
            .wait()
            .ok()
    }
}

impl Drop for Endpoints {
    /// A pending transfer would keep the interface claimed.
    fn drop(&mut self) {
        cancel(&mut self.bulk_out);
        self.bulk_in.iter_mut().for_each(cancel);
        self.interrupt_out.iter_mut().for_each(cancel);
    }
}

fn write<T: BulkOrInterrupt + 'static>(
    endpoint: &mut Endpoint<T, Out>,
    name: &str,
    bytes: &[u8],
    deadline: Deadline,
) -> Result<(), Failure> {
    endpoint.submit(bytes.to_vec().into());
    loop {
        if let Some(done) = endpoint.wait_next_complete(deadline.slice()) {
            return done.status.map_err(|error| recover(endpoint, name, error));
        }
        let interrupted = check_interrupt().err();
        if interrupted.is_some() || deadline.has_passed() {
            cancel(endpoint);
            return Err(interrupted.unwrap_or_else(|| not_taken(name)));
        }
    }
}

fn cancel<T: BulkOrInterrupt, D: EndpointDirection>(endpoint: &mut Endpoint<T, D>) {
    endpoint.cancel_all();
    while endpoint.pending() > 0 && endpoint.wait_next_complete(CANCEL_LIMIT).is_some() {}
}

/// A stalled endpoint stays so, for the next program too, until its halt is cleared.
fn recover<T: BulkOrInterrupt + 'static, D: EndpointDirection + 'static>(
    endpoint: &mut Endpoint<T, D>,
    name: &str,
    error: TransferError,
) -> Failure {
    if error == TransferError::Stall {
        let clear = endpoint.clear_halt();
        let _ = Background::start(move || clear.wait())
            .and_then(|clearing| clearing.wait(Deadline::after(STATUS_TIMEOUT)));
    }
    transfer_failure(name, error)
}
