//! Remote diagnostics, `GS I @ n`. The code below each read wipes the counter, and the two below
//! that overwrite it, so a code can only be named through [`Item`].

use std::time::Duration;

use crate::dialect::dle::{Dialect, FENCE, SLIP};
use crate::session::{FrameKind, Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::printable::{decimal, field};
use crate::values::profile::Profile;

const VERSIONS: Question = Question::new(&[0x1F, 0x56], "firmware versions");

/// The codes that only read.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Item {
    Serial = 0x23,
    Model = 0x27,
    FlashPart = 0x33,
    Lines = 0x83,
    Cuts = 0x87,
    SlipCharacters = 0x8B,
    ChequesRead = 0x8F,
    Hours = 0x93,
    FlashCycles = 0xA7,
    Jams = 0xAB,
    CoverOpenings = 0xAF,
    Hottest = 0xB3,
    DotWarnings = 0xBF,
    DotFailures = 0xC3,
}

const COUNTERS: [(&str, Item); 7] = [
    ("cuts", Item::Cuts),
    ("lines", Item::Lines),
    ("hours", Item::Hours),
    ("cutter-jams", Item::Jams),
    ("cover-openings", Item::CoverOpenings),
    ("flash-cycles", Item::FlashCycles),
    // No manual gives its unit.
    ("highest-temperature", Item::Hottest),
];

const SLIP_COUNTERS: [(&str, Item); 2] = [
    ("slip-characters", Item::SlipCharacters),
    ("cheques-read", Item::ChequesRead),
];

/// The word of a class and model text that names an NCR or Axiohm printer, such as `7167`.
pub fn model_number(text: &str) -> Option<String> {
    let text = text.to_ascii_uppercase();
    let is_number = |word: &&str| match word.as_bytes() {
        [b'7', b'1' | b'2', rest @ ..] | [b'A' | b'B', b'7', rest @ ..] => {
            rest.iter().all(u8::is_ascii_digit)
        }
        word => word == b"APOS",
    };
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut starts = words.filter_map(|word| word.get(..4));
    starts.find(is_number).map(String::from)
}

/// The class and model text. Unlike the model id, it names the hardware and not an emulation.
pub async fn model_text(session: &mut Session, within: Duration) -> Result<Option<String>, Error> {
    let query = [0x1D, 0x49, 0x40, Item::Model as u8];
    Ok(field(
        &fenced_within(session, &query, "class and model", within).await?,
    ))
}

pub async fn read_shared(
    dialect: &Dialect,
    session: &mut Session,
    profile: &mut Profile,
) -> Result<(), Error> {
    let versions = session.ask(&VERSIONS).await?;
    profile.firmware = field(&versions[4..]);
    profile.detail("boot-firmware", field(&versions[..4]));
    profile.model = model_text(session, session.timeout()).await?;
    profile.serial = field(&read(session, Item::Serial).await?);
    profile.detail(
        "firmware-part",
        field(&read(session, Item::FlashPart).await?),
    );
    count(session, profile, &COUNTERS).await?;
    if dialect.options.iter().any(|row| row.place == SLIP) {
        count(session, profile, &SLIP_COUNTERS).await?;
    }
    Ok(())
}

pub async fn count(
    session: &mut Session,
    profile: &mut Profile,
    counters: &[(&'static str, Item)],
) -> Result<(), Error> {
    for &(id, item) in counters {
        profile.count(id, decimal(read(session, item).await?.trim_ascii()));
    }
    Ok(())
}

async fn read(session: &mut Session, item: Item) -> Result<Vec<u8>, Error> {
    fenced(session, &[0x1D, 0x49, 0x40, item as u8], "diagnostics").await
}

/// The text between the first and last byte of the answer; empty if the printer lacks the query.
pub async fn fenced(
    session: &mut Session,
    query: &[u8],
    label: &'static str,
) -> Result<Vec<u8>, Error> {
    fenced_within(session, query, label, session.timeout()).await
}

async fn fenced_within(
    session: &mut Session,
    query: &[u8],
    label: &'static str,
    within: Duration,
) -> Result<Vec<u8>, Error> {
    let question = Question::joined(&[query, FENCE], label);
    let fence_is_in = |received: &Received| {
        received
            .of_kind(FrameKind::Reply)
            .any(|frame| frame.len() == 1)
    };
    let received = session
        .exchange(Route::Main, &question, within, fence_is_in)
        .await?;
    Ok(match &received.reply(&question)?[..] {
        [_, text @ .., _] => text.to_vec(),
        _ => Vec::new(),
    })
}
