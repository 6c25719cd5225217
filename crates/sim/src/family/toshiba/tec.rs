//! The TEC infrared protocol (pp. 3-3 to 3-39): PAD opens a link, packets follow, EOT closes it.

use super::commands::{self, Request};
use super::identity;
use super::status::{self, BATTERY, Code, PRINTER_ID, REQUESTED};
use crate::machine::Machine;
use crate::values::condition::Condition;
use crate::values::effect::Effect;
use crate::values::op::Op;
use crate::values::settings::PrintMode;
use std::time::Duration;

const STX: u8 = 0x02;
const EOT: u8 = 0x04;
pub(super) const ACK: u8 = 0x06;
const NAK: u8 = 0x15;
const PAD: u8 = 0xFF;
const TURNAROUND: Duration = Duration::from_millis(5);
const PATIENCE: Duration = Duration::from_secs(1);
const LONGEST_JOB: usize = 60 * 1024;

/// What the end of the link sets off.
#[derive(Clone, Copy, Default, PartialEq)]
enum OnClose {
    #[default]
    Nothing,
    ClearError,
    Acknowledge,
    Reset,
}

#[derive(Default)]
pub(super) struct TecLink {
    /// Set while the link is up.
    pub expires: Option<Duration>,
    packet: Vec<u8>,
    job: Vec<u8>,
    on_close: OnClose,
}

impl TecLink {
    pub fn take_byte(&mut self, machine: &mut Machine, byte: u8) {
        let (open, between_packets) = (self.expires.is_some(), self.packet.is_empty());
        match byte {
            PAD if between_packets => machine.send_after(TURNAROUND, &[NAK]),
            EOT if between_packets && open => return self.close(machine, true),
            _ if open && (byte == STX || !between_packets) => self.extend_packet(machine, byte),
            _ => return,
        }
        self.expires = Some(machine.now + PATIENCE);
    }

    pub fn close(&mut self, machine: &mut Machine, by_eot: bool) {
        let link = std::mem::take(self);
        match link.on_close {
            // A physical cause raises its error again at once.
            OnClose::ClearError if by_eot => {
                machine.conditions.remove(Condition::CommandError);
                machine.record(Effect::ErrorCleared);
            }
            OnClose::Acknowledge => {
                queue_job(machine, &link.job);
                machine.send_after(TURNAROUND, &[ACK]);
            }
            OnClose::Reset => machine.reset_pending = true,
            OnClose::Nothing | OnClose::ClearError => {}
        }
    }

    fn extend_packet(&mut self, machine: &mut Machine, byte: u8) {
        self.packet.push(byte);
        let (start, length) = match self.packet[..] {
            [_, _, _, 0, low, high, ..] => (6, usize::from(u16::from_le_bytes([low, high]))),
            [_, _, _, length @ 1..=0xFF, ..] => (4, usize::from(length)),
            _ => return,
        };
        let end = start + length;
        if self.packet.len() < end + 2 {
            return;
        }
        let packet = std::mem::take(&mut self.packet);
        if packet[end..] != crc(&packet[1..end]) {
            machine.send_after(TURNAROUND, &[NAK]);
        } else if packet[1..3] == [0, 0] || packet[1..3] == PRINTER_ID {
            let ([0x59, _, command @ ..] | command) = &packet[start..end];
            let reply = self.run(machine, command);
            machine.send_after(TURNAROUND, &reply);
        }
    }

    fn run(&mut self, machine: &Machine, command: &[u8]) -> Vec<u8> {
        if Code::of(machine).is_error() {
            self.on_close = OnClose::ClearError;
            return status_packet(machine);
        }
        let valid_in_mode =
            commands::recognise(machine, command, false) == Some((command.len(), Op::RealTime));
        match Request::of(command, false) {
            Some(Request::Status) => status_packet(machine),
            Some(Request::Buffer) => seal(&status::buffer_fields(machine, 22)),
            Some(Request::Reset) if valid_in_mode => {
                self.on_close = OnClose::Reset;
                vec![ACK]
            }
            request => match request.and_then(|request| identity::payload(machine, request, false))
            {
                Some(payload) => seal(&payload),
                None => {
                    self.on_close = OnClose::Acknowledge;
                    self.job.extend(command);
                    self.job.truncate(LONGEST_JOB);
                    vec![ACK]
                }
            },
        }
    }
}

fn queue_job(machine: &mut Machine, job: &[u8]) {
    let mut start = 0;
    for end in 1..=job.len() {
        if let Some((length, op)) = commands::recognise(machine, &job[start..end], false)
            && start + length <= end
        {
            // A request needs a packet of its own (p. 3-10).
            let fits = machine.buffer.used() + length <= machine.model.room;
            if fits && !matches!(op, Op::RealTime | Op::Query) {
                machine.buffer.push(op, &job[start..start + length]);
            }
            start += length;
        }
    }
}

fn status_packet(machine: &Machine) -> Vec<u8> {
    let code = Code::of(machine);
    let fields = match machine.settings.mode {
        PrintMode::Tpcl => code.ascii_fields(machine, REQUESTED),
        // The versions of twenty stored forms come first (p. 3-4).
        _ => [&[0; 20][..], &[code.binary, BATTERY]].concat(),
    };
    seal(&[&PRINTER_ID[..], &fields].concat())
}

fn seal(payload: &[u8]) -> Vec<u8> {
    [&[STX], payload, &crc(payload)].concat()
}

/// CRC-16/X-25, low byte first, which reproduces the example packets on pp. 3-13 to 3-28.
fn crc(bytes: &[u8]) -> [u8; 2] {
    let shift = |sum: u16, _| {
        if sum & 1 == 1 {
            sum >> 1 ^ 0x8408
        } else {
            sum >> 1
        }
    };
    let sum = bytes.iter().fold(0xFFFF, |sum, &byte| {
        (0..8).fold(sum ^ u16::from(byte), shift)
    });
    (!sum).to_le_bytes()
}
