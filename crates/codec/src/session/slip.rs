//! The trait through which a family prints a test slip, and the text that goes on it.

use std::time::Duration;

use super::{Question, Session, Task};
use crate::values::error::Error;
use crate::values::link::LinkInfo;
use crate::values::model::Model;
use crate::values::plan::PlannedStep;
use crate::values::profile::Profile;
use crate::values::slip::Slip;
use crate::values::status::Status;

/// What 58 mm paper holds.
pub const COLUMNS: usize = 32;
const MOST_LINES_OF_A_FIELD: usize = 3;
/// No printer takes any of these as the start of a command. Ithaca takes `&%`, Zebra `^`, `~`
/// and `!`, and Toshiba `{` and `|`.
const PUNCTUATION: &str = " .,:/-_()[]+=#@'";
const CHARACTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz";
/// With the questions that follow it, a part fits the room that a stalled printer has left.
const LONGEST_TEXT_PART: usize = 80;

/// How a family prints a slip, and shows that it did.
pub trait SlipPrinter: Sync {
    fn printout(&self, page: &Page) -> Result<Printout, Error>;

    /// `None` if it has no drawer port.
    fn drawer(&self) -> Option<&'static [u8]> {
        None
    }

    /// What [`SlipPrinter::await_end`] sends, for a plan.
    fn proof(&self) -> PlannedStep;

    /// Whether the last status shows another's job, although the printer is not busy.
    fn has_job(&self, _session: &Session, _status: &Status) -> bool {
        false
    }

    /// Tries the proof before anything is printed, and says whether the printer gives it.
    fn can_confirm<'a>(&'a self, session: &'a mut Session, until: Duration) -> Task<'a, bool> {
        Box::pin(async move {
            let progress = self.await_end(session, false, until).await?;
            Ok(matches!(progress, Progress::Printed(_)))
        })
    }

    /// Waits for the part that was just sent. `is_repeat` is set if it has waited for it before.
    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress>;
}

pub enum Progress {
    /// With the evidence, as a sentence.
    Printed(&'static str),
    NotYet,
    /// To wait longer would show nothing.
    Unknown,
}

#[derive(Default)]
pub struct Printout {
    /// Each is confirmed before the next is sent, so that a fault has little queued behind it.
    pub parts: Vec<Question>,
    pub notes: Vec<&'static str>,
}

impl Printout {
    pub fn and(mut self, pieces: &[&[u8]], label: &'static str) -> Self {
        self.parts.push(Question::joined(pieces, label));
        self
    }

    pub fn with_note(mut self, note: Option<&'static str>) -> Self {
        self.notes.extend(note);
        self
    }
}

/// All that is known when the slip is made. In a plan, the printer has said nothing yet.
pub struct Page<'a> {
    pub slip: &'a Slip,
    pub model: &'a Model,
    pub profile: &'a Profile,
    pub link: &'a LinkInfo,
    pub last_status: &'a [Vec<u8>],
}

impl Page<'_> {
    /// The model that the printer calls itself, or nothing.
    pub fn reported_model(&self) -> &str {
        self.profile.model.as_deref().unwrap_or_default()
    }

    pub fn detail(&self, id: &str) -> Option<&str> {
        let mut details = self.profile.details.iter();
        Some(&details.find(|detail| detail.id == id)?.value)
    }

    /// The dots that the given paper takes at 8 a millimetre, in bytes, up to the head's `most`.
    pub fn width_in_bytes(&self, most: u8) -> u8 {
        match self.slip.paper_width {
            Some(..=60) => most.min(48),
            _ => most,
        }
    }

    /// The text in lines of at most `columns` plain characters, the most needed first.
    pub fn lines(&self, columns: usize) -> Vec<String> {
        let model = self.profile.model.as_deref().unwrap_or(self.model.name);
        let firmware = self.profile.firmware.as_deref().unwrap_or("not reported");
        let fields = [
            format!("TEST {}", self.slip.time),
            self.slip.target.clone(),
            model.into(),
            format!("Firmware {firmware}"),
            CHARACTERS.into(),
        ];
        let wrapped = |field: &String| {
            let plain: Vec<_> = field.chars().map(plain).collect();
            let lines = plain.chunks(columns.max(1)).take(MOST_LINES_OF_A_FIELD);
            lines.map(String::from_iter).collect::<Vec<_>>()
        };
        fields.iter().flat_map(wrapped).collect()
    }

    /// The text for a receipt printer. It starts a new line, in case the till left one unfinished.
    pub fn text(&self, line_end: &[u8]) -> Printout {
        let (mut printout, mut part) = (Printout::default(), line_end.to_vec());
        for line in self.lines(COLUMNS) {
            if part.len() + line.len() + line_end.len() > LONGEST_TEXT_PART {
                printout = printout.and(&[&std::mem::take(&mut part)], "text");
            }
            part.extend([line.as_bytes(), line_end].concat());
        }
        printout.and(&[&part], "text")
    }
}

fn plain(character: char) -> char {
    let is_plain = character.is_ascii_alphanumeric() || PUNCTUATION.contains(character);
    if is_plain { character } else { '?' }
}

/// The data of a solid bar.
pub fn solid(bytes: usize) -> Vec<u8> {
    vec![0xFF; bytes]
}
