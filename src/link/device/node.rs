//! A device file, looked at before it is opened.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;
use rustix::process::{FlockType, fcntl_getlk};

use super::{OpenError, cannot_open, missing, open_failed, permission};
use crate::link::shortage::is_shortage;
use crate::ports::{self, Holder, OpenFiles};
use crate::support::deadline::{Deadline, open_limit};
use crate::support::failure::{Failure, Kind};
use crate::support::one_at_a_time::call_by;

pub struct Node {
    /// As the user wrote it.
    pub name: PathBuf,
    /// With symlinks resolved.
    pub path: PathBuf,
    pub metadata: Metadata,
}

impl Node {
    /// Refuses all but character devices, so that no command is ever written into a file.
    pub fn find(name: &Path) -> Result<Self, Failure> {
        let explain = |error: io::Error| match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => missing(name),
            ErrorKind::PermissionDenied => permission::folder_denied(name),
            _ => open_failed(name, &error),
        };
        let path = name.canonicalize().map_err(explain)?;
        let metadata = fs::metadata(&path).map_err(explain)?;
        let node = Self {
            name: name.to_owned(),
            path,
            metadata,
        };
        if !node.metadata.file_type().is_char_device() {
            return Err(node.not_a_port());
        }
        Ok(node)
    }

    pub fn is_bluetooth(&self) -> bool {
        self.path.to_string_lossy().starts_with("/dev/rfcomm")
    }

    pub fn not_a_port(&self) -> Failure {
        let name = self.name.display();
        let advice = if self.metadata.is_file() {
            "To play a trace back, put replay: before its name.".into()
        } else {
            ports::summary()
        };
        Failure::new(
            Kind::OpenFailed,
            format!("{name} is not a serial, USB or parallel port"),
            format!("Nothing was written to it. {advice}"),
        )
    }

    /// Opens it in non-blocking mode, unless another process has it open. That is checked first,
    /// because an open alone moves the modem lines, and because few programs take a lock.
    pub fn open_alone(&self, timeout: Duration) -> Result<File, OpenError> {
        let open_files = OpenFiles::scan();
        // A scan that ran out of files has not shown the device to be free.
        if let Some(error) = open_files.errors.iter().find(|error| is_shortage(error)) {
            return Err(open_failed(&self.name, error).into());
        }
        let holders = open_files.holders(&self.path);
        if !holders.is_empty() {
            return Err(OpenError::Held(holders));
        }
        let file = self.open(Deadline::after(open_limit(timeout)))?;
        // Unlike open files, locks show across users.
        if let Ok(Some(lock)) = fcntl_getlk(&file, &FlockType::WriteLock.into()) {
            let holder = lock.pid.map(|pid| Holder::of(pid.as_raw_pid() as u32));
            return Err(OpenError::Held(Vec::from_iter(holder)));
        }
        // Our own lock settles a race between two runs that both saw the device free.
        match flock(&file, FlockOperation::NonBlockingLockExclusive) {
            Err(Errno::WOULDBLOCK) => Err(self.held()),
            _ => Ok(file),
        }
    }

    pub fn open(&self, deadline: Deadline) -> Result<File, OpenError> {
        let path = self.path.clone();
        // A Bluetooth port connects during its open, and only a blocking open waits for that.
        let mode = match self.is_bluetooth() {
            true => 0,
            false => libc::O_NONBLOCK,
        };
        // A USB driver talks to its device during an open, O_NONBLOCK or not.
        let open = move || -> io::Result<File> {
            let file = File::options()
                .read(true)
                .write(true)
                .custom_flags(libc::O_NOCTTY | mode)
                .open(path)?;
            rustix::io::ioctl_fionbio(&file, true)?;
            Ok(file)
        };
        let Some(opened) = call_by(deadline, &self.path, open)? else {
            return Err(self.open_timed_out().into());
        };
        opened.map_err(|error| match error.kind() {
            ErrorKind::ResourceBusy => self.held(),
            ErrorKind::NotFound => missing(&self.name).into(),
            ErrorKind::PermissionDenied => permission::denied(&self.name, &self.metadata).into(),
            _ => open_failed(&self.name, &error).into(),
        })
    }

    /// Linux makes an open of a terminal wait while another program's close waits for its output
    /// to leave. That program no longer has the file, so not even root sees it as a holder.
    fn open_timed_out(&self) -> Failure {
        if !cfg!(target_os = "linux") || !self.path.to_string_lossy().starts_with("/dev/tty") {
            return cannot_open(&self.name, "its driver did not answer in time");
        }
        let name = self.name.display();
        Failure::new(
            Kind::InUse,
            format!("{name} seems to be in use: a job is still waiting to leave it"),
            "Nothing was sent. Look at the printer's lights and clear any fault. If nothing is \
             printing, unplug a USB adapter and plug it in again.",
        )
    }

    fn held(&self) -> OpenError {
        OpenError::Held(ports::flock_holders(&self.path))
    }
}
