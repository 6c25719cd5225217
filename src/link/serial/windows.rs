//! A COM port, through the serialport crate.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use posdiag_codec::{Lines, UsbIds};
use serialport::{COMPort, ClearBuffer, SerialPort};

use super::comm_state::{CommState, adopt};
use super::{bad_settings, control};
use crate::link::device::{self, OpenError};
use crate::link::stream::{RECEIVE_LIMIT, WriteError};
use crate::link::{LineSettings, Undo};
use crate::ports;
use crate::support::deadline::{Deadline, check_interrupt, open_limit};
use crate::support::interrupt;
use crate::support::one_at_a_time::call_by;

/// To Windows a time-out of zero means none.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(1);

pub struct Port {
    com: COMPort,
    name: PathBuf,
    line: LineSettings,
    /// Put back on close, because Windows keeps a port's settings for the next program.
    found_state: CommState,
}

impl Port {
    pub fn open(path: &Path, line: LineSettings, timeout: Duration) -> Result<Self, OpenError> {
        let name = path.to_string_lossy();
        let device = format!(r"\\.\{}", name.trim_start_matches(r"\\.\"));
        let open = move || {
            File::options()
                .read(true)
                .write(true)
                .share_mode(0)
                .open(device)
        };
        // Opening a Bluetooth port makes the connection, which can take many seconds.
        let file = call_by(Deadline::after(open_limit(timeout)), path, open)?
            .ok_or_else(|| device::cannot_open(path, "its driver did not answer in time"))?
            .map_err(|error| explain(path, &error))?;
        let mut port = Self {
            found_state: CommState::of(&file).map_err(|e| device::open_failed(path, &e))?,
            com: adopt(file),
            name: path.to_owned(),
            line,
        };
        let raw = port.found_state.raw(line.baud);
        (raw.apply(&port.com).and_then(|()| port.set_line(line)))
            .map_err(|error| bad_settings(path, line, error))?;
        control::raise_dtr_and_rts(&mut port.com);
        Ok(port)
    }

    pub fn set_line(&mut self, line: LineSettings) -> io::Result<()> {
        control::set_line(&mut self.com, line)?;
        self.line = line;
        Ok(())
    }

    /// A write returns only when its bytes have left.
    pub fn write_all(&mut self, mut bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        loop {
            let limit = interrupt::SLICE + self.line.wire_time(bytes.len());
            self.set_timeout(limit.min(deadline.left()))
                .map_err(WriteError::Io)?;
            match self.com.write(bytes) {
                Ok(count) if count == bytes.len() => return Ok(()),
                Ok(count) => bytes = &bytes[count..],
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                Err(error) => return Err(WriteError::Io(error)),
            }
            check_interrupt().map_err(WriteError::Interrupted)?;
            if deadline.has_passed() {
                return Err(WriteError::TimedOut);
            }
        }
    }

    pub fn read_some(&mut self, deadline: Deadline) -> io::Result<Vec<u8>> {
        let mut buffer = [0; RECEIVE_LIMIT];
        loop {
            let queued = self.com.bytes_to_read()? as usize;
            if queued == 0 && deadline.has_passed() {
                return Ok(Vec::new());
            }
            self.set_timeout(deadline.left())?;
            // Some drivers wait for the whole time-out if asked for more bytes than have come.
            match self.com.read(&mut buffer[..queued.clamp(1, RECEIVE_LIMIT)]) {
                Ok(count) => return Ok(buffer[..count].to_vec()),
                Err(error) if error.kind() != ErrorKind::TimedOut => return Err(error),
                Err(_) if deadline.has_passed() => return Ok(Vec::new()),
                Err(_) => {}
            }
        }
    }

    fn set_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        Ok(self.com.set_timeout(timeout.max(SHORTEST_TIMEOUT))?)
    }

    pub fn unsent(&self) -> usize {
        self.com.bytes_to_write().map_or(0, |count| count as usize)
    }

    /// Windows lets only one program at a time open a port.
    pub fn other_user(&mut self) -> Option<&'static str> {
        None
    }

    /// Windows drops DTR and RTS on every close, and has no setting against that.
    pub fn keep_lines_up(&mut self) -> Option<Undo> {
        None
    }

    pub fn discard_own_output(&mut self) {
        let _ = self.com.clear(ClearBuffer::Output);
    }

    pub fn discard_input(&mut self) {
        let _ = self.com.clear(ClearBuffer::Input);
    }

    pub fn lines(&mut self) -> Lines {
        control::lines(&mut self.com)
    }

    pub fn usb_ids(&self) -> Option<UsbIds> {
        ports::adapter_ids(&self.name)
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        let _ = self.found_state.apply(&self.com);
    }
}

fn explain(path: &Path, error: &io::Error) -> OpenError {
    const ERROR_SHARING_VIOLATION: i32 = 32;
    match (error.kind(), error.raw_os_error()) {
        // A COM port has one user at a time, and this is what the second is told.
        (ErrorKind::PermissionDenied, _) | (_, Some(ERROR_SHARING_VIOLATION)) => {
            OpenError::Held(Vec::new())
        }
        (ErrorKind::NotFound, _) => device::missing(path).into(),
        _ => device::open_failed(path, error).into(),
    }
}
