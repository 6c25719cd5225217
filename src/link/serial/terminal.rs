//! An open terminal that no other program seems to be using, and that is left as it was found.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::Duration;

use rustix::termios::{self, ControlModes, OptionalActions, Termios};

use super::in_use;
use super::sharing::{Activity, close_in_child};
use crate::link::device::{self, Node, OpenError};
use crate::link::stream::{self, WriteError};
use crate::link::{Undo, ioctl};
use crate::support::deadline::Deadline;

pub struct Terminal {
    /// Taken only by `drop`.
    file: Option<File>,
    pub node: Node,
    /// Put back on close: a till that prints with `stty` and `cat` relies on them.
    found_settings: Termios,
    /// As we last set them, if we have.
    own_settings: Option<Termios>,
    /// The last look at the terminal.
    activity: Activity,
    /// What showed another program to be using it.
    other_user: Option<&'static str>,
}

impl Terminal {
    /// Changes nothing, and fails if anything shows the terminal to be in use.
    pub fn open(path: &Path, timeout: Duration) -> Result<Self, OpenError> {
        let node = Node::find(path)?;
        if !may_be_serial(&node) {
            return Err(node.not_a_port().into());
        }
        if let Some(holder) = device::lock_holder(&node) {
            return Err(OpenError::Held(vec![holder]));
        }
        let file = node.open_alone(timeout)?;
        let found_settings = match termios::tcgetattr(&file) {
            Ok(settings) => settings,
            Err(rustix::io::Errno::IO) => {
                return Err(device::cannot_open(path, "there is no hardware behind it").into());
            }
            Err(_) => return Err(node.not_a_port().into()),
        };
        let mut terminal = Self {
            file: Some(file),
            node,
            found_settings,
            own_settings: None,
            activity: Activity::NONE,
            other_user: None,
        };
        // Exclusive mode does not keep root out. On a pty it may be left by a killed program.
        if !terminal.is_pty() && ioctl::is_exclusive(terminal.file()) {
            terminal.other_user = Some("it has claimed the port");
        }
        match terminal.other_user() {
            Some(sign) => Err(in_use(path, sign, false).into()),
            None => Ok(terminal),
        }
    }

    pub fn file(&self) -> &File {
        self.file.as_ref().expect("open until dropped")
    }

    pub fn is_pty(&self) -> bool {
        let prefix = if cfg!(target_os = "macos") {
            "/dev/ttys"
        } else {
            "/dev/pts/"
        };
        self.node.path.to_string_lossy().starts_with(prefix)
    }

    /// Edits the settings, and remembers the result as ours.
    pub fn change(
        &mut self,
        edit: impl FnOnce(&mut Termios) -> rustix::io::Result<()>,
    ) -> io::Result<()> {
        let mut settings = termios::tcgetattr(self.file())?;
        edit(&mut settings)?;
        let set = termios::tcsetattr(self.file(), OptionalActions::Now, &settings);
        // A driver may round the speed, or lack a framing.
        self.own_settings = Some(termios::tcgetattr(self.file())?);
        Ok(set?)
    }

    pub fn write_all(&mut self, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        let written = stream::write_all(self.file(), bytes, deadline);
        self.activity = Activity::of(self.file());
        written
    }

    /// What shows that another program is using the terminal, if anything does or ever did.
    pub fn other_user(&mut self) -> Option<&'static str> {
        let now = Activity::of(self.file());
        let changed = || {
            self.has_other_settings()
                .then_some("it has changed the settings")
        };
        self.other_user = self
            .other_user
            .or(now.since(self.activity))
            .or_else(changed);
        self.activity = now;
        self.other_user
    }

    pub fn restore_settings(&mut self) {
        // Settings that another program has made since ours are the ones that it needs.
        let has_other_settings = self.other_user().is_some() && self.has_other_settings();
        if self.own_settings.take().is_some() && !has_other_settings {
            let _ = termios::tcsetattr(self.file(), OptionalActions::Now, &self.found_settings);
        }
    }

    /// Whether another program has changed the settings since we did.
    fn has_other_settings(&self) -> bool {
        let key = |s: &Termios| {
            let modes = (s.input_modes, s.output_modes, s.local_modes);
            (modes, s.control_modes, s.output_speed())
        };
        let is_other = |own| termios::tcgetattr(self.file()).is_ok_and(|now| key(&now) != key(own));
        self.own_settings.as_ref().is_some_and(is_other)
    }

    /// With HUPCL the last close drops DTR and RTS, and some printers reset or stop answering
    /// when they fall. So the flag stays off until the returned step, which follows the last poll.
    pub fn suspend_hangup(&mut self) -> Option<Undo> {
        let hangs_up = self
            .found_settings
            .control_modes
            .contains(ControlModes::HUPCL);
        if !hangs_up || self.other_user().is_some() {
            return None;
        }
        self.found_settings.control_modes -= ControlModes::HUPCL;
        let path = self.node.path.clone();
        Some(Box::new(move || {
            if let Ok(terminal) = Self::open(&path, Duration::ZERO) {
                let mut settings = terminal.found_settings.clone();
                settings.control_modes |= ControlModes::HUPCL;
                let _ = termios::tcsetattr(terminal.file(), OptionalActions::Now, &settings);
            }
        }))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let holds_other_output = self.other_user().is_some() && self.activity.unsent > 0;
        self.restore_settings();
        if let Some(file) = self.file.take().filter(|_| holds_other_output) {
            close_in_child(file);
        }
    }
}

/// This is checked before opening, since an open alone arms a watchdog or rewinds a tape. The
/// consoles are terminals too, but no printer is connected to them.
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
