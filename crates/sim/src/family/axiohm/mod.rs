//! Axiohm, later TPG and CognitiveTPG.

mod a700;
mod apos;

pub(crate) use a700::A700;
pub(crate) use apos::Apos;
