//! Performs a procedure's requests on the simulated printer.

use std::time::Duration;

use posdiag_codec::*;
use posdiag_sim::Channel;

use super::{Rig, secs};
use crate::trouble::{self, Trouble};

/// A procedure that makes this many requests without time passing is stuck.
const MOST_REQUESTS_AT_ONE_MOMENT: usize = 2000;
const START_OF_SHARED_CLOCK: Duration = secs(1_800_000_000);

impl Rig {
    /// Puts bytes on the line, as if the printer had sent them.
    pub fn push(&mut self, due: Duration, bytes: &[u8]) {
        for &byte in bytes {
            let earliest = self
                .stream
                .back()
                .map_or(due, |last| due.max(last.0 + self.byte_gap));
            self.stream.push_back((earliest, byte));
        }
    }

    pub fn run(&mut self, mut procedure: Procedure) -> Report {
        let (mut input, mut at_this_moment) = (Input::Done, 0);
        loop {
            let before = self.now;
            input = match procedure.advance(self.now, input) {
                Step::Done(report) => {
                    assert!(report.status.is_none() || report.error.is_none());
                    return report;
                }
                Step::Perform(request) => self.perform(request),
            };
            at_this_moment = if self.now == before {
                at_this_moment + 1
            } else {
                0
            };
            assert!(
                at_this_moment < MOST_REQUESTS_AT_ONE_MOMENT,
                "the procedure is stuck"
            );
        }
    }

    /// Ends the run as the program's exit would, and lets time pass. The printer lives on.
    pub fn pause(&mut self, time: Duration) {
        if self.is_open {
            self.close();
        }
        self.now += time;
        while !self
            .printer
            .take_output(self.now, Channel::Datagram)
            .is_empty()
        {}
        self.cancel_at = self.now + secs(3600);
        self.datagrams.clear();
    }

    /// Starts the records, and so the numbering of troubles, afresh for another run.
    pub fn clear_records(&mut self) {
        (self.requests, self.replies, self.is_cut) = (0, 0, false);
        self.writes.clear();
        self.controls.clear();
        self.events.clear();
        self.connections.clear();
    }

    fn perform(&mut self, request: Request) -> Input {
        match request {
            Request::Notify(event) => self.events.push((self.now, event)),
            Request::Remember(record) => {
                self.stall_record = record.map(|record| record.to_string())
            }
            Request::Recall => {
                return Input::Recalled {
                    record: self.stall_record.as_ref().map(|text| text.parse().unwrap()),
                    time: START_OF_SHARED_CLOCK + self.now,
                };
            }
            request => return self.use_link(request),
        }
        Input::Done
    }

    fn use_link(&mut self, request: Request) -> Input {
        self.is_cut |= self
            .troubles
            .iter()
            .any(|trouble| matches!(trouble, Trouble::Cut(at, _) if *at == self.requests));
        self.requests += 1;
        let is_dead = !self.is_open || self.is_cut;
        match request {
            Request::Close => self.close(),
            Request::Send { .. } if is_dead => Input::Failed,
            Request::Send { route, bytes } => self.send(route, bytes),
            _ if self.now >= self.cancel_at => Input::Cancel,
            Request::Open => self.open(),
            Request::Sleep(until) => {
                self.collect();
                self.now = until.clamp(self.now, self.cancel_at);
                if self.now < until {
                    Input::Cancel
                } else {
                    Input::Done
                }
            }
            _ if is_dead => Input::Failed,
            Request::Receive { .. } if !self.info.can_read => panic!("read a one-way link"),
            Request::Receive { route, until } => self.receive(route, until),
            Request::ReadLines => Input::Lines(self.lines()),
            Request::HoldInit(time) => {
                self.printer.set_init(self.now, true);
                self.now += time;
                self.printer.set_init(self.now, false);
                Input::Done
            }
            Request::Vendor(request) => {
                self.controls.push(request);
                self.now += self.latency;
                self.printer
                    .vendor_request(self.now, request.request, request.value)
                    .map_or(Input::Failed, Input::Received)
            }
            _ => Input::Failed,
        }
    }

