//! One thing that a printer reports, and the table rows that produce it.

use crate::values::source::{Basis, Source};

/// How much a condition matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The printer cannot print.
    Fault,
    /// It prints, and needs attention soon.
    Warning,
    /// Worth knowing; needs no one.
    Info,
}

impl Severity {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Fault => "fault",
            Self::Warning => "warning",
            Self::Info => "info",
        }
    }
}

/// Something that a printer reports, in a vocabulary that all makers share.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// A stable name such as `paper-out`.
    pub id: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What it means, with the raw code where that is all there is.
    pub summary: String,
    /// What to do about it.
    pub remedy: &'static str,
    /// How the meaning of the bit or code is known.
    pub source: Source,
    pub(crate) role: Role,
}

impl Condition {
    /// A fault that the caller knows of and the printer cannot, such as a paused print queue.
    pub fn fault(
        id: &'static str,
        summary: &str,
        remedy: &'static str,
        basis: Basis,
        citation: &'static str,
    ) -> Self {
        Self {
            id,
            severity: Severity::Fault,
            summary: summary.into(),
            remedy,
            source: Source { basis, citation },
            role: Role::Physical,
        }
    }
}

/// How a condition bears on the others, and on recovery.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Ends only when its physical cause does.
    Physical,
    /// Stays until a command clears it.
    Latched,
    /// Says only that something is wrong, so any other fault replaces it.
    Symptom,
    /// The printer is working, or will go on by itself.
    Working,
}

/// An entry of the vocabulary.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Term {
    pub id: &'static str,
    pub severity: Severity,
    pub role: Role,
    pub summary: &'static str,
    pub remedy: &'static str,
}

impl Term {
    pub const fn means(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    pub const fn remedy(self, remedy: &'static str) -> Self {
        Self { remedy, ..self }
    }

    pub const fn severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The condition, with a code that is in no table shown raw.
    pub fn with_code(self, code: String, source: Source) -> Condition {
        Condition {
            summary: format!("{} {code}", self.summary),
            ..self.condition(source)
        }
    }

    pub fn condition(self, source: Source) -> Condition {
        Condition {
            id: self.id,
            severity: self.severity,
            summary: self.summary.to_owned(),
            remedy: self.remedy,
            source,
            role: self.role,
        }
    }
}

/// A table row: a status bit and what it means.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bit {
    /// Which byte or field, numbered as its manual does.
    pub place: u8,
    pub mask: u32,
    /// Whether the condition holds when a bit of the mask is set, or when all are clear.
    pub when_set: bool,
    pub term: Term,
    pub source: Source,
}

impl Bit {
    pub const fn set(place: u8, mask: u32, term: Term, source: Source) -> Self {
        Self {
            place,
            mask,
            when_set: true,
            term,
            source,
        }
    }

    pub const fn clear(place: u8, mask: u32, term: Term, source: Source) -> Self {
        Self {
            when_set: false,
            ..Self::set(place, mask, term, source)
        }
    }
}

/// The conditions that `value` shows at `place`.
pub(crate) fn read_bits(table: &[Bit], place: u8, value: impl Into<u32>) -> Vec<Condition> {
    let value = value.into();
    table
        .iter()
        .filter(|bit| bit.place == place && (value & bit.mask != 0) == bit.when_set)
        .map(|bit| bit.term.condition(bit.source))
        .collect()
}

/// The conditions that consecutive bytes show, the first of them at place `first`.
pub(crate) fn read_bytes(table: &[Bit], first: u8, bytes: &[u8]) -> Vec<Condition> {
    (first..=u8::MAX)
        .zip(bytes)
        .flat_map(|(place, &byte)| read_bits(table, place, byte))
        .collect()
}

/// Every condition that a table can give.
pub(crate) fn all_of(table: &[Bit]) -> Vec<Condition> {
    table
        .iter()
        .map(|bit| bit.term.condition(bit.source))
        .collect()
}
