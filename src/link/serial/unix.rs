//! A terminal device. It is driven directly because the serialport crate changes settings before
//! we can save them, and its writes and close ignore their time-out.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::Duration;

use posdiag_codec::{Lines, UsbIds};
use rustix::termios::{
    self, ControlModes, InputModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios,
};

use super::sharing::{Activity, close_in_child};
use super::{bad_settings, in_use};
use crate::link::deadline::Deadline;
use crate::link::device::{self, Node, Refusal};
use crate::link::stream::{self, WriteError};
use crate::link::{LineSettings, Parity, Undo, ioctl};

pub struct Port {
    /// Taken only by `drop`.
    file: Option<File>,
    node: Node,
    /// Put back on close: a till that prints with `stty` and `cat` relies on them.
    found_settings: Termios,
    /// As we last set them, if we have.
    own_settings: Option<Termios>,
    /// The last look at the port, which showed nothing but our own output.
    activity: Activity,
    /// What showed another program to be using the port. It is never forgotten.
    other_user: Option<&'static str>,
}

impl Port {
    pub fn open(path: &Path, line: LineSettings, timeout: Duration) -> Result<Self, Refusal> {
        let mut port = Self::open_unchanged(path, timeout)?;
        // Keeps out programs that take no lock. On a pty the flag would outlive a killed run.
        if !port.node.path.starts_with("/dev/pts") {
            let _ = termios::ioctl_tiocexcl(port.file());
        }
        port.own_settings = Some(port.found_settings.clone());
        port.set_line(line)
            .map_err(|e| bad_settings(path, line, e))?;
        // Ptys and some Bluetooth ports have no modem lines.
        let _ = ioctl::raise_modem_lines(port.file(), libc::TIOCM_DTR | libc::TIOCM_RTS);
        Ok(port)
    }

    /// Opens the port and leaves it as it is, unless anything shows it to be in use.
    fn open_unchanged(path: &Path, timeout: Duration) -> Result<Self, Refusal> {
        let node = Node::find(path)?;
        if !may_be_serial(&node) {
            return Err(node.not_a_port().into());
        }
        if let Some(holder) = device::lock_holder(&node) {
            return Err(Refusal::Held(vec![holder]));
        }
        let file = node.open_alone(timeout)?;
        let found_settings = match termios::tcgetattr(&file) {
            Ok(settings) => settings,
            Err(rustix::io::Errno::IO) => {
                return Err(device::cannot_open(path, "there is no hardware behind it").into());
            }
            Err(_) => return Err(node.not_a_port().into()),
        };
        let mut port = Self {
            file: Some(file),
            node,
            found_settings,
            own_settings: None,
            activity: Activity::NONE,
            other_user: None,
        };
        match port.other_user() {
            Some(sign) => Err(in_use(path, sign, false).into()),
            None => Ok(port),
        }
    }

    fn file(&self) -> &File {
        self.file.as_ref().expect("open until dropped")
    }

