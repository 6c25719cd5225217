//! Serial speed and framing.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use posdiag_codec::Medium;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parity {
    None,
    Even,
    Odd,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Framing {
    pub data_bits: u8,
    pub parity: Parity,
    pub stop_bits: u8,
}

impl Framing {
    pub const fn new(data_bits: u8, parity: Parity, stop_bits: u8) -> Self {
        Self {
            data_bits,
            parity,
            stop_bits,
        }
    }
}

impl Default for Framing {
    fn default() -> Self {
        Self::new(8, Parity::None, 1)
    }
}

impl FromStr for Framing {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let compact = text.replace(['-', ',', ' ', '/'], "").to_ascii_uppercase();
        let &[
            data @ (b'7' | b'8'),
            parity @ (b'N' | b'E' | b'O'),
            stop @ (b'1' | b'2'),
        ] = compact.as_bytes()
        else {
            return Err(
                "give 7 or 8 data bits, parity N, E or O, and 1 or 2 stop bits, as in 8N1".into(),
            );
        };
        let parity = match parity {
            b'N' => Parity::None,
            b'E' => Parity::Even,
            _ => Parity::Odd,
        };
        Ok(Self::new(data - b'0', parity, stop - b'0'))
    }
}

impl fmt::Display for Framing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = match self.parity {
            Parity::None => 'N',
            Parity::Even => 'E',
            Parity::Odd => 'O',
        };
        write!(f, "{}{parity}{}", self.data_bits, self.stop_bits)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LineSettings {
    pub baud: u32,
    pub framing: Framing,
}

impl LineSettings {
    /// The speeds that `--baud` and an inventory accept.
    pub const BAUD_RANGE: std::ops::RangeInclusive<u32> = 50..=4_000_000;

    pub fn byte_time(self) -> Duration {
        let framing = self.framing;
        let parity_bits = u8::from(framing.parity != Parity::None);
        let bits = 1 + framing.data_bits + parity_bits + framing.stop_bits;
        Duration::from_secs(bits.into()) / self.baud
    }

    /// The time that `count` bytes need on the wire.
    pub fn wire_time(self, count: usize) -> Duration {
        self.byte_time()
            .saturating_mul(count.try_into().unwrap_or(u32::MAX))
    }
}

impl Default for LineSettings {
    fn default() -> Self {
        Self {
            baud: 9600,
            framing: Framing::default(),
        }
    }
}

impl fmt::Display for LineSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.baud, self.framing)
    }
}

/// Whether speed and framing mean anything on this kind of link.
pub fn has_speed(medium: Medium) -> bool {
    matches!(medium, Medium::Serial | Medium::IrComm | Medium::IrTec)
}
