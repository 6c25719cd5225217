//! The command syntax of each print mode (pp. 5-4, 7-2, 8-7, 8-42).

use crate::dialect::ascii::{ESC, GS};
use crate::dialect::epson_style;
use crate::machine::Machine;
use crate::values::op::{Op, Recognised};
use crate::values::settings::{PrintMode, Switch};

/// An unterminated command is given up at this length.
const LONGEST_COMMAND: usize = 4096;
/// Labels of 50 by 30 mm, 3 mm apart.
const SIZE_IN_USE: &[u8] = b"D0330,0500,0300";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    Status,
    Buffer,
    Mode,
    Version,
    Address,
    Bluetooth,
    Reset,
}

impl Request {
    /// The request that a whole command makes, in either syntax.
    pub fn of(command: &[u8], desktop: bool) -> Option<Self> {
        let name: Vec<u8> = match command {
            [ESC, name @ .., b'\n', 0] | [ESC, name @ ..] => name.to_vec(),
            [b'{', name @ .., b'|', b'}'] => {
                name.iter().copied().filter(|&byte| byte >= 0x20).collect()
            }
            _ => return None,
        };
        Some(match &name[..] {
            b"WS" => Self::Status,
            b"WB" => Self::Buffer,
            b"WV" => Self::Version,
            b"WR" => Self::Reset,
            _ if desktop => return None,
            b"FM" | b"v" => Self::Status,
            b"WX" => Self::Mode,
            b"IT" => Self::Address,
            b"WT" => Self::Bluetooth,
            b"@" if command.len() == 2 => Self::Reset,
            _ => return None,
        })
    }

    fn op(self) -> Op {
        // Only the version waits behind earlier commands (p. 5-208).
        if self == Self::Version {
            Op::Query
        } else {
            Op::RealTime
        }
    }
}

pub(super) fn recognise(machine: &Machine, bytes: &[u8], desktop: bool) -> Recognised {
    let mode = machine.settings.mode;
    match (bytes, mode) {
        ([ESC, ..], PrintMode::Tpcl) if machine.is_on(Switch::BracesOnly) => Some((1, Op::Unknown)),
        ([ESC, b'v', ..], _) if !desktop => Some((2, Op::RealTime)),
        ([ESC, b'@', ..], PrintMode::Label | PrintMode::Receipt) => Some((2, Op::RealTime)),
        ([b'{', ..], PrintMode::Tpcl) | ([ESC, ..], PrintMode::Tpcl | PrintMode::Label) => {
            terminated(bytes, desktop)
        }
        (_, PrintMode::Tpcl | PrintMode::Label) => Some((1, Op::Unknown)),
        ([ESC, b'W' | b'F' | b'I', ..], _) if bytes.len() < 5 => None,
        ([GS, b'I', ..], PrintMode::Receipt) => Some((3, Op::Unknown)),
        _ => match Request::of(bytes, desktop).filter(|_| bytes.len() == 5) {
            Some(request) => Some((5, request.op())),
            None => epson_style::recognise(bytes),
        },
    }
}

/// A command runs to its terminator even if it is unknown (B-850 specification, section 8.1).
fn terminated(bytes: &[u8], desktop: bool) -> Recognised {
    let ended = matches!(bytes, [ESC, .., 0] | [_, .., b'}']);
    if !ended && bytes.len() < LONGEST_COMMAND {
        return None;
    }
    let body = &bytes[1..];
    let op = match (Request::of(bytes, desktop), body) {
        (Some(request), _) => request.op(),
        _ if !ended || body.contains(&ESC) || body.contains(&b'{') => Op::Swallowed,
        (_, [b'X', b'S', ..]) => Op::Label,
        (_, [b'X', b';', ..]) => Op::Print,
        (_, [b'P', b'C', ..]) => Op::Control,
        // The size is taken to be stored, so any other than the one in use is a change.
        (_, [b'D', ..]) if !body.starts_with(SIZE_IN_USE) => Op::Setting,
        (_, [b'T', ..]) => Op::Feed,
        (_, [b'M', ..] | [b'I', b'D', ..]) => Op::Setting,
        _ => Op::Harmless,
    };
    Some((bytes.len(), op))
}
