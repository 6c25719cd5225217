//! From the text of a trace to its header and events.

use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, PortStatus, Route, UsbIds, VendorRequest};

use super::event::{Entry, Event, MEDIA, Request};
use super::words::{Problem, Words};
use super::{Header, MOST_READ, SIGNATURE, Trace, VERSION};
use crate::failure::{Failure, Kind};
use crate::link::LineSettings;
use crate::text::{quoted, safe};
use crate::text_file::{Text, is_padding, on_line};

const USE_A_TRACE: &str = "Name a file that --trace wrote. It starts with \"posdiag-trace 1\".";
/// Keeps sums of times far from overflow.
const LATEST: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

pub fn trace(bytes: &[u8]) -> Result<Trace, Failure> {
    if bytes.len() > MOST_READ {
        return Err(Failure::usage("this is too large for a trace", USE_A_TRACE));
    }
    let text = Text::decode(bytes, USE_A_TRACE)?;
    let text = text.content.replace("\r\n", "\n");
    let lines = text.split(['\n', '\r']);
    let mut lines = (1..)
        .zip(lines.map(|line| line.trim_matches(is_padding)))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
        .peekable();
    let (number, first) = lines.next().unwrap_or((1, ""));
    check_version(first).map_err(|failure| on_line(number, failure))?;

    let mut trace = Trace {
        header: Header::default(),
        entries: Vec::new(),
    };
    let mut is_open = false;
    while let Some((number, line)) = lines.next() {
        let mut words = Words::default();
        words.add_line(line).map_err(damaged(number))?;
        while let Some((number, more)) = lines.next_if(|(_, line)| line.starts_with('+')) {
            words.add_line(&more[1..]).map_err(damaged(number))?;
        }
        if trace.entries.is_empty() && line.starts_with(char::is_alphabetic) {
            header_line(&mut words, &mut trace.header).map_err(damaged(number))?;
        } else {
            let entry = entry(&mut words, &mut is_open).map_err(damaged(number))?;
            trace.entries.push(entry);
        }
    }
    Ok(trace)
}

fn damaged(line: usize) -> impl Fn(Problem) -> Failure {
    let hint = "Mend the line, or ask for the trace again as an attachment.";
    move |problem| on_line(line, Failure::usage(problem, hint))
}

fn check_version(line: &str) -> Result<(), Failure> {
    let mut words = line.split(is_padding).filter(|word| !word.is_empty());
    match (words.next(), words.next().map(str::parse::<u32>)) {
        (Some(SIGNATURE), Some(Ok(1..=VERSION))) => Ok(()),
        (Some(SIGNATURE), Some(Ok(newer @ 1..))) => Err(Failure::usage(
            format!("this trace has format {newer}, and this posdiag reads up to {VERSION}"),
            "Install a newer posdiag.",
        )),
        _ => Err(Failure::usage("this is not a posdiag trace", USE_A_TRACE)),
    }
}

fn header_line(words: &mut Words, header: &mut Header) -> Result<(), Problem> {
    match &*words.word("a header name")? {
        "target" => header.target = safe(&words.word("the target")?),
        "command" => header.command = safe(&words.word("the command")?),
        "model" => header.model = Some(safe(&words.word("the model")?)),
        "line" => header.line = Some(line_settings(words)?),
        // Later releases may say more.
        _ => return Ok(()),
    }
    words.end()
}

fn entry(words: &mut Words, is_open: &mut bool) -> Result<Entry, Problem> {
    let time = words.read("a time in seconds", seconds)?;
    let event = event(words)?;
    words.end()?;
    *is_open = match event {
        Event::Opened(_) => true,
        Event::OpenFailed(_) | Event::Closed => false,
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
        "lines" => Event::Lines(lines(words)?),
        "close" => Event::Closed,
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

fn line_settings(words: &mut Words) -> Result<LineSettings, Problem> {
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
    info.device_id = words.values("device-id").next().map(str::to_owned);
    Ok(info)
}

fn usb_ids(text: &str) -> Option<UsbIds> {
    let (vendor, product) = text.split_once(':')?;
    Some(UsbIds {
        vendor: u16::from_str_radix(vendor, 16).ok()?,
        product: u16::from_str_radix(product, 16).ok()?,
    })
}

fn lines(words: &Words) -> Result<Lines, Problem> {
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

fn failure(words: &mut Words) -> Result<Failure, Problem> {
    let kind = words.read("a kind of failure", Kind::from_id)?;
    let text = |key, default| safe(words.values(key).next().unwrap_or(default));
    let message = text("message", "the recorded link failed");
    let failure = Failure::new(kind, message, text("hint", ""));
    Ok(failure.with_causes(words.values("cause").map(safe)))
}
