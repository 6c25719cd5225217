//! A printer's state from its SNMP objects.

use super::answers::Reader;
use super::message::Value;
use super::objects::*;
use crate::network::device::Reading;
use crate::network::protocol::Protocol;
use crate::values::condition::{Bit, Condition, Severity, Term, read_bits};
use crate::values::printable::printable;
use crate::values::source::{Basis, Source, known, manual};
use crate::values::status::Status;
use crate::values::vocabulary::*;

const HOST_RESOURCES: Source = manual("RFC 2790, Host Resources MIB");
const PRINTER_MIB: Source = manual("RFC 3805, Printer MIB");
const ZT411: Source = known(Basis::RealBytes, "SNMP walks of a Zebra ZT411");

const RUNNING: i64 = 2;
const WARNING: i64 = 3;
const TESTING: i64 = 4;
const DOWN: i64 = 5;
const CRITICAL: i64 = 3;
const MOST_ROWS: usize = 8;

const ALWAYS: u8 = 0;
/// Printers that work set these bits too, so they count only on one that says it is down.
const WHEN_DOWN: u8 = 1;
/// The first two bytes of the error state, the first of them high.
const ERRORS: &[Bit] = &[
    Bit::set(ALWAYS, 0x8000, PAPER_LOW, HOST_RESOURCES),
    Bit::set(ALWAYS, 0x4000, PAPER_OUT, HOST_RESOURCES),
    Bit::set(ALWAYS, 0x2000, INK_LOW, HOST_RESOURCES),
    Bit::set(ALWAYS, 0x1000, NO_INK, HOST_RESOURCES),
    Bit::set(ALWAYS, 0x0800, COVER_OPEN, HOST_RESOURCES),
    Bit::set(ALWAYS, 0x0400, PAPER_JAM, HOST_RESOURCES),
    Bit::set(WHEN_DOWN, 0x0004, PAPER_OUT, HOST_RESOURCES),
];
/// Off line, service wanted, and an empty tray.
const DOUBTFUL: u16 = 0x0304;
const NO_INK: Term = RIBBON_OUT
    .means("The ribbon, ink or toner has run out")
    .remedy("Replace it.");
const STOPPED: Term = OFFLINE.remedy("Check the cover, the paper and the printer's lights.");

const ZEBRA_FLAGS: &[Bit] = &[
    Bit::set(0, 0x1, PAPER_OUT, ZT411),
    Bit::set(0, 0x2, RIBBON_OUT, ZT411),
    Bit::set(0, 0x4, COVER_OPEN.means("The print head is open"), ZT411),
    Bit::set(0, 0x1_0000, PAUSED, ZT411),
];
const ZEBRA_IDLE: &[u8] = b"0,0,00000000,00000000";

/// `None` if the agent has no object that speaks of the printer's state.
pub fn read(agent: &mut Reader) -> Option<Reading> {
    let open_before = agent.open.len();
    let (device, errors) = (agent.integer(DEVICE_STATUS), agent.octets(ERROR_STATE));
    let zebra = agent.octets(ZEBRA_STATE).filter(|state| !state.is_empty());
    // The string has as few bytes as it needs.
    let byte = |at| {
        errors
            .and_then(|errors| errors.get(at).copied())
            .unwrap_or(0)
    };
    let bits = u16::from_be_bytes([byte(0), byte(1)]);
    let mut found = read_bits(ERRORS, ALWAYS, bits);
    match (device, agent.integer(PRINTER_STATUS)) {
        (Some(DOWN), _) => {
            found.extend(read_bits(ERRORS, WHEN_DOWN, bits));
            found.push(STOPPED.condition(HOST_RESOURCES));
        }
        (Some(TESTING), _) | (_, Some(4 | 5)) => found.push(PRINTING.condition(HOST_RESOURCES)),
        _ => {}
    }
    found.extend(covers_and_alerts(agent));
    found.extend(zebra.map(zebra_conditions).unwrap_or_default());
    if device == Some(WARNING) && found.iter().all(|one| one.severity == Severity::Info) {
        let unnamed =
            MAINTENANCE_DUE.means("The printer reports a warning, and does not say which");
        found.push(unnamed.condition(HOST_RESOURCES));
    }
    // A ZT411's standard status stays "unknown" through every fault, so only "running" counts.
    let is_running = matches!(device, Some(RUNNING | WARNING)) && errors.is_some();
    let is_whole = agent.open.len() == open_before;
    let is_healthy = is_running && (device == Some(WARNING) || bits & DOUBTFUL == 0);
    let has_state = errors.is_some() || zebra.is_some() || !found.is_empty();
    let mut status = Status::new(found);
    status
        .not_reported
        .extend(errors.is_none().then_some(PAPER_LOW.id));
    status.not_reported.push(CUTTER_ERROR.id);
    has_state.then(|| Reading {
        protocol: Protocol::Snmp,
        status,
        is_confirmed: is_whole && (is_healthy || zebra == Some(ZEBRA_IDLE)),
    })
}

fn covers_and_alerts(agent: &mut Reader) -> Vec<Condition> {
    let covers = agent.walk(COVER_STATUS, MOST_ROWS);
    let is_open = covers
        .iter()
        .any(|row| matches!(row.1, Value::Integer(3 | 5)));
    let mut found = Vec::from_iter(is_open.then(|| COVER_OPEN.condition(PRINTER_MIB)));
    let severities = agent.walk(ALERT_SEVERITY, MOST_ROWS);
    for (index, code) in agent.walk(ALERT_CODE, MOST_ROWS) {
        let is_critical = severities.contains(&(index, &Value::Integer(CRITICAL)));
        // An alert that is not critical does not stop the printing, as with one tray of several.
        found.push(match (code, is_critical) {
            (Value::Integer(807), _) => PAPER_LOW.condition(PRINTER_MIB),
            (Value::Integer(3), true) => COVER_OPEN.condition(PRINTER_MIB),
            (Value::Integer(8), true) => PAPER_JAM.condition(PRINTER_MIB),
            (Value::Integer(808), true) => PAPER_OUT.condition(PRINTER_MIB),
            (Value::Integer(code), true) => {
                UNKNOWN_CODE.with_code(format!("{code} in the SNMP alerts"), PRINTER_MIB)
            }
            _ => continue,
        });
    }
    found
}

/// The state is written as in `1,1,00000000,00010004`, and its last word holds the flags.
fn zebra_conditions(state: &[u8]) -> Vec<Condition> {
    let text = printable(&state[..state.len().min(40)]);
    let word = text.rsplit(',').next().unwrap_or_default();
    let flags = u32::from_str_radix(word, 16).unwrap_or(0);
    let mut found = read_bits(ZEBRA_FLAGS, 0, flags);
    let has_other_flags = ZEBRA_FLAGS.iter().fold(flags, |rest, bit| rest & !bit.mask) != 0;
    if has_other_flags || found.is_empty() && state != ZEBRA_IDLE {
        found.push(UNKNOWN_CODE.with_code(text, ZT411));
    }
    found
}
