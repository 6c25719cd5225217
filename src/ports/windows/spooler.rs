//! The calls of the print spooler. Any of them can hang, so each caller sets a deadline.
#![allow(unsafe_code)]

use std::io;
use std::ptr::{null, null_mut};
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_INSUFFICIENT_BUFFER, SYSTEMTIME};
use windows_sys::Win32::Graphics::Printing::*;

use super::{text, wide};

/// RPC_S_UNKNOWN_IF and RPC_S_SERVER_UNAVAILABLE.
const NOT_RUNNING: [i32; 2] = [1717, 1722];

pub struct Queue {
    pub name: String,
    /// Several have commas between them.
    pub port: String,
    pub status: u32,
    pub attributes: u32,
    pub has_jobs: bool,
}

pub struct Job {
    pub id: u32,
    pub status: u32,
    pub age: Duration,
    pub pages_printed: u32,
}

impl Queue {
    /// # Safety
    /// The buffer that `info` points into must be alive.
    unsafe fn of(info: &PRINTER_INFO_2W) -> Self {
        Self {
            // SAFETY: the caller vouches for both pointers.
            name: unsafe { text_at(info.pPrinterName) },
            port: unsafe { text_at(info.pPortName) },
            status: info.Status,
            attributes: info.Attributes,
            has_jobs: info.cJobs > 0,
        }
    }

    pub fn prints_to(&self, port: &str) -> bool {
        let mut own = self.port.split(',');
        own.any(|own| own.trim().trim_end_matches(':').eq_ignore_ascii_case(port))
    }
}

impl Job {
    pub fn is_printing(&self) -> bool {
        self.status & JOB_STATUS_PRINTING != 0
    }
}

pub fn is_not_running(error: &io::Error) -> bool {
    (error.raw_os_error()).is_some_and(|code| NOT_RUNNING.contains(&code))
}

/// Connections are left out, since this much detail would make Windows wait for each dead server.
pub fn local_queues() -> io::Result<Vec<Queue>> {
    // SAFETY: level 2 gives PRINTER_INFO_2W, whose strings lie in the buffer.
    let list = enumerate(PRINTER_ENUM_LOCAL, 2)?;
    let infos = unsafe { list.items::<PRINTER_INFO_2W>() }.iter();
    Ok(infos.map(|info| unsafe { Queue::of(info) }).collect())
}

pub fn connections() -> io::Result<Vec<String>> {
    // SAFETY: level 4 gives PRINTER_INFO_4W, whose strings lie in the buffer.
    let list = enumerate(PRINTER_ENUM_CONNECTIONS, 4)?;
    let infos = unsafe { list.items::<PRINTER_INFO_4W>() }.iter();
    Ok(infos
        .map(|info| unsafe { text_at(info.pPrinterName) })
        .collect())
}

fn enumerate(which: u32, level: u32) -> io::Result<Filled> {
    // SAFETY: `Filled::by` passes a buffer with its size.
    Filled::by(|buffer, size, needed, count| unsafe {
        EnumPrintersW(which, null(), level, buffer, size, needed, count)
    })
}

/// An open queue.
pub struct Handle(PRINTER_HANDLE);

impl Handle {
    pub fn open(name: &str) -> io::Result<Self> {
        Self::with_access(name, PRINTER_ACCESS_USE)
    }

    pub fn administer(name: &str) -> io::Result<Self> {
        Self::with_access(name, PRINTER_ACCESS_USE | PRINTER_ACCESS_ADMINISTER)
    }

    fn with_access(name: &str, access: u32) -> io::Result<Self> {
        let defaults = PRINTER_DEFAULTSW {
            DesiredAccess: access,
            ..Default::default()
        };
        let (name, mut handle) = (wide(name), PRINTER_HANDLE::default());
        // SAFETY: the name ends in a NUL, and the call fills in `handle`.
        check(unsafe { OpenPrinterW(name.as_ptr(), &mut handle, &defaults) })?;
        Ok(Self(handle))
    }

    fn info(&self) -> io::Result<Filled> {
        // SAFETY: the handle is open, and `Filled::by` passes a buffer with its size.
        Filled::by(|buffer, size, needed, count| unsafe {
            *count = 1;
            GetPrinterW(self.0, 2, buffer, size, needed)
        })
    }

    pub fn queue(&self) -> io::Result<Queue> {
        let filled = self.info()?;
        // SAFETY: level 2 gives PRINTER_INFO_2W, whose strings lie in the buffer.
        let info = unsafe { filled.items::<PRINTER_INFO_2W>() }.first();
        Ok(unsafe { Queue::of(info.ok_or(io::ErrorKind::InvalidData)?) })
    }

