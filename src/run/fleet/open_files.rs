//! How many printers the limit on open files allows at once.

/// A printer may take two sockets and a lock, and the program needs a few files of its own.
const FILES_PER_PRINTER: u64 = 3;
const SPARE_FILES: u64 = 64;
/// A job may be a thread, and outside Linux each connection attempt takes a second one.
const MOST_JOBS: usize = if cfg!(target_os = "linux") {
    3072
} else {
    1024
};

/// `asked` is `--jobs`. Raises the soft limit on open files if the printers need that.
pub fn jobs(asked: Option<usize>, printers: usize) -> usize {
    let wanted = asked.unwrap_or(MOST_JOBS).min(printers);
    let files = raise_limit(printers as u64 * FILES_PER_PRINTER + SPARE_FILES);
    let allowed = files.saturating_sub(SPARE_FILES) / FILES_PER_PRINTER;
    let allowed = usize::try_from(allowed).unwrap_or(usize::MAX);
    asked.map_or(wanted.min(allowed), |_| wanted).max(1)
}

/// Returns the limit that now holds.
#[cfg(unix)]
fn raise_limit(files: u64) -> u64 {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    /// macOS refuses more than this, whatever its hard limit says.
    const OPEN_MAX: u64 = 10_240;
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let (current, wanted) = (
        current.unwrap_or(u64::MAX),
        files.min(maximum.unwrap_or(u64::MAX)),
    );
    let is_granted = |&limit: &u64| {
        let current = Some(limit);
        setrlimit(Resource::Nofile, Rlimit { current, maximum }).is_ok()
    };
    let mut higher = [wanted, wanted.min(OPEN_MAX)]
        .into_iter()
        .filter(|&limit| limit > current);
    higher.find(is_granted).unwrap_or(current)
}

#[cfg(not(unix))]
fn raise_limit(_files: u64) -> u64 {
    u64::MAX
}
