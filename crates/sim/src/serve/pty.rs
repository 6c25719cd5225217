//! A pseudo-terminal that stands in for a serial port.

use super::shared::{Host, HostId, Shared};
use super::worker::Worker;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, FdFlags};
use rustix::pty::OpenptFlags;
use rustix::termios::{self, OptionalActions};
use std::ffi::OsString;
use std::io::{self, PipeReader};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Pty {
    master: Arc<OwnedFd>,
    /// Held open because the master cannot be read while no one has the other end.
    slave: OwnedFd,
    /// Becomes readable when a client closes the device.
    closes: Option<OwnedFd>,
}

struct Terminal(Arc<OwnedFd>);

impl Host for Terminal {
    fn send(&mut self, bytes: &[u8]) {
        // As on a real line, what no one reads is lost.
        let _ = rustix::io::write(&self.0, bytes);
    }
}

pub(super) fn start(shared: &Arc<Shared>) -> io::Result<(PathBuf, Worker)> {
    let (pty, path) = Pty::open()?;
    let (stop, stopper) = io::pipe()?;
    let id = shared.update(|state, now| state.attach(now, Terminal(Arc::clone(&pty.master))));
    let thread = shared.spawn("sim-pty", move |shared| {
        while matches!(
            pty.serve_once(shared, id, &stop),
            Ok(true) | Err(Errno::INTR | Errno::AGAIN)
        ) {}
        shared.detach(id);
    })?;
    Ok((
        path,
        Worker {
            thread,
            wake: Box::new(move || drop(stopper)),
        },
    ))
}

impl Pty {
    fn open() -> io::Result<(Self, PathBuf)> {
        #[cfg(target_os = "linux")]
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        #[cfg(not(target_os = "linux"))]
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
        let master = rustix::pty::openpt(flags)?;
        rustix::io::fcntl_setfd(&master, FdFlags::CLOEXEC)?;
        rustix::pty::grantpt(&master)?;
        rustix::pty::unlockpt(&master)?;
        let path = PathBuf::from(OsString::from_vec(
            rustix::pty::ptsname(&master, Vec::new())?.into_bytes(),
        ));
        let slave = rustix::fs::open(
            &path,
            OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
            Mode::empty(),
        )?;
        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
        Ok((
            Self {
                master: Arc::new(master),
                slave,
                closes: watch_closes(&path),
            },
            path,
        ))
    }

    /// Waits for one event and handles it. Returns false when it is time to stop.
    fn serve_once(
        &self,
        shared: &Arc<Shared>,
        id: HostId,
        stop: &PipeReader,
    ) -> Result<bool, Errno> {
        let closes = self.closes.as_ref().map_or(stop.as_fd(), AsFd::as_fd);
        let mut watched = [stop.as_fd(), closes, self.master.as_fd()]
            .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN));
        poll(&mut watched, None)?;
        let [stopped, closed, _] = watched.map(|fd| !fd.revents().is_empty());
        let mut buffer = [0; 4096];
        if stopped {
            return Ok(false);
        }
        if closed {
            rustix::io::read(closes, &mut buffer)?;
            // A client that was killed leaves its exclusive mode behind, locking out the next.
            termios::ioctl_tiocnxcl(&self.slave)?;
        }
        let count = rustix::io::read(&self.master, &mut buffer)?;
        // A pty keeps the client's speed, but not its parity or data bits.
        let baud = termios::tcgetattr(&self.slave)?.output_speed();
        shared.update(|state, now| {
            state.printer.set_host_line(baud, None);
            state.receive(now, id, &buffer[..count]);
        });
        Ok(count > 0)
    }
}

#[cfg(target_os = "linux")]
fn watch_closes(path: &Path) -> Option<OwnedFd> {
    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
    let watcher = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
    inotify::add_watch(&watcher, path, WatchFlags::CLOSE_WRITE).ok()?;
    Some(watcher)
}

#[cfg(not(target_os = "linux"))]
fn watch_closes(_path: &Path) -> Option<OwnedFd> {
    None
}
