//! A device file, looked at before it is opened.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;

use super::{Refusal, cannot_open, missing, permission};
use crate::failure::{Failure, Kind};
use crate::link::background::Background;
use crate::link::deadline::Deadline;
use crate::ports::{self, OpenFiles};

const LEAST_TIME_TO_OPEN: Duration = Duration::from_secs(2);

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
            _ => cannot_open(name, error),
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

    /// Opens it in non-blocking mode, unless another process has it open. The look comes first
    /// because an open alone moves the modem lines, and because few programs take a lock.
    pub fn open_alone(&self, timeout: Duration) -> Result<File, Refusal> {
        let holders = OpenFiles::scan().holders(&self.path);
        if !holders.is_empty() {
            return Err(Refusal::Held(holders));
        }
        // The look can be slow on a busy machine, and a short time-out is meant for replies.
        let file = self.open(Deadline::after(timeout.max(LEAST_TIME_TO_OPEN)))?;
        // The lock settles a race between two of us that both saw the device free.
        match flock(&file, FlockOperation::NonBlockingLockExclusive) {
            Err(Errno::WOULDBLOCK) => Err(self.held()),
            _ => Ok(file),
        }
    }

    pub fn open(&self, deadline: Deadline) -> Result<File, Refusal> {
        let path = self.path.clone();
        // A USB driver talks to its device during an open, O_NONBLOCK or not.
        let opening = Background::start(move || {
            File::options()
                .read(true)
                .write(true)
                .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK)
                .open(path)
        })?;
        let Some(opened) = opening.wait(deadline)? else {
            return Err(cannot_open(&self.name, "its driver did not answer in time").into());
        };
        opened.map_err(|error| match error.kind() {
            ErrorKind::ResourceBusy => self.held(),
            ErrorKind::NotFound => missing(&self.name).into(),
            ErrorKind::PermissionDenied => permission::denied(&self.name, &self.metadata).into(),
            _ => cannot_open(&self.name, error).into(),
        })
    }

    fn held(&self) -> Refusal {
        Refusal::Held(ports::flock_holders(&self.path))
    }
}
