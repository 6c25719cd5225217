//! What every layer needs: errors, exit codes, the clock, Ctrl-C, safe text and files.

pub mod atomic;
pub mod clock;
pub mod exit;
pub mod failure;
pub mod hex;
pub mod interrupt;
pub mod safe_text;
pub mod signals;
pub mod stdio;
pub mod text_file;
