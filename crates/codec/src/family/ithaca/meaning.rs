//! Reads a whole reply by the tables of a series.

use super::bits::*;
use super::inquiry::{ACK, Flags, MARKER};
use super::series::{LATER_RELATIVE, Series};
use crate::session::Meaning;
use crate::values::condition::{Bit, Condition, Term, all_of, read_bits};
use crate::values::printable::{hex, printable};
use crate::values::source::{assumed, manual};
use crate::values::vocabulary::*;

pub fn of(series: &Series, frame: &[u8]) -> Meaning {
    let (mut meaning, usual_length, series) = match *frame {
        [ACK, 0x14, _, ref data @ ..] => {
            let series = series.that_sent(data);
            (all_status(series, frame), series.length, series)
        }
        [ACK, 0x0F, _, flags, code, ..] => (state(series, flags, code), 2, series),
        [ACK, 0x16, _, byte, ..] => {
            let series = if series.is_later() {
                series
            } else {
                &LATER_RELATIVE
            };
            (errors(series, frame, byte), 1, series)
        }
        _ => return other(series, frame),
    };
    if frame.len() - 3 != usual_length {
        meaning
            .conditions
            .insert(0, raw(UNKNOWN_LENGTH, series, frame));
    }
    meaning
}

fn raw(term: Term, series: &Series, frame: &[u8]) -> Condition {
    term.with_code(hex(frame), series.source)
}

fn all_status(series: &Series, frame: &[u8]) -> Meaning {
    let (flags, data) = (Flags::of(frame), &frame[3..]);
    let mut conditions = Vec::new();
    let table = all_status_bits(series);
    for (place, &byte) in (1..=3).zip(data) {
        // "Paper error" stands for low only while the paper is not out.
        let is_out = place == 1 && flags.paper_is_out;
        conditions.extend(read_bits(
            &table,
            place,
            if is_out { byte & !0x10 } else { byte },
        ));
    }
    if series.foreign_bits(data) != [0; 3] {
        conditions.push(raw(UNKNOWN_BITS, series, frame));
    }
    if (data.iter().zip(series.undefined)).any(|(byte, mask)| byte & mask != 0) {
        conditions.push(raw(UNDEFINED_BITS, series, frame));
    }
    let meaning = Meaning::of(conditions);
    if flags.has_data_waiting {
        meaning.and("data waiting")
    } else {
        meaning
    }
}

fn state(series: &Series, flags: u8, code: u8) -> Meaning {
    let has_cover = series.defined[1] & 0x02 != 0;
    let shown = [
        (has_cover && flags & 0x02 == 0, COVER_OPEN),
        (flags & 0x04 != 0, PAPER_OUT),
        (flags & 0x10 != 0, IN_ERROR),
    ];
    let mut conditions: Vec<_> = shown
        .iter()
        .filter(|row| row.0)
        .map(|row| row.1.condition(series.source))
        .collect();
    let unlisted = if series.has_passing_states {
        PASSING_STATE
    } else {
        UNKNOWN_CODE
    };
    match ACTIVITIES.iter().find(|row| row.0 == code) {
        Some((_, term)) => conditions.push(term.condition(series.source)),
        None if code != IDLE => {
            conditions.push(unlisted.with_code(format!("{code:02X}"), series.source));
        }
        None => {}
    }
    Meaning::of(conditions)
}

fn errors(series: &Series, frame: &[u8], byte: u8) -> Meaning {
    let table = error_bits(series);
    // A serious error is the carriage only when it is not the cutter.
    let byte = if byte & 0x20 == 0 { byte } else { byte & 0x7F };
    let mut conditions = read_bits(&table, 1, byte);
    let known = table.iter().fold(0x40, |known, bit| known | bit.mask);
    if u32::from(byte) & !known != 0 {
        conditions.push(raw(UNKNOWN_BITS, series, frame));
    }
    Meaning::of(conditions)
}

fn other(series: &Series, frame: &[u8]) -> Meaning {
    match *frame {
        [MARKER, n] => Meaning::words(format!("marker {n:02X} reached")),
        [b'~', _, n, a, b, c, d] => Meaning::words(format!(
            "counter {n} is {}",
            u32::from_be_bytes([a, b, c, d])
        )),
        [ACK, 0x15, _, ref text @ ..] | [ACK, 0x17, ref text @ .., _] => {
            Meaning::words(format!("\"{}\"", printable(text)))
        }
        [ACK, 0x1C, _, percent] => Meaning::words(format!("the buffer is {percent}% full")),
        [ACK, 0x1D, _, byte] => Meaning::of(read_bits(JAM_PLACES, 1, byte)),
        [ACK, 0x1E, _, byte] => Meaning::words(format!("raw sensors {byte:02X}")),
        [answer, id] => {
            let source = match id {
                1 | 2 => assumed("Series 150 guide p. 62"),
                14 => manual("POSjet 1500 guide p. 183"),
                _ => series.source,
            };
            match VERDICTS.iter().find(|row| row.0 == id) {
                Some((_, yes, _)) if answer == ACK => Meaning::words(*yes),
                Some((_, _, Ok(term))) => Meaning::of(vec![term.condition(source)]),
                Some((_, _, Err(no))) => Meaning::words(*no),
                None => Meaning::default(),
            }
        }
        _ => Meaning::words("colour or journal data"),
    }
}

/// Whether the reply to `ENQ 20` and one to `ENQ 15` or 22 say the same of the paper and the
/// cover, and for `ENQ 15` of the error state.
pub fn agree(series: &Series, all: &[u8], other: &[u8]) -> bool {
    let (r1, r2) = (all[3], all[4]);
    match *other {
        [_, 0x0F, _, flags, ..] => {
            (r1 ^ flags) & 0x04 == 0 && (r2 ^ flags) & series.defined[1] & 0x12 == 0
        }
        [_, 0x16, _, byte, ..] => {
            (r1 ^ byte) & 0x04 == 0 && Flags::of(all).cover_is_open == (byte & 0x01 != 0)
        }
        _ => true,
    }
}

fn cited(series: &Series, bits: impl Iterator<Item = Bit>) -> Vec<Bit> {
    let cite = |bit: Bit| Bit {
        source: if bit.source == GUIDE {
            series.source
        } else {
            bit.source
        },
        ..bit
    };
    bits.map(cite).collect()
}

fn all_status_bits(series: &Series) -> Vec<Bit> {
    let shared = ALL_STATUS_BITS.iter().map(|&bit| Bit {
        mask: bit.mask & u32::from(series.defined[usize::from(bit.place - 1)]),
        ..bit
    });
    let shared = shared.filter(|bit| bit.mask != 0);
    cited(series, shared.chain(series.own_bits.iter().copied()))
}

fn error_bits(series: &Series) -> Vec<Bit> {
    cited(series, ERROR_BITS.iter().chain(series.own_errors).copied())
}

pub fn conditions(series: &Series) -> Vec<Condition> {
    let mut all = all_of(&all_status_bits(series));
    if series.is_later() {
        all.extend(all_of(&error_bits(series)));
    } else if !series.is_named {
        all.extend(conditions(&LATER_RELATIVE));
    }
    let has_micr = series.defined[3] & 0x20 != 0;
    let activities = ACTIVITIES
        .iter()
        .map(|row| row.1)
        .filter(|term| series.has_forms() && (has_micr || term.id != MICR_ERROR.id));
    all.extend(
        activities
            .chain([UNKNOWN_CODE])
            .map(|term| term.condition(series.source)),
    );
    all
}
