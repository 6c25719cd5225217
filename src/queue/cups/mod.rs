//! The queues of CUPS.

pub mod device_uri;
pub mod ipp;
pub mod server;

use std::time::{Duration, UNIX_EPOCH};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::jobs::{Job, Jobs};
use super::{Change, Offline, Reading, System};
use crate::ports;
use crate::support::failure::{Failure, Kind};
use crate::support::safe_text::safe;
use device_uri::{DeviceUri, decoded};
use ipp::{Group, Reply, Request};
use server::{FORBIDDEN, Server};

pub(super) const RESTART: &str = match cfg!(target_os = "macos") {
    true => "`sudo launchctl kickstart -k system/org.cups.cupsd`",
    false => "`sudo systemctl restart cups`",
};

const CANCEL_JOB: u16 = 0x0008;
const GET_JOBS: u16 = 0x000A;
const GET_PRINTER_ATTRIBUTES: u16 = 0x000B;
const RESUME_PRINTER: u16 = 0x0011;
const RELEASE_HELD_NEW_JOBS: u16 = 0x0026;
const GET_PRINTERS: u16 = 0x4002;
const ACCEPT_JOBS: u16 = 0x4008;

const LAST_SUCCESS: u16 = 0x00FF;
const NOT_AUTHORIZED: u16 = 0x0403;
const NOT_POSSIBLE: u16 = 0x0404;
const NOT_FOUND: u16 = 0x0406;

const PRINTER_STOPPED: u32 = 5;
const JOB_HELD: u32 = 4;
const JOB_PROCESSING: u32 = 5;
const JOB_STOPPED: u32 = 6;

/// `printer-state-message` is left out, because a filter can put a job's name in it.
const OF_PRINTERS: &[&str] = &[
    "printer-name",
    "printer-state",
    "printer-state-reasons",
    "printer-is-accepting-jobs",
    "device-uri",
];
const OF_JOBS: &[&str] = &[
    "job-id",
    "job-state",
    "job-state-reasons",
    "job-printer-uri",
    "job-printer-up-time",
    "job-media-sheets-completed",
    "time-at-creation",
    "time-at-processing",
];
/// By the start of a `printer-state-reasons` value, whose end tells its severity.
const COMPLAINTS: [(&str, &str); 5] = [
    ("cover-open", "open"),
    ("door-open", "open"),
    ("media-jam", "jammed"),
    ("media-empty", "out of paper"),
    ("connecting-to-device", "not taking the connection"),
];

pub(super) fn list(limit: Duration) -> Result<Vec<Reading>, Failure> {
    look(Request::new(GET_PRINTERS), "ipp://localhost/", limit)
}

pub(super) fn read(name: &str, limit: Duration) -> Result<Option<Reading>, Failure> {
    Ok(look(about(name, GET_PRINTER_ATTRIBUTES), &uri(name), limit)?.pop())
}

fn look(printers: Request, jobs_of: &str, limit: Duration) -> Result<Vec<Reading>, Failure> {
    let server = Server::usual();
    let ask = |request: Request| accepted(server.ask("/", None, &request, limit)?, &[NOT_FOUND]);
    let printers = ask(printers.asking_for(OF_PRINTERS))?;
    let jobs = Request::new(GET_JOBS).with(ipp::URI, "printer-uri", jobs_of);
    let jobs = ask(jobs.asking_for(OF_JOBS))?;
    Ok(readings(&printers, &jobs, server.is_local()))
}

pub fn readings(printers: &Reply, jobs: &Reply, is_local: bool) -> Vec<Reading> {
    let jobs: Vec<_> = jobs.groups(ipp::JOB_GROUP).filter_map(job).collect();
    let reading = |printer: &Group| {
        let name = safe(&printer.text("printer-name")?);
        let own = jobs
            .iter()
            .filter(|(queue, _)| queue.eq_ignore_ascii_case(&name));
        let jobs = Jobs::of(&own.map(|(_, job)| *job).collect::<Vec<_>>());
        let has = |reason: &str| {
            let mut endings = ["", "-report", "-warning", "-error"].into_iter();
            endings.any(|end| printer.has("printer-state-reasons", format!("{reason}{end}")))
        };
        let uri = printer.text("device-uri").unwrap_or_default();
        let uri = DeviceUri::parse(&uri);
        // What a backend has reported stays until the next job, and means nothing without one.
        let is_current = jobs.due() > 0;
        let complaint = COMPLAINTS.iter().find(|pair| is_current && has(pair.0));
        Some(Reading {
            system: System::Cups,
            port: uri.shown(),
            behind: uri.behind(is_local, ports::list_without_holders),
            is_paused: printer.number("printer-state")? == PRINTER_STOPPED
                || has("moving-to-paused")
                || has("hold-new-jobs"),
            is_rejecting: printer.has("printer-is-accepting-jobs", [0]),
            offline: (is_current && has("offline")).then_some(Offline::Reported),
            polls_snmp: false,
            complaint: complaint.map(|pair| pair.1.into()),
            jobs,
            name,
        })
    };
    let groups = printers.groups(ipp::PRINTER_GROUP);
    groups.filter_map(reading).collect()
}

