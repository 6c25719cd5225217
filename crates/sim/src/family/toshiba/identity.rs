//! What a Toshiba says about itself (pp. 5-205, 5-208, 5-211, 8-97).

use super::commands::Request;
use crate::machine::Machine;
use crate::values::link::Interface;
use crate::values::settings::{PrintMode, Switch};

/// The reply without its frame, or `None` if there is none on this link.
pub(super) fn payload(machine: &Machine, request: Request, desktop: bool) -> Option<Vec<u8>> {
    Some(match request {
        Request::Mode => {
            let name = match machine.settings.mode {
                PrintMode::Tpcl if machine.is_on(Switch::BSpCompatible) => "TPCL-LE",
                PrintMode::Tpcl => "TPCL",
                PrintMode::Label => "LABEL",
                PrintMode::Receipt => "RECEIPT",
                PrintMode::EscPos => "ESC/POS",
            };
            padded(name.as_bytes(), 16, b' ')
        }
        // A desktop model answers on RS-232C only (B-EV4 specification p. 169).
        Request::Version if desktop && machine.interface != Interface::Serial => return None,
        Request::Version if machine.interface != Interface::Usb => {
            let model = machine
                .settings
                .name_or(if desktop { "B-EV4D" } else { "B-EP2DG" });
            [&b"04APR2008"[..], &padded(model, 7, b' '), b"V1.0A"].concat()
        }
        Request::Address => b"0015b5aa0005".to_vec(),
        Request::Bluetooth => padded(b"1220480036TOSHIBA TEC BT", 42, 0),
        _ => return None,
    })
}

fn padded(text: &[u8], width: usize, filler: u8) -> Vec<u8> {
    let mut field = text.to_vec();
    field.resize(width, filler);
    field
}
