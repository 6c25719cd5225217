//! Which processes have a device open, from /proc. Without /proc, none is seen.

use std::ffi::{CStr, OsStr};
use std::fs::{self, Metadata};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use rustix::fs::{Dir, Mode, OFlags, readlinkat};
use rustix::io::Errno;

use super::{Holder, printable};

/// The files under /dev that other processes had open at one moment.
pub struct OpenFiles {
    root: PathBuf,
    files: Vec<OpenFile>,
    /// Why the files of some processes could not be read.
    pub errors: Vec<io::Error>,
}

struct OpenFile {
    pid: u32,
    /// `/proc/PID/fd/N`.
    descriptor: PathBuf,
    /// The path that the process opened, in its own view of the file system.
    path: PathBuf,
}

impl OpenFiles {
    pub fn scan() -> Self {
        Self::scan_under(Path::new("/"))
    }

    pub(super) fn scan_under(root: &Path) -> Self {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        let mut skipped = kernel_threads(root);
        skipped.push(std::process::id());
        let processes = fs::read_dir(root.join("proc")).map_err(|error| errors.push(error));
        for process in processes.into_iter().flatten().flatten() {
            let process = process.path();
            let pid = process.file_name().and_then(|n| n.to_str()?.parse().ok());
            let Some(pid) = pid.filter(|pid| !skipped.contains(pid)) else {
                continue;
            };
            match OpenFile::all_in(&process.join("fd"), pid) {
                Ok(found) => files.extend(found),
                // The process has just ended.
                Err(Errno::NOENT | Errno::SRCH) => {}
                Err(error) => errors.push(error.into()),
            }
        }
        Self {
            root: root.to_owned(),
            files,
            errors,
        }
    }

    /// Whether a holder would have been seen, whichever user it runs as.
    pub fn is_complete(&self) -> bool {
        // With hidepid, other users' processes are missing from /proc and cause no error.
        rustix::process::geteuid().is_root() && self.errors.is_empty()
    }

    /// Who holds `device`, a path without symlinks. The far end of a pty is left out.
    pub fn holders(&self, device: &Path) -> Vec<Holder> {
        let node = fs::metadata(self.root.join(device.strip_prefix("/").unwrap_or(device)));
        let node = node.ok().filter(|n| n.file_type().is_char_device());
        let pty = device.strip_prefix("/dev/pts").ok().and_then(Path::to_str);
        let holds = |file: &&OpenFile| match &node {
            Some(node) => file.is(node, pty.is_some()),
            None => file.path == device,
        };
        let mut pids: Vec<_> = self.files.iter().filter(holds).map(|f| f.pid).collect();
        pids.sort_unstable();
        pids.dedup();
        pids.into_iter()
            .filter(|&pid| !pty.is_some_and(|index| self.holds_master(pid, index)))
            .map(|pid| Holder::under(&self.root, pid))
            .collect()
    }

    fn holds_master(&self, pid: u32, index: &str) -> bool {
        let is_master = |file: &&OpenFile| file.pid == pid && file.path.ends_with("ptmx");
        self.files.iter().filter(is_master).any(|file| {
            let info = self.root.join(format!("proc/{pid}/fdinfo"));
            let info = info.join(file.descriptor.file_name().unwrap_or_default());
            let info = fs::read_to_string(info).unwrap_or_default();
            // Old kernels do not say which pty a master belongs to.
            info.lines()
                .find_map(|line| line.strip_prefix("tty-index:"))
                .is_none_or(|found| found.trim() == index)
        })
    }
}

impl OpenFile {
    /// Every open of a port waits for this, so each link is read relative to the open folder.
    /// Only the link is read: a stat would hang on a dead network mount.
    fn all_in(folder: &Path, pid: u32) -> rustix::io::Result<Vec<Self>> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let mut links = Dir::new(rustix::fs::open(folder, flags, Mode::empty())?)?;
        let as_path = |text: &CStr| PathBuf::from(OsStr::from_bytes(text.to_bytes()));
        let mut files = Vec::new();
        while let Some(Ok(link)) = links.read() {
            if link.file_name().to_bytes().starts_with(b".") {
                continue;
            }
            match readlinkat(links.fd()?, link.file_name(), Vec::new()) {
                Ok(path) if path.to_bytes().starts_with(b"/dev/") => files.push(Self {
                    pid,
                    descriptor: folder.join(as_path(link.file_name())),
                    path: as_path(&path),
                }),
                // A process that hides one of its links hides them all.
                Err(Errno::ACCESS) => return Err(Errno::ACCESS),
                _ => {}
            }
        }
        Ok(files)
    }

    /// Compares device numbers, since a container may have another name for it. Each container
    /// numbers its ptys from zero, so there the file system must match too.
    fn is(&self, node: &Metadata, is_pty: bool) -> bool {
        fs::metadata(&self.descriptor).is_ok_and(|open| {
            open.file_type().is_char_device()
                && open.rdev() == node.rdev()
                && (!is_pty || open.dev() == node.dev())
        })
    }
}

impl Holder {
    pub(crate) fn of(pid: u32) -> Self {
        Self::under(Path::new("/"), pid)
    }

    fn under(root: &Path, pid: u32) -> Self {
        let name = match fs::read(root.join(format!("proc/{pid}/comm"))) {
            Ok(name) => printable(&String::from_utf8_lossy(&name)),
            Err(_) => "another program".into(),
        };
        Self { pid, name }
    }
}

/// The scan skips kernel threads: they have no files, and on a till they are most of the processes.
fn kernel_threads(root: &Path) -> Vec<u32> {
    let read = |file| fs::read_to_string(root.join("proc/2").join(file)).unwrap_or_default();
    // In a container, process 2 is an ordinary one.
    if read("comm") != "kthreadd\n" {
        return Vec::new();
    }
    read("task/2/children")
        .split_whitespace()
        .filter_map(|pid| pid.parse().ok())
        .collect()
}

/// Who has locked `device`. Unlike open files, locks show across users.
pub fn flock_holders(device: &Path) -> Vec<Holder> {
    let (Ok(node), Ok(locks)) = (fs::metadata(device), fs::read_to_string("/proc/locks")) else {
        return Vec::new();
    };
    let disk = node.dev() as rustix::fs::Dev;
    let (major, minor) = (rustix::fs::major(disk), rustix::fs::minor(disk));
    let inode = format!("{major:02x}:{minor:02x}:{}", node.ino());
    // 1: FLOCK  ADVISORY  WRITE 812 00:05:97 0 EOF
    let holder = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, "FLOCK", _, _, pid, file, ..] if file == inode => pid.parse().ok().map(Holder::of),
        _ => None,
    };
    locks.lines().filter_map(holder).collect()
}
