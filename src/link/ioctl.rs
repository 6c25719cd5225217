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
