//! The slip station of Epson, NCR and Axiohm printers (TM-H5000II specification; 7167 manual p. 180).

use crate::firmware::bits;
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;

pub fn is_fitted(machine: &Machine) -> bool {
    machine.model.faults.contains(&WaitingForForm)
}

/// The busy bit. No manual says that a wait for a slip sets it, so here it does not.
pub fn is_busy(machine: &Machine) -> bool {
    machine.stalled_apart_from(Some(WaitingForForm))
}

/// The reply to `EOT 5`.
pub fn status(machine: &Machine) -> Option<u8> {
    let (is_waiting, is_in) = (machine.has(WaitingForForm), machine.has(FormInserted));
    let masks = [
        (0x04, !is_waiting && !is_in),
        (0x08, is_waiting),
        (0x60, !is_in),
    ];
    is_fitted(machine).then(|| bits(0x12, masks))
}

/// Recovery with n = 3, which is ignored unless a job waits for a slip.
pub fn cancel_wait(machine: &mut Machine) {
    if machine.conditions.remove(WaitingForForm) {
        machine.discard();
        machine.record(Effect::ErrorCleared);
    }
}

/// A slip ends the wait for one, and a jam leaves an error that outlasts it.
pub fn react(machine: &mut Machine) {
    if machine.has(FormInserted) {
        machine.conditions.remove(WaitingForForm);
    }
    if is_fitted(machine) && machine.has(PaperJam) {
        machine.conditions.insert(MechanicalError);
    }
}
