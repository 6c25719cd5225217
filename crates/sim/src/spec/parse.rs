//! From the text of a word to its meaning.

use super::error::SpecError;
use super::vocabulary::{entries, name_of};
use super::word::Word;
use crate::parts::network::Trigger;
use crate::parts::till::Sending;
use crate::parts::wire::Framing;
use crate::values::link::Interface;
use crate::values::model::Model;
use crate::values::settings::{PrintMode, RealTimePort};
use std::time::Duration;

/// Keeps sums of times far from overflow.
const LONGEST: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

impl Word {
    pub fn parse(model: &Model, text: &str) -> Result<Self, SpecError> {
        for condition in model.conditions() {
            if text == condition.word() {
                return Ok(Self::Raise(condition));
            } else if text == condition.negated_word() {
                return Ok(Self::Remove(condition));
            }
        }
        let find = |name| entries(model).find(|entry| name_of(entry.usage) == name);
        if let Some(Self::Switch(switch, _)) = text
            .strip_prefix("no-")
            .and_then(|name| find(name)?.bare.clone())
        {
            return Ok(Self::Switch(switch, false));
        }
        let (name, value) = text
            .split_once('=')
            .map_or((text, None), |(name, value)| (name, Some(value)));
        let entry = find(name).ok_or_else(|| SpecError::unknown_word(model, text))?;
        let word = match value {
            Some(value) => Self::with_value(model, name, value),
            None => entry.bare.clone(),
        };
        word.ok_or_else(|| {
            SpecError::bad_value(model, text, &format!("{} ({})", entry.usage, entry.help))
        })
    }

    /// Parses a word for a printer that is already running.
    pub fn parse_live(model: &Model, text: &str) -> Result<Self, SpecError> {
        match Self::parse(model, text)? {
            Self::Link(_) => Err(SpecError::bad_value(model, text, "link= only at the start")),
            word => Ok(word),
        }
    }

    fn with_value(model: &Model, name: &str, value: &str) -> Option<Self> {
        Some(match (name, value) {
            ("printing", _) => Self::Printing(duration(value)?),
            ("mid-print", _) if !value.contains('=') => {
                Self::MidPrint(Box::new(Self::parse(model, value).ok()?))
            }
            ("stuck-in-image", _) => Self::StuckInImage(value.parse().ok()?),
            ("baud", _) => Self::Baud(value.parse().ok().filter(|&baud| baud > 0)?),
            ("framing", _) => Self::Framing(Framing::parse(value)?),
            ("round-trip", _) => Self::RoundTrip(duration(value)?),
            ("late-first", _) => Self::LateFirst(duration(value)?),
            ("greeting", _) => Self::Greeting(Trigger::Open, unescape(value)?.into()),
            ("late-greeting", _) => Self::Greeting(Trigger::FirstBytes, unescape(value)?.into()),
            ("greeting-delay", _) => Self::GreetingDelay(duration(value)?),
            ("name", _) => Self::Name(unescape(value)?),
            ("code", _) => Self::Code(hex_byte(value)?),
            ("lacks", _) => Self::Lacks(value.parse().ok().filter(|n| (1..=6).contains(n))?),
            ("till", "queued") => Self::Till(Sending::Queued),
            ("till", "xoff") => Self::Till(Sending::Xoff),
            ("till", "mid-job") => Self::Till(Sending::MidJob),
            ("till", "holding") => Self::Till(Sending::Holding),
            ("link", "serial") => Self::Link(Interface::Serial),
            ("link", "network") => Self::Link(Interface::Network),
            ("link", "usb") => Self::Link(Interface::Usb),
            ("link", "parallel") => Self::Link(Interface::Parallel),
            ("link", "ircomm") if model.portable => Self::Link(Interface::IrComm),
            ("link", "irtec") if model.portable => Self::Link(Interface::IrTec),
            ("link", "bluetooth") if model.portable => Self::Link(Interface::Bluetooth),
            ("rtc", "tcp") => Self::RealTimePort(RealTimePort::Tcp),
            ("rtc", "udp") => Self::RealTimePort(RealTimePort::Udp),
            ("rtc", "both") => Self::RealTimePort(RealTimePort::Both),
            ("mode", "tpcl") => Self::Mode(PrintMode::Tpcl),
            ("mode", "label") => Self::Mode(PrintMode::Label),
            ("mode", "receipt") => Self::Mode(PrintMode::Receipt),
            ("mode", "escpos") => Self::Mode(PrintMode::EscPos),
            _ => return None,
        })
    }
}

pub(super) fn duration(text: &str) -> Option<Duration> {
    humantime::parse_duration(text)
        .ok()
        .filter(|&time| time <= LONGEST)
}

fn hex_byte(text: &str) -> Option<u8> {
    let two_digits = text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    u8::from_str_radix(text, 16).ok().filter(|_| two_digits)
}

fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut pieces = text.split("\\x");
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(hex_byte(digits)?);
        bytes.extend(rest.as_bytes());
    }
    Some(bytes)
}
