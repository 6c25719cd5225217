//! `probe --scan-baud`: tries speeds and framings until a printer answers.

use std::time::Duration;

use posdiag_codec::{Error, Procedure, Report};

use crate::failure::Kind;
use crate::finding::Finding;
use crate::interrupt;
use crate::link::{Framing, LineSettings, Parity};
use crate::visit::Visit;

/// Leaves time for the probe itself within the promised 15 s.
const LONGEST: Duration = Duration::from_millis(13_500);
/// A printer answers within tens of milliseconds, so each try gets this part of the time-out.
const TRIES_PER_TIMEOUT: u32 = 14;

const SPEEDS: [u32; 8] = [9600, 19200, 38400, 115_200, 57600, 4800, 2400, 1200];
const EVEN_8: Framing = Framing::new(8, Parity::Even, 1);
const ODD_8: Framing = Framing::new(8, Parity::Odd, 1);
const EVEN_7: Framing = Framing::new(7, Parity::Even, 1);
const ODD_7: Framing = Framing::new(7, Parity::Odd, 1);
const RARER: [(u32, Framing); 15] = [
    (9600, EVEN_8),
    (19200, EVEN_8),
    (9600, EVEN_7),
    (9600, ODD_8),
    (38400, EVEN_8),
    (115_200, EVEN_8),
    (19200, EVEN_7),
    (19200, ODD_8),
    (9600, ODD_7),
    (57600, EVEN_8),
    (19200, ODD_7),
    (9600, Framing::new(7, Parity::None, 2)),
    (4800, EVEN_8),
    (600, Framing::new(8, Parity::None, 1)),
    (300, Framing::new(8, Parity::None, 1)),
];

pub struct Scan {
    /// Of the try that was answered, or else of the most telling failure.
    pub report: Report,
    tried: usize,
}

/// Leaves the visit set to the speed and model that were found.
pub fn run(visit: &mut Visit) -> Scan {
    let progress = &visit.round.progress;
    progress.say(
        visit.printer,
        "Scanning speeds. At a wrong speed a printer can print junk or feed paper.",
    );
    let mut settings = visit.settings;
    settings.timeout /= TRIES_PER_TIMEOUT;
    let given = visit.printer.line;
    let plain = SPEEDS.map(|baud| (baud, Framing::default()));
    let others = plain
        .into_iter()
        .chain(RARER)
        .map(|(baud, framing)| LineSettings { baud, framing });
    let mut scan = Scan {
        report: Report::default(),
        tried: 0,
    };
    visit.driver.stop_at = LONGEST;
    for line in [given]
        .into_iter()
        .chain(others.filter(|&line| line != given))
    {
        if visit.driver.set_line(line).is_err() {
            continue;
        }
        progress.step(Some(format!("Trying {line}")), LONGEST);
        let report = visit.run(Procedure::detect(settings));
        if report.error == Some(Error::Cancelled) && !interrupt::requested() && scan.tried > 0 {
            break;
        }
        scan.tried += 1;
        match report.error {
            Some(Error::Silent) if scan.report.error.is_some() => {}
            Some(Error::Silent | Error::Junk(_) | Error::Flood | Error::Inconsistent) => {
                scan.report = report
            }
            _ => {
                visit.settings.model = report.model;
                scan.report = report;
                break;
            }
        }
    }
    if scan.report.error.is_some() {
        let _ = visit.driver.set_line(given);
    }
    visit.driver.stop_at = Duration::MAX;
    progress.step(None, visit.settings.timeout);
    scan
}

impl Scan {
    pub fn annotate(&self, finding: &mut Finding) {
        match &mut finding.failure {
            Some(failure) if self.report.error.is_some() && matches!(failure.kind, Kind::Silent | Kind::Junk) => {
                let seen = if failure.kind == Kind::Silent { "no answer" } else { "only junk" };
                failure.message = format!("{seen} at any of {} speeds and framings", self.tried);
                failure.hint = "Check the power and the cable. Then read the speed off the self-test page, and give it with --baud, --framing and --model.".into();
                // The speed has just become the least likely cause.
                failure.causes.sort_by_key(|cause| cause.contains("framing is wrong"));
            }
            None if self.tried > 1 => finding.report.notes.push("The wrong speeds may have left junk, which will print with the next receipt. `reset` drops it, but queued receipts too, so let those print first.".into()),
            _ => {}
        }
    }
}
