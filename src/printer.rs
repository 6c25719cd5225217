//! One printer as the user named it, checked and ready to be opened.

use std::time::Duration;

use posdiag_codec::{LinkInfo, Medium, Model};
use posdiag_sim::Spec;

use crate::clock::Clock;
use crate::driver::Opener;
use crate::failure::Failure;
use crate::link::{self, LineSettings, Simulated};
use crate::target::{DeviceClass, Target};
use crate::text::safe;
use crate::trace::{Replay, Trace};

#[derive(Clone)]
pub struct Printer {
    /// Its name in the inventory.
    pub name: Option<String>,
    pub target: Target,
    /// As given by `--model` or the inventory.
    pub model: Option<&'static Model>,
    pub line: LineSettings,
    stand_in: Option<StandIn>,
}

#[derive(Clone)]
enum StandIn {
    Simulator(Spec),
    Recording(Box<Trace>),
}

impl Printer {
    /// Reads a `sim:` or `replay:` target now, so that a bad one stops everything in time.
    pub fn new(
        name: Option<String>,
        target: Target,
        model: Option<&'static Model>,
        line: LineSettings,
    ) -> Result<Self, Failure> {
        let stand_in = match &target {
            Target::Sim(spec) => Some(StandIn::Simulator(Simulated::parse(spec)?)),
            Target::Replay(path) => Some(StandIn::Recording(Box::new(Trace::read(path)?))),
            _ => None,
        };
        let recorded = match &stand_in {
            Some(StandIn::Recording(trace)) => trace.header.model.as_deref().and_then(Model::find),
            _ => None,
        };
        Ok(Self {
            name,
            target,
            model: model.or(recorded),
            line,
            stand_in,
        })
    }

    /// A `sim:` target names its model, so only `probe` has to find it.
    pub fn known_model(&self) -> Option<&'static Model> {
        match &self.stand_in {
            Some(StandIn::Simulator(spec)) => self.model.or_else(|| Model::find(spec.model())),
            _ => self.model,
        }
    }

    /// What to call it in a sentence.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.address())
    }

    pub fn address(&self) -> String {
        safe(&self.target.to_string())
    }

    /// Equal for two printers that are one device. Each stand-in is a device of its own.
    pub fn device_key(&self) -> Option<String> {
        self.stand_in.is_none().then(|| self.target.device_key())
    }

    /// The kind of link, as far as it shows without opening it.
    pub fn medium(&self) -> Medium {
        match (&self.target, &self.stand_in) {
            (_, Some(StandIn::Simulator(spec))) => Simulated::medium_of(spec),
            (Target::Device(path), _) => match DeviceClass::of(path) {
                DeviceClass::Serial => Medium::Serial,
                DeviceClass::UsbPrinter => Medium::Usb,
                DeviceClass::Parallel | DeviceClass::LinePrinter => Medium::Parallel,
            },
            (Target::IrComm(_), _) => Medium::IrComm,
            (Target::IrTec(_), _) => Medium::IrTec,
            (Target::Tcp(_), _) => Medium::Network,
            (Target::Udp(_), _) => Medium::Datagram,
            (Target::Usb(_), _) => Medium::Usb,
            (Target::Rfc2217(_) | Target::Sim(_) | Target::Replay(_), _) => Medium::Serial,
        }
    }

    /// The link as it would be, without opening anything real.
    pub fn expected_link(&self) -> LinkInfo {
        let opened = (self.stand_in.as_ref())
            .and_then(|_| self.opener(Clock::start(), Duration::ZERO)(self.line).ok());
        match (opened, &self.target) {
            (Some(link), _) => link.info(),
            (None, Target::Usb(selector)) => link::expected_usb(selector),
            (None, _) => LinkInfo::new(self.medium()),
        }
    }

    pub fn has_speed(&self) -> bool {
        link::has_speed(self.medium())
    }

    pub fn opener(&self, clock: Clock, timeout: Duration) -> Opener<'_> {
        match &self.stand_in {
            Some(StandIn::Simulator(spec)) => {
                let simulated = Simulated::new(spec, clock);
                Box::new(move |line| simulated.open(line))
            }
            Some(StandIn::Recording(trace)) => {
                let replay = Replay::new(Trace::clone(trace));
                Box::new(move |_| replay.open())
            }
            None => Box::new(move |line| link::open(&self.target, line, timeout)),
        }
    }
}
