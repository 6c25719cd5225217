//! What can be the matter with a printer, in one vocabulary for all makers.

/// What ends a condition, besides its own `no-` word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EndedBy {
    /// A physical cause, which `fix` removes.
    Operator,
    /// A state of the firmware, which a reset forgets.
    Reset,
    Either,
}

macro_rules! conditions {
    ($($variant:ident, $word:literal, $ended_by:ident, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Condition { $($variant),* }

        impl Condition {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),* }
            }

            pub fn negated_word(self) -> &'static str {
                match self { $(Self::$variant => concat!("no-", $word)),* }
            }

            pub fn help(self) -> &'static str {
                match self { $(Self::$variant => $help),* }
            }

            fn ended_by(self) -> EndedBy {
                match self { $(Self::$variant => EndedBy::$ended_by),* }
            }
        }
    };
}

conditions! {
    CoverOpen, "cover-open", Operator, "the cover or print head is open";
    PaperOut, "paper-out", Operator, "the paper has run out";
    PaperLow, "paper-low", Operator, "the roll is near its end";
    PaperJam, "paper-jam", Operator, "paper is jammed";
    CutterError, "cutter-error", Reset, "the cutter failed once, and is free again";
    CutterJammed, "cutter-jammed", Operator, "the cutter is blocked until `fix`";
    HeadHot, "head-hot", Operator, "the print head is too hot";
    HeadFailure, "head-failure", Operator, "the print head has dead dots";
    HeadDirty, "head-dirty", Operator, "the print head needs cleaning";
    MotorHot, "motor-hot", Operator, "the motor is too hot";
    TemperatureOrVoltage, "temperature-or-voltage", Operator, "the supply or the air is out of range";
    MechanicalError, "mechanical-error", Reset, "the mechanism failed once";
    Unrecoverable, "unrecoverable-error", Reset, "an error that only a restart clears";
    Offline, "offline", Either, "off line, with no cause shown";
    Paused, "paused", Reset, "someone pressed PAUSE";
    RibbonOut, "ribbon-out", Operator, "the ribbon has run out";
    BatteryLow, "battery-low", Operator, "the battery is too low to print";
    CommandError, "command-error", Reset, "a job held a bad command";
    LabelWaiting, "label-waiting", Operator, "a peeled label waits to be taken";
    WaitingForForm, "waiting-for-form", Either, "a job waits for a slip";
    FormInserted, "form-inserted", Operator, "a slip is in the printer";
    MicrError, "micr-error", Either, "a cheque could not be read";
    DrawerOpen, "drawer-open", Operator, "the cash drawer is open";
    PowerCycled, "power-cycled", Reset, "the power-cycled flag is set";
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conditions(u32);

impl Conditions {
    pub fn has(self, condition: Condition) -> bool {
        self.0 & (1 << condition as u32) != 0
    }

    pub fn insert(&mut self, condition: Condition) {
        self.0 |= 1 << condition as u32;
    }

    /// Returns whether the condition was there.
    pub fn remove(&mut self, condition: Condition) -> bool {
        let present = self.has(condition);
        self.0 &= !(1 << condition as u32);
        present
    }

    /// Removes a cause. The error from a jammed cutter outlasts the jam.
    pub fn remove_cause(&mut self, condition: Condition) {
        if self.remove(condition) && condition == Condition::CutterJammed {
            self.insert(Condition::CutterError);
        }
    }

    pub fn end_all(&mut self, by: EndedBy) {
        for &condition in Condition::ALL {
            if [by, EndedBy::Either].contains(&condition.ended_by()) {
                self.remove_cause(condition);
            }
        }
    }
}
