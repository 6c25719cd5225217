//! Zebra ZPL, after the Zebra Programming Guide (P1012728-011).

use crate::dialect::ascii::DLE;
use crate::firmware::{Firmware, bits};
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;
use crate::values::op::{Op, Recognised};
use crate::values::settings::Switch;

const MODEL: &str = "ZT230-200dpi";
/// Control bytes that stand for `^XA`, `^XZ` and `^`, as DLE does for `~`.
const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const RS: u8 = 0x1E;
const LONGEST_FORMAT: usize = 4000;
const LABEL_COUNT: &[u8] = b"! U1 getvar \"odometer.total_label_count\"\r\n";

#[derive(Default)]
pub(crate) struct Zebra {
    format_open: bool,
    /// What has come since the format was opened.
    format: Vec<u8>,
    labels_printed: u32,
}

impl Zebra {
    fn print(&mut self, machine: &mut Machine, format: &[u8]) {
        for command in format.split(|&byte| byte == b'^') {
            match command {
                [b'F', b'D', text @ ..] => machine.paper.add_text(&[text, b"\n"].concat()),
                // The width, the length, the mode and a save all outlast the format.
                [b'P', b'W', ..] | [b'L', b'L', ..] | [b'M', ..] | [b'J', b'U', ..] => {
                    machine.record(Effect::SettingChanged)
                }
                _ => {}
            }
        }
        self.labels_printed += 1;
    }

    fn host_status(&self, machine: &Machine) -> Option<Vec<u8>> {
        if machine.has_any(&[PaperOut, RibbonOut, CoverOpen, HeadHot])
            && !machine.is_on(Switch::HsAnswers)
        {
            return None;
        }
        let [paper, paused, hot, open, ribbon] = [PaperOut, Paused, HeadHot, CoverOpen, RibbonOut]
            .map(|condition| u8::from(machine.has(condition)));
        let (labels, partial) = (
            u8::from(machine.has_print_data()),
            u8::from(self.format_open),
        );
        let [three, eight] = if machine.is_on(Switch::NarrowFields) {
            [1, 1]
        } else {
            [3, 8]
        };
        let strings = [
            format!("030,{paper},{paused},1225,{labels:0three$},0,0,{partial},000,0,0,{hot}"),
            format!("001,0,{open},{ribbon},1,2,6,0,{labels:0eight$},1,000"),
            "1234,0".into(),
        ];
        Some(
            strings
                .iter()
                .flat_map(|string| framed(string.as_bytes()))
                .collect(),
        )
    }
}

fn framed(text: &[u8]) -> Vec<u8> {
    [&[STX], text, b"\x03\r\n"].concat()
}

fn host_query(machine: &Machine, kind: &[u8]) -> Option<Vec<u8>> {
    let has = |condition| machine.has(condition);
    let flags =
        |name: &str, mask: u8| format!("   {name:<16}{} 00000000 {mask:08X}", u8::from(mask != 0));
    let lines = match kind {
        b"ES" => {
            let errors = bits(
                0,
                [
                    (0x01, has(PaperOut)),
                    (0x02, has(RibbonOut)),
                    (0x04, has(CoverOpen)),
                    (0x08, machine.cutter_failed()),
                    (0x10, has(HeadHot)),
                    (0x20, has(MotorHot)),
                    (0x40, has(HeadFailure)),
                ],
            );
            let warnings = bits(0, [(0x02, has(HeadDirty))]);
            format!(
                "  PRINTER STATUS  \r\n{}\r\n{}",
                flags("ERRORS:", errors),
                flags("WARNINGS:", warnings)
            )
        }
        b"OD" => [
            "  PRINT METERS  ",
            "     TOTAL NONRESETTABLE:     21744 cm",
            "     USER RESETTABLE CNTR1:      24 cm",
            "     USER RESETTABLE CNTR2:   21744 cm",
        ]
        .join("\r\n"),
        b"SN" => "  SERIAL NUMBER  \r\n    41A06440023".into(),
        _ => return None,
    };
    Some(framed(format!("\r\n\r\n{lines}\r\n").as_bytes()))
}

impl Firmware for Zebra {
    fn recognise(&self, machine: &Machine, bytes: &[u8]) -> Recognised {
        let end_of_format = if self.format_open {
            Op::RealTime
        } else {
            Op::Unknown
        };
        Some(match bytes {
            [b'~' | DLE | b'^' | RS] | [b'~' | DLE, b'A'..=b'Z'] | [b'^' | RS, b'X'] => {
                return None;
            }
            [b'~' | DLE, b'H', b'Q', ..] if !machine.is_on(Switch::NoHq) => (5, Op::RealTime),
            [b'~' | DLE, b'A'..=b'Z', ..] | [b'^' | RS, b'X', b'A'] => (3, Op::RealTime),
            [b'^' | RS, b'X', b'Z'] => (3, end_of_format),
            [STX] => (1, Op::RealTime),
            [ETX] => (1, end_of_format),
            _ if self.format_open => (1, Op::RealTime),
            _ if LABEL_COUNT.starts_with(bytes) && !machine.is_on(Switch::NoHq) => {
                return (bytes == LABEL_COUNT).then_some((bytes.len(), Op::RealTime));
            }
            _ => (1, Op::Unknown),
        })
    }

    fn execute(&mut self, machine: &mut Machine, command: &[u8]) {
        match command {
            [STX] => {
                self.format_open = true;
                machine.record(Effect::InputSwallowed);
            }
            [b'^' | RS, b'X', b'A'] => (self.format_open, self.format) = (true, Vec::new()),
            [ETX] | [b'^' | RS, b'X', b'Z'] => {
                self.format_open = false;
                let format = [b"^XA", &std::mem::take(&mut self.format)[..], b"^XZ"].concat();
                machine.buffer.push(Op::Label, &format);
            }
            [b'^', b'X', b'A', fields @ ..] => self.print(machine, fields),
            [byte] if self.format.len() < LONGEST_FORMAT => self.format.push(*byte),
            LABEL_COUNT => machine.send(format!("\"{}\"", 2000 + self.labels_printed).as_bytes()),
            [_, b'H', b'S'] => machine.send(&self.host_status(machine).unwrap_or_default()),
            [_, b'H', b'Q', kind @ ..] => {
                machine.send(&host_query(machine, kind).unwrap_or_default())
            }
            [_, b'H', b'I'] => {
                machine.send(&framed(
                    &[machine.settings.name_or(MODEL), b",V72.20.01Z,8,4096KB"].concat(),
                ));
            }
            [_, b'J', b'A'] => {
                self.format_open = false;
                machine.discard();
                machine.initialise();
            }
            [_, b'J', b'R'] => machine.reboot(),
            [_, b'P', b'S'] if machine.has(Paused) => {
                machine.conditions.remove(Paused);
                machine.record(Effect::Resumed);
            }
            _ => {}
        }
    }

    fn started(&mut self, _machine: &mut Machine, _by_command: bool) {
        self.format_open = false;
    }

    fn cover_closed(&mut self, machine: &mut Machine) {
        machine.conditions.remove(CutterError);
    }

    fn device_id(&self, machine: &Machine) -> Option<Vec<u8>> {
        let maker = b"MANUFACTURER:Zebra Technologies ;COMMAND SET:ZPL;MODEL:ZTC ";
        Some([maker, machine.settings.name_or(MODEL), b" ZPL;"].concat())
    }
}
