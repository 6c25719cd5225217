//! A driver whose link is a simulated printer and whose clock is made up.

mod driver;
mod records;
mod words;

pub use words::{Words, check, check_accounts};

use std::collections::VecDeque;
use std::time::Duration;

use posdiag_codec::*;
use posdiag_sim::{Interface, Printer, Spec};

use crate::trouble::Trouble;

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
    /// A connection on which nothing answered is reset, as the TCP link does.
    pub resets_unanswered: bool,
    pub cancel_at: Duration,
    pub now: Duration,
    pub writes: Vec<(Duration, Route, Vec<u8>)>,
    pub controls: Vec<VendorRequest>,
    pub events: Vec<(Duration, Event)>,
    /// When the link was opened (`true`) or closed.
    pub connections: Vec<(Duration, bool)>,
    pub requests: usize,
    /// What the last run left for the next.
    pub stall_record: Option<String>,
    is_open: bool,
    is_cut: bool,
    was_answered: bool,
    pub replies: usize,
    stream: VecDeque<(Duration, u8)>,
    datagrams: Vec<(Duration, Vec<u8>)>,
}

pub const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub const fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

/// Every simulated model but those that differ from another only in name, for the slow tests.
pub fn distinct_models() -> impl Iterator<Item = &'static str> {
    let twins = [
        "axiohm-a794",
        "axiohm-a795",
        "axiohm-a798",
        "axiohm-a760",
        "ncr-7198",
        "ncr-7199",
        "ncr-7168",
        "ncr-7169",
        "ncr-relative",
    ];
    posdiag_sim::models().filter(move |model| !twins.contains(model))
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
        stall_record: None,
        is_open: false,
        is_cut: false,
        was_answered: false,
        resets_unanswered: true,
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

    pub fn remembering(mut self) -> Self {
        self.settings.remembers = true;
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
}
