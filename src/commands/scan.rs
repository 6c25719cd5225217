//! `probe --scan-baud`: tries speeds and framings until a printer answers.

use std::time::Duration;

use posdiag_codec::{Error, Procedure, Report, Settings};

use crate::link::{Framing, LineSettings, Parity};
use crate::report::finding::Finding;
use crate::run::check::Check;
use crate::support::failure::Kind;
use crate::support::interrupt;
use crate::target::Target;

/// Leaves time for the probe itself within the promised 15 s.
const LONGEST: Duration = Duration::from_secs(14);
/// Every step takes longer through a serial server, or once the link has proved slow.
const LONGEST_ON_A_SLOW_LINK: Duration = Duration::from_secs(60);
/// A printer answers within tens of milliseconds, so a try gets only a part of the time-out:
/// an eighth when it asks one model's question, and less when it asks every family's.
const PARTS_FOR_ONE_MODEL: u32 = 8;
const PARTS_FOR_A_COMMON_SPEED: u32 = 11;
const PARTS_FOR_A_RARE_SPEED: u32 = 19;
/// How much longer each try becomes after an answer that came too late for its own.
const SLOWDOWN: u32 = 4;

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

/// Leaves the check set to the speed and model that were found.
pub fn run(check: &mut Check) -> Scan {
    let progress = &check.context.progress;
    progress.say(
        check.printer,
        "Scanning speeds. At a wrong speed a printer can print junk or feed paper.",
    );
    let given = check.printer.line;
    let plain = SPEEDS.map(|baud| (baud, Framing::default()));
    let others = plain
        .into_iter()
        .chain(RARER)
        .map(|(baud, framing)| LineSettings { baud, framing })
        .filter(|&line| line != given);
    let lines: Vec<_> = [given].into_iter().chain(others).collect();
    let mut scan = Scan {
        report: Report::default(),
        tried: 0,
    };
    if scan.sweep(check, &lines, 1) == Sweep::AnsweredLate {
        scan.sweep(check, &lines, SLOWDOWN);
    }
    match scan.report.error {
        None => check.settings.model = scan.report.model,
        Some(_) => drop(check.driver.set_line(given)),
    }
    check.driver.stop_at = Duration::MAX;
    progress.step(None, check.settings.timeout);
    scan
}

#[derive(PartialEq)]
enum Sweep {
    Ended,
    /// An answer came that its speed did not repeat, so it belongs to an earlier one.
    AnsweredLate,
}

/// The time-out of the try at this place in the list.
fn timeout(settings: &Settings, place: usize) -> Duration {
    settings.timeout
        / match settings.model {
            Some(_) => PARTS_FOR_ONE_MODEL,
            None if place < SPEEDS.len() => PARTS_FOR_A_COMMON_SPEED,
            None => PARTS_FOR_A_RARE_SPEED,
        }
}

fn pause(check: &Check, length: Duration) {
    let clock = check.driver.clock;
    clock.sleep_until(clock.now().saturating_add(length));
}

/// Asks again once all that earlier tries could bring is in.
fn confirm(check: &mut Check, found: Report, delay: Duration) -> Report {
    pause(check, delay);
    let mut settings = check.settings;
    settings.model = found.model;
    check.run(Procedure::detect(settings))
}

impl Scan {
    fn sweep(&mut self, check: &mut Check, lines: &[LineSettings], slowdown: u32) -> Sweep {
        let is_slow = slowdown > 1 || matches!(check.printer.target, Target::Rfc2217(_));
        let longest = if is_slow {
            LONGEST_ON_A_SLOW_LINK
        } else {
            LONGEST
        };
        check.driver.stop_at = longest;
        self.tried = 0;
        for (place, &line) in lines.iter().enumerate() {
            // A serial server confirms each change of speed, which measures the round trip.
            let started = check.driver.clock.now();
            if check.driver.set_line(line).is_err() {
                continue;
            }
            let trip = check.driver.clock.now().saturating_sub(started);
            let mut settings = check.settings;
            settings.timeout = timeout(&settings, place)
                .saturating_mul(slowdown)
                .max(trip.min(settings.timeout));
            check
                .context
                .progress
                .step(Some(format!("Trying {line}")), longest);
            let report = check.run(Procedure::detect(settings));
            if report.error == Some(Error::Cancelled) && !interrupt::requested() && self.tried > 0 {
                break;
            }
            self.tried += 1;
            if matches!(report.error, Some(Error::Junk(_))) {
                // More of it may be on its way, and must not count against the next speed.
                pause(check, settings.timeout.saturating_mul(2));
            }
            match report.error {
                Some(Error::Silent) if self.report.error.is_some() => {}
                Some(Error::Silent | Error::Junk(_) | Error::Flood | Error::Inconsistent) => {
                    self.report = report
                }
                None if place > 0 => {
                    check.driver.stop_at = Duration::MAX;
                    self.report = confirm(check, report, settings.timeout.saturating_mul(3));
                    return match self.report.error {
                        Some(Error::Silent | Error::Junk(_)) => Sweep::AnsweredLate,
                        _ => Sweep::Ended,
                    };
                }
                _ => {
                    self.report = report;
                    break;
                }
            }
        }
        Sweep::Ended
    }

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
