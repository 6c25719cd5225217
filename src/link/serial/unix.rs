//! A terminal device. The serialport crate sets its speed, framing and modem lines.
//!
//! The rest is ours, because the crate cannot do it. Its open changes the port before anyone can
//! look at it or save its settings, and its writes and its close ignore their time-out.

use std::io;
use std::path::Path;
use std::time::Duration;

use posdiag_codec::{Lines, UsbIds};
use rustix::termios::{self, ControlModes, InputModes, SpecialCodeIndex, Termios};
use serialport::{ClearBuffer, SerialPort, TTYPort};

use super::terminal::Terminal;
use super::{bad_settings, control};
use crate::link::device::{self, OpenError};
use crate::link::stream::{self, WriteError};
use crate::link::{LineSettings, Undo, ioctl};
use crate::support::deadline::Deadline;

pub struct Port {
    /// A second descriptor for the terminal. The crate puts the terminal in exclusive mode, and
    /// takes it out again when this is dropped, so it gets only one that we have found free.
    control: TTYPort,
    terminal: Terminal,
}

impl Port {
    pub fn open(path: &Path, line: LineSettings, timeout: Duration) -> Result<Self, OpenError> {
        let mut terminal = Terminal::open(path, timeout)?;
        let failed = |error| bad_settings(path, line, error);
        let copy = terminal.file().try_clone();
        let copy = copy.map_err(|error| device::open_failed(path, &error))?;
        terminal
            .change(|settings| make_raw(settings, line.baud))
            .map_err(failed)?;
        let control = ioctl::adopt_terminal(copy);
        // On a pty, exclusive mode would outlive a killed run.
        if terminal.is_pty() {
            let _ = termios::ioctl_tiocnxcl(terminal.file());
        }
        let mut port = Self { control, terminal };
        port.set_line(line).map_err(failed)?;
        control::raise_dtr_and_rts(&mut port.control);
        Ok(port)
    }

    pub fn set_line(&mut self, line: LineSettings) -> io::Result<()> {
        // On macOS the crate uses a request that ptys lack.
        if cfg!(target_os = "macos") && self.terminal.is_pty() {
            return self
                .terminal
                .change(|settings| settings.set_speed(line.baud));
        }
        let set = control::set_line(&mut self.control, line);
        // The crate turns parity checks on, which would hide the bytes that show a wrong framing.
        self.terminal.change(|settings| {
            settings.input_modes = InputModes::IGNBRK;
            Ok(())
        })?;
        set
    }

    pub fn other_user(&mut self) -> Option<&'static str> {
        self.terminal.other_user()
    }

    pub fn keep_lines_up(&mut self) -> Option<Undo> {
        // Closing a Bluetooth port ends its connection whatever we do.
        let has_lines = self.lines().dsr.is_some() && !self.terminal.node.is_bluetooth();
        has_lines.then(|| self.terminal.suspend_hangup())?
    }

    pub fn write_all(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        self.terminal.write_all(bytes, deadline)
    }

    pub fn read_some(&mut self, deadline: Deadline) -> io::Result<Vec<u8>> {
        stream::read_some(self.terminal.file(), deadline)
    }

    pub fn unsent(&self) -> usize {
        self.control
            .bytes_to_write()
            .map_or(0, |count| count as usize)
    }

    /// Does nothing unless the queue can be seen and is all ours. So a pty is never flushed.
    pub fn discard_own_output(&mut self) {
        if self.unsent() > 0 && self.other_user().is_none() {
            let _ = self.control.clear(ClearBuffer::Output);
        }
    }

    pub fn discard_input(&mut self) {
        let _ = self.control.clear(ClearBuffer::Input);
    }

    pub fn lines(&mut self) -> Lines {
        control::lines(&mut self.control)
    }

    #[cfg(target_os = "linux")]
    pub fn usb_ids(&self) -> Option<UsbIds> {
        let folder = crate::ports::char_device_folder(&self.terminal.node.path)?;
        crate::ports::UsbDevice::above(&folder).map(|adapter| adapter.ids)
    }

    #[cfg(not(target_os = "linux"))]
    pub fn usb_ids(&self) -> Option<UsbIds> {
        crate::ports::adapter_ids(&self.terminal.node.path)
    }
}

impl Drop for Port {
    /// The settings go back before exclusive mode ends, so that the next program finds its own.
    fn drop(&mut self) {
        self.terminal.restore_settings();
    }
}

/// Bytes pass unchanged, with no flow control.
fn make_raw(settings: &mut Termios, baud: u32) -> rustix::io::Result<()> {
    settings.make_raw();
    settings.input_modes = InputModes::IGNBRK;
    settings.special_codes[SpecialCodeIndex::VMIN] = 1;
    settings.special_codes[SpecialCodeIndex::VTIME] = 0;
    // Only the choice to drop DTR on close is kept: the rest is framing and flow control.
    settings.control_modes &= ControlModes::HUPCL;
    settings.control_modes |= ControlModes::CREAD | ControlModes::CLOCAL | ControlModes::CS8;
    // The speed is among those bits, and a speed of zero would drop DTR.
    settings.set_speed(baud)
}
