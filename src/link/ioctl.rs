//! The ioctls that no dependency wraps. This is the only unsafe code in the workspace.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io;

use rustix::ioctl::{Getter, Opcode, Setter, ioctl};

/// # Safety
/// The request must store one `T` through its argument.
unsafe fn get<const REQUEST: Opcode, T>(file: &File) -> io::Result<T> {
    // SAFETY: passed on to the caller.
    Ok(unsafe { ioctl(file, Getter::<REQUEST, T>::new()) }?)
}

/// # Safety
/// The request must at most read one `T` through its argument.
unsafe fn set<const REQUEST: Opcode, T>(file: &File, value: T) -> io::Result<()> {
    // SAFETY: passed on to the caller.
    Ok(unsafe { ioctl(file, Setter::<REQUEST, T>::new(value)) }?)
}

pub fn modem_lines(tty: &File) -> io::Result<c_int> {
    // SAFETY: TIOCMGET stores an int.
    unsafe { get::<{ libc::TIOCMGET as Opcode }, c_int>(tty) }
}

pub fn raise_modem_lines(tty: &File, lines: c_int) -> io::Result<()> {
    // SAFETY: TIOCMBIS reads an int.
    unsafe { set::<{ libc::TIOCMBIS as Opcode }, c_int>(tty, lines) }
}

pub fn unsent_bytes(tty: &File) -> io::Result<c_int> {
    // SAFETY: TIOCOUTQ stores an int.
    unsafe { get::<{ libc::TIOCOUTQ as Opcode }, c_int>(tty) }
}

/// The USB printer's answer to GET_PORT_STATUS.
#[cfg(target_os = "linux")]
pub fn usb_port_status(printer: &File) -> io::Result<u8> {
    const LPGETSTATUS: Opcode = 0x060b;
    // SAFETY: LPGETSTATUS stores an int.
    unsafe { get::<LPGETSTATUS, c_int>(printer) }.map(|status| status as u8)
}

/// Makes `signal` end a blocking call with EINTR, and do nothing else.
#[cfg(target_os = "linux")]
pub fn catch_and_ignore(signal: nix::sys::signal::Signal) {
    use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, sigaction};

    extern "C" fn ignore(_: c_int) {}
    let handler = SigHandler::Handler(ignore);
    let action = SigAction::new(handler, SaFlags::empty(), SigSet::empty());
    // SAFETY: the handler does nothing, and the one that it replaces is never called.
    let _ = unsafe { sigaction(signal, &action) };
}

/// From linux/ppdev.h.
#[cfg(target_os = "linux")]
pub mod ppdev {
    use rustix::ioctl::{NoArg, opcode};

    use super::{File, c_int, get, io, ioctl, set};

    /// Blocks while another driver has the port. Closing the file releases it.
    pub fn claim(port: &File) -> io::Result<()> {
        // SAFETY: PPCLAIM takes no argument.
        Ok(unsafe { ioctl(port, NoArg::<{ opcode::none(b'p', 0x8b) }>::new()) }?)
    }

    pub fn status(port: &File) -> io::Result<u8> {
        // SAFETY: PPRSTATUS stores one byte.
        unsafe { get::<{ opcode::read::<u8>(b'p', 0x81) }, u8>(port) }
    }

    /// Sets the control lines in `mask` to `value`, and leaves the others.
    pub fn change_control(port: &File, mask: u8, value: u8) -> io::Result<()> {
        // SAFETY: PPFCONTROL reads a struct of these two bytes.
        unsafe { set::<{ opcode::write::<[u8; 2]>(b'p', 0x8e) }, _>(port, [mask, value]) }
    }

    pub fn negotiate(port: &File, mode: c_int) -> io::Result<()> {
        // SAFETY: PPNEGOT reads an int.
        unsafe { set::<{ opcode::write::<c_int>(b'p', 0x91) }, c_int>(port, mode) }
    }
}
