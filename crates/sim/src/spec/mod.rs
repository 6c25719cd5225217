//! `MODEL[,WORD[@DURATION]...]`: which printer to simulate, and what happens to it when.

mod error;
mod parse;
mod vocabulary;
mod word;

pub use error::SpecError;
pub use vocabulary::{conditions, words};
pub(crate) use word::Word;

use crate::catalog::{self, Row};
use crate::values::link::Interface;
use std::str::FromStr;
use std::time::Duration;

/// A model and its words, such as `axiohm-apos,paper-out,fix@3s`.
///
/// A word with `@` takes effect that long after the printer's start; the others hold from the start.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) row: &'static Row,
    interface: Option<Interface>,
    /// In order of time, then as written.
    pub(crate) timed_words: Vec<(Duration, Word)>,
}

impl Spec {
    /// The model's name.
    pub fn model(&self) -> &'static str {
        self.row.model.name
    }

    /// The interface that `link=` chose, or that the model implies.
    pub fn interface(&self) -> Option<Interface> {
        self.interface
    }
}

impl FromStr for Spec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let mut parts = text.split(',').map(str::trim);
        let name = parts.next().unwrap_or_default();
        let row = catalog::find(name).ok_or_else(|| SpecError::unknown_model(name))?;
        let model = &row.model;
        let mut spec = Self {
            row,
            interface: model.interface,
            timed_words: Vec::new(),
        };
        for part in parts {
            match part.split_once('@') {
                Some((word, time)) => {
                    let word = Word::parse_live(model, word)?;
                    let time = parse::duration(time).ok_or_else(|| {
                        SpecError::bad_value(model, part, "a time such as 3s after the @")
                    })?;
                    spec.timed_words.push((time, word));
                }
                None => match Word::parse(model, part)? {
                    Word::Link(interface) => spec.interface = Some(interface),
                    word => spec.timed_words.push((Duration::ZERO, word)),
                },
            }
        }
        spec.timed_words.sort_by_key(|&(time, _)| time);
        Ok(spec)
    }
}
