//! Where results go: stdout, or a file that is replaced in one step.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::ensure;

use crate::report::layout;
use crate::support::atomic;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::support::safe_text::shown;
use crate::support::stdio::Stream;

/// A file named by `--output`.
pub struct OutputFile(PathBuf);

impl OutputFile {
    /// Finds what would stop a write, while nothing has been sent.
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let file = Self(path.into());
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let check = || {
            ensure!(!path.is_dir(), "it is a folder");
            ensure!(folder.is_none_or(Path::is_dir), "its folder does not exist");
            ensure!(!file.is_special(), "it is not a regular file");
            atomic::check_writable(path)
        };
        check().map_err(|error| file.failure(&error))?;
        Ok(file)
    }

    pub fn replace(&self, text: &str) -> Result<(), Failure> {
        let plain = console::strip_ansi_codes(text);
        let replaced = atomic::follow_symlinks(&self.0)
            .and_then(|file| atomic::replace(&file, plain.as_bytes()));
        replaced.map_err(|error| self.failure(&error))
    }

    /// A device, a pipe, or the file behind a descriptor would be renamed away.
    fn is_special(&self) -> bool {
        let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|place| self.0.starts_with(place));
        is_descriptor || fs::metadata(&self.0).is_ok_and(|metadata| !metadata.is_file())
    }

    fn failure(&self, error: &anyhow::Error) -> Failure {
        Failure::usage(
            format!("cannot write {}: {error:#}", shown(&self.0)),
            "Give --output a file in a folder that you may write to, or leave it out to use stdout.",
        )
    }
}

/// Equal for two names of one file, whether or not it exists yet.
pub fn real_path(path: &Path) -> Option<PathBuf> {
    path.canonicalize()
        .or_else(|_| std::path::absolute(path))
        .ok()
}

pub fn would_overwrite(option: &str, path: &Path) -> Failure {
    Failure::usage(
        format!(
            "{option} would overwrite {}, which this command also uses",
            shown(path)
        ),
        "Give it another file.",
    )
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// A reader that has gone away ends the program quietly.
pub fn print(text: &str) -> Result<(), Failure> {
    match Stream::Stdout.write(text) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            interrupt::request();
            Ok(())
        }
        written => written.map_err(unwritten),
    }
}

/// For results that must not go unseen, so that a reader that has gone away is a failure too.
pub fn deliver(text: &str) -> Result<(), Failure> {
    Stream::Stdout.write(text).map_err(unwritten)
}

/// What a write to stdout that was made earlier means for the run.
pub fn judge(written: &io::Result<()>, must_be_seen: bool) -> Result<(), Failure> {
    match written {
        Err(error) if must_be_seen || error.kind() != ErrorKind::BrokenPipe => {
            Err(unwritten(io::Error::new(error.kind(), error.to_string())))
        }
        _ => Ok(()),
    }
}

fn unwritten(error: io::Error) -> Failure {
    let hint = "Check where stdout leads.";
    match error.kind() {
        ErrorKind::Interrupted => Failure::new(
            Kind::Interrupted,
            "stopped while no one read the results",
            hint,
        ),
        _ => Failure::usage(format!("cannot write the results: {error}"), hint),
    }
}

/// Whether stdout is a pipe that no one reads any more.
pub fn reader_has_left() -> bool {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        let at_once = Timespec {
            tv_sec: 0,
            tv_nsec: 0,
        };
        poll(&mut watched, Some(&at_once)).is_ok()
            && watched[0]
                .revents()
                .intersects(PollFlags::ERR | PollFlags::HUP)
    }
    #[cfg(not(unix))]
    false
}

pub fn complain(failure: &Failure) {
    warn(&format!("{}.\n{}", failure.message, failure.hint));
}

pub fn warn(text: &str) {
    let _ = Stream::Stderr.write(&layout::wrap(&format!("posdiag: {text}")));
}
