//! A COM port, through the serialport crate.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use posdiag_codec::{Lines, UsbIds};
use serialport::{COMPort, ClearBuffer, DataBits, FlowControl, SerialPort, StopBits};

use super::{SHORT_COMMAND, bad_settings};
use crate::link::background::Background;
use crate::link::deadline::{Deadline, check_interrupt};
use crate::link::device::{self, Refusal};
use crate::link::stream::{RECEIVE_LIMIT, WriteError};
use crate::link::{LineSettings, Parity, Undo};
use crate::{interrupt, ports};

/// To Windows a time-out of zero means none.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(1);

pub struct Port {
    com: COMPort,
    name: PathBuf,
    line: LineSettings,
}

impl Port {
    pub fn open(path: &Path, line: LineSettings, timeout: Duration) -> Result<Self, Refusal> {
        let builder = serialport::new(path.to_string_lossy(), line.baud)
            .data_bits(data_bits(line))
            .parity(parity(line))
            .stop_bits(stop_bits(line))
            .flow_control(FlowControl::None)
            .dtr_on_open(true);
        // Opening a Bluetooth port makes the connection, which can take many seconds.
        let opening = Background::start(move || builder.open_native())?;
        let mut com = match opening.wait(Deadline::after(timeout))? {
            Some(Ok(com)) => com,
            Some(Err(error)) => return Err(explain(path, line, &error)),
            None => {
                return Err(device::cannot_open(path, "its driver did not answer in time").into());
            }
        };
        // Some Bluetooth and virtual ports have no modem lines.
        let _ = com.write_request_to_send(true);
        Ok(Self {
            com,
            name: path.to_owned(),
            line,
        })
    }

    pub fn set_line(&mut self, line: LineSettings) -> io::Result<()> {
        self.com.set_baud_rate(line.baud)?;
        self.com.set_data_bits(data_bits(line))?;
        self.com.set_parity(parity(line))?;
        self.com.set_stop_bits(stop_bits(line))?;
        // Each of those calls may put DTR and RTS back to off.
        let _ = self.com.write_data_terminal_ready(true);
        let _ = self.com.write_request_to_send(true);
        self.line = line;
        Ok(())
    }

    /// A write returns only when its bytes have left, so long ones go in pieces.
    pub fn write_all(&mut self, mut bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
        loop {
            let piece = &bytes[..bytes.len().min(2 * SHORT_COMMAND)];
            let limit = interrupt::SLICE + self.line.wire_time(piece.len());
            self.set_timeout(limit.min(deadline.left()))
                .map_err(WriteError::Io)?;
            match self.com.write(piece) {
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
            // Asked for more than has come, some drivers sit out the whole time-out.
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
        let mut lines = Lines::default();
        lines.dsr = self.com.read_data_set_ready().ok();
        lines.cts = self.com.read_clear_to_send().ok();
        lines
    }

    pub fn usb_ids(&self) -> Option<UsbIds> {
        ports::adapter_ids(&self.name)
    }
}

fn explain(path: &Path, line: LineSettings, error: &serialport::Error) -> Refusal {
    const ERROR_ACCESS_DENIED: i32 = 5;
    const ERROR_INVALID_PARAMETER: i32 = 87;
    // The crate keeps only the system's text for an error, so the code is found by that.
    let why = error.description.trim_end_matches('.');
    let is = |code| {
        io::Error::from_raw_os_error(code)
            .to_string()
            .starts_with(why)
    };
    if is(ERROR_ACCESS_DENIED) {
        // A COM port has one user at a time, and this is what the second is told.
        Refusal::Held(Vec::new())
    } else if is(ERROR_INVALID_PARAMETER) {
        bad_settings(path, line, why).into()
    } else if error.kind == serialport::ErrorKind::NoDevice {
        device::missing(path).into()
    } else {
        device::cannot_open(path, why).into()
    }
}

fn data_bits(line: LineSettings) -> DataBits {
    match line.framing.data_bits {
        7 => DataBits::Seven,
        _ => DataBits::Eight,
    }
}

fn parity(line: LineSettings) -> serialport::Parity {
    match line.framing.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    }
}

fn stop_bits(line: LineSettings) -> StopBits {
    match line.framing.stop_bits {
        2 => StopBits::Two,
        _ => StopBits::One,
    }
}
