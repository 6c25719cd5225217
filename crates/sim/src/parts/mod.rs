//! The parts of a printer and of its surroundings. None of them knows of another.

pub(crate) mod buffer;
pub(crate) mod network;
pub(crate) mod paper;
pub(crate) mod till;
pub(crate) mod wire;
