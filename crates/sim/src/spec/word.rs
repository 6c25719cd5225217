//! One word of a spec, parsed.

use crate::parts::network::Trigger;
use crate::parts::till::Sending;
use crate::parts::wire::Framing;
use crate::values::condition::Condition;
use crate::values::link::Interface;
use crate::values::settings::{PrintMode, RealTimePort, Switch};
use std::borrow::Cow;
use std::time::Duration;

/// In the form of the banner in ser2net's sample configuration.
const BANNER: &[u8] = b"\r\nser2net port tcp,2000 device serialdev, /dev/ttyS0, 9600n81,local [] (Debian GNU/Linux)\r\n\r\n";

#[derive(Clone, Debug)]
pub(crate) enum Word {
    Raise(Condition),
    Remove(Condition),
    Switch(Switch, bool),
    Fix,
    Job,
    Till(Sending),
    TillLetsGo,
    Printing(Duration),
    /// Applies the word in the middle of the next printout.
    MidPrint(Box<Word>),
    StuckInImage(usize),
    Hung,
    Off,
    On,
    PowerCycle,
    Link(Interface),
    Baud(u32),
    Framing(Framing),
    RoundTrip(Duration),
    LateFirst(Duration),
    Greeting(Trigger, Cow<'static, [u8]>),
    GreetingDelay(Duration),
    Name(Vec<u8>),
    Code(u8),
    Lacks(u8),
    RealTimePort(RealTimePort),
    Mode(PrintMode),
}

impl Word {
    pub const DEFAULT_PRINTING: Self = Self::Printing(Duration::from_secs(2));
    pub const DEFAULT_IMAGE: Self = Self::StuckInImage(1500);
    pub const DEFAULT_LATE_FIRST: Self = Self::LateFirst(Duration::from_millis(1200));

    pub const fn default_greeting(trigger: Trigger) -> Self {
        Self::Greeting(trigger, Cow::Borrowed(BANNER))
    }
}
