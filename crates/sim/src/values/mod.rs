//! Plain data that every other layer uses.

pub(crate) mod condition;
pub(crate) mod effect;
pub(crate) mod link;
pub(crate) mod model;
pub(crate) mod op;
pub(crate) mod settings;