    fn open(&mut self) -> Input {
        self.is_cut &= self
            .troubles
            .iter()
            .any(|trouble| matches!(trouble, Trouble::Cut(at, false) if *at < self.requests));
        if self.is_cut || !self.printer.accepts_connections(self.now) {
            return Input::Failed;
        }
        self.printer.connect(self.now);
        (self.is_open, self.was_answered) = (true, false);
        self.connections.push((self.now, true));
        Input::Opened(self.info.clone())
    }

    fn close(&mut self) -> Input {
        if self.resets_unanswered && !self.was_answered {
            self.printer.abort(self.now);
        } else {
            self.printer.disconnect(self.now);
        }
        self.is_open = false;
        self.stream.clear();
        self.connections.push((self.now, false));
        Input::Done
    }

    fn channel(&self, route: Route) -> Channel {
        match (route, self.info.medium) {
            (Route::Udp(3000), _) | (_, Medium::Datagram) => Channel::Datagram,
            (Route::Interrupt, _) => Channel::UsbInterrupt,
            _ => Channel::Stream,
        }
    }

    fn send(&mut self, route: Route, bytes: Vec<u8>) -> Input {
        let channel = self.channel(route);
        let is_blocked = self.info.medium == Medium::Parallel && self.printer.lines(self.now).busy;
        if is_blocked || (channel == Channel::Stream && self.printer.wants_close(self.now)) {
            return Input::Failed;
        }
        self.collect();
        let (arriving, echo, delay) = trouble::on_write(&self.troubles, self.writes.len(), &bytes);
        self.writes.push((self.now, route, bytes));
        self.deliver(channel, self.now + delay, echo);
        self.printer.receive(self.now, channel, &arriving);
        self.collect();
        Input::Done
    }

    fn collect(&mut self) {
        for channel in [Channel::Stream, Channel::Datagram] {
            let reply = self.printer.take_output(self.now, channel);
            if !reply.is_empty() {
                for (delay, bytes) in trouble::on_reply(&self.troubles, self.replies, reply) {
                    self.deliver(channel, self.now + delay, bytes);
                }
                self.replies += 1;
            }
        }
    }

    fn deliver(&mut self, channel: Channel, sent: Duration, bytes: Vec<u8>) {
        if channel != Channel::Datagram {
            self.push(sent + self.latency, &bytes);
        } else if !bytes.is_empty() {
            self.datagrams.push((sent + self.latency, bytes));
            self.datagrams.sort_by_key(|datagram| datagram.0);
        }
    }

    fn receive(&mut self, route: Route, until: Duration) -> Input {
        if let Some((gap, bytes)) = trouble::babble(&self.troubles, self.requests) {
            self.now += gap;
            return Input::Received(bytes.to_vec());
        }
        let is_stream = self.channel(route) == Channel::Stream;
        loop {
            self.collect();
            let due = if is_stream {
                self.stream.front().map(|next| next.0)
            } else {
                self.datagrams.first().map(|next| next.0)
            };
            if due.is_some_and(|due| due <= self.now) {
                if !is_stream {
                    return Input::Received(self.datagrams.remove(0).1);
                }
                self.was_answered = true;
                let count = self
                    .stream
                    .iter()
                    .take_while(|next| next.0 <= self.now)
                    .count();
                return Input::Received(self.stream.drain(..count).map(|next| next.1).collect());
            }
            if is_stream && due.is_none() && self.printer.wants_close(self.now) {
                return Input::Failed;
            }
            if self.now >= until {
                return Input::Received(Vec::new());
            }
            if self.now >= self.cancel_at {
                return Input::Cancel;
            }
            let moments = [
                due,
                self.printer.next_event(self.now),
                Some(until),
                Some(self.cancel_at),
            ];
            self.now = moments.into_iter().flatten().min().unwrap();
        }
    }

    fn lines(&mut self) -> Lines {
        let (seen, mut lines) = (self.printer.lines(self.now), Lines::default());
        let busy = seen.busy && self.info.medium == Medium::Parallel;
        match self.info.medium {
            _ if !self.has_lines => {}
            _ if self.port.is_some() => lines.port = self.port,
            Medium::Serial => (lines.dsr, lines.cts) = (Some(seen.dsr), Some(seen.cts)),
            Medium::Parallel | Medium::Usb => {
                lines.port = Some(PortStatus {
                    paper_end: seen.paper_end,
                    selected: seen.selected,
                    error: seen.error,
                    busy,
                })
            }
            _ => {}
        }
        lines
    }
}
