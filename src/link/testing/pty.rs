//! A pty that stands in for a serial printer, and processes that compete for it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Child, Command};

use rustix::event::PollFlags;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, Termios};

use super::PATIENT;
use crate::link::stream::is_ready;

pub struct Pty {
    pub master: File,
    /// Held open, or the master reads EIO while there is no client.
    pub slave: File,
    pub path: String,
}

impl Pty {
    pub fn new() -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let master = pty::openpt(flags).unwrap();
        pty::unlockpt(&master).unwrap();
        let path = pty::ptsname(&master, []).unwrap().into_string().unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let slave = rustix::fs::open(&path, flags, Mode::empty()).unwrap();
        Self {
            master: master.into(),
            slave: slave.into(),
            path,
        }
    }

    pub fn raw() -> Self {
        let pty = Self::new();
        let mut settings = pty.settings();
        settings.make_raw();
        termios::tcsetattr(&pty.slave, OptionalActions::Now, &settings).unwrap();
        pty
    }

    pub fn settings(&self) -> Termios {
        termios::tcgetattr(&self.master).unwrap()
    }
}

impl Read for Pty {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !is_ready(&self.master, PollFlags::IN, PATIENT)? {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.master.read(buffer)
    }
}

impl Write for Pty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.master.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A child that ends with the test.
pub struct Process(Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let child = command.spawn();
        Self(child.unwrap_or_else(|e| panic!("cannot run {:?}: {e}", command.get_program())))
    }

    pub fn id(&self) -> u32 {
        self.0.id()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
