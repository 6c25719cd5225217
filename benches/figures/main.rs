//! The benchmark: runs the real binary against simulated printers, on Linux.
//!
//! `cargo bench` runs every part, and `cargo bench -- fleet paced` the named ones. A missed target
//! is printed and is no failure. A wrong answer from the program is one.

mod chain;
mod figure;
mod fleet;
mod paced;
mod process;
mod python;
mod reset;
mod rig;
mod round_trips;
mod waits;
mod watch;

use std::process::ExitCode;

use figure::{Figure, Target};

type Part = (&'static str, fn() -> Vec<Figure>);

const PARTS: [Part; 12] = [
    ("python", python::compare),
    ("paced", paced::status),
    ("trips", round_trips::status),
    ("identify", waits::identify),
    ("silent", waits::silent),
    ("scan", waits::scan),
    ("reset", reset::lateness),
    ("fleet", fleet::status),
    ("scale", fleet::scale),
    ("thousand", watch::thousand),
    ("idle", watch::idle),
    ("growth", watch::growth),
];

fn main() -> ExitCode {
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` starts this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    let known = PARTS.map(|(name, _)| name);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!("There is no part {name}. Choose from: {}", known.join(" "));
        return ExitCode::FAILURE;
    }
    let _port = rig::hold_real_time_port(rig::HOST);
    let (mut met, mut all) = (0, 0);
    for (name, measure) in PARTS {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            println!("\n{name}");
            for figure in measure() {
                println!("  {figure}");
                met += usize::from(figure.is_met());
                all += 1;
            }
        }
    }
    println!("\n{met} of {all} targets met");
    ExitCode::SUCCESS
}
