//! Plain data: conditions, states, models, actions, requests, reports and errors.

pub mod action;
pub mod condition;
pub mod error;
pub mod link;
pub mod model;
pub mod plan;
pub mod printable;
pub mod profile;
pub mod question;
pub mod redact;
pub mod report;
pub mod request;
pub mod settings;
pub mod slip;
pub mod source;
pub mod stall_record;
pub mod status;
pub mod vocabulary;
