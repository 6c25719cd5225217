//! What every layer needs: errors, exit codes, the clock, waits, Ctrl-C, safe text and files.

pub mod atomic;
pub mod background;
pub mod clock;
pub mod deadline;
pub mod exit;
pub mod failure;
pub mod hex;
pub mod interrupt;
pub mod one_at_a_time;
pub mod safe_text;
pub mod signals;
pub mod stdio;
pub mod text_file;
pub mod wait;
