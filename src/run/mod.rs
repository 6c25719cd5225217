//! Checks printers: one at a time through the driver, and many side by side.

pub mod check;
mod diagnosis;
pub mod driver;
pub mod fleet;
pub mod progress;
pub mod queue;
mod second_channel;
pub mod state;
