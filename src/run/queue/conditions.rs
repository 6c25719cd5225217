//! What is wrong with a queue, in a technician's words.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use posdiag_codec::{Basis, Condition, Severity, State, Status};

use crate::queue::{Behind, Offline, Reading, System};
use crate::report::finding::Finding;
use crate::report::layout::count;
use crate::report::queue::{OFFLINE, PAUSED, PORT_MISSING, REJECTING, STUCK, age};
use crate::select::suggestion::shell_word;
use crate::support::failure::Kind;

const CUPS_STATE: (Basis, &str) = (Basis::Manual, "RFC 8011, printer and job attributes");
const WINDOWS_STATE: (Basis, &str) = (Basis::Manual, "Win32 PRINTER_INFO_2 and JOB_INFO_1");
const INFERRED: (Basis, &str) = (Basis::Assumed, "posdiag's own rule; see docs/queues.md");
const WINDOWS_PORTS: &str = "in Printer properties, Ports";

/// The root cause first. `finding` is about the printer behind the queue.
pub fn of(queue: &Reading, finding: &Finding) -> Vec<Condition> {
    let source = match queue.system {
        System::Cups => CUPS_STATE,
        System::Windows => WINDOWS_STATE,
    };
    let mut all = Vec::new();
    let mut add = |id, summary: &str, remedy: String, (basis, citation)| {
        all.push(Condition::fault(id, summary, kept(remedy), basis, citation));
    };
    if let Some((summary, remedy)) = missing_port(queue, finding) {
        add(PORT_MISSING, &summary, remedy, INFERRED);
    }
    if queue.is_paused {
        add(
            PAUSED,
            "The print queue is paused",
            "To resume it, run recover.".into(),
            source,
        );
    }
    match queue.offline {
        Some(Offline::Set) => {
            let remedy = "Once the printer is on and plugged in, run recover.".into();
            add(
                OFFLINE,
                "The print queue is set to \"Use Printer Offline\"",
                remedy,
                source,
            );
        }
        Some(Offline::Reported) => {
            let remedy = match queue.polls_snmp {
                true => format!(
                    "If the printer is well, untick \"SNMP Status Enabled\" {WINDOWS_PORTS}, Configure Port."
                ),
                false => "Check the printer's power and cable, then switch it off and on.".into(),
            };
            add(
                OFFLINE,
                "The print queue takes the printer to be offline",
                remedy,
                source,
            );
        }
        None => {}
    }
    if queue.is_rejecting {
        let remedy = match queue.system {
            System::Cups => "To open it again, run recover.".into(),
            System::Windows => "Someone has deleted it. Add the printer again in Windows.".into(),
        };
        add(
            REJECTING,
            "The print queue rejects new jobs",
            remedy,
            source,
        );
    }
    // A printer that says it is working has a long job.
    let is_working = finding.state() == Some(State::Busy) && !queue.jobs.has_failed;
    if queue.is_stuck() && !is_working {
        let remedy = "Once the printer can print, the jobs should follow. To discard them instead, run recover --clear.".into();
        add(STUCK, &stuck(queue), remedy, INFERRED);
    }
    all
}

fn stuck(queue: &Reading) -> String {
    let what = match queue.jobs.has_failed {
        true => "has failed to print a job".into(),
        false => format!("has not moved for {}", age(queue.jobs.unmoved)),
    };
    let why = (queue.complaint.as_ref()).map(|why| format!(", and says that the printer is {why}"));
    let jobs = count(queue.jobs.due(), "job");
    format!(
        "The print queue, with {jobs}, {what}{}",
        why.unwrap_or_default()
    )
}

fn missing_port(queue: &Reading, finding: &Finding) -> Option<(String, String)> {
    let (port, name) = (&queue.port, shell_word(&queue.name));
    let repoint = |uri: &str| match queue.system {
        System::Cups => format!("point the queue at it with `sudo lpadmin -p {name} -v {uri}`"),
        System::Windows => format!("choose its port {WINDOWS_PORTS}"),
    };
    let candidates = match &queue.behind {
        Behind::Missing { candidates } => &candidates[..],
        Behind::OutOfReach { .. } => return None,
        Behind::Printer { target, .. } => {
            let failure = finding.failure.as_ref().filter(|why| !why.is_shortage)?;
            // Some printers ignore a second connection while they take a job.
            let is_alive = finding.card.is_some() || queue.jobs.is_sending && !queue.is_stuck();
            match failure.kind {
                Kind::NoSuchDevice => &[],
                Kind::ConnectTimeout | Kind::Unreachable if !is_alive => {
                    return Some((
                        format!("Nothing answers at the queue's address, {target}"),
                        format!(
                            "Check the printer's power and cable. If `posdiag find` shows it at another address, {}.",
                            repoint("socket://ADDRESS")
                        ),
                    ));
                }
                _ => return None,
            }
        }
    };
    let moved = match (candidates, queue.system) {
        ([], _) => "If it has moved to another port,".into(),
        (ports, System::Windows) => format!(
            "A printer without a queue is on {}. If that is the one,",
            ports.join(" and ")
        ),
        (ports, System::Cups) => format!(
            "Another of its model is at {}. If that has replaced it,",
            ports.join(" and ")
        ),
    };
    let look_up = match queue.system {
        System::Cups => "take its URI from `sudo lpinfo -v` and ",
        System::Windows => "",
    };
    Some((
        format!("Nothing is at the queue's port, {port}"),
        format!(
            "Switch the printer on and plug it in. {moved} {look_up}{}.",
            repoint("URI")
        ),
    ))
}

/// The printer's own faults come first, since they are what stops a queue.
pub fn add_to(status: &mut Status, conditions: &[Condition]) {
    let own = status.conditions.iter();
    let at = own
        .take_while(|found| found.severity == Severity::Fault)
        .count();
    status.conditions.splice(at..at, conditions.iter().cloned());
    if !conditions.is_empty() {
        status.state = State::Fault;
    }
}

/// A condition's remedy lives as long as the program. Each is stored once, and none holds a
/// number that changes, so a long watch does not add to them.
fn kept(remedy: String) -> &'static str {
    static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let known = all.get(remedy.as_str()).copied();
    let remedy = known.unwrap_or_else(|| remedy.leak());
    all.insert(remedy);
    remedy
}
