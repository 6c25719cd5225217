//! A printer's configuration and quirks, which survive a reset.

/// A word that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Switch {
    Mute,
    Paced,
    XonXoff,
    AutoStatus,
    LazyBusy,
    SilentWhenOpen,
    Lagging,
    OneAtATime,
    SlowAnswers,
    IgnoresFirst,
    SlipOnly,
    NoCause,
    Clone,
    Deselected,
    Inhibit,
    InhibitSilent,
    RefuseReset,
    BothPorts,
    ResetWaitsForPaper,
    BracesOnly,
    NoReadySignal,
    BSpCompatible,
    ShortStatus,
    WaitsForRelease,
    InstantReset,
    HsAnswers,
    NoHq,
    NarrowFields,
    IgnoreReboot,
    UsbStall,
    RefuseSecond,
}

/// NCR's "Ethernet RTC Protocol" setting: where real-time commands work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RealTimePort {
    Tcp,
    Udp,
    #[default]
    Both,
}

/// A Toshiba's print mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PrintMode {
    #[default]
    Tpcl,
    Label,
    Receipt,
    EscPos,
}

#[derive(Default)]
pub(crate) struct Settings {
    switches: u64,
    pub real_time_port: RealTimePort,
    pub mode: PrintMode,
    pub name: Option<Vec<u8>>,
    /// A Toshiba status code, read as hex, to report in place of the true one.
    pub code: Option<u8>,
    /// The n of a real-time status question that it does not answer.
    pub lacks: Option<u8>,
}

impl Settings {
    pub fn is_on(&self, switch: Switch) -> bool {
        self.switches & (1 << switch as u32) != 0
    }

    pub fn set(&mut self, switch: Switch, on: bool) {
        self.switches &= !(1 << switch as u32);
        self.switches |= u64::from(on) << switch as u32;
    }

    /// The model text for an identity reply.
    pub fn name_or<'a>(&'a self, default: &'a str) -> &'a [u8] {
        self.name.as_deref().unwrap_or(default.as_bytes())
    }
}
