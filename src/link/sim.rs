//! A simulated printer in this process, behind whichever kind of link its spec names.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Medium, PortStatus, Route, UsbIds, VendorRequest};
use posdiag_sim::{Channel, Interface, Printer, Spec, SpecError};

use super::{LineSettings, Link, has_speed};
use crate::support::clock::Clock;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

const POLL: Duration = Duration::from_millis(1);

/// A printer that lives on while links to it come and go. Clones share it.
#[derive(Clone)]
pub struct Simulated {
    printer: Arc<Mutex<Printer>>,
    clock: Clock,
    medium: Medium,
}

impl Simulated {
    pub fn parse(text: &str) -> Result<Spec, Failure> {
        text.parse().map_err(|error| Self::explain(&error))
    }

    pub fn explain(error: &SpecError) -> Failure {
        let text = error.to_string();
        let (problem, choices) = text.split_once('\n').unwrap_or((&text, ""));
        Failure::usage(problem, format!("{choices}."))
    }

    pub fn medium_of(spec: &Spec) -> Medium {
        match spec.interface() {
            Some(Interface::Network) => Medium::Network,
            Some(Interface::Usb) => Medium::Usb,
            Some(Interface::Parallel) => Medium::Parallel,
            Some(Interface::IrComm) => Medium::IrComm,
            Some(Interface::IrTec) => Medium::IrTec,
            _ => Medium::Serial,
        }
    }

    pub fn new(spec: &Spec, clock: Clock) -> Self {
        let printer = Printer::new(spec, spec.interface().unwrap_or(Interface::Serial));
        Self {
            printer: Arc::new(Mutex::new(printer)),
            clock,
            medium: Self::medium_of(spec),
        }
    }

    fn printer(&self) -> MutexGuard<'_, Printer> {
        self.printer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn open(&self, line: LineSettings) -> Result<Box<dyn Link>, Failure> {
        if !self.printer().accepts_connections(self.clock.now()) {
            return Err(Failure::new(
                Kind::Refused,
                "the simulated printer refused the connection",
                "It is off or starting.",
            ));
        }
        // A till on the network keeps its unsent data where no other client can see it.
        if self.medium == Medium::Serial && self.printer().holds_till_back(self.clock.now()) {
            return Err(Failure::new(
                Kind::InUse,
                "the simulated till has output waiting on the port",
                "Clear the printer's fault, and let the till finish.",
            ));
        }
        let mut link = SimLink {
            was_answered: false,
            to: self.clone(),
            line,
        };
        link.set_line(line)?;
        self.printer().connect(self.clock.now());
        Ok(Box::new(link))
    }
}

struct SimLink {
    to: Simulated,
    line: LineSettings,
    was_answered: bool,
}

impl SimLink {
    fn check_connection(&self, route: Route) -> Result<(), Failure> {
        if route == Route::Main && self.to.printer().wants_close(self.to.clock.now()) {
            return Err(Failure::new(
                Kind::Closed,
                "the simulated printer closed the connection",
                "It is off or starting.",
            ));
        }
        Ok(())
    }
}

fn channel(route: Route) -> Channel {
    match route {
        Route::Interrupt => Channel::UsbInterrupt,
        Route::Udp(_) => Channel::Datagram,
        _ => Channel::Stream,
    }
}

impl Link for SimLink {
    fn info(&self) -> LinkInfo {
        let (printer, medium) = (self.to.printer(), self.to.medium);
        let mut info = LinkInfo::new(medium);
        // Most parallel ports cannot read back.
        info.can_read = medium != Medium::Parallel;
        info.usb_ids = printer
            .usb_ids()
            .map(|(vendor, product)| UsbIds { vendor, product });
        info.device_id = printer.device_id();
        info.has_interrupt_out = medium == Medium::Usb;
        info.has_vendor_requests = medium == Medium::Usb;
        if has_speed(medium) {
            info.byte_time = self.line.byte_time();
        }
        info
    }

    fn send(&mut self, route: Route, bytes: &[u8], timeout: Duration) -> Result<(), Failure> {
        self.check_connection(route)?;
        let clock = self.to.clock;
        if self.to.medium == Medium::Parallel && self.to.printer().lines(clock.now()).stop_data() {
            clock.sleep_until(clock.now() + timeout);
            return Err(Failure::new(
                Kind::WriteTimeout,
                "the simulated printer shows BUSY or ERROR, and takes no bytes",
                "Clear its fault first.",
            ));
        }
        self.to
            .printer()
            .receive(clock.now(), channel(route), bytes);
        Ok(())
    }

    fn receive(&mut self, route: Route, timeout: Duration) -> Result<Vec<u8>, Failure> {
        let clock = self.to.clock;
        let until = clock.now().saturating_add(timeout);
        loop {
            let now = clock.now();
            let bytes = self.to.printer().take_output(now, channel(route));
            if !bytes.is_empty() {
                self.was_answered |= route == Route::Main;
                return Ok(bytes);
            }
            self.check_connection(route)?;
            if now >= until || interrupt::requested() {
                return Ok(bytes);
            }
            // Output on the other route stays due and hides later events, so those are polled for.
            let next = self.to.printer().next_event(now);
            let next = next.map(|next| if next > now { next } else { now + POLL });
            clock.sleep_until(next.unwrap_or(until).min(until));
        }
    }

    fn lines(&mut self) -> Lines {
        let seen = self.to.printer().lines(self.to.clock.now());
        let mut lines = Lines::default();
        match self.to.medium {
            Medium::Serial => (lines.dsr, lines.cts) = (Some(seen.dsr), Some(seen.cts)),
            medium @ (Medium::Parallel | Medium::Usb) => {
                lines.port = Some(PortStatus {
                    paper_end: seen.paper_end,
                    selected: seen.selected,
                    error: seen.error,
                    busy: seen.busy && medium == Medium::Parallel,
                });
            }
            _ => {}
        }
        lines
    }

    fn hold_init(&mut self, duration: Duration) -> Result<(), Failure> {
        let clock = self.to.clock;
        self.to.printer().set_init(clock.now(), true);
        clock.sleep_until(clock.now() + duration);
        self.to.printer().set_init(clock.now(), false);
        Ok(())
    }

    fn vendor_request(
        &mut self,
        request: VendorRequest,
        _timeout: Duration,
    ) -> Result<Vec<u8>, Failure> {
        let answer =
            self.to
                .printer()
                .vendor_request(self.to.clock.now(), request.request, request.value);
        answer.ok_or_else(|| {
            Failure::new(
                Kind::Stalled,
                "the simulated printer rejected a USB control request",
                "Use its serial or network port.",
            )
        })
    }

    fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.line = line;
        self.to
            .printer()
            .set_host_line(line.baud, Some(&line.framing.to_string()));
        Ok(())
    }
}

impl Drop for SimLink {
    fn drop(&mut self) {
        let now = self.to.clock.now();
        // A real TCP link also resets a connection on which nothing answered.
        if self.to.medium == Medium::Network && !self.was_answered {
            self.to.printer().abort(now);
        } else {
            self.to.printer().disconnect(now);
        }
    }
}
