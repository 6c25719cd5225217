//! The tags of a row, and its store and location, which select it in the same way.

use super::name::{compact, key};
use crate::support::safe_text::safe;
use crate::support::text_file::is_padding;
use crate::target::typed;

/// No one types a longer tag or place.
const LONGEST: usize = 400;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tags {
    /// The cell as it is, since a string for each word would take 30 times the memory.
    words: String,
    /// The kind of place, such as `store`, and the cell.
    places: Vec<(&'static str, String)>,
}

impl Tags {
    pub(super) fn new(cell: &str) -> Self {
        Self {
            words: safe(&cell.replace(is_padding, " ")),
            places: Vec::new(),
        }
    }

    pub(super) fn add_place(&mut self, kind: &'static str, cell: &str) {
        if cell.len() <= LONGEST {
            // A spreadsheet may write store 12 as 12.0. The zeros of 0012 are the store's own.
            let number = typed::whole_number(cell).filter(|_| !cell.starts_with('0'));
            let place =
                number.map_or_else(|| safe(&cell.replace(is_padding, " ")), |n| n.to_string());
            self.places.push((kind, place));
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.words.split([' ', ',', ';', '|']);
        words.filter(|word| !word.is_empty() && word.len() <= LONGEST)
    }

    pub fn places(&self) -> impl Iterator<Item = &str> {
        self.places.iter().map(|(_, place)| place.as_str())
    }

    pub(super) fn place(&self, kind: &str) -> Option<&str> {
        let (_, place) = self.places.iter().find(|(own, _)| *own == kind)?;
        Some(place)
    }

    /// Ignores case.
    pub(super) fn has_word(&self, tag: &str) -> bool {
        let wanted = key(tag);
        self.words().any(|own| match own.is_ascii() {
            true => own.eq_ignore_ascii_case(&wanted),
            false => key(own) == wanted,
        })
    }

    /// Store `0012` answers to `12`, `store12` and `Store #12`.
    pub(super) fn has_place(&self, tag: &str) -> bool {
        let bare = |text: &str, kind: &str| {
            let text = compact(text);
            let rest = text.strip_prefix(kind).filter(|rest| !rest.is_empty());
            let rest = rest.unwrap_or(&text);
            let zeros = rest.len() - rest.trim_start_matches('0').len();
            rest[zeros.min(rest.len().saturating_sub(1))..].to_owned()
        };
        let mut places = self.places.iter();
        !compact(tag).is_empty() && places.any(|(kind, own)| bare(own, kind) == bare(tag, kind))
    }
}
