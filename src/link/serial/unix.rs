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

use super::bad_settings;
use crate::link::deadline::Deadline;
use crate::link::device::{self, Node, Refusal};
use crate::link::stream::{self, WriteError};
use crate::link::{LineSettings, Parity, ioctl};

pub struct Port {
    file: File,
    node: Node,
    /// Put back on close: a till that prints with `stty` and `cat` relies on them.
    found_settings: Termios,
}

impl Port {
    pub fn open(path: &Path, line: LineSettings, timeout: Duration) -> Result<Self, Refusal> {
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
            file,
            node,
            found_settings,
        };
        // Keeps out programs that take no lock. On a pty the flag would outlive a killed run.
        if !port.node.path.starts_with("/dev/pts") {
            let _ = termios::ioctl_tiocexcl(&port.file);
        }
        port.set_line(line)
            .map_err(|e| bad_settings(path, line, e))?;
        // Ptys and some Bluetooth ports have no modem lines.
        let _ = ioctl::raise_modem_lines(&port.file, libc::TIOCM_DTR | libc::TIOCM_RTS);
        Ok(port)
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
        Ok(termios::tcsetattr(
            &self.file,
            OptionalActions::Now,
            &settings,
        )?)
    }

    pub fn write_all(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        stream::write_all(&self.file, bytes, deadline)
    }

    pub fn read_some(&mut self, deadline: Deadline) -> io::Result<Vec<u8>> {
        stream::read_some(&self.file, deadline)
    }

    pub fn unsent(&self) -> usize {
        ioctl::unsent_bytes(&self.file).map_or(0, |count| count.try_into().unwrap_or(0))
    }

    pub fn discard_output(&mut self) {
        let _ = termios::tcflush(&self.file, QueueSelector::OFlush);
    }

    pub fn discard_input(&mut self) {
        let _ = termios::tcflush(&self.file, QueueSelector::IFlush);
    }

    pub fn lines(&mut self) -> Lines {
        let mut lines = Lines::default();
        if let Ok(bits) = ioctl::modem_lines(&self.file) {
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
        let _ = termios::tcsetattr(&self.file, OptionalActions::Now, &self.found_settings);
        let _ = termios::ioctl_tiocnxcl(&self.file);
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
