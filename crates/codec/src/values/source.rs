//! How a fact is known.

use std::fmt;

/// The kind of evidence behind a fact.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The maker's manual for this model says so.
    Manual,
    /// An owner reported these bytes from a real printer.
    RealBytes,
    /// Checked against an emulator that others wrote.
    Emulator,
    /// UNCONFIRMED: inferred, mostly from the manual of a related model.
    Assumed,
}

impl Basis {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::RealBytes => "real-bytes",
            Self::Emulator => "emulator",
            Self::Assumed => "assumed",
        }
    }
}

/// Where a fact comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The kind of evidence.
    pub basis: Basis,
    /// The document and page, or what an assumption rests on.
    pub citation: &'static str,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let basis = match self.basis {
            Basis::Manual => "manual",
            Basis::RealBytes => "real printer's bytes",
            Basis::Emulator => "independent emulator",
            Basis::Assumed => "assumed, UNCONFIRMED",
        };
        write!(f, "{basis}: {}", self.citation)
    }
}

pub(crate) const fn known(basis: Basis, citation: &'static str) -> Source {
    Source { basis, citation }
}

pub(crate) const fn manual(citation: &'static str) -> Source {
    known(Basis::Manual, citation)
}

pub(crate) const fn assumed(citation: &'static str) -> Source {
    known(Basis::Assumed, citation)
}
