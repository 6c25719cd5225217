//! From the text of a trace to its header and events.

use std::iter::Peekable;
use std::ops::Range;
use std::sync::Arc;

use super::event::Entry;
use super::parse_event::{entry, line_settings, names_event, shown};
use super::words::{Problem, Words};
use super::{Header, MOST_READ, SIGNATURE, Trace, VERSION, lines};
use crate::support::failure::Failure;
use crate::support::text_file::{Text, line_ends, on_line};

const USE_A_TRACE: &str = "Name a file that --trace wrote. It starts with \"posdiag-trace 1\".";

/// Checks every line, so that reading the events later cannot fail.
pub fn trace(bytes: &[u8]) -> Result<Trace, Failure> {
    if bytes.len() > MOST_READ {
        return Err(Failure::usage("this is too large for a trace", USE_A_TRACE));
    }
    let text = Text::decode(bytes, USE_A_TRACE)?.content.into_owned();
    let (header, events) = check(&text)
        .map_err(|(offset, failure)| on_line(line_ends(&text[..offset]) + 1, failure))?;
    Ok(Trace {
        header,
        text: Arc::new(text),
        events,
    })
}

/// The events in a range that [`trace`] has checked, each with its offset.
pub fn entries(text: &str, range: Range<usize>) -> impl Iterator<Item = (usize, Entry)> {
    let mut lines = lines::within(text, range).peekable();
    std::iter::from_fn(move || {
        let first = lines.next()?;
        let mut words = continued(first, &mut lines).ok()?;
        Some((first.0, entry(&mut words, &mut true).ok()?))
    })
}

/// A failure, with the offset of its line.
type Placed = (usize, Failure);

/// Gives the header, and where the events are.
fn check(text: &str) -> Result<(Header, Range<usize>), Placed> {
    let mut lines = lines::within(text, 0..text.len()).peekable();
    let top = lines.peek().copied().unwrap_or_default();
    let signature = lines.find(|(_, line)| version(line).is_some());
    let (offset, first) = signature.unwrap_or(top);
    check_version(first).map_err(|failure| (offset, failure))?;

    let (mut header, mut start, mut is_open) = (Header::default(), None, false);
    while let Some((offset, line)) = lines.next() {
        let is_header = start.is_none() && line.starts_with(char::is_alphabetic);
        let read = continued((offset, line), &mut lines).and_then(|mut words| {
            let read = if is_header {
                header_line(&mut words, &mut header)
            } else {
                entry(&mut words, &mut is_open).map(drop)
            };
            read.map_err(damaged(offset))
        });
        match read {
            Ok(()) if is_header => {}
            Ok(()) => start = start.or(Some(offset)),
            // Text between events is damage: to stop there would drop the rest unseen.
            Err(_) if is_remark(line, is_open) && !lines.any(|(_, line)| is_event(line)) => {
                return Ok((header, start.unwrap_or(offset)..offset));
            }
            Err(placed) => return Err(placed),
        }
    }
    Ok((header, start.unwrap_or(text.len())..text.len()))
}

/// The words of a line, and of those that continue it.
fn continued<'a>(
    (offset, line): (usize, &'a str),
    lines: &mut Peekable<impl Iterator<Item = (usize, &'a str)>>,
) -> Result<Words<'a>, Placed> {
    let mut words = Words::default();
    words.add_line(line).map_err(damaged(offset))?;
    while let Some((offset, more)) = lines.next_if(|(_, line)| line.starts_with('+')) {
        words.add_line(&more[1..]).map_err(damaged(offset))?;
    }
    Ok(words)
}

fn is_event(line: &str) -> bool {
    let mut words = lines::words(line);
    words.next().is_some_and(|time| time.parse::<f64>().is_ok())
        && words.next().is_some_and(names_event)
}

/// Whether a line that is no event can be someone's words below the trace. While the link is
/// open, it must not look like the rest of an event that a mail program has wrapped.
fn is_remark(line: &str, is_open: bool) -> bool {
    let first = lines::words(line).next().unwrap_or_default();
    let is_byte = first.len() == 2 && u8::from_str_radix(first, 16).is_ok();
    let is_fragment = is_byte
        || first.starts_with(|c: char| c.is_ascii_digit())
        || first.contains('=')
        || names_event(first);
    !(is_event(line) || is_open && is_fragment)
}

fn damaged(offset: usize) -> impl Fn(Problem) -> Placed {
    let hint = "Mend the line, or ask for the trace again as an attachment.";
    move |problem| (offset, Failure::usage(problem, hint))
}

fn version(line: &str) -> Option<u32> {
    let mut words = lines::words(line);
    words.next().filter(|word| *word == SIGNATURE)?;
    words.next()?.parse().ok()
}

fn check_version(line: &str) -> Result<(), Failure> {
    match version(line) {
        Some(1..=VERSION) => Ok(()),
        Some(newer @ 1..) => Err(Failure::usage(
            format!("this trace has format {newer}, and this posdiag reads up to {VERSION}"),
            "Install a newer posdiag.",
        )),
        _ => Err(Failure::usage("this is not a posdiag trace", USE_A_TRACE)),
    }
}

fn header_line(words: &mut Words, header: &mut Header) -> Result<(), Problem> {
    match &*words.word("a header name")? {
        "target" => header.target = shown(&words.word("the target")?),
        "command" => header.command = shown(&words.word("the command")?),
        "model" => header.model = Some(shown(&words.word("the model")?)),
        "line" => header.line = Some(line_settings(words)?),
        "slip" => {
            header.slip = Some((
                words.word("the slip's target")?.into(),
                words.word("the slip's time")?.into(),
            ))
        }
        // Later releases may say more.
        _ => return Ok(()),
    }
    words.end()
}
