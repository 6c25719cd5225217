//! From the words of one line to its event.

use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, PortStatus, Route, UsbIds, VendorRequest};

use super::card::{self, Parties};
use super::event::{Entry, Event, MEDIA, Request};
use super::queue::QueueEvent;
use super::words::{Problem, Words};
use crate::link::LineSettings;
use crate::support::failure::{Failure, Kind};
use crate::support::safe_text::{quoted, safe};

/// Keeps sums of times far from overflow.
const LATEST: Duration = Duration::from_secs(10 * 365 * 24 * 3600);
/// Longer texts are cut, since every output copies them several times.
const LONGEST_TEXT: usize = 1 << 16;
const MOST_CAUSES: usize = 32;
const EVENTS: &str = "open open-failed send hold-init set-line vendor-request failed \
                      vendor-reply receive receive-failed lines close card card-send card-receive \
                      queue queue-failed queue-change queue-change-failed";

pub fn names_event(word: &str) -> bool {
    EVENTS.split(' ').any(|name| name == word)
}

pub fn entry(words: &mut Words, is_open: &mut bool) -> Result<Entry, Problem> {
    let time = words.read("a time in seconds", seconds)?;
    let event = event(words)?;
    words.end()?;
    *is_open = match event {
        Event::Opened(_) => true,
        Event::OpenFailed(_) | Event::Closed => false,
        _ if !event.is_on_the_link() => *is_open,
        _ if *is_open => true,
        _ => return Err("no \"open\" comes before this event".into()),
    };
    Ok(Entry { time, event })
}

fn event(words: &mut Words) -> Result<Event, Problem> {
    Ok(match &*words.word("the event")? {
        "open" => Event::Opened(link_info(words)?),
        "open-failed" => Event::OpenFailed(failure(words)?),
        "send" => Event::Asked(Request::Send(route(words)?, words.bytes()?)),
        "hold-init" => Event::Asked(Request::HoldInit(words.read("a time in seconds", seconds)?)),
        "set-line" => Event::Asked(Request::SetLine(line_settings(words)?)),
        "vendor-request" => Event::Asked(Request::Vendor(VendorRequest {
            request: words.number("request")?,
            value: words.number("value")?,
            index: words.number("index")?,
            reply_length: words.number("length")?,
        })),
        "failed" => Event::Failed(failure(words)?),
        "vendor-reply" => Event::VendorReply(words.bytes()?),
        "receive" => Event::Received {
            route: route(words)?,
            bytes: words.bytes()?,
            were_waiting: words.flag("waiting")?.unwrap_or(false),
        },
        "receive-failed" => Event::ReceiveFailed(route(words)?, failure(words)?),
        "lines" => Event::Lines(line_states(words)?),
        "close" => Event::Closed,
        "card" => Event::CardAsked(Parties::parse(words)?),
        name @ ("card-send" | "card-receive") => Event::CardPacket {
            is_reply: name == "card-receive",
            packet: card::packet(words)?,
        },
        name @ ("queue" | "queue-failed" | "queue-change" | "queue-change-failed") => {
            Event::Queue(Box::new(QueueEvent::parse(name, words)?))
        }
        other => return Err(format!("{} is not an event", quoted(other))),
    })
}

fn seconds(word: &str) -> Option<Duration> {
    let time = Duration::try_from_secs_f64(word.parse().ok()?).ok()?;
    (time <= LATEST).then_some(time)
}

fn route(words: &mut Words) -> Result<Route, Problem> {
    words.read("a route (main, interrupt or udp:PORT)", |word| match word {
        "main" => Some(Route::Main),
        "interrupt" => Some(Route::Interrupt),
        _ => word.strip_prefix("udp:")?.parse().ok().map(Route::Udp),
    })
}

pub fn line_settings(words: &mut Words) -> Result<LineSettings, Problem> {
    let is_speed = |baud: &u32| LineSettings::BAUD_RANGE.contains(baud);
    Ok(LineSettings {
        baud: words.read("a baud rate", |word| word.parse().ok().filter(is_speed))?,
        framing: words.read("a framing", |word| word.parse().ok())?,
    })
}

fn link_info(words: &mut Words) -> Result<LinkInfo, Problem> {
    let medium = |word: &str| MEDIA.iter().find(|(_, id)| *id == word);
    let mut info = LinkInfo::new(words.read("a kind of link", medium)?.0);
    for (key, flag) in [
        ("can-read", &mut info.can_read),
        ("blocks-others", &mut info.blocks_others),
        ("interrupt-out", &mut info.has_interrupt_out),
        ("vendor-requests", &mut info.has_vendor_requests),
    ] {
        *flag = words.flag(key)?.unwrap_or(*flag);
    }
    info.byte_time = Duration::new(0, words.number("byte-ns")?);
    info.usb_ids = words.field("usb", usb_ids)?;
    info.device_id = words
        .values("device-id")
        .next()
        .map(clipped)
        .map(str::to_owned);
    Ok(info)
}

fn usb_ids(text: &str) -> Option<UsbIds> {
    let (vendor, product) = text.split_once(':')?;
    Some(UsbIds {
        vendor: u16::from_str_radix(vendor, 16).ok()?,
        product: u16::from_str_radix(product, 16).ok()?,
    })
}

fn line_states(words: &Words) -> Result<Lines, Problem> {
    let mut lines = Lines::default();
    lines.dsr = words.flag("dsr")?;
    lines.cts = words.flag("cts")?;
    lines.port = match ["paper-end", "selected", "error", "busy"].map(|key| words.flag(key)) {
        [Ok(None), Ok(None), Ok(None), Ok(None)] => None,
        [paper_end, selected, error, busy] => Some(PortStatus {
            paper_end: paper_end?.unwrap_or(false),
            selected: selected?.unwrap_or(false),
            error: error?.unwrap_or(false),
            busy: busy?.unwrap_or(false),
        }),
    };
    Ok(lines)
}

pub fn failure(words: &mut Words) -> Result<Failure, Problem> {
    let kind = words.read("a kind of failure", Kind::from_id)?;
    let text = |key, default| shown(words.values(key).next().unwrap_or(default));
    let message = text("message", "the recorded link failed");
    let failure = Failure::new(kind, message, text("hint", ""));
    Ok(failure.with_causes(words.values("cause").take(MOST_CAUSES).map(shown)))
}

fn clipped(text: &str) -> &str {
    let cut = text.char_indices().nth(LONGEST_TEXT);
    cut.map_or(text, |(end, _)| &text[..end])
}

pub fn shown(text: &str) -> String {
    safe(clipped(text))
}
