//! From events to the text of a trace.

use std::time::Duration;

use posdiag_codec::{Lines, LinkInfo, Route, hex};

use super::event::{Entry, Event, MEDIA, Request};
use super::{Header, SIGNATURE, VERSION};
use crate::support::failure::Failure;

/// Lines are kept short, because mail programs wrap long ones.
pub const CONTINUE: &str = "\n         + ";
const BYTES_PER_LINE: usize = 12;

pub fn header(header: &Header) -> String {
    let mut text = format!(
        "{SIGNATURE} {VERSION}\nprogram \"posdiag {}\"\ntarget {}\ncommand {}\n",
        env!("CARGO_PKG_VERSION"),
        string(&header.target),
        string(&header.command),
    );
    if let Some(model) = &header.model {
        text += &format!("model {}\n", string(model));
    }
    if let Some(line) = header.line {
        text += &format!("line {line}\n");
    }
    if let Some((target, time)) = &header.slip {
        text += &format!("slip {} {}\n", string(target), string(time));
    }
    text + "\n"
}

pub fn entry(entry: &Entry) -> String {
    let event = match &entry.event {
        Event::Opened(info) => format!("open {}", link_info(info)),
        Event::OpenFailed(why) => format!("open-failed {}", failure(why)),
        Event::Asked(Request::Send(way, sent)) => format!("send {}{}", route(*way), bytes(sent)),
        Event::Asked(Request::HoldInit(time)) => format!("hold-init {}", seconds(*time)),
        Event::Asked(Request::SetLine(line)) => format!("set-line {line}"),
        Event::Asked(Request::Vendor(setup)) => format!(
            "vendor-request request={} value={} index={} length={}",
            setup.request, setup.value, setup.index, setup.reply_length
        ),
        Event::Failed(why) => format!("failed {}", failure(why)),
        Event::VendorReply(reply) => format!("vendor-reply{}", bytes(reply)),
        Event::Received {
            route: way,
            bytes: received,
            were_waiting,
        } => {
            let waiting = if *were_waiting { " waiting=yes" } else { "" };
            format!("receive {}{}{waiting}", route(*way), bytes(received))
        }
        Event::ReceiveFailed(way, why) => {
            format!("receive-failed {} {}", route(*way), failure(why))
        }
        Event::Lines(state) => format!("lines{}", lines(*state)),
        Event::Closed => "close".into(),
        Event::Queue(event) => event.words(),
        Event::CardAsked(parties) => format!("card {}", parties.words()),
        Event::CardPacket { is_reply, packet } => {
            let name = if *is_reply {
                "card-receive"
            } else {
                "card-send"
            };
            format!("{name} {}{}", packet.protocol.id(), bytes(&packet.bytes))
        }
    };
    format!("{:>10} {event}\n", seconds(entry.time))
}

fn seconds(time: Duration) -> String {
    format!("{}.{:06}", time.as_secs(), time.subsec_micros())
}

fn route(route: Route) -> String {
    match route {
        Route::Interrupt => "interrupt".into(),
        Route::Udp(port) => format!("udp:{port}"),
        _ => "main".into(),
    }
}

fn bytes(bytes: &[u8]) -> String {
    let rows = bytes.chunks(BYTES_PER_LINE).enumerate();
    rows.map(|(at, row)| format!("{}{}", if at == 0 { " " } else { CONTINUE }, hex(row)))
        .collect()
}

fn flag(key: &str, value: bool) -> String {
    format!(" {key}={}", if value { "yes" } else { "no" })
}

fn link_info(info: &LinkInfo) -> String {
    let medium = MEDIA.iter().find(|(medium, _)| *medium == info.medium);
    let mut text = format!(
        "{}{}{}{CONTINUE}byte-ns={}{}{}",
        medium.map_or("serial", |(_, id)| id),
        flag("can-read", info.can_read),
        flag("blocks-others", info.blocks_others),
        info.byte_time.as_nanos(),
        flag("interrupt-out", info.has_interrupt_out),
        flag("vendor-requests", info.has_vendor_requests),
    );
    if let Some(ids) = info.usb_ids {
        text += &format!("{CONTINUE}usb={ids}");
    }
    if let Some(id) = &info.device_id {
        text += &format!("{CONTINUE}device-id={}", string(id));
    }
    text
}

fn lines(lines: Lines) -> String {
    let port = lines.port;
    let signals = [
        ("dsr", lines.dsr),
        ("cts", lines.cts),
        ("paper-end", port.map(|port| port.paper_end)),
        ("selected", port.map(|port| port.selected)),
        ("error", port.map(|port| port.error)),
        ("busy", port.map(|port| port.busy)),
    ];
    let present = signals.iter();
    present
        .filter_map(|&(key, value)| Some(flag(key, value?)))
        .collect()
}

pub fn failure(failure: &Failure) -> String {
    let fields = [("message", &failure.message), ("hint", &failure.hint)];
    let causes = failure.causes.iter().map(|cause| ("cause", cause));
    let mut text = failure.kind.id().to_owned();
    for (key, value) in fields.into_iter().chain(causes) {
        text += &format!("{CONTINUE}{key}={}", string(value));
    }
    text
}

/// A JSON string in plain ASCII, which no change of code page can harm.
pub fn string(text: &str) -> String {
    let mut json = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit).map(char::from) {
            Ok(c @ ('"' | '\\')) => json.extend(['\\', c]),
            Ok(c @ ' '..='~') => json.push(c),
            _ => json += &format!("\\u{unit:04x}"),
        }
    }
    json + "\""
}
