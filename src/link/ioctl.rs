//! The ioctls that no dependency wraps. This is the only unsafe code on Unix.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::io;

use rustix::ioctl::{Getter, Opcode, ioctl};

/// # Safety
/// The request must store one `T` through its argument.
unsafe fn get<const REQUEST: Opcode, T>(file: &File) -> io::Result<T> {
    // SAFETY: passed on to the caller.
    Ok(unsafe { ioctl(file, Getter::<REQUEST, T>::new()) }?)
}

/// # Safety
/// The request must at most read one `T` through its argument.
#[cfg(target_os = "linux")]
unsafe fn set<const REQUEST: Opcode, T>(file: &File, value: T) -> io::Result<()> {
    // SAFETY: passed on to the caller.
    Ok(unsafe { ioctl(file, rustix::ioctl::Setter::<REQUEST, T>::new(value)) }?)
}

/// Hands a terminal to the serialport crate, which locks it and puts it in exclusive mode.
pub fn adopt_terminal(tty: File) -> serialport::TTYPort {
    use std::os::fd::{FromRawFd, IntoRawFd};

    // SAFETY: the descriptor is open, and the file gives up its ownership.
    unsafe { serialport::TTYPort::from_raw_fd(tty.into_raw_fd()) }
}

#[cfg(target_os = "linux")]
pub fn is_exclusive(tty: &File) -> bool {
    // SAFETY: TIOCGEXCL stores an int.
    unsafe { get::<{ libc::TIOCGEXCL as Opcode }, c_int>(tty) }.is_ok_and(|flag| flag != 0)
}

#[cfg(not(target_os = "linux"))]
pub fn is_exclusive(_tty: &File) -> bool {
    false
}

/// The serialport crate can tell this too, but only once it has claimed the port.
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
