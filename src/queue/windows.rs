//! The queues of the Windows spooler.

use std::io;
use std::time::Duration;

use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_INVALID_PARAMETER, ERROR_INVALID_PRINTER_NAME,
};
use windows_sys::Win32::Graphics::Printing::*;

use super::jobs::{Job, Jobs};
use super::{Behind, Change, Offline, Reading, System};
use crate::ports::windows::spooler::{self, Handle, Queue};
use crate::ports::windows::{UsbPrinter, registry::Key};
use crate::support::failure::{Failure, Kind};
use crate::target::{RAW_TCP_PORT, Target};

pub const RESTART: &str = "as administrator, run `net stop spooler`, then `net start spooler`";

const TCP_PORTS: &str =
    r"SYSTEM\CurrentControlSet\Control\Print\Monitors\Standard TCP/IP Port\Ports";
const LPR: u32 = 2;
/// Holds a value such as `9600,n,8,1` for each COM port.
const SERIAL_SETTINGS: &str = r"SOFTWARE\Microsoft\Windows NT\CurrentVersion\Ports";

const JOB_TROUBLE: u32 = JOB_STATUS_ERROR
    | JOB_STATUS_OFFLINE
    | JOB_STATUS_PAPEROUT
    | JOB_STATUS_BLOCKED_DEVQ
    | JOB_STATUS_USER_INTERVENTION;
const COMPLAINTS: [(u32, &str); 3] = [
    (PRINTER_STATUS_DOOR_OPEN, "open"),
    (PRINTER_STATUS_PAPER_JAM, "jammed"),
    (PRINTER_STATUS_PAPER_OUT, "out of paper"),
];

pub fn list(_limit: Duration) -> Result<Vec<Reading>, Failure> {
    let queues = spooler::local_queues().map_err(explain)?.into_iter();
    let with_jobs = |queue: Queue| {
        // A queue that this user may not open is listed all the same.
        let jobs = Handle::open(&queue.name).and_then(|handle| handle.jobs());
        reading(queue, &jobs.unwrap_or_default())
    };
    Ok(queues.map(with_jobs).collect())
}

pub fn connections() -> Result<Vec<String>, Failure> {
    spooler::connections().map_err(explain)
}

pub fn read(name: &str, _limit: Duration) -> Result<Option<Reading>, Failure> {
    let read = Handle::open(name).and_then(|handle| Ok(reading(handle.queue()?, &handle.jobs()?)));
    match read {
        Err(error) if is(&error, ERROR_INVALID_PRINTER_NAME) => Ok(None),
        read => read.map(Some).map_err(explain),
    }
}

pub fn change(name: &str, change: Change, _limit: Duration) -> Result<(), Failure> {
    let handle = Handle::administer(name).map_err(explain)?;
    match change {
        Change::SetOnline => handle.set_online(),
        _ => handle.resume(),
    }
    .map_err(explain)
}

pub fn remove_job(name: &str, id: u32, _limit: Duration) -> Result<(), Failure> {
    // Every user may remove their own jobs.
    let handle = Handle::administer(name).or_else(|_| Handle::open(name));
    match handle.and_then(|handle| handle.delete_job(id)) {
        // It has finished meanwhile.
        Err(error) if is(&error, ERROR_INVALID_PARAMETER) => Ok(()),
        removed => removed.map_err(explain),
    }
}

