//! What every maker checks before it asks a printer about itself.

use crate::session::Session;
use crate::values::status::Status;

/// A buffered query would wait behind a fault, and its late answer would confuse the till.
pub fn is_blocked(session: &mut Session, status: &Status) -> bool {
    if status.is_fault() {
        session.note("A faulted printer does not answer questions about itself. Probe again once the fault is fixed.");
    }
    status.is_fault()
}
