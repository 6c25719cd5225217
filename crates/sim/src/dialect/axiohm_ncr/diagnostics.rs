//! Remote diagnostics, `GS I @ n` (APOS p. 82; S2 pp. 130-134; A794 owner's guide pp. 105-106).
//!
//! Codes come in fours: write, write and print, clear, read.

use crate::dialect::slip;
use crate::machine::Machine;
use crate::values::effect::Effect;
use crate::values::op::Op;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    ReadOnly,
    Writable,
    Counter,
}

const MODEL: u8 = 0x27;

/// The items, each under the code that reads it. Each printer fills in its own model text.
const ITEMS: &[(u8, &str, Access)] = &[
    (0x23, "1234567890", Access::Writable), // serial number
    (MODEL, "               ", Access::Writable),
    (0x2B, "189-0000001A", Access::ReadOnly), // boot firmware part
    (0x2F, "1A2B", Access::ReadOnly),         // its CRC
    (0x33, "189-0000002A", Access::ReadOnly), // flash firmware part
    (0x37, "3C4D", Access::ReadOnly),         // its CRC
    (0x83, "00010000", Access::Counter),      // receipt lines
    (0x87, "00000120", Access::Counter),      // knife cuts
    (0x8B, "00250000", Access::Counter),      // slip characters, hybrids only
    (0x8F, "00000042", Access::Counter),      // cheques read, hybrids only
    (0x93, "00000750", Access::Counter),      // hours on
    (0xA7, "00000003", Access::Counter),      // flash cycles
    (0xAB, "00000004", Access::Counter),      // knife jams
    (0xAF, "00000056", Access::Counter),      // cover openings
    (0xB3, "00000048", Access::Counter),      // maximum temperature
    (0xBF, "000", Access::Counter),           // dot failures, NCR only
    (0xC3, "002", Access::Counter),           // dot failures, NCR only
];

pub struct Diagnostics {
    values: BTreeMap<u8, Vec<u8>>,
}

impl Diagnostics {
    /// `versions` is the reply to `US V`. Items past `last_code` are absent.
    pub fn new(model: &str, versions: &[u8; 8], last_code: u8) -> Self {
        let items = ITEMS.iter().filter(|item| item.0 <= last_code);
        let mut values: BTreeMap<_, _> = items
            .map(|&(code, value, _)| (code, value.into()))
            .collect();
        values.insert(MODEL, format!("{model:15}").into());
        values.insert(0x97, versions[..4].to_vec());
        values.insert(0xA3, versions[4..].to_vec());
        Self { values }
    }

    pub fn recognise(code: u8) -> (usize, Op) {
        match (code & 3, item(code)) {
            (3, _) => (4, Op::Query),
            (0 | 1, Some((length, Access::Writable | Access::Counter))) => {
                (4 + length, Op::Control)
            }
            _ => (4, Op::Control),
        }
    }

    pub fn execute(&mut self, machine: &mut Machine, code: u8, data: &[u8]) {
        let is_absent = matches!(code | 3, 0x8B | 0x8F) && !slip::is_fitted(machine);
        let Some(value) = self.values.get_mut(&(code | 3)).filter(|_| !is_absent) else {
            return;
        };
        match code & 3 {
            3 => {
                let name = machine.settings.name.as_ref().filter(|_| code == MODEL);
                machine.send(&[&[code], &name.unwrap_or(value)[..], b"\r"].concat());
            }
            2 if matches!(item(code), Some((_, Access::Counter))) => {
                value.fill(b'0');
                machine.record(Effect::CounterCleared);
            }
            action if !data.is_empty() => {
                *value = data.to_vec();
                machine.record(Effect::SettingChanged);
                if action == 1 {
                    machine.record(Effect::Printed);
                }
            }
            _ => {}
        }
    }
}

/// The length and access of the item that any of its four codes names.
fn item(code: u8) -> Option<(usize, Access)> {
    ITEMS
        .iter()
        .find(|item| item.0 == code | 3)
        .map(|&(_, value, access)| (value.len(), access))
}
