//! A driver whose link is a simulated printer and whose clock is made up.

use std::collections::VecDeque;
use std::time::Duration;

use posdiag_codec::*;
use posdiag_sim::{Channel, Effect, Interface, Printer, Spec};

use crate::trouble::{self, Trouble};

/// A procedure that makes this many requests without time passing is stuck.
const MOST_REQUESTS_AT_ONE_MOMENT: usize = 2000;

pub struct Rig {
    pub printer: Printer,
    pub settings: Settings,
    pub info: LinkInfo,
    pub troubles: Vec<Trouble>,
    /// Serial handshake lines are wired.
    pub has_lines: bool,
    /// What the port's lines show, whatever the printer does.
    pub port: Option<PortStatus>,
    /// How long after a question its answer comes.
    pub latency: Duration,
    /// Stream bytes reach the host one at a time, this far apart.
    pub byte_gap: Duration,
    pub cancel_at: Duration,
    pub now: Duration,
    pub writes: Vec<(Duration, Route, Vec<u8>)>,
    pub controls: Vec<VendorRequest>,
    pub events: Vec<(Duration, Event)>,
    /// When the link was opened (`true`) or closed.
    pub connections: Vec<(Duration, bool)>,
    pub requests: usize,
    is_open: bool,
    is_cut: bool,
    replies: usize,
    stream: VecDeque<(Duration, u8)>,
    datagrams: Vec<(Duration, Vec<u8>)>,
}

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub const fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

/// A printer whose model is given.
pub fn rig(spec: &str) -> Rig {
    let parsed: Spec = spec.parse().unwrap();
    let interface = parsed.interface().unwrap_or(Interface::Serial);
    let printer = Printer::new(&parsed, interface);
    let mut info = LinkInfo::new(match interface {
        Interface::Network => Medium::Network,
        Interface::Usb => Medium::Usb,
        Interface::Parallel => Medium::Parallel,
        Interface::IrComm => Medium::IrComm,
        Interface::IrTec => Medium::IrTec,
        _ => Medium::Serial,
    });
    info.can_read = interface != Interface::Parallel;
    info.usb_ids = printer
        .usb_ids()
        .map(|(vendor, product)| UsbIds { vendor, product });
    info.device_id = printer.device_id();
    (info.has_interrupt_out, info.has_vendor_requests) =
        (interface == Interface::Usb, interface == Interface::Usb);
    Rig {
        printer,
        settings: Settings::new(Model::find(parsed.model())),
        info,
        troubles: Vec::new(),
        has_lines: true,
        port: None,
        latency: ms(1),
        byte_gap: Duration::ZERO,
        cancel_at: secs(3600),
        now: Duration::ZERO,
        writes: Vec::new(),
        controls: Vec::new(),
        events: Vec::new(),
        connections: Vec::new(),
        requests: 0,
        is_open: false,
        is_cut: false,
        replies: 0,
        stream: VecDeque::new(),
        datagrams: Vec::new(),
    }
}

impl Rig {
    pub fn unknown(mut self) -> Self {
        self.settings.model = None;
        self
    }

    pub fn with(mut self, trouble: Trouble) -> Self {
        self.troubles.push(trouble);
        self
    }

    pub fn over_udp(mut self) -> Self {
        self.info = LinkInfo::new(Medium::Datagram);
        self
    }

    pub fn status(&mut self) -> Report {
        self.run(Procedure::status(self.settings))
    }

    pub fn probe(&mut self) -> Report {
        self.run(Procedure::probe(self.settings, 0))
    }

    pub fn act(&mut self, kind: ActionKind) -> Report {
        self.act_with(kind, |_| {})
    }

    pub fn act_with(&mut self, kind: ActionKind, adjust: impl FnOnce(&mut Action)) -> Report {
        let mut action = Action::new(kind);
        adjust(&mut action);
        self.run(Procedure::act(self.settings, action))
    }

