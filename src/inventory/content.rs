//! What a column holds, going by its cells.

use super::clues::{self, Clue};
use super::records::Records;
use super::titles::Role;
use super::values::{self, is_no_value};
use super::{header, model};
use crate::target::typed;

const ROWS_SAMPLED: usize = 1000;
const CELLS_SAMPLED: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Text,
    Number,
    Link,
    Model,
    Framing,
    Speed,
    Target,
}

impl Content {
    fn of(cell: &str) -> Self {
        if cell.len() > values::LONGEST_TARGET {
            Self::Text
        } else if values::is_place_to_connect(cell) {
            Self::Target
        } else if values::is_usual_speed(cell) {
            Self::Speed
        } else if typed::framing(cell).is_some() {
            Self::Framing
        } else if typed::whole_number(cell).is_some() || cell.contains("E+0") {
            Self::Number
        } else if model::known(cell).is_some() {
            Self::Model
        } else if matches!(clues::word(cell), Some(Clue::Kind(_))) {
            Self::Link
        } else {
            Self::Text
        }
    }

    pub fn role(self) -> Option<Role> {
        match self {
            Self::Text | Self::Number => None,
            Self::Link => Some(Role::Link),
            Self::Model => Some(Role::Model(2)),
            Self::Framing => Some(Role::Framing),
            Self::Speed => Some(Role::Baud),
            Self::Target => Some(Role::Address),
        }
    }
}

#[derive(Default)]
struct Votes(Vec<Content>);

impl Votes {
    fn winner(&self) -> Option<Content> {
        let count = |content: &Content| self.0.iter().filter(|own| *own == content).count();
        let votes = self.0.iter().copied();
        votes.max_by_key(|content| (count(content), *content as u8))
    }
}

/// Headings and notes have no vote, so only rows with a target count, if there are any.
pub fn sample(roles: &[Role], body: Records) -> Vec<Option<Content>> {
    let mut columns: Vec<Votes> = Vec::new();
    let is_open = |at: usize| roles.get(at).is_none_or(|role| !role.locates());
    for record in body.take(ROWS_SAMPLED).map_while(Result::ok) {
        if !record.values().any(values::is_place_to_connect) {
            if roles.is_empty() || !header::is_header(&record) {
                continue;
            }
            break;
        }
        if columns.len() < record.cells.len() {
            columns.resize_with(record.cells.len(), Votes::default);
        }
        for (at, (cell, votes)) in record.cells.iter().zip(&mut columns).enumerate() {
            if is_open(at) && votes.0.len() < CELLS_SAMPLED && !is_no_value(&cell.value) {
                votes.0.push(Content::of(&cell.value));
            }
        }
    }
    columns.iter().map(Votes::winner).collect()
}
