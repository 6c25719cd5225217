//! The action that was asked for, and which waiting jobs it puts at stake.

use posdiag_codec::ActionKind;

use super::spooler::Spooler;
use crate::queue::Reading;
use crate::report::layout::count;
use crate::report::queue::age;
use crate::select::printer::Printer;

pub struct Repair {
    pub kind: ActionKind,
    pub is_dry_run: bool,
    /// `--yes` covers the jobs that come after the question would have been asked, too.
    pub is_agreed: bool,
}

impl Repair {
    /// What the user must agree to, as in "this ...". `None` if no job is at stake.
    pub fn stake(&self, printers: &[Printer]) -> Option<String> {
        let names = printers
            .iter()
            .flat_map(|first| [first].into_iter().chain(&first.aliases));
        let mut queues: Vec<_> = names
            .filter_map(|name| name.queue.as_ref()?.reading.as_ref().ok())
            .collect();
        queues.retain(|queue| self.jobs_at_stake(queue) > 0);
        queues.sort_by_key(|queue| &queue.name);
        queues.dedup_by_key(|queue| &queue.name);
        let oldest = age(queues.iter().filter_map(|queue| queue.jobs.oldest).max()?);
        let jobs = count(
            queues.iter().map(|queue| self.jobs_at_stake(queue)).sum(),
            "waiting job",
        );
        let place = match queues[..] {
            [queue] => format!("the queue {}", queue.name),
            _ => count(queues.len(), "queue"),
        };
        Some(match self.kind.discards() {
            true => format!("discards {jobs} of {place}, up to {oldest} old"),
            false => format!(
                "prints {jobs} of {place}, up to {oldest} old, with any drawer kicks in them"
            ),
        })
    }

    pub(super) fn jobs_at_stake(&self, queue: &Reading) -> usize {
        match self.kind.discards() {
            true => queue.jobs.count,
            false if queue.is_stopped() => queue.jobs.due(),
            false => 0,
        }
    }

    /// With the queue's own name, since another user has another inventory.
    pub(super) fn command(&self, spooler: &Spooler) -> String {
        let (verb, flags) = match self.kind {
            ActionKind::Recover => ("recover", ""),
            ActionKind::RecoverAndClear => ("recover", " --clear"),
            ActionKind::HardReset => ("reset", " --hard"),
            _ => ("reset", ""),
        };
        let target = spooler.printer.address();
        let mut suggestion = spooler.context.given.for_printer(None, &target);
        if let Some(model) = spooler.printer.model {
            suggestion.set("--model", model.id.into());
        }
        suggestion.command(verb, flags)
    }
}
