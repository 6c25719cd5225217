//! From `queue:NAME` to the printer behind it, which is then reached like any other.

use std::time::Duration;

use posdiag_codec::Medium;

use crate::link::LineSettings;
use crate::queue::{self, Behind, Reading};
use crate::select::printer::Printer;
use crate::select::suggestion::shell_word;
use crate::support::failure::{Failure, Kind};
use crate::target::{Target, typed};
use crate::trace::RecordedQueue;

/// The queue in front of a printer.
#[derive(Clone)]
pub struct Queued {
    /// As the user gave it.
    pub name: String,
    /// As it was when the printer was chosen.
    pub reading: Result<Reading, Failure>,
}

pub(super) fn resolve(printers: &mut [Printer], timeout: Duration) {
    // A spooler that hangs gets its time once, and not for each of its queues.
    let mut hang = None;
    for printer in printers {
        let Target::Queue(name) = printer.target.clone() else {
            continue;
        };
        let reading = hang
            .clone()
            .map_or_else(|| queue::read(&name, timeout), Err);
        if !name.starts_with(r"\\") {
            hang = reading.clone().err();
            hang.take_if(|failure| failure.kind != Kind::ConnectTimeout);
        }
        *printer = printer.behind(Queued { name, reading });
    }
}

impl Queued {
    pub(super) fn recorded(mut queue: RecordedQueue) -> Self {
        let reading = queue.read();
        let name = reading.as_ref().map(|queue| queue.name.clone());
        let name = name.unwrap_or_default();
        Self { name, reading }
    }

    /// Keeps our bytes out of a job. On Windows, the links to local ports see to that.
    pub(super) fn wait_for_job(&self, medium: Medium, timeout: Duration) -> Result<(), Failure> {
        let was_sending = (self.reading.as_ref()).is_ok_and(|queue| queue.jobs.is_sending);
        match medium {
            // A connection is ours alone, but it gets no answer while the job's is open.
            Medium::Network if was_sending => drop(queue::wait_until_idle(&self.name, timeout)),
            Medium::Network => {}
            _ if cfg!(unix) => queue::wait_until_idle(&self.name, timeout)?,
            _ => {}
        }
        Ok(())
    }

    /// The printer's own target with the queue's serial settings, or why there is none.
    pub(super) fn way_in(&self) -> Result<(Target, Option<LineSettings>), Failure> {
        let Reading { port, behind, .. } = self.reading.as_ref().map_err(Failure::clone)?;
        let out_of_reach = |advice: &str| {
            let port = Some(port.as_str()).filter(|port| !port.is_empty());
            let port = port.map(|port| format!(", {port}")).unwrap_or_default();
            let message = format!("posdiag cannot ask the printer through the queue's port{port}");
            Failure::new(Kind::OpenFailed, message, advice)
        };
        match behind {
            Behind::Printer { target, line } => Ok((
                Target::read(target).map_err(|failure| out_of_reach(&failure.hint))?,
                line.as_deref().and_then(line_settings),
            )),
            Behind::Missing { .. } => Err(Failure::new(
                Kind::NoSuchDevice,
                format!("no printer is plugged in at the queue's port, {port}"),
                "Check the printer's power and its USB cable.",
            )),
            Behind::OutOfReach { advice } => Err(out_of_reach(advice)),
        }
    }
}

fn line_settings(text: &str) -> Option<LineSettings> {
    // Windows may add a letter for the flow control.
    let text = text.trim_end_matches([',', 'x', 'p']);
    let (baud, framing) = typed::speed_and_framing(text)?;
    let framing = framing.parse().ok()?;
    (LineSettings::BAUD_RANGE.contains(&baud)).then_some(LineSettings { baud, framing })
}

/// For a word that is no target.
pub(super) fn suggestion(word: &str) -> Option<String> {
    let names = queue::named_like(word).into_iter();
    let targets: Vec<_> = names
        .map(|name| format!("`{}`", shell_word(&format!("queue:{name}"))))
        .collect();
    (!targets.is_empty()).then(|| format!("For the print queue, write {}.", targets.join(" or ")))
}
