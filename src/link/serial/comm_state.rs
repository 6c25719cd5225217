//! A COM port's whole state, which the serialport crate cannot save or put back.
#![allow(unsafe_code)]

use std::io;
use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::Devices::Communication::{
    COMMTIMEOUTS, DCB, GetCommState, GetCommTimeouts, NOPARITY, ONESTOPBIT, SetCommState,
    SetCommTimeouts,
};

/// Bits of the DCB: fBinary, fDtrControl set to enable, and fRtsControl set to enable.
const BINARY: u32 = 1 << 0;
const DTR_ON: u32 = 1 << 4;
const RTS_ON: u32 = 1 << 12;

#[derive(Clone, Copy)]
pub struct CommState {
    dcb: DCB,
    timeouts: COMMTIMEOUTS,
}

impl CommState {
    pub fn of(port: &impl AsRawHandle) -> io::Result<Self> {
        let (mut dcb, mut timeouts) = (DCB::default(), COMMTIMEOUTS::default());
        dcb.DCBlength = size_of::<DCB>() as u32;
        // SAFETY: the handle is open, and each call fills in the one struct that it is given.
        unsafe {
            check(GetCommState(port.as_raw_handle(), &mut dcb))?;
            check(GetCommTimeouts(port.as_raw_handle(), &mut timeouts))?;
        }
        Ok(Self { dcb, timeouts })
    }

    /// No flow control, and DTR and RTS raised in a way that a change of speed leaves alone. The
    /// crate's own settings lower both each time.
    pub fn raw(mut self, baud: u32) -> Self {
        // A virtual port that was never set up may report zeros, which it would not take back.
        (self.dcb.BaudRate, self.dcb.ByteSize) = (baud, 8);
        (self.dcb.Parity, self.dcb.StopBits) = (NOPARITY, ONESTOPBIT);
        self.dcb._bitfield = BINARY | DTR_ON | RTS_ON;
        // A driver rejects a state whose XON and XOFF are equal, even if it gave that state out.
        (self.dcb.XonChar, self.dcb.XoffChar) = (0x11, 0x13);
        self
    }

    pub fn apply(&self, port: &impl AsRawHandle) -> io::Result<()> {
        // SAFETY: the handle is open, and each call only reads the struct that it is given.
        unsafe {
            check(SetCommTimeouts(port.as_raw_handle(), &self.timeouts))?;
            check(SetCommState(port.as_raw_handle(), &self.dcb))
        }
    }
}

/// Takes over a port that we have opened. The crate's own open would change its settings.
pub fn adopt(port: std::fs::File) -> serialport::COMPort {
    use std::os::windows::io::{FromRawHandle, IntoRawHandle};

    // SAFETY: the handle is open, and the file gives up its ownership.
    unsafe { serialport::COMPort::from_raw_handle(port.into_raw_handle()) }
}

fn check(result: i32) -> io::Result<()> {
    match result {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