/// With the name of its queue.
fn job(job: &Group) -> Option<(String, Job)> {
    // The server's own clock, which may differ from ours.
    let now = job.number("job-printer-up-time").map(u64::from);
    let now = now.or_else(|| Some(UNIX_EPOCH.elapsed().ok()?.as_secs()))?;
    let since = |name| {
        Some(Duration::from_secs(
            now.saturating_sub(job.number(name)?.into()),
        ))
    };
    let (state, age) = (job.number("job-state")?, since("time-at-creation")?);
    let has = |reason| job.has("job-state-reasons", reason);
    // CUPS also holds a job between two tries to send it, and while its file is coming in.
    let will_retry = state == JOB_HELD && has("resources-are-not-ready");
    let goes_on = will_retry || has("job-incoming") || has("job-held-on-create");
    let queue = decoded(job.text("job-printer-uri")?.rsplit('/').next()?);
    let job = Job {
        id: job.number("job-id")?,
        age,
        is_held: state == JOB_HELD && !goes_on,
        has_failed: state == JOB_STOPPED || will_retry,
        sending: (state == JOB_PROCESSING).then(|| since("time-at-processing").unwrap_or(age)),
        pages_printed: job.number("job-media-sheets-completed").unwrap_or(0),
    };
    Some((queue, job))
}

pub(super) fn change(name: &str, change: Change, limit: Duration) -> Result<(), Failure> {
    let order = |operation| order("/admin/", about(name, operation), limit);
    if change == Change::Accept {
        return accepted(order(ACCEPT_JOBS)?, &[]).map(drop);
    }
    accepted(order(RESUME_PRINTER)?, &[])?;
    // That ends `cupsdisable --hold`. The reading afterwards shows whether it was needed and failed.
    order(RELEASE_HELD_NEW_JOBS).map(drop)
}

pub(super) fn remove_job(name: &str, id: u32, limit: Duration) -> Result<(), Failure> {
    let request = about(name, CANCEL_JOB).with(ipp::INTEGER, "job-id", id.to_be_bytes());
    // It may have finished meanwhile.
    accepted(order("/jobs/", request, limit)?, &[NOT_POSSIBLE, NOT_FOUND]).map(drop)
}

fn order(path: &str, request: Request, limit: Duration) -> Result<Reply, Failure> {
    let user = nix::unistd::User::from_uid(nix::unistd::geteuid());
    let user = user.ok().flatten().map(|user| user.name);
    let name = user.as_deref().unwrap_or("anonymous");
    let request = request.with(ipp::NAME, "requesting-user-name", name);
    Server::usual().ask(path, user.as_deref(), &request, limit)
}

fn uri(name: &str) -> String {
    let name = utf8_percent_encode(name, NON_ALPHANUMERIC);
    format!("ipp://localhost/printers/{name}")
}

fn about(name: &str, operation: u16) -> Request {
    Request::new(operation).with(ipp::URI, "printer-uri", uri(name))
}

fn accepted(reply: Reply, harmless: &[u16]) -> Result<Reply, Failure> {
    match reply.status {
        ..=LAST_SUCCESS => Ok(reply),
        status if harmless.contains(&status) => Ok(reply),
        FORBIDDEN..=NOT_AUTHORIZED => Err(Failure::new(
            Kind::Permission,
            "CUPS does not allow this user to do that",
            "Run the command again with sudo.",
        )),
        status => Err(Failure::new(
            Kind::OpenFailed,
            format!("CUPS refused the request, with status {status:#06x}"),
            "Its log, /var/log/cups/error_log, says why.",
        )),
    }
}