fn reading(queue: Queue, jobs: &[spooler::Job]) -> Reading {
    let has = |bits| queue.status & bits != 0;
    let complaint = COMPLAINTS.iter().find(|(bit, _)| has(*bit));
    let lacks_paper = jobs.iter().any(|job| job.status & JOB_STATUS_PAPEROUT != 0);
    let jobs = jobs.iter().map(|job| Job {
        id: job.id,
        age: job.age,
        is_held: job.status & JOB_STATUS_PAUSED != 0,
        has_failed: job.status & JOB_TROUBLE != 0,
        // Windows does not say when it began to send.
        sending: job.is_printing().then_some(job.age),
        pages_printed: job.pages_printed,
    });
    let tcp_port = Key::of_machine(&format!(r"{TCP_PORTS}\{}", queue.port));
    let offline = if queue.attributes & PRINTER_ATTRIBUTE_WORK_OFFLINE != 0 {
        Some(Offline::Set)
    } else {
        has(PRINTER_STATUS_OFFLINE | PRINTER_STATUS_NOT_AVAILABLE).then_some(Offline::Reported)
    };
    let complaint = complaint.map(|pair| pair.1);
    Reading {
        system: System::Windows,
        behind: behind(&queue, tcp_port.as_ref()),
        is_paused: has(PRINTER_STATUS_PAUSED),
        is_rejecting: has(PRINTER_STATUS_PENDING_DELETION),
        offline,
        polls_snmp: tcp_port.is_some_and(|key| key.number("SNMP Enabled") == Some(1)),
        complaint: complaint
            .or(lacks_paper.then_some("out of paper"))
            .map(Into::into),
        jobs: Jobs::of(&jobs.collect::<Vec<_>>()),
        name: queue.name,
        port: queue.port,
    }
}

fn behind(queue: &Queue, tcp_port: Option<&Key>) -> Behind {
    let port = queue.port.as_str();
    if queue.name.starts_with(r"\\") || port.starts_with(r"\\") {
        let advice = "The printer is on another machine. To ask it, run posdiag there.";
        return Behind::out_of_reach(advice);
    }
    if port.contains(',') {
        let advice =
            "The queue prints to a pool of printers. Name each by its own port or address.";
        return Behind::out_of_reach(advice);
    }
    if let Some(key) = tcp_port {
        return network_printer(key).unwrap_or_else(Behind::unknown);
    }
    let name = port.trim_end_matches(':').to_ascii_uppercase();
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        stem if stem == name => Behind::unknown(),
        "USB" => usb_printer(name),
        "COM" => Behind::Printer {
            line: Key::of_machine(SERIAL_SETTINGS).and_then(|key| key.text(port)),
            target: name,
        },
        "ESDPRT" => Behind::out_of_reach(
            "The port belongs to Epson's driver. To ask the printer, name its virtual COM port or its address; `posdiag ports` lists the ports.",
        ),
        _ => Behind::unknown(),
    }
}

/// The port's name is not used: it keeps the address that the port was made with.
fn network_printer(key: &Key) -> Option<Behind> {
    let host = key.text("HostName").or_else(|| key.text("IPAddress"))?;
    let host = match host.contains(':') {
        true => format!("[{host}]"),
        false => host,
    };
    if key.number("Protocol") == Some(LPR) {
        return Some(Behind::host_only(&host));
    }
    let port = key.number("PortNumber").unwrap_or(RAW_TCP_PORT.into());
    let target = Target::read(&format!("tcp://{host}:{port}")).ok()?;
    Some(Behind::printer(target.to_string()))
}

/// Windows gives a printer without a serial number a new port in each socket.
fn usb_printer(port: String) -> Behind {
    let present: Vec<_> = (UsbPrinter::all().into_iter())
        .filter_map(|printer| printer.port)
        .collect();
    if present.contains(&port) {
        return Behind::printer(port);
    }
    let queues = spooler::local_queues().unwrap_or_default();
    let is_free = |port: &String| !queues.iter().any(|queue| queue.prints_to(port));
    Behind::Missing {
        candidates: present.into_iter().filter(is_free).collect(),
    }
}

fn is(error: &io::Error, code: u32) -> bool {
    error.raw_os_error() == Some(code as i32)
}

fn explain(error: io::Error) -> Failure {
    if spooler::is_not_running(&error) {
        let hint = "Start it: as administrator, run `net start spooler`.";
        Failure::new(Kind::Refused, "the print spooler is not running", hint)
    } else if is(&error, ERROR_ACCESS_DENIED) {
        Failure::new(
            Kind::Permission,
            "the print spooler does not allow this user to do that",
            "Run the command again in a terminal that was opened with \"Run as administrator\".",
        )
    } else {
        let message = format!("the print spooler failed: {error}");
        Failure::new(Kind::OpenFailed, message, format!("Restart it: {RESTART}."))
    }
}
