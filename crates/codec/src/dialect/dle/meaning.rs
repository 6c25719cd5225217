//! Puts a whole frame into words.

use super::{DLE, Dialect, ESC_V, Fitted, GS, GS_ENQ, PAPER, PRINTER, SLIP, framing};
use crate::session::Meaning;
use crate::values::condition::{read_bits, read_bytes};
use crate::values::printable::{decimal, printable};
use crate::values::vocabulary::UNKNOWN_CODE;

/// The bits of the reply to `GS I 2` on NCR and Axiohm printers.
const FITTINGS: [(u8, &str); 4] = [
    (0x01, "two-byte characters"),
    (0x02, "knife"),
    (0x08, "cheque reader"),
    (0x20, "cheque imager"),
];

impl Dialect {
    pub(super) fn meaning(&self, question: &[u8], frame: &[u8]) -> Meaning {
        let buffered = |place, byte: u8| Meaning::of(read_bits(self.buffered, place, byte));
        match (framing::answered_part(question, frame), frame) {
            ([.., DLE | GS, 0x04, SLIP], &[byte]) if self.slip != Fitted::No => {
                Meaning::of(self.bits(SLIP, byte)).and(station(byte))
            }
            ([.., DLE | GS, 0x04, n @ PRINTER..=PAPER], &[byte]) => {
                Meaning::of(self.bits(*n, byte))
            }
            ([.., GS, 0x05], &[byte]) => buffered(GS_ENQ, byte),
            ([.., 0x1B, 0x76], &[byte]) => buffered(ESC_V, byte),
            ([.., GS, 0x72, n], &[byte]) => buffered(n & 0x0F, byte),
            ([.., GS, 0x49, 0x01 | 0x31], [byte]) => Meaning::words(format!("model id {byte:02X}")),
            ([.., GS, 0x49, 0x02 | 0x32], &[byte]) if self.prefix == GS => {
                Meaning::words(fittings(byte))
            }
            (_, [byte]) => Meaning::words(format!("raw value {byte:02X}")),
            ([.., 0x1F, 0x56], _) if frame.len() == 8 => Meaning::words(format!(
                "boot {}, flash {}",
                printable(&frame[..4]),
                printable(&frame[4..])
            )),
            ([.., GS, 0x78], _) => Meaning::words(format!("\"{}\"", printable(frame))),
            (_, [0x1A, 0x9F, 0x1F]) => Meaning::words("unsolicited updates are supported"),
            (_, framing::DHCP_IS_ON) => Meaning::words("DHCP is on"),
            (_, [0x37, 0x25, 0x00]) => Meaning::words("buffers cleared"),
            (_, [0x37, 0x20, 0x00]) => Meaning::words("in user setting mode"),
            (_, [0x3B, 0x31, 0x00]) => Meaning::words("just switched on"),
            (_, [0x3B, 0x30, 0x00]) => Meaning::words("switching off"),
            (_, &[high @ 0x90..=0x9F, low @ 0xA0..=0xAF, state]) => {
                self.update(high << 4 | low & 0x0F, state & 0x0F)
            }
            (_, [first, _, _, _]) if framing::starts_automatic_status(*first) => {
                Meaning::of(read_bytes(self.automatic, 1, frame))
            }
            (_, [_, text @ .., _]) => Meaning::words(match decimal(text) {
                Some(number) if text.len() < 10 => number.to_string(),
                _ => format!("\"{}\"", printable(text.trim_ascii())),
            }),
            _ => Meaning::default(),
        }
    }

    fn update(&self, id: u8, state: u8) -> Meaning {
        match self.updates.iter().find(|row| row.place == id) {
            Some(row) if state == 0 => Meaning::words(format!("{} has ended", row.term.id)),
            Some(row) => Meaning::of(vec![row.term.condition(row.source)]),
            None if id == 0x07 && state == 1 => Meaning::words("slip station selected"),
            None if id == 0x07 && state == 2 => Meaning::words("receipt station selected"),
            // The states of this one were not found.
            None if id == 0x08 => Meaning::words(format!("wait for a slip, state {state}")),
            None => Meaning::words(format!("{} {id:02X}, state {state}", UNKNOWN_CODE.id)),
        }
    }
}

fn station(byte: u8) -> String {
    let station = if byte & 0x04 == 0 { "slip" } else { "receipt" };
    let slip = match byte & 0x60 {
        0x00 => "a slip is in",
        0x60 => "no slip is in",
        _ => "a slip is partly in",
    };
    format!("{station} station selected, {slip}")
}

fn fittings(byte: u8) -> String {
    let fitted = FITTINGS.iter().filter(|(mask, _)| byte & mask != 0);
    let names: Vec<_> = fitted.map(|(_, name)| *name).collect();
    format!(
        "type {byte:02X}, fitted: {}",
        if names.is_empty() {
            "nothing".into()
        } else {
            names.join(", ")
        }
    )
}