    /// What shows that another program is using the port, if anything does or ever did.
    pub fn other_user(&mut self) -> Option<&'static str> {
        let now = Activity::of(self.file(), self.unsent());
        let changed = || self.own_settings.is_some() && !self.has_own_settings();
        self.other_user = (self.other_user)
            .or(now.since(self.activity))
            .or_else(|| changed().then_some("it has changed the settings"));
        self.activity = now;
        self.other_user
    }

    fn has_own_settings(&self) -> bool {
        let key = |s: &Termios| {
            let modes = (s.input_modes, s.output_modes, s.local_modes);
            (modes, s.control_modes, s.output_speed())
        };
        // A port that has gone away shows no settings, and the next read or write reports that.
        let now = termios::tcgetattr(self.file());
        (self.own_settings.as_ref())
            .is_some_and(|own| now.map_or(true, |now| key(&now) == key(own)))
    }

    /// With HUPCL the last close drops DTR and RTS, and some printers reset or stop answering on
    /// that. So the flag stays off until the returned step, which comes after the last poll.
    pub fn keep_lines_up(&mut self) -> Option<Undo> {
        let drops_lines = (self.found_settings.control_modes).contains(ControlModes::HUPCL);
        // Closing a Bluetooth port ends its connection whatever the flag says.
        if !drops_lines || self.node.is_bluetooth() || self.lines().dsr.is_none() {
            return None;
        }
        if self.other_user().is_some() {
            return None;
        }
        self.found_settings.control_modes -= ControlModes::HUPCL;
        let path = self.node.path.clone();
        Some(Box::new(move || {
            if let Ok(mut port) = Self::open_unchanged(&path, Duration::ZERO) {
                port.own_settings = Some(port.found_settings.clone());
                port.found_settings.control_modes |= ControlModes::HUPCL;
            }
        }))
    }

    pub fn set_line(&mut self, line: LineSettings) -> io::Result<()> {
        let mut settings = self.found_settings.clone();
        settings.make_raw();
        settings.input_modes = InputModes::IGNBRK;
        settings.special_codes[SpecialCodeIndex::VMIN] = 1;
        settings.special_codes[SpecialCodeIndex::VTIME] = 0;
        // Only the choice to drop DTR on close is kept: the rest is framing and flow control.
        settings.control_modes &= ControlModes::HUPCL;
        settings.control_modes |= ControlModes::CREAD | ControlModes::CLOCAL | framing(line);
        settings.set_speed(line.baud)?;
        termios::tcsetattr(self.file(), OptionalActions::Now, &settings)?;
        // A driver may round the speed, or lack a framing.
        self.own_settings = Some(termios::tcgetattr(self.file())?);
        Ok(())
    }

    pub fn write_all(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        let written = stream::write_all(self.file(), bytes, deadline);
        self.activity = Activity::of(self.file(), self.unsent());
        written
    }

    pub fn read_some(&mut self, deadline: Deadline) -> io::Result<Vec<u8>> {
        stream::read_some(self.file(), deadline)
    }

    pub fn unsent(&self) -> usize {
        ioctl::unsent_bytes(self.file()).map_or(0, |count| count.try_into().unwrap_or(0))
    }

    /// Does nothing unless the queue can be seen and is all ours. So a pty is never flushed.
    pub fn discard_own_output(&mut self) {
        if self.other_user().is_none() && self.activity.unsent > 0 {
            let _ = termios::tcflush(self.file(), QueueSelector::OFlush);
        }
    }

    pub fn discard_input(&mut self) {
        let _ = termios::tcflush(self.file(), QueueSelector::IFlush);
    }

    pub fn lines(&mut self) -> Lines {
        let mut lines = Lines::default();
        if let Ok(bits) = ioctl::modem_lines(self.file()) {
            lines.dsr = Some(bits & libc::TIOCM_DSR != 0);
            lines.cts = Some(bits & libc::TIOCM_CTS != 0);
        }
        lines
    }

    #[cfg(target_os = "linux")]
    pub fn usb_ids(&self) -> Option<UsbIds> {
        let folder = crate::ports::char_device_folder(&self.node.path)?;
        crate::ports::UsbDevice::above(&folder).map(|adapter| adapter.ids)
    }

    #[cfg(not(target_os = "linux"))]
    pub fn usb_ids(&self) -> Option<UsbIds> {
        crate::ports::adapter_ids(&self.node.path)
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        let holds_other_output = self.other_user().is_some() && self.activity.unsent > 0;
        // Settings that another program has made since ours are the ones that it needs.
        if self.has_own_settings() {
            let _ = termios::tcsetattr(self.file(), OptionalActions::Now, &self.found_settings);
        }
        if self.own_settings.is_some() {
            let _ = termios::ioctl_tiocnxcl(self.file());
        }
        if let Some(file) = self.file.take().filter(|_| holds_other_output) {
            close_in_child(file);
        }
    }
}

fn framing(line: LineSettings) -> ControlModes {
    let size = match line.framing.data_bits {
        7 => ControlModes::CS7,
        _ => ControlModes::CS8,
    };
    let parity = match line.framing.parity {
        Parity::None => ControlModes::empty(),
        Parity::Even => ControlModes::PARENB,
        Parity::Odd => ControlModes::PARENB | ControlModes::PARODD,
    };
    let stop = match line.framing.stop_bits {
        2 => ControlModes::CSTOPB,
        _ => ControlModes::empty(),
    };
    size | parity | stop
}

/// Asks before opening, since an open alone arms a watchdog or rewinds a tape. The consoles
/// are terminals too, but no printer hangs on them.
#[cfg(target_os = "linux")]
fn may_be_serial(node: &Node) -> bool {
    use std::os::unix::fs::MetadataExt;

    let number = node.metadata.rdev();
    let is_console = matches!(
        (rustix::fs::major(number), rustix::fs::minor(number)),
        (4, 0..64) | (5, 0..=3)
    );
    let class = crate::ports::char_device_folder(&node.path)
        .and_then(|folder| folder.join("subsystem").read_link().ok());
    !is_console && class.is_none_or(|class| class.ends_with("tty"))
}

#[cfg(not(target_os = "linux"))]
fn may_be_serial(node: &Node) -> bool {
    !["/dev/tty", "/dev/console", "/dev/ptmx"]
        .iter()
        .any(|console| node.path == Path::new(console))
}
