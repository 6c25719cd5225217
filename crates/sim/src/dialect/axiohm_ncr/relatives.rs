//! The 7197 and its relatives of both makers, which unlike the APOS resume by themselves.

use crate::dialect::ascii::{DLE, ESC, GS};
use crate::dialect::slip;
use crate::firmware::bits;
use crate::machine::Machine;
use crate::values::condition::Condition::*;
use crate::values::effect::Effect;

/// What a model says of itself.
#[derive(Clone, Copy)]
pub struct Identity {
    /// The class and model text. Only its first word is from a manual.
    pub text: &'static str,
    /// The replies to `GS I 1` and `GS I 2`.
    pub model_id: u8,
    pub type_id: u8,
}

impl Identity {
    pub const fn receipt(text: &'static str, model_id: u8) -> Self {
        Self {
            text,
            model_id,
            type_id: 0x02,
        }
    }

    /// With a cheque reader.
    pub const fn hybrid(text: &'static str, model_id: u8) -> Self {
        Self {
            type_id: 0x0A,
            ..Self::receipt(text, model_id)
        }
    }
}

/// Runs a query or a recovery command, and returns its reply.
pub fn respond(machine: &mut Machine, identity: Identity, command: &[u8]) -> Option<u8> {
    let is_hybrid = slip::is_fitted(machine);
    match *command {
        [GS, 0x03, 3] | [DLE, 0x05, 3] => slip::cancel_wait(machine),
        [GS, 0x03, n @ (1 | 2)] | [DLE, 0x05, n @ (1 | 2)] => recover(machine, n == 2),
        [ESC, b'w', 0x01 | b'R'] if is_hybrid => machine.record(Effect::ChequeRead),
        [GS, b'I', 1 | b'1'] => return Some(identity.model_id),
        [GS, b'I', 2 | b'2'] => return Some(identity.type_id),
        [GS, b'I', 3 | b'3'] => return Some(0),
        [GS, b'r', 2 | b'2'] => return Some(bits(0, [(0x03, !machine.has(DrawerOpen))])),
        [GS, b'r', 3 | b'3'] if is_hybrid => return Some(0),
        _ => return super::status(machine, command),
    }
    None
}

/// It is heeded only while busy with an error, and retries the knife and the slip motor (S2
/// p. 145). A job whose slip had jammed then waits for a slip (7167 manual of 2002, p. 169).
fn recover(machine: &mut Machine, discard: bool) {
    if !slip::is_busy(machine) {
        return;
    }
    if discard {
        machine.discard();
    }
    machine.clear_errors(&[CutterError]);
    if machine.has(MechanicalError) && !machine.has(PaperJam) {
        machine.clear_errors(&[MechanicalError]);
        if !discard {
            machine.conditions.insert(WaitingForForm);
        }
    }
}
