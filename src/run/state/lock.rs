//! Makes runs on one printer take turns, so that each counts on from the last one's bytes.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::support::{interrupt, wait};

/// A run that has had its turn for this long is waiting for a silent printer.
const LONGEST_WAIT: Duration = Duration::from_secs(5);
const RETRY: Duration = Duration::from_millis(5);

static HELD: AtomicU64 = AtomicU64::new(0);

/// Held until it is dropped, or the process ends.
pub struct PrinterLock {
    _handle: Handle,
}

impl PrinterLock {
    /// `None` if it cannot be had, and then the run goes on without it.
    pub async fn take(name: &str, record: &Path) -> Option<Self> {
        let started = Instant::now();
        loop {
            match try_lock(name, record) {
                Ok(handle) => {
                    let is_affordable = HELD.fetch_add(1, Relaxed) < most_locks();
                    return Some(Self { _handle: handle }).filter(|_| is_affordable);
                }
                Err(error) if is_held(&error) && started.elapsed() < LONGEST_WAIT => {}
                Err(_) => return None,
            }
            if interrupt::requested() {
                return None;
            }
            wait::sleep(RETRY).await;
        }
    }
}

impl Drop for PrinterLock {
    fn drop(&mut self) {
        HELD.fetch_sub(1, Relaxed);
    }
}

/// Each lock is an open file. With more jobs than files, the locks must leave some for the links.
fn most_locks() -> u64 {
    static MOST: LazyLock<u64> = LazyLock::new(|| {
        #[cfg(unix)]
        let files = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
        #[cfg(not(unix))]
        let files = None::<u64>;
        files.map_or(u64::MAX, |files| files / 3)
    });
    *MOST
}

fn is_held(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::AddrInUse | ErrorKind::WouldBlock)
}

#[cfg(target_os = "linux")]
type Handle = std::os::unix::net::UnixDatagram;

/// An abstract socket's name needs no file, so it covers the first reading of a fault too.
#[cfg(target_os = "linux")]
fn try_lock(name: &str, _record: &Path) -> io::Result<Handle> {
    use std::os::linux::net::SocketAddrExt;
    use std::os::unix::net::SocketAddr;
    Handle::bind_addr(&SocketAddr::from_abstract_name(format!("posdiag/{name}"))?)
}

#[cfg(not(target_os = "linux"))]
type Handle = std::fs::File;

/// The record itself is replaced whole, so the lock is on an empty file beside it. A healthy
/// printer has no record, and gets no such file.
#[cfg(not(target_os = "linux"))]
fn try_lock(_name: &str, record: &Path) -> io::Result<Handle> {
    std::fs::metadata(record)?;
    let file = Handle::create(record.with_extension("lock"))?;
    file.try_lock()?;
    Ok(file)
}
