//! Noticing that a program has opened the port, which is the earliest sign that it will claim it.

use std::os::fd::OwnedFd;
use std::path::Path;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

/// Without inotify, as when the user has none left, it notices nothing.
pub struct Opens(Option<OwnedFd>);

impl Opens {
    pub fn of(path: &Path) -> Self {
        let events = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).ok();
        Self(events.filter(|events| inotify::add_watch(events, path, WatchFlags::OPEN).is_ok()))
    }

    /// Whether any program, this one included, has opened the file since the last call.
    pub fn any_new(&self) -> bool {
        // The kernel merges like events, so one read takes them all.
        let read = |events| rustix::io::read(events, &mut [0; 256]).is_ok();
        self.0.as_ref().is_some_and(read)
    }
}

#[cfg(test)]
mod tests {
    use std::fs::File;

    use super::*;

    #[test]
    fn each_new_open_is_told_once() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let opens = Opens::of(file.path());
        assert!(!opens.any_new());
        for count in [1, 100] {
            (0..count).for_each(|_| drop(File::open(file.path()).unwrap()));
            assert!(opens.any_new());
            assert!(!opens.any_new());
        }
    }
}
