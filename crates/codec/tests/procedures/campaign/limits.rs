//! Where a promise cannot be kept, and the manual says so. The judge excuses these and no others.

use std::time::Duration;

use posdiag_codec::{Event, Report, Urgency};

use super::scenario::{Command, Run, Scenario};
use crate::rig::{Rig, Words, secs};

/// How the SureMark's, Toshiba's and Zebra's questions begin.
const INTRUSIVE: [&str; 4] = ["1D 49 01", "1B 76", "1B 57", "7E 48"];
/// Fewer runs than this cannot fill a buffer.
const MANY_RUNS: usize = 20;

/// A printer that leaves both questions about a slip unanswered is taken to have no such station.
pub fn hides_a_slip_station(scenario: &Scenario, run: &Run, report: &Report) -> bool {
    let is_known = run.names_model && report.model == Some(scenario.printer.model);
    let may_lose_both = run.troubles.len() >= 2 || run.loses_a_sent_byte();
    may_lose_both && !is_known && scenario.ever_has("waiting-for-form")
}

/// A link that fails in the middle of a reboot leaves a printer that only seems healthy.
pub fn strands_the_printer(report: &Report) -> bool {
    report.mentions("a mode in which it prints nothing")
}

/// Between two of a till's writes a printer is idle, so nothing shows that a job is under way.
pub fn may_print_into_a_job(scenario: &Scenario, run: &Run) -> bool {
    let sends_slowly = scenario.ever_has("till=mid-job") || scenario.has("till=holding");
    matches!(run.command, Command::Test) && sends_slowly
}

/// A probe asks its harmful questions of a printer that seems silent. That is excused only
/// where something kept the printer's answers from arriving in time.
pub fn has_intruded_in_the_dark(scenario: &Scenario, rig: &Rig, run: &Run) -> bool {
    let hides_answers = ["till=holding", "silent-when-open", "late-first"];
    let is_dark = !run.troubles.is_empty() || hides_answers.iter().any(|word| scenario.has(word));
    let is_intrusive = |write: &String| INTRUSIVE.iter().any(|bytes| write.starts_with(bytes));
    is_dark && run.is_intrusive() && rig.sent().iter().any(is_intrusive)
}

/// Many runs fill a printer that never answers: one with no model to count against, or one whose
/// port keeps the bytes of every connection that was reset.
pub fn may_be_filled_in_silence(scenario: &Scenario) -> bool {
    let is_held_throughout = scenario.has("till=holding") && !scenario.has("till-lets-go");
    let is_nameless = scenario.has("silent-when-open") && !scenario.runs[0].names_model;
    let keeps_all = is_held_throughout && !scenario.obeys_tcp_reset;
    (keeps_all || is_nameless) && scenario.runs.len() >= MANY_RUNS
}

/// There is no budget to keep for a printer whose maker is neither given nor found.
pub fn has_no_budget(rig: &Rig, report: &Report) -> bool {
    readings(rig)
        .chain([report])
        .any(|report| report.model.is_none())
}

/// A silent printer is taken to be off, and its budget is renewed: after an hour, or when someone
/// is at work on it.
pub fn is_taken_for_off(run: &Run, silent_for: Duration) -> bool {
    silent_for >= secs(3600) || run.urgency != Urgency::Scheduled
}

/// A command that empties the buffer starts the count anew, even if its result cannot be read.
pub fn may_have_emptied_the_buffer(run: &Run, report: &Report) -> bool {
    let discards = matches!(run.command, Command::Act(kind) if kind.discards());
    discards && report.action.is_some() && report.status.is_none()
}

/// In these modes a B-EP throws its data away whenever an error ends.
pub fn discards_by_itself(scenario: &Scenario) -> bool {
    scenario.has("mode=label") || scenario.has("mode=receipt")
}

/// The readings of a watch.
pub fn readings(rig: &Rig) -> impl Iterator<Item = &Report> {
    rig.events.iter().filter_map(|(_, event)| match event {
        Event::Reading(report) => Some(&**report),
        _ => None,
    })
}
