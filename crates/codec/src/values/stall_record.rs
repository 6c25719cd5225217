//! What one run tells the next about a stalled printer.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::values::error::Error;
use crate::values::link::Lines;
use crate::values::printable::hex;
use crate::values::status::Answer;
use crate::values::vocabulary::EXPECTED_SENSORS;

const HEADING: &str = "posdiag stall record 1";
const MOST_JUNK: usize = 64;
const LAST_LINE: &str = "end";

/// How many bytes a stalled printer has been sent, what it last said, and when to ask again.
///
/// Store it as the text that it displays, and parse that to get it back. The text has a version,
/// and every later release reads it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct StallRecord {
    pub(crate) model: String,
    pub(crate) bytes_sent: usize,
    /// The count when a stall that answered fell silent, until the next check.
    pub(crate) bytes_before_silence: usize,
    /// How often the printer has been asked during this stall.
    pub(crate) checks: usize,
    /// What the last check cost in bytes.
    pub(crate) check_cost: usize,
    pub(crate) began_at: Duration,
    pub(crate) checked_at: Duration,
    pub(crate) next_check_at: Duration,
    /// A weak sign of a change earns one check outside the schedule, but not before this moment.
    pub(crate) next_extra_check_at: Duration,
    /// The last whole reading. Empty if the printer is silent, and so may only be switched off.
    pub(crate) answers: Vec<Answer>,
    /// What came in place of answers, if it was not silence.
    pub(crate) bad_answer: Option<Error>,
    /// A reading showed a fault but no stall. Shifted answers can do that, so it takes two.
    pub(crate) seems_drained: bool,
    pub(crate) not_reported: Vec<&'static str>,
    /// From [`levels`].
    pub(crate) line_levels: Vec<u8>,
    /// The last frame that came unasked.
    pub(crate) last_frame: Vec<u8>,
    pub(crate) link_was_down: bool,
    /// Whether the printer answers by a route that bypasses its buffer, once that was tried.
    pub(crate) has_free_route: Option<bool>,
}

/// A byte for each line, DSR first: 0 for low, 1 for high, and 2 where the link has none.
pub(crate) fn levels(lines: Lines) -> Vec<u8> {
    let port = lines.port.map_or([None; 4], |port| {
        [port.paper_end, port.selected, port.error, port.busy].map(Some)
    });
    let all = [lines.dsr, lines.cts].into_iter().chain(port);
    all.map(|level| level.map_or(2, u8::from)).collect()
}

/// The text is not a whole [`StallRecord`] of a version that this release knows.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadStallRecord;

impl fmt::Display for BadStallRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a stall record")
    }
}

impl std::error::Error for BadStallRecord {}

impl fmt::Display for StallRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |key: &str, value: &dyn fmt::Display| {
            writeln!(f, "{}", format!("{key} {value}").trim_end())
        };
        line(HEADING, &"")?;
        line("model", &self.model)?;
        line("bytes-sent", &self.bytes_sent)?;
        if self.bytes_before_silence > 0 {
            line("bytes-before-silence", &self.bytes_before_silence)?;
        }
        line("checks", &self.checks)?;
        line("check-cost", &self.check_cost)?;
        line("began-ms", &self.began_at.as_millis())?;
        line("checked-ms", &self.checked_at.as_millis())?;
        line("next-check-ms", &self.next_check_at.as_millis())?;
        line("next-extra-check-ms", &self.next_extra_check_at.as_millis())?;
        for answer in &self.answers {
            let pair = format!("{} = {}", hex(&answer.question), hex(&answer.reply));
            line("answer", &pair)?;
        }
        match &self.bad_answer {
            Some(Error::Junk(bytes)) => line("junk", &hex(&bytes[..bytes.len().min(MOST_JUNK)]))?,
            Some(_) => line("inconsistent", &"")?,
            None => {}
        }
        if self.seems_drained {
            line("seems-drained", &"")?;
        }
        for id in &self.not_reported {
            line("not-reported", id)?;
        }
        line("lines", &hex(&self.line_levels))?;
        line("last-frame", &hex(&self.last_frame))?;
        line("link-was-down", &self.link_was_down)?;
        if let Some(has_free_route) = self.has_free_route {
            line("free-route", &has_free_route)?;
        }
        line(LAST_LINE, &"")
    }
}

impl FromStr for StallRecord {
    type Err = BadStallRecord;

    fn from_str(text: &str) -> Result<Self, BadStallRecord> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let body = text
            .strip_prefix(HEADING)
            .and_then(|rest| rest.strip_suffix(LAST_LINE))
            .filter(|body| body.starts_with(char::is_whitespace))
            .ok_or(BadStallRecord)?;
        let mut record = Self::default();
        for line in body.lines().map(str::trim) {
            let (key, value) = line.split_once(' ').unwrap_or((line, ""));
            record.set(key, value.trim()).ok_or(BadStallRecord)?;
        }
        Ok(record)
    }
}

impl StallRecord {
    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let count = || value.parse::<u32>().ok()?.try_into().ok();
        let moment = || value.parse().ok().map(Duration::from_millis);
        match key {
            "model" => self.model = value.into(),
            "bytes-sent" => self.bytes_sent = count()?,
            "bytes-before-silence" => self.bytes_before_silence = count()?,
            "checks" => self.checks = count()?,
            "check-cost" => self.check_cost = count()?,
            "began-ms" => self.began_at = moment()?,
            "checked-ms" => self.checked_at = moment()?,
            "next-check-ms" => self.next_check_at = moment()?,
            "next-extra-check-ms" => self.next_extra_check_at = moment()?,
            "answer" => {
                let (question, reply) = value.split_once('=')?;
                self.answers.push(Answer {
                    question: bytes(question)?,
                    reply: bytes(reply)?,
                });
            }
            "not-reported" => {
                let known = EXPECTED_SENSORS.into_iter().find(|id| *id == value);
                self.not_reported.extend(known);
            }
            "junk" => self.bad_answer = Some(Error::Junk(bytes(value)?)),
            "inconsistent" => self.bad_answer = Some(Error::Inconsistent),
            "seems-drained" => self.seems_drained = true,
            "lines" => self.line_levels = bytes(value)?,
            "last-frame" => self.last_frame = bytes(value)?,
            "link-was-down" => self.link_was_down = value.parse().ok()?,
            "free-route" => self.has_free_route = Some(value.parse().ok()?),
            // A later release may add keys.
            _ => {}
        }
        Some(())
    }
}

fn bytes(text: &str) -> Option<Vec<u8>> {
    text.split_whitespace()
        .map(|pair| u8::from_str_radix(pair, 16).ok())
        .collect()
}
