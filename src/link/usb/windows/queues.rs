//! Keeps our bytes out of the spooler's jobs. It shares the port with us, and no lock shows that
//! it is printing.

use std::io;
use std::path::Path;
use std::time::Duration;

use crate::ports::windows::spooler::{self, Handle, Job};
use crate::support::deadline::Deadline;
use crate::support::failure::{Failure, Kind};
use crate::support::one_at_a_time::call_by;

const SPOOLER_LIMIT: Duration = Duration::from_secs(3);
/// A receipt is through the queue in less.
const WAIT_FOR_A_JOB: Duration = Duration::from_secs(3);
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// The queues that print to one port.
#[derive(Default)]
pub struct Queues {
    port: String,
    names: Vec<String>,
}

impl Queues {
    pub fn on(port: &str) -> Result<Self, Failure> {
        let all = ask(port, spooler::local_queues)?.into_iter();
        let own = all.filter(|queue| queue.prints_to(port));
        Ok(Self {
            port: port.into(),
            names: own.map(|queue| queue.name).collect(),
        })
    }

    pub fn wait_until_idle(&self) -> Result<(), Failure> {
        let deadline = Deadline::after(WAIT_FOR_A_JOB);
        while let Some(name) = self.printing()? {
            if deadline.has_passed() {
                return Err(Failure::new(
                    Kind::InUse,
                    format!("the queue \"{name}\" is sending a job to {}", self.port),
                    format!(
                        "Nothing is sent during a job, since it could land inside it. If the job \
                         does not end, run `posdiag status \"queue:{name}\"`."
                    ),
                ));
            }
            deadline.pause(POLL_INTERVAL)?;
        }
        Ok(())
    }

    fn printing(&self) -> Result<Option<&str>, Failure> {
        for name in &self.names {
            let own = name.clone();
            let jobs = ask(&self.port, move || Handle::open(&own)?.jobs())?;
            if jobs.iter().any(Job::is_printing) {
                return Ok(Some(name));
            }
        }
        Ok(None)
    }
}

/// A spooler that is not running prints nothing. One that hangs may be inside a job.
fn ask<T: Send + 'static>(
    port: &str,
    call: impl FnOnce() -> io::Result<Vec<T>> + Send + 'static,
) -> Result<Vec<T>, Failure> {
    let key = format!("queues of {port}");
    let why = match call_by(Deadline::after(SPOOLER_LIMIT), Path::new(&key), call)? {
        Some(Ok(found)) => return Ok(found),
        Some(Err(error)) if spooler::is_not_running(&error) => return Ok(Vec::new()),
        Some(Err(error)) => format!("failed: {error}"),
        None => "did not answer".into(),
    };
    Err(Failure::new(
        Kind::OpenFailed,
        format!("a job may be printing on {port}, and the print spooler {why}"),
        "As administrator, run `net stop spooler`, try again, then run `net start spooler`. Waiting jobs are kept.",
    ))
}
