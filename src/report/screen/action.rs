//! What became of an action, and of the receipts.

use posdiag_codec::{ActionResult, Outcome, QueuedData, Severity, Status};

use crate::report::finding::Finding;
use crate::report::layout::{capitalised, count};

/// The outcome as the second half of a line.
pub fn outcome(command: &str, outcome: Outcome) -> String {
    let noun = noun(command);
    match outcome {
        Outcome::Done => format!("{command} done"),
        Outcome::NotNeeded => format!("no {noun} was needed"),
        Outcome::NeedsOperator => format!("the {noun} needs someone at the printer"),
        Outcome::Refused => format!("the {noun} was refused"),
        Outcome::NoEffect => format!("the {noun} had no effect"),
        _ => format!("the {noun} was sent, but nothing confirms it"),
    }
}

pub fn noun(command: &str) -> &str {
    match command {
        "recover" => "recovery",
        "test" => "test print",
        command => command,
    }
}

/// Leaves out what the first lines of the screen have said.
pub fn account(action: &ActionResult, finding: &Finding) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    let before = action.before.as_ref().map(summaries);
    if before != finding.report.status.as_ref().map(summaries) {
        let before = before.unwrap_or_else(|| "No answer.".into());
        rows.push(["Before".into(), before]);
    }
    let evidence = finding.suggestion().complete(&action.evidence);
    let shows_outcome = finding.failure.is_some() || super::root_fault(finding).is_some();
    rows.push([
        capitalised(finding.command),
        match action.outcome {
            Outcome::NeedsOperator => evidence,
            own if shows_outcome => {
                format!(
                    "{}. {evidence}",
                    capitalised(&outcome(finding.command, own))
                )
            }
            _ => evidence,
        },
    ]);
    let was_faulted = action.before.as_ref().is_some_and(|before| {
        (before.conditions.iter()).any(|found| found.severity == Severity::Fault)
    });
    if concerns_receipts(finding) && (action.outcome != Outcome::NotNeeded || was_faulted) {
        let counted = action.before.as_ref().and_then(waiting);
        let fate = match (action.queued_data, counted) {
            (QueuedData::Discarded, Some(counts)) => format!("discarded: {counts}."),
            (QueuedData::MaybeDiscarded, Some(counts)) => {
                format!("may have been discarded: {counts}.")
            }
            (fate, _) => receipts(fate).into(),
        };
        rows.push(["Receipts".into(), fate]);
    }
    rows
}

/// What a label printer says that it has yet to print, unless that is nothing.
pub fn waiting(status: &Status) -> Option<String> {
    let counted = |number: Option<u64>, noun| {
        let number = usize::try_from(number?).ok()?;
        (number > 0).then(|| count(number, noun))
    };
    let labels =
        counted(status.labels_left, "label").map(|labels| labels + " of the running batch");
    let parts = [counted(status.formats_waiting, "format"), labels];
    parts
        .into_iter()
        .flatten()
        .reduce(|formats, labels| format!("{formats}, and {labels}"))
}

/// A test print never touches them.
pub fn concerns_receipts(finding: &Finding) -> bool {
    finding.command != "test"
}

fn summaries(status: &Status) -> String {
    let notable = (status.conditions.iter()).filter(|found| found.severity != Severity::Info);
    let sentences: Vec<_> = notable.map(|found| format!("{}.", found.summary)).collect();
    match sentences.is_empty() {
        true => format!("It was {}.", status.state.id()),
        false => sentences.join(" "),
    }
}

fn receipts(fate: QueuedData) -> &'static str {
    match fate {
        QueuedData::Kept => "kept. Any that are queued print as soon as the printer can.",
        QueuedData::PrintedFirst => {
            "printed first, if any were queued. Anything unfinished is discarded."
        }
        QueuedData::Discarded => "discarded, if any were queued.",
        _ => "may have been discarded, if any were queued.",
    }
}
