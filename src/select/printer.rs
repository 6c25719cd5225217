//! One printer as the user named it, checked and ready to be opened.

use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium, Model};
use posdiag_sim::Spec;

use crate::link::Opener;
use crate::link::{self, LineSettings, Simulated};
use crate::select::queued::Queued;
use crate::support::clock::Clock;
use crate::support::failure::Failure;
use crate::support::safe_text::safe;
use crate::support::wait::block_on;
use crate::target::{DeviceClass, Target};
use crate::trace::{RecordedQueue, Replay, Trace};

#[derive(Clone)]
pub struct Printer {
    /// Its name in the inventory.
    pub name: Option<String>,
    /// For a queue, the printer behind it, where there is a way to that.
    pub target: Target,
    /// The queue by which it was named.
    pub queue: Option<Box<Queued>>,
    /// As given by `--model` or the inventory.
    pub model: Option<&'static Model>,
    pub line: LineSettings,
    /// The user chose `line`, so a queue's own settings do not count.
    pub has_own_line: bool,
    /// What to say about how it was chosen, in whole sentences.
    pub notes: Vec<String>,
    /// Its other names in an action, which reaches it only once.
    pub aliases: Vec<Printer>,
    virtual_printer: Option<Virtual>,
}

/// A printer that exists only inside this program.
#[derive(Clone)]
enum Virtual {
    Simulator(Spec),
    Recording(Box<Trace>),
    /// A bad row of the inventory, or a queue that leads to no printer.
    Unusable(Box<Failure>),
}

impl Printer {
    /// Reads a `sim:` or `replay:` target now, so that a bad one stops everything in time.
    pub fn new(
        name: Option<String>,
        target: Target,
        model: Option<&'static Model>,
        line: LineSettings,
    ) -> Result<Self, Failure> {
        let virtual_printer = match &target {
            Target::Sim(spec) => Some(Virtual::Simulator(Simulated::parse(spec)?)),
            Target::Replay(path) => Some(Virtual::Recording(Box::new(Trace::read(path)?))),
            _ => None,
        };
        let recorded = match &virtual_printer {
            Some(Virtual::Recording(trace)) => trace.header.model.as_deref().and_then(Model::find),
            _ => None,
        };
        let queue = match &virtual_printer {
            Some(Virtual::Recording(trace)) => RecordedQueue::of(trace).map(Queued::recorded),
            _ => None,
        };
        Ok(Self {
            name,
            target,
            queue: queue.map(Box::new),
            has_own_line: false,
            model: model.or(recorded),
            line,
            notes: Vec::new(),
            aliases: Vec::new(),
            virtual_printer,
        })
    }

    /// Stands for a bad row, so that every format lists it. Opening it gives `failure`.
    pub fn unusable(name: String, failure: Failure) -> Self {
        Self {
            name: Some(name),
            target: Target::Device("unknown".into()),
            queue: None,
            has_own_line: false,
            model: None,
            line: LineSettings::default(),
            notes: Vec::new(),
            aliases: Vec::new(),
            virtual_printer: Some(Virtual::Unusable(Box::new(failure))),
        }
    }

    /// The same printer, reached by the port that its queue prints to.
    pub fn behind(&self, queue: Queued) -> Self {
        let mut printer = self.clone();
        match queue.way_in() {
            Ok((target, line)) => {
                (printer.target, printer.virtual_printer) = (target, None);
                printer.line = line.filter(|_| !self.has_own_line).unwrap_or(self.line);
            }
            Err(failure) => {
                printer.target = Target::Queue(queue.name.clone());
                printer.virtual_printer = Some(Virtual::Unusable(Box::new(failure)));
            }
        }
        printer.queue = Some(Box::new(queue));
        printer
    }

    pub fn replaying(&self, trace: Trace) -> Self {
        Self {
            virtual_printer: Some(Virtual::Recording(Box::new(trace))),
            ..self.clone()
        }
    }

    /// A `sim:` target names its model, so only `probe` has to find it.
    pub fn known_model(&self) -> Option<&'static Model> {
        match &self.virtual_printer {
            Some(Virtual::Simulator(spec)) => self.model.or_else(|| Model::find(spec.model())),
            _ => self.model,
        }
    }

    /// What to call it in a sentence.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.address())
    }

    pub fn address(&self) -> String {
        safe(&self.named_target().to_string())
    }

    /// The target as the user gave it.
    pub fn named_target(&self) -> Target {
        match &self.queue {
            Some(queue) if self.trace().is_none() => Target::Queue(queue.name.clone()),
            _ => self.target.clone(),
        }
    }

    /// Equal for two printers that are one device. Each virtual printer is a device of its own.
    pub fn device_key(&self) -> Option<String> {
        self.virtual_printer
            .is_none()
            .then(|| self.target.device_key())
    }

    /// The kind of link, as far as it shows without opening it.
    pub fn medium(&self) -> Medium {
        match (&self.target, &self.virtual_printer) {
            (_, Some(Virtual::Simulator(spec))) => Simulated::medium_of(spec),
            (_, Some(Virtual::Unusable(_))) => Medium::Network,
            (Target::Device(path), _) => match DeviceClass::of(path) {
                DeviceClass::Serial => Medium::Serial,
                DeviceClass::UsbPrinter => Medium::Usb,
                DeviceClass::Parallel | DeviceClass::LinePrinter => Medium::Parallel,
            },
            (Target::IrComm(_), _) => Medium::IrComm,
            (Target::IrTec(_), _) => Medium::IrTec,
            (Target::Tcp(_) | Target::Queue(_), _) => Medium::Network,
            (Target::Udp(_) | Target::Snmp(_), _) => Medium::Datagram,
            (Target::Usb(_), _) => Medium::Usb,
            (Target::Rfc2217(_) | Target::Sim(_) | Target::Replay(_), _) => Medium::Serial,
        }
    }

    /// The link as it would be, without opening anything real.
    pub fn expected_link(&self) -> LinkInfo {
        let opened = (self.virtual_printer.as_ref())
            .and_then(|_| block_on(self.opener(Clock::start(), Duration::ZERO)(self.line)).ok());
        match (opened, &self.target) {
            (Some(link), _) => link.info(),
            (None, Target::Usb(selector)) => link::expected_usb(selector),
            (None, _) => LinkInfo::new(self.medium()),
        }
    }

    /// The recording that stands in for it.
    pub fn trace(&self) -> Option<&Trace> {
        match &self.virtual_printer {
            Some(Virtual::Recording(trace)) => Some(trace),
            _ => None,
        }
    }

    pub fn has_speed(&self) -> bool {
        link::has_speed(self.medium())
    }

    pub fn opener(&self, clock: Clock, timeout: Duration) -> Opener<'_> {
        match &self.virtual_printer {
            Some(Virtual::Simulator(spec)) => {
                let simulated = Simulated::new(spec, clock);
                link::opener_of(move |line| simulated.open(line))
            }
            Some(Virtual::Recording(trace)) => {
                let replay = Replay::new(Trace::clone(trace));
                link::opener_of(move |_| replay.open())
            }
            Some(Virtual::Unusable(failure)) => link::opener_of(|_| Err(Failure::clone(failure))),
            None => Box::new(move |line| {
                Box::pin(async move {
                    if let Some(queue) = &self.queue {
                        queue.wait_for_job(self.medium(), timeout)?;
                    }
                    link::open(&self.target, line, timeout).await
                })
            }),
        }
    }
}
