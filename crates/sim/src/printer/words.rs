//! What each word does to a printer.

use super::Printer;
use super::mid_print::MidPrint;
use crate::machine::Power;
use crate::parts::till::Sending;
use crate::spec::Word;
use crate::values::condition::{Condition, EndedBy};
use crate::values::settings::Switch;

impl Printer {
    pub(super) fn apply_word(&mut self, word: Word) {
        let machine = &mut self.machine;
        match word {
            Word::Raise(condition) => machine.conditions.insert(condition),
            Word::Remove(Condition::CoverOpen) => {
                if machine.conditions.remove(Condition::CoverOpen) {
                    self.firmware.cover_closed(machine);
                }
            }
            Word::Remove(condition) => machine.conditions.remove_cause(condition),
            Word::Fix => {
                // A fault that is fixed in the instant it arose must still be latched.
                if machine.running() {
                    self.firmware.react(machine);
                }
                machine.conditions.end_all(EndedBy::Operator);
                machine.settings.code = None;
                self.firmware.cover_closed(machine);
            }
            Word::Switch(switch, on) => {
                machine.settings.set(switch, on);
                if switch == Switch::AutoStatus {
                    machine.auto_status = on;
                }
            }
            Word::Job => machine.job = true,
            Word::Till(sending) => {
                self.till.start_job(sending);
                if sending == Sending::Xoff {
                    machine.settings.set(Switch::XonXoff, true);
                }
                machine.network.is_held |= sending == Sending::Holding;
            }
            Word::TillLetsGo => machine.network.is_held = false,
            Word::Printing(time) => machine.printing_until = Some(machine.now + time),
            Word::MidPrint(word) => self.mid_print = Some(MidPrint::new(*word)),
            Word::StuckInImage(count) => machine.image_bytes = count,
            Word::Hung if machine.power != Power::Off => machine.power = Power::Hung,
            Word::Off => {
                machine.shut_down(Power::Off);
                machine.cancel_output();
            }
            Word::On if machine.power == Power::Off => {
                let until = machine.now + machine.model.start_time;
                machine.power = Power::Starting {
                    until,
                    by_command: false,
                };
            }
            Word::PowerCycle => {
                self.apply_word(Word::Off);
                self.apply_word(Word::On);
            }
            Word::Baud(baud) => machine.wire.printer_end.baud = Some(baud),
            Word::Framing(framing) => machine.wire.printer_end.framing = Some(framing),
            Word::RoundTrip(time) => machine.network.round_trip = time,
            Word::LateFirst(time) => machine.network.first_packet_delay = time,
            Word::Greeting(trigger, text) => {
                machine.network.greeting.trigger = Some(trigger);
                machine.network.greeting.text = text.into_owned();
            }
            Word::GreetingDelay(time) => machine.network.greeting.delay = time,
            Word::Name(name) => machine.settings.name = Some(name),
            Word::Code(code) => machine.settings.code = Some(code),
            Word::Lacks(n) => machine.settings.lacks = Some(n),
            Word::RealTimePort(port) => machine.settings.real_time_port = port,
            Word::Mode(mode) => machine.settings.mode = mode,
            Word::Hung | Word::On | Word::Link(_) => {}
        }
    }
}