    /// Those that are not finished. A queue may keep the others.
    pub fn jobs(&self) -> io::Result<Vec<Job>> {
        if !self.queue()?.has_jobs {
            return Ok(Vec::new());
        }
        // SAFETY: the handle is open, and level 1 gives JOB_INFO_1W.
        let filled = Filled::by(|buffer, size, needed, count| unsafe {
            EnumJobsW(self.0, 0, u32::MAX, 1, buffer, size, needed, count)
        })?;
        let infos = unsafe { filled.items::<JOB_INFO_1W>() }.iter();
        let finished = JOB_STATUS_PRINTED | JOB_STATUS_COMPLETE | JOB_STATUS_DELETED;
        let job = |info: &JOB_INFO_1W| Job {
            id: info.JobId,
            status: info.Status,
            age: age(&info.Submitted).unwrap_or_default(),
            pages_printed: info.PagesPrinted,
        };
        Ok(infos
            .filter(|info| info.Status & finished == 0)
            .map(job)
            .collect())
    }

    pub fn resume(&self) -> io::Result<()> {
        // SAFETY: the handle is open, and level 0 takes no data.
        check(unsafe { SetPrinterW(self.0, 0, null(), PRINTER_CONTROL_RESUME) })
    }

    pub fn set_online(&self) -> io::Result<()> {
        let filled = self.info()?;
        // SAFETY: level 2 gives and takes PRINTER_INFO_2W, whose strings lie in the buffer.
        let info = unsafe { filled.items::<PRINTER_INFO_2W>() }.first();
        let mut info = *info.ok_or(io::ErrorKind::InvalidData)?;
        info.Attributes &= !PRINTER_ATTRIBUTE_WORK_OFFLINE;
        // This leaves the queue's rights as they are.
        info.pSecurityDescriptor = null_mut();
        check(unsafe { SetPrinterW(self.0, 2, (&raw const info).cast(), 0) })
    }

    pub fn delete_job(&self, id: u32) -> io::Result<()> {
        // SAFETY: the handle is open, and level 0 takes no data.
        check(unsafe { SetJobW(self.0, id, 0, null(), JOB_CONTROL_DELETE) })
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and is not used again.
        unsafe { ClosePrinter(self.0) };
    }
}

/// Structs, followed by the strings that they point to.
struct Filled {
    /// Of `u64`, for the alignment.
    buffer: Vec<u64>,
    count: u32,
}

impl Filled {
    /// `call` gets a buffer, its size, and places for the size needed and the number of structs.
    fn by(call: impl Fn(*mut u8, u32, &mut u32, &mut u32) -> i32) -> io::Result<Self> {
        let mut size = 4096_usize;
        // A busy till can add a job between two calls.
        for _ in 0..5 {
            let (mut buffer, mut needed, mut count) = (vec![0u64; size.div_ceil(8)], 0, 0);
            let room = size_of_val(&buffer[..]) as u32;
            match check(call(
                buffer.as_mut_ptr().cast(),
                room,
                &mut needed,
                &mut count,
            )) {
                Err(error) if error.raw_os_error() == Some(ERROR_INSUFFICIENT_BUFFER as i32) => {
                    size = needed as usize + 4096;
                }
                result => return result.map(|()| Self { buffer, count }),
            }
        }
        Err(io::Error::from_raw_os_error(
            ERROR_INSUFFICIENT_BUFFER as i32,
        ))
    }

    /// # Safety
    /// `T` must be the struct of the level that was asked for.
    unsafe fn items<T>(&self) -> &[T] {
        let count = (self.count as usize).min(size_of_val(&self.buffer[..]) / size_of::<T>());
        // SAFETY: that many lie in the buffer, which is aligned for them.
        unsafe { std::slice::from_raw_parts(self.buffer.as_ptr().cast(), count) }
    }
}

/// # Safety
/// `start` must be null, or point to text that ends in a NUL.
unsafe fn text_at(start: *const u16) -> String {
    if start.is_null() {
        return String::new();
    }
    // SAFETY: nothing is read beyond the NUL.
    let units = (0..).map(|at| unsafe { *start.add(at) });
    text(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>()).unwrap_or_default()
}

/// The spooler keeps its times in UTC.
fn age(time: &SYSTEMTIME) -> Option<Duration> {
    let time = format!(
        "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z",
        time.wYear, time.wMonth, time.wDay, time.wHour, time.wMinute, time.wSecond
    );
    let age = humantime::parse_rfc3339(&time).ok()?.elapsed().ok()?;
    Some(Duration::from_secs(age.as_secs()))
}

fn check(result: i32) -> io::Result<()> {
    match result {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
