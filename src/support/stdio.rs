//! Writes to stdout and stderr that Ctrl-C can end, even when no one empties the pipe.

use std::io::{self, ErrorKind, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use crate::support::interrupt;

#[derive(Clone, Copy)]
pub enum Stream {
    Stdout,
    Stderr,
}

/// Whether a write to each stream was left behind, so that any other would wait for it.
static IS_BLOCKED: [AtomicBool; 2] = [AtomicBool::new(false), AtomicBool::new(false)];
/// Held while writing, so that no other thread takes the room that a writer has found.
static TURNS: [Mutex<()>; 2] = [Mutex::new(()), Mutex::new(())];

impl Stream {
    /// Fails with `Interrupted` if the text has not gone out a moment after Ctrl-C.
    pub fn write(self, text: &str) -> io::Result<()> {
        let is_blocked = &IS_BLOCKED[self as usize];
        if is_blocked.load(Ordering::Relaxed) {
            return Err(ErrorKind::Interrupted.into());
        }
        let turn = &TURNS[self as usize];
        if let Ok(_turn) = turn.try_lock()
            && self.has_room_for(text)
        {
            return self.write_here(text);
        }
        let ((sender, result), copy) = (mpsc::channel(), text.to_owned());
        let writer = thread::Builder::new().spawn(move || {
            let _turn = turn.lock();
            sender.send(self.write_here(&copy))
        });
        if writer.is_err() {
            return self.write_here(text);
        }
        let mut is_last_wait = false;
        loop {
            match result.recv_timeout(interrupt::SLICE) {
                Ok(written) => return written,
                Err(RecvTimeoutError::Timeout) if !is_last_wait => {
                    is_last_wait = interrupt::requested();
                }
                Err(_) => {
                    is_blocked.store(true, Ordering::Relaxed);
                    return Err(ErrorKind::Interrupted.into());
                }
            }
        }
    }

    /// Whether the write cannot block, and so needs no thread. A pipe that takes anything takes
    /// this much. A terminal promises less.
    #[cfg(unix)]
    fn has_room_for(self, text: &str) -> bool {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        use std::io::IsTerminal;
        use std::os::fd::AsFd;
        let (stdout, stderr) = (io::stdout(), io::stderr());
        let file = match self {
            Self::Stdout => stdout.as_fd(),
            Self::Stderr => stderr.as_fd(),
        };
        let mut watched = [PollFd::new(&file, PollFlags::OUT)];
        text.len() <= libc::PIPE_BUF
            && !file.is_terminal()
            && poll(&mut watched, Some(&Timespec::default())) == Ok(1)
    }

    #[cfg(not(unix))]
    fn has_room_for(self, _text: &str) -> bool {
        false
    }

    fn write_here(self, text: &str) -> io::Result<()> {
        match self {
            Self::Stdout => {
                let mut stdout = io::stdout().lock();
                stdout.write_all(text.as_bytes())?;
                stdout.flush()
            }
            Self::Stderr => io::stderr().write_all(text.as_bytes()),
        }
    }
}
