//! How long `reset` goes on after the simulated printer is ready again.

use std::thread;
use std::time::{Duration, Instant};

use posdiag_sim::Effect;

use crate::process::{Run, posdiag};
use crate::rig::Rig;
use crate::{Figure, Target};

const LIMIT: Duration = Duration::from_millis(300);
const GLANCE: Duration = Duration::from_millis(1);
const PATIENCE: Duration = Duration::from_secs(20);

/// Each printer, and the exit code: without its signal, a Toshiba's reset cannot be confirmed.
const CASES: [(&str, i32); 3] = [
    ("ithaca-90plus", 0),
    ("toshiba-bep", 0),
    ("toshiba-bep,no-ready-signal", 6),
];

pub fn lateness() -> Vec<Figure> {
    let measure = |(spec, exit_code): (&str, i32)| {
        let rig = Rig::paced(spec);
        let model = spec.split(',').next().unwrap_or(spec);
        let mut command = posdiag(&["reset", &rig.target, "--model", model]);
        let late = thread::scope(|scope| {
            let ready = scope.spawn(|| moment_of_readiness(&rig));
            Run::expecting(exit_code, &mut command);
            let ended = Instant::now();
            ended - ready.join().expect("the printer was reset")
        });
        Figure::of_times(
            format!("{spec}: after ready / limit"),
            late,
            LIMIT,
            Target::AtMost(1.0),
        )
    };
    CASES.map(measure).into()
}

/// The last moment at which it was seen not to be ready, so that any error counts against us.
fn moment_of_readiness(rig: &Rig) -> Instant {
    let started = Instant::now();
    let mut not_yet = started;
    while started.elapsed() < PATIENCE {
        let moment = Instant::now();
        if rig.server.with_printer(|printer, now| {
            printer.can_print(now) && printer.effects().contains(&Effect::Reset)
        }) {
            return not_yet;
        }
        not_yet = moment;
        thread::sleep(GLANCE);
    }
    panic!("the printer never came back from a reset");
}