    /// Each reading, with its moment.
    pub fn watch(&mut self, interval: Duration, length: Duration) -> Vec<(Duration, Report)> {
        self.cancel_at = self.now + length;
        self.run(Procedure::watch(self.settings, interval));
        let reading = |(time, event): &(Duration, Event)| match event {
            Event::Reading(report) => Some((*time, Report::clone(report))),
            _ => None,
        };
        self.events.iter().filter_map(reading).collect()
    }

    /// Every write, in hex.
    pub fn sent(&self) -> Vec<String> {
        self.writes.iter().map(|write| hex(&write.2)).collect()
    }

    pub fn has_sent(&self, bytes: &str) -> bool {
        self.sent().iter().any(|write| write == bytes)
    }

    /// How many writes end in `bytes`.
    pub fn times_sent(&self, bytes: &str) -> usize {
        self.sent()
            .iter()
            .filter(|write| write.ends_with(bytes))
            .count()
    }

    /// When `bytes` were first written.
    pub fn time_of(&self, bytes: &str) -> Duration {
        self.writes
            .iter()
            .find(|write| hex(&write.2) == bytes)
            .expect(bytes)
            .0
    }

    pub fn effects(&self) -> &[Effect] {
        self.printer.effects()
    }

    pub fn had(&self, effect: Effect) -> bool {
        self.effects().contains(&effect)
    }

    pub fn exchanges(&self) -> Vec<&Exchange> {
        let exchanges = self.events.iter().filter_map(|(_, event)| {
            if let Event::Exchange(exchange) = event {
                Some(exchange)
            } else {
                None
            }
        });
        exchanges.collect()
    }

    pub fn instructions(&self) -> Vec<&str> {
        self.events
            .iter()
            .filter_map(|(_, event)| {
                if let Event::Instruction(text) = event {
                    Some(text.as_str())
                } else {
                    None
                }
            })
            .collect()
    }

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

    fn perform(&mut self, request: Request) -> Input {
        if let Request::Notify(event) = request {
            self.events.push((self.now, event));
            return Input::Done;
        }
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
        self.is_open = true;
        self.connections.push((self.now, true));
        Input::Opened(self.info.clone())
    }

    fn close(&mut self) -> Input {
        self.printer.disconnect(self.now);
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

/// A report in a few words, for comparing with a literal.
pub trait Words {
    /// The state and its conditions, or the error.
    fn reading(&self) -> String;
    /// The outcome, the fate of the queue, and the reading.
    fn account(&self) -> String;
    fn mentions(&self, words: &str) -> bool;
}

impl Words for Report {
    fn reading(&self) -> String {
        match (&self.status, &self.error) {
            (Some(status), _) => status
                .conditions
                .iter()
                .fold(status.state.id().into(), |text, found| {
                    format!("{text} {}", found.id)
                }),
            (_, Some(error)) => format!("{error:?}")
                .split(['(', ' '])
                .next()
                .unwrap()
                .into(),
            _ => "unread".into(),
        }
    }

    fn account(&self) -> String {
        match &self.action {
            Some(action) => format!(
                "{}, {}: {}",
                action.outcome.id(),
                action.queued_data.id(),
                self.reading()
            ),
            None => format!("not sent: {}", self.reading()),
        }
    }

    fn mentions(&self, words: &str) -> bool {
        self.notes
            .iter()
            .chain(self.action.as_ref().map(|action| &action.evidence))
            .any(|text| text.contains(words))
    }
}

/// Checks rows of spec and expected account, and shows every mismatch.
#[track_caller]
pub fn check_accounts(kind: ActionKind, rows: &[(&str, &str)]) {
    check(rows, |spec| rig(spec).act(kind).account());
}

#[track_caller]
pub fn check(rows: &[(&str, &str)], run: impl Fn(&str) -> String) {
    let wrong: Vec<_> = rows
        .iter()
        .map(|(spec, expected)| (spec, expected, run(spec)))
        .filter(|(_, expected, got)| *expected != got)
        .collect();
    assert!(wrong.is_empty(), "(spec, expected, got): {wrong:#?}");
}
