//! One read, write or control call with a deadline, on a file that was opened for overlapped I/O.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::ptr::{null, null_mut};
use std::time::Duration;

use windows_sys::Win32::Foundation::{
    ERROR_IO_PENDING, ERROR_MORE_DATA, ERROR_OPERATION_ABORTED, WAIT_OBJECT_0,
};
use windows_sys::Win32::Storage::FileSystem::{ReadFile, WriteFile};
use windows_sys::Win32::System::IO::{
    CancelIoEx, DeviceIoControl, GetOverlappedResult, OVERLAPPED,
};
use windows_sys::Win32::System::Threading::{CreateEventW, WaitForSingleObject};

use crate::support::deadline::Deadline;
use crate::support::interrupt;

/// A cancelled transfer comes back within a few frames.
const CANCEL_LIMIT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub enum Call {
    Read,
    Write,
    Control(u32),
}

pub struct Ended {
    /// How many bytes were written or read, also before a call was cancelled.
    pub count: usize,
    pub received: Vec<u8>,
    pub was_cancelled: bool,
}

/// All that the driver may touch until the call has ended.
struct Transfer {
    overlapped: OVERLAPPED,
    event: OwnedHandle,
    input: Vec<u8>,
    output: Vec<u8>,
}

/// The call is cancelled at the deadline, or on Ctrl-C. `room` is the most that may come back.
pub fn run(
    file: &File,
    call: Call,
    input: &[u8],
    room: usize,
    deadline: Deadline,
) -> io::Result<Ended> {
    let (handle, mut transfer) = (file.as_raw_handle(), Transfer::new(input, room)?);
    let (input, length) = (transfer.input.as_ptr(), input.len() as u32);
    let (output, room) = (transfer.output.as_mut_ptr(), room as u32);
    let overlapped = &raw mut transfer.overlapped;
    // SAFETY: the file is open, and the transfer is not moved or freed before the call has ended.
    let started = unsafe {
        match call {
            Call::Read => ReadFile(handle, output, room, null_mut(), overlapped),
            Call::Write => WriteFile(handle, input, length, null_mut(), overlapped),
            Call::Control(code) => DeviceIoControl(
                handle,
                code,
                input.cast(),
                length,
                output.cast(),
                room,
                null_mut(),
                overlapped,
            ),
        }
    };
    let is_pending =
        check(started, &[ERROR_IO_PENDING, ERROR_MORE_DATA])? == Some(ERROR_IO_PENDING);
    if is_pending && !transfer.ends_by(deadline) {
        // SAFETY: this names the call that was started above.
        unsafe { CancelIoEx(handle, overlapped) };
        if !transfer.ends_within(CANCEL_LIMIT) {
            // The driver may still write into it.
            Box::leak(transfer);
            return Err(io::ErrorKind::TimedOut.into());
        }
    }
    let mut count = 0;
    // SAFETY: the call has ended.
    let result = unsafe { GetOverlappedResult(handle, overlapped, &mut count, 0) };
    let code = check(result, &[ERROR_OPERATION_ABORTED, ERROR_MORE_DATA])?;
    transfer.output.truncate(count as usize);
    Ok(Ended {
        count: count as usize,
        received: transfer.output,
        was_cancelled: code == Some(ERROR_OPERATION_ABORTED),
    })
}

impl Transfer {
    fn new(input: &[u8], room: usize) -> io::Result<Box<Self>> {
        // SAFETY: the call takes no memory of ours.
        let event = unsafe { CreateEventW(null(), 1, 0, null()) };
        if event.is_null() {
            return Err(io::Error::last_os_error());
        }
        Ok(Box::new(Self {
            overlapped: OVERLAPPED {
                hEvent: event,
                ..Default::default()
            },
            // SAFETY: the handle is open, and nothing else owns it.
            event: unsafe { OwnedHandle::from_raw_handle(event) },
            input: input.to_vec(),
            output: vec![0; room],
        }))
    }

    fn ends_by(&self, deadline: Deadline) -> bool {
        while !self.ends_within(deadline.slice()) {
            if deadline.has_passed() || interrupt::requested() {
                return false;
            }
        }
        true
    }

    fn ends_within(&self, time: Duration) -> bool {
        let milliseconds = time.as_micros().div_ceil(1000) as u32;
        // SAFETY: the event is open.
        unsafe { WaitForSingleObject(self.event.as_raw_handle(), milliseconds) == WAIT_OBJECT_0 }
    }
}

/// Gives the code of an error that was expected, and `None` for success.
fn check(result: i32, expected: &[u32]) -> io::Result<Option<u32>> {
    let error = io::Error::last_os_error();
    match error.raw_os_error().map(|code| code as u32) {
        _ if result != 0 => Ok(None),
        Some(code) if expected.contains(&code) => Ok(Some(code)),
        _ => Err(error),
    }
}
