//! The promises, each named by the way in which it breaks.

pub const FALSE_READY: &str = "a faulted printer was reported ready";
pub const FALSE_DONE: &str = "an action that did not happen was reported done";
pub const JOB_LOST: &str = "a job was lost unasked or untold";
pub const JOB_DAMAGED: &str = "the till's job did not print once and in order";
pub const LATER_JOB_DAMAGED: &str = "bytes left waiting damaged a later job";
pub const CHANGED: &str = "looking changed the printer";
pub const OVERFILLED: &str = "a stalled printer got more than 200 bytes";
pub const TOO_SLOW: &str = "a run went past its deadline";
pub const MISREAD: &str = "a delay or a greeting alone changed the verdict";
pub const PANICKED: &str = "a run panicked";

pub type Kept = Result<(), &'static str>;

pub fn require(holds: bool, promise: &'static str) -> Kept {
    if holds { Ok(()) } else { Err(promise) }
}
