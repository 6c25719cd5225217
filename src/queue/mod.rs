//! Print queues: CUPS, and the Windows spooler. Every call has a deadline, and none asks for the
//! name of a job or of its owner.

#[cfg(unix)]
pub mod cups;
mod jobs;
mod reading;
#[cfg(windows)]
mod windows;

use std::path::Path;
use std::time::Duration;

use crate::support::deadline::{Deadline, open_limit, show};
use crate::support::failure::{Failure, Kind};
use crate::support::one_at_a_time::call_by;
use crate::support::safe_text::quoted;
#[cfg(unix)]
use cups as system;
#[cfg(windows)]
use windows as system;

pub use jobs::Jobs;
pub use reading::{Behind, Change, Offline, Reading, System};

/// For a list or a hint, which must not keep the user waiting.
const LISTING_LIMIT: Duration = Duration::from_secs(3);
/// A receipt is through the queue in less.
const WAIT_FOR_A_JOB: Duration = Duration::from_secs(3);
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// This machine's own queues, by name. It has none if its spooler is not running.
pub fn list() -> Result<Vec<Reading>, Failure> {
    let mut queues = match within("", LISTING_LIMIT, || system::list(LISTING_LIMIT)) {
        Err(failure) if failure.kind == Kind::Refused => Vec::new(),
        listed => listed?,
    };
    queues.sort_by_key(|queue| queue.name.to_lowercase());
    Ok(queues)
}

/// The names of the queues on other machines that this user has connected to.
pub fn connections() -> Vec<String> {
    #[cfg(windows)]
    return within("", LISTING_LIMIT, windows::connections).unwrap_or_default();
    // CUPS has a queue of its own for each.
    #[cfg(unix)]
    return Vec::new();
}

/// The queues that someone who typed `word` may have meant.
pub fn named_like(word: &str) -> Vec<String> {
    let word = word.to_lowercase();
    let own = list().unwrap_or_default().into_iter();
    let mut names: Vec<_> = own.map(|queue| queue.name).collect();
    if let Some(name) = names.iter().find(|name| name.to_lowercase() == word) {
        return vec![name.clone()];
    }
    names.retain(|name| {
        let name = name.to_lowercase();
        word.len() > 2 && name.contains(&word) || strsim::jaro(&name, &word) > 0.85
    });
    names.truncate(3);
    names
}

/// `timeout` is the time for one reply of a printer. A spooler gets longer.
pub fn read(name: &str, timeout: Duration) -> Result<Reading, Failure> {
    let (own, limit) = (name.to_owned(), open_limit(timeout));
    within(name, limit, move || system::read(&own, limit))?.ok_or_else(|| {
        let near = named_like(name).into_iter().next();
        let near = near.map(|near| format!("Did you mean {}? ", quoted(&format!("queue:{near}"))));
        Failure::new(
            Kind::NoSuchDevice,
            format!("there is no queue named {}", quoted(name)),
            near.unwrap_or_default() + "`posdiag ports` lists the queues.",
        )
    })
}

/// As [`read`], but looks twice before it calls a queue stuck for the age of its jobs alone.
pub fn examine(name: &str, timeout: Duration) -> Result<Reading, Failure> {
    const TIME_TO_MOVE: Duration = Duration::from_secs(1);
    let first = read(name, timeout)?;
    if !first.is_stuck() || first.jobs.has_failed {
        return Ok(first);
    }
    Deadline::after(TIME_TO_MOVE).pause(TIME_TO_MOVE)?;
    let mut second = read(name, timeout)?;
    if second.jobs.have_moved_since(&first.jobs) {
        second.jobs.unmoved = Duration::ZERO;
    }
    Ok(second)
}

/// A purge removes the jobs of this reading, and none that came later.
pub fn change(queue: &Reading, change: Change, timeout: Duration) -> Result<(), Failure> {
    let limit = open_limit(timeout);
    let name = &queue.name;
    if change != Change::Purge {
        let own = name.clone();
        return within(name, limit, move || system::change(&own, change, limit));
    }
    // From the back, or each removal would start the next job.
    for &id in queue.jobs.ids.iter().rev() {
        let own = name.clone();
        within(name, limit, move || system::remove_job(&own, id, limit))?;
    }
    // The job that was printing lets go of the port a moment later.
    let deadline = Deadline::after(WAIT_FOR_A_JOB);
    while read(name, timeout)?.jobs.left_of(&queue.jobs) > 0 && !deadline.has_passed() {
        deadline.pause(POLL_INTERVAL)?;
    }
    Ok(())
}

/// Fails while the queue is sending a job, since our bytes could land inside it.
pub fn wait_until_idle(name: &str, timeout: Duration) -> Result<(), Failure> {
    let deadline = Deadline::after(WAIT_FOR_A_JOB);
    loop {
        let queue = read(name, timeout)?;
        if !queue.jobs.is_sending {
            return Ok(());
        }
        if queue.is_stuck() || deadline.has_passed() {
            return Err(Failure::new(
                Kind::InUse,
                "the queue is sending a job to the printer",
                "Nothing was sent, since it could land inside that job. Try again when the job has printed.",
            ));
        }
        deadline.pause(POLL_INTERVAL)?;
    }
}

/// A call to the spooler cannot be cancelled, so one that hangs is left behind.
fn within<T: Send + 'static>(
    name: &str,
    limit: Duration,
    call: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    let key = format!("queue:{name}");
    call_by(Deadline::after(limit), Path::new(&key), call)?.unwrap_or_else(|| Err(hung(limit)))
}

fn hung(limit: Duration) -> Failure {
    Failure::new(
        Kind::ConnectTimeout,
        format!("the print spooler did not answer in {}", show(limit)),
        format!("Restart it: {}. Waiting jobs are kept.", system::RESTART),
    )
}
