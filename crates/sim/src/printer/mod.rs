//! A simulated printer, as its host and a test see it.

mod clock;
mod input;
mod mid_print;
mod port;
mod processing;
mod quirks;
mod till_data;
mod words;

use crate::card::Sensors;
use crate::firmware::Firmware;
use crate::machine::{Machine, Power};
use crate::parts::till::Till;
use crate::parts::wire::{Framing, LineSettings};
use crate::spec::{Spec, SpecError, Word};
use crate::values::condition::Condition;
use crate::values::effect::Effect;
use crate::values::link::{Interface, Lines};
use crate::values::settings::Switch;
use std::collections::VecDeque;
use std::time::Duration;

/// The ids of an Xprinter, one of the printers that claim to be an Epson.
const CLONE_USB_IDS: (u16, u16) = (0x0483, 0x070B);

/// One printer. It does no I/O and reads no clock.
///
/// `now` is always the time since the printer's start. Each method that takes it first lets
/// everything happen that was due by then. Time never runs backwards: an earlier `now` counts as
/// the latest one seen.
pub struct Printer {
    machine: Machine,
    firmware: Box<dyn Firmware>,
    till: Till,
    timed_words: VecDeque<(Duration, Word)>,
    mid_print: Option<mid_print::MidPrint>,
    /// The start of a command whose rest has not come.
    partial: Vec<u8>,
    last_byte_at: Duration,
    /// A status question has come since the link was opened.
    was_asked: bool,
    /// What automatic status last reported.
    reported: Option<Vec<u8>>,
    /// What flow control last told the host.
    signalled_ready: bool,
    init_held_since: Option<Duration>,
    bytes_this_stall: usize,
    datagram_bytes_this_stall: usize,
    most_bytes_in_a_stall: usize,
}

impl Printer {
    /// A printer that has finished starting up, in the state that `spec` describes.
    pub fn new(spec: &Spec, interface: Interface) -> Self {
        let mut printer = Self {
            machine: Machine::new(&spec.row.model, interface),
            firmware: (spec.row.firmware)(),
            till: Till::default(),
            timed_words: spec.timed_words.iter().cloned().collect(),
            mid_print: None,
            partial: Vec::new(),
            last_byte_at: Duration::ZERO,
            was_asked: false,
            reported: None,
            signalled_ready: true,
            init_held_since: None,
            bytes_this_stall: 0,
            datagram_bytes_this_stall: 0,
            most_bytes_in_a_stall: 0,
        };
        printer.apply_due_words();
        printer.process();
        printer.advance(Duration::ZERO);
        printer
    }

    /// Applies one word of the model, such as `paper-out` or `fix`, at once.
    pub fn apply(&mut self, now: Duration, word: &str) -> Result<(), SpecError> {
        let word = Word::parse_live(self.machine.model, word.trim())?;
        self.advance(now);
        self.apply_word(word);
        self.process();
        self.advance(now);
        Ok(())
    }

    /// Tells the printer the host's serial settings. A framing of `None` matches any.
    pub fn set_host_line(&mut self, baud: u32, framing: Option<&str>) {
        self.machine.wire.host_end = LineSettings {
            baud: Some(baud),
            framing: framing.and_then(Framing::parse),
        };
    }

    /// The serial and parallel signal lines.
    pub fn lines(&mut self, now: Duration) -> Lines {
        self.advance(now);
        let (ready, machine) = (self.signals_ready(), &self.machine);
        let powered = machine.power != Power::Off;
        let paper_end = self
            .firmware
            .paper_end_answer()
            .unwrap_or(machine.has(Condition::PaperOut));
        Lines {
            dsr: ready,
            cts: powered,
            paper_end: powered && paper_end,
            selected: ready,
            error: !powered || machine.faulted(),
            busy: !ready,
        }
    }

    /// Holds or releases the parallel INIT line.
    pub fn set_init(&mut self, now: Duration, held: bool) {
        self.advance(now);
        let now = self.machine.now;
        if held {
            self.init_held_since.get_or_insert(now);
        } else if let Some(since) = self
            .init_held_since
            .take()
            .filter(|_| self.machine.running())
        {
            self.firmware.init_pulse(&mut self.machine, now - since);
        }
        self.process();
    }

    /// A USB vendor control request. Returns its data stage, or `None` for a stall.
    pub fn vendor_request(&mut self, now: Duration, request: u8, value: u16) -> Option<Vec<u8>> {
        self.advance(now);
        if !self.machine.running() || self.machine.is_on(Switch::UsbStall) {
            return None;
        }
        let reply = self
            .firmware
            .vendor_request(&mut self.machine, request, value)?;
        self.process();
        Some(if self.machine.is_mute() {
            Vec::new()
        } else {
            reply
        })
    }

    /// Vendor and product, on USB. The product is 0 where only the vendor is known.
    pub fn usb_ids(&self) -> Option<(u16, u16)> {
        let machine = &self.machine;
        let ids = if machine.is_on(Switch::Clone) {
            CLONE_USB_IDS
        } else {
            machine.model.usb_ids
        };
        (machine.interface == Interface::Usb).then_some(ids)
    }

    /// The IEEE 1284 id, on USB and parallel, for models whose id is known.
    pub fn device_id(&self) -> Option<String> {
        let offered = matches!(self.machine.interface, Interface::Usb | Interface::Parallel);
        let id = self
            .firmware
            .device_id(&self.machine)
            .filter(|_| offered && self.machine.power != Power::Off)?;
        Some(String::from_utf8_lossy(&id).into_owned())
    }

    /// What has happened so far, in order. After 1,024 entries, only new kinds are added.
    pub fn effects(&self) -> &[Effect] {
        self.machine.effects.entries()
    }

    /// The text on the paper so far. A graphic or a cut is an empty line.
    pub fn paper(&self) -> &[u8] {
        self.machine.paper.printed()
    }

    /// Whether a receipt sent now would be printed with no help from anyone.
    pub fn can_print(&mut self, now: Duration) -> bool {
        self.advance(now);
        let machine = &self.machine;
        let ignores_data =
            machine.image_bytes > 0 || machine.in_setup || machine.is_on(Switch::Deselected);
        let resetting = machine.reset_pending || self.init_held_since.is_some();
        machine.running() && !machine.faulted() && !ignores_data && !resetting
    }

    /// The most command bytes received during any one stall, on all channels and connections.
    /// The till's jobs do not count.
    pub fn bytes_while_stalled(&self) -> usize {
        self.most_bytes_in_a_stall
    }

    /// How many command bytes the present stall has left in the receive buffer, over all
    /// connections. Datagrams bypass the buffer and do not count. It is 0 once the stall ends.
    pub fn bytes_in_this_stall(&self) -> usize {
        self.bytes_this_stall - self.datagram_bytes_this_stall
    }

    /// How many queries wait in the receive buffer.
    pub fn queued_queries(&self) -> usize {
        self.machine.buffer.queries()
    }

    pub(crate) fn refuses_second_client(&self) -> bool {
        self.machine.is_on(Switch::RefuseSecond)
    }

    pub(crate) fn sensors(&self) -> Sensors {
        Sensors {
            cover_open: self.machine.has(Condition::CoverOpen),
            paper_out: self.machine.has(Condition::PaperOut),
            paper_low: self.machine.has(Condition::PaperLow),
            faulted: self.machine.faulted(),
            client: None,
        }
    }

    fn signals_ready(&self) -> bool {
        matches!(self.machine.power, Power::Running | Power::Hung)
            && !self.machine.stalled()
            && self.init_held_since.is_none()
    }
}
