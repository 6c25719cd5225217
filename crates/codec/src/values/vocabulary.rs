//! The condition ids that all makers share. Scripts depend on them: add, never rename.

use crate::values::condition::Role::{Latched, Physical, Symptom, Working};
use crate::values::condition::Severity::{Fault, Info, Warning};
use crate::values::condition::Term;

macro_rules! vocabulary {
    ($($name:ident = $id:literal, $severity:ident, $role:ident, $summary:literal, $remedy:literal;)*) => {
        $(pub const $name: Term = Term {
            id: $id,
            severity: $severity,
            role: $role,
            summary: $summary,
            remedy: $remedy,
        };)*
        const ROOT_CAUSES_FIRST: &[&str] = &[$($id),*];
    };
}

// In the order of blame: an open cover trips the paper sensor, which pauses the printer.
vocabulary! {
    COVER_OPEN = "cover-open", Fault, Physical, "The cover is open",
        "Close the cover until it latches.";
    UNRECOVERABLE_ERROR = "unrecoverable-error", Fault, Physical, "Unrecoverable error",
        "Switch the printer off and on. If it comes back, have it serviced.";
    PAPER_JAM = "paper-jam", Fault, Physical, "Paper jam",
        "Open the cover, clear the paper path, reload the paper and close it.";
    CUTTER_ERROR = "cutter-error", Fault, Latched, "The cutter did not finish its cut",
        "Open the cover, clear the cutter, close it, then run recover again.";
    PAPER_OUT = "paper-out", Fault, Physical, "The paper has run out",
        "Load a new roll and close the cover.";
    RIBBON_OUT = "ribbon-out", Fault, Physical, "The ribbon has run out",
        "Load a new ribbon.";
    HEAD_FAILURE = "head-failure", Fault, Physical, "The print head is faulty",
        "Switch the printer off and on. If it comes back, have the head replaced.";
    HEAD_HOT = "head-hot", Fault, Physical, "The print head is too hot",
        "Let it cool; no command helps.";
    MOTOR_HOT = "motor-hot", Fault, Physical, "The motor is too hot",
        "Let it cool; no command helps.";
    TEMPERATURE_OR_VOLTAGE = "temperature-or-voltage", Fault, Physical,
        "Head temperature or supply voltage is out of range",
        "Let the head cool. If it is not hot, check the power supply.";
    AMBIENT_TEMPERATURE = "ambient-temperature", Fault, Physical,
        "The surroundings are too hot or too cold", "Move the printer to a milder place.";
    BATTERY_ERROR = "battery-error", Fault, Physical, "Battery fault",
        "Switch the printer off and replace the battery.";
    BATTERY_LOW = "battery-low", Fault, Physical, "The battery is too low to print",
        "Charge or swap the battery.";
    MECHANICAL_ERROR = "mechanical-error", Fault, Latched, "Mechanical error",
        "Clear any jam, close the cover, then run recover again.";
    BLACK_MARK_ERROR = "black-mark-error", Fault, Physical, "The black mark was not found",
        "Check that the paper has marks and is the right way up.";
    MICR_ERROR = "micr-error", Fault, Physical, "The cheque reader failed",
        "Take the cheque out and try it again.";
    COMMAND_ERROR = "command-error", Fault, Latched, "The printer met a command it cannot read",
        "Run reset, and check that the job suits the printer's mode.";
    LINE_ERROR = "line-error", Fault, Latched, "Serial communication error",
        "Match the till's speed and parity to the printer's, then run reset.";
    MEMORY_ERROR = "memory-error", Fault, Latched, "Memory error",
        "Run reset and try again. If it comes back, have the printer serviced.";
    STORAGE_FULL = "storage-full", Fault, Physical, "The printer's storage is full",
        "Free or reformat the storage.";
    RADIO_ERROR = "radio-error", Fault, Physical, "Bluetooth failed to start",
        "Switch the printer off and on. GH32 models need firmware V2.0 or later.";
    DIAGNOSTIC_MODE = "diagnostic-mode", Fault, Physical,
        "Diagnostic mode: the printer prints raw bytes, not labels",
        "Switch the printer off and on.";
    WAITING_FOR_FORM = "waiting-for-form", Fault, Physical, "The printer is waiting for a form",
        "Insert the form or take it out. If no one wants it, run recover --clear.";
    LABEL_WAITING = "label-waiting", Fault, Physical, "A label is waiting to be taken",
        "Take the label.";
    PAUSED = "paused", Fault, Latched, "The printer is paused", "Press PAUSE.";
    UNKNOWN_CODE = "unknown-code", Fault, Physical, "Unknown status code",
        "Read the printer's display or lights, and look the code up in its manual.";
    RECOVERY_NEEDED = "recovery-needed", Fault, Symptom,
        "A fault is over, and the printer is waiting to be told to go on",
        "Open and close the cover if no one has, then run recover.";
    UNSPECIFIED_ERROR = "unspecified-error", Fault, Symptom, "An error, with no cause given",
        "Check the paper path and the cover, then run recover.";
    OFFLINE = "offline", Fault, Symptom, "Off line, with no cause given",
        "If it is printing or starting, ask again. Otherwise check the cover, paper and buttons, then run reset.";
    PAPER_LOW = "paper-low", Warning, Physical, "The roll is nearly used up",
        "Have a new roll ready.";
    INK_LOW = "ink-low", Warning, Physical, "The ink is low", "Have a new cartridge ready.";
    CARTRIDGE_MISSING = "cartridge-missing", Warning, Physical, "An ink cartridge is missing",
        "Fit the cartridge.";
    MAINTENANCE_DUE = "maintenance-due", Warning, Physical, "Maintenance is due",
        "See the printer's manual.";
    BUFFER_OVERFLOW = "buffer-overflow", Warning, Physical, "Data was lost to a full buffer",
        "Match the till's flow control to the printer's.";
    FORM_INSERTED = "form-inserted", Info, Physical, "A form is in the printer",
        "Take it out unless it is being printed on.";
    PRINTING = "printing", Info, Working, "The printer is working", "Wait.";
    FEED_BUTTON = "feed-button", Info, Physical, "The feed button is held",
        "Release it, or check that it is not stuck.";
    DRAWER_OPEN = "drawer-open", Info, Physical, "The cash drawer reads as open",
        "Nothing; printing is not affected.";
    POWER_CYCLED = "power-cycled", Info, Physical, "Switched on or reset since the till last asked",
        "Nothing; the till reads and clears this flag.";
}

/// The sensors that people assume a printer has. A model that lacks one says "not reported".
pub const EXPECTED_SENSORS: [&str; 4] =
    [COVER_OPEN.id, PAPER_OUT.id, PAPER_LOW.id, CUTTER_ERROR.id];

pub fn rank(id: &str) -> Option<usize> {
    ROOT_CAUSES_FIRST.iter().position(|known| *known == id)
}
