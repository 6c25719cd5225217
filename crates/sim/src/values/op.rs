//! The kinds of command, as far as every printer treats them alike.

/// What a command does. The firmware runs the first three; the rest are alike on every printer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Runs on arrival, even during a fault.
    RealTime,
    /// Waits its turn in the buffer, then replies.
    Query,
    /// Waits its turn in the buffer, then acts.
    Control,
    Text,
    /// Print data from the till that shares the printer.
    TillData,
    /// Prints the line buffer and moves the paper.
    Feed,
    /// Prints a graphic or a whole form.
    Print,
    /// Prints a label, which the firmware then reports on.
    Label,
    Cut,
    Drawer,
    Setting,
    /// Drops the line buffer and restores the print modes.
    Initialise,
    /// Does nothing, even if it came in pieces.
    Harmless,
    /// Not a command of this printer. If a later write completed it, that write has lost bytes.
    Unknown,
    /// Took the start of another command for its own parameters.
    Swallowed,
}

impl Op {
    pub fn is_print_data(self) -> bool {
        matches!(
            self,
            Self::Text | Self::TillData | Self::Feed | Self::Print | Self::Label | Self::Cut
        )
    }
}

/// The whole length of a command and what it does, or `None` until more bytes decide that.
pub(crate) type Recognised = Option<(usize, Op)>;
