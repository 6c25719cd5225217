//! Requests, and the frames that answer them on a stream link (pp. 3-45, 5-199, 11-7).

use super::codes::Code;
use crate::session::{Question, Scan};
use crate::values::printable::is_text;

const SOH: u8 = 0x01;
pub const STX: u8 = 0x02;
const TRAILER: &[u8] = &[0x03, 0x04, 0x0D, 0x0A];
const FORM_B_LENGTH: usize = 5;
const LONGEST: usize = 48;

/// The only commands that are ever sent. Their neighbours change the mode and the address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Status,
    Buffer,
    Mode,
    Version,
    Address,
    Reset,
}

impl Command {
    const ALL: [Self; 6] = [
        Self::Status,
        Self::Buffer,
        Self::Mode,
        Self::Version,
        Self::Address,
        Self::Reset,
    ];

    fn name(self) -> (&'static [u8; 2], &'static str) {
        match self {
            Self::Status => (b"WS", "status"),
            Self::Buffer => (b"WB", "buffer space"),
            Self::Mode => (b"WX", "mode"),
            Self::Version => (b"WV", "version"),
            Self::Address => (b"IT", "radio address"),
            Self::Reset => (b"WR", "reset"),
        }
    }

    pub fn question(self, in_braces: bool) -> Question {
        let (name, label) = self.name();
        let (open, close): (&[u8], &[u8]) = if in_braces {
            (b"{", b"|}")
        } else {
            (b"\x1B", b"\n\0")
        };
        Question::joined(&[open, name, close], label)
    }

    pub fn of(question: &[u8]) -> Option<Self> {
        match question {
            [0x1B, b'v', ..] | [0x1B | b'{', b'F', b'M', ..] => Some(Self::Status),
            [0x1B | b'{', name @ ..] => Self::ALL
                .into_iter()
                .find(|command| name.starts_with(command.name().0)),
            _ => None,
        }
    }

    /// The length of its answer's text, for those that answer with one.
    fn text_length(self) -> Option<usize> {
        match self {
            Self::Mode => Some(16),
            Self::Version => Some(21),
            Self::Address => Some(12),
            _ => None,
        }
    }
}

/// A whole frame.
pub enum Frame<'a> {
    /// Form A.
    Status {
        code: Code,
        is_automatic: bool,
        labels_left: &'a [u8],
    },
    /// Form B.
    Binary {
        code: Code,
        id: u16,
        battery: u8,
    },
    /// Form C, with its sizes in KB.
    Buffer {
        code: Code,
        free: &'a [u8],
        size: &'a [u8],
    },
    Text(&'a [u8]),
}

impl<'a> Frame<'a> {
    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        let all_digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
        match *bytes {
            [SOH, STX, ref rest @ ..] => {
                match (rest.strip_suffix(TRAILER), rest.strip_suffix(b"\r\n")) {
                    (Some(text @ [tens, ones, kind, labels_left @ ..]), _) if text.len() == 7 => {
                        all_digits(text).then_some(Self::Status {
                            code: Code::Digits([*tens, *ones]),
                            is_automatic: *kind != b'1',
                            labels_left,
                        })
                    }
                    (Some(text), _) => Some(Self::Text(text)),
                    (_, Some(text @ [tens, ones, b'3', ..]))
                        if text.len() == 19 && all_digits(text) =>
                    {
                        Some(Self::Buffer {
                            code: Code::Digits([*tens, *ones]),
                            free: &text[9..14],
                            size: &text[14..],
                        })
                    }
                    _ => None,
                }
            }
            [STX, high, low, status, battery] => Some(Self::Binary {
                code: Code::Byte(status),
                id: u16::from_be_bytes([high, low]),
                battery,
            }),
            [STX, ref text @ ..] => Some(Self::Text(text)),
            _ => None,
        }
    }

    pub fn code(&self) -> Option<Code> {
        match *self {
            Self::Status { code, .. } | Self::Binary { code, .. } | Self::Buffer { code, .. } => {
                Some(code)
            }
            Self::Text(_) => None,
        }
    }
}

pub fn scan(has_form_b: bool, question: &[u8], pending: &[u8]) -> Scan {
    let asked = Command::of(question);
    let text_length = asked.and_then(Command::text_length);
    match *pending {
        [SOH] => Scan::More,
        [SOH, STX, ref rest @ ..] if !rest.ends_with(b"\n") => {
            let end = rest
                .iter()
                .skip_while(|byte| !matches!(byte, 0x03 | b'\r'))
                .copied()
                .collect::<Vec<_>>();
            let may_go_on = TRAILER.starts_with(&end) || end == b"\r";
            if may_go_on && pending.len() < LONGEST && !rest.contains(&SOH) {
                Scan::More
            } else {
                Scan::FirstIsJunk
            }
        }
        [SOH, STX, ..] => match (Frame::of(pending), asked) {
            (
                Some(Frame::Status {
                    is_automatic: true, ..
                }),
                _,
            ) => Scan::Pushed,
            (Some(Frame::Status { .. }), Some(Command::Status))
            | (Some(Frame::Buffer { .. }), Some(Command::Buffer)) => Scan::Reply,
            (Some(Frame::Text(text)), _) if Some(text.len()) == text_length => Scan::Reply,
            (Some(Frame::Text(_)) | None, _) => Scan::FirstIsJunk,
            _ => Scan::Stray,
        },
        [STX, ref rest @ ..] if has_form_b => match text_length {
            // The status byte of a form B frame that comes in between is seldom text.
            Some(length) if rest.iter().all(|&byte| is_text(byte)) => {
                if rest.len() == length {
                    Scan::Reply
                } else {
                    Scan::More
                }
            }
            _ if pending.len() > FORM_B_LENGTH => Scan::FirstIsJunk,
            _ if pending.len() < FORM_B_LENGTH => Scan::More,
            _ if asked == Some(Command::Status) => Scan::Reply,
            _ => Scan::Pushed,
        },
        _ => Scan::FirstIsJunk,
    }
}

/// The id and battery bytes of form B can have any value.
pub fn next_is_binary(pending: &[u8]) -> bool {
    matches!(pending, [STX] | [STX, _] | [STX, _, _, _])
}
