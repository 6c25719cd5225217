//! Questions to the person at the terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc;

use crate::report::layout;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

pub fn is_possible() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// `stake` follows "This", as in "prints a slip on 3 printers".
pub fn confirm(stake: &str) -> Result<(), Failure> {
    if !is_possible() {
        return Err(Failure::usage(
            format!("this {stake}, and there is no terminal to ask on"),
            "Add --yes if that is what you want. Nothing was sent.",
        ));
    }
    let question = layout::wrap(&format!("This {stake}. Go on? [y/N]"));
    let answer = ask(&format!("{} ", question.trim_end()))?;
    match answer.trim().to_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(Failure::usage("not confirmed", "Nothing was sent.")),
    }
}

/// The line that is typed, which is empty at the end of the input.
pub fn ask(question: &str) -> Result<String, Failure> {
    eprint!("{question}");
    // On a thread, because Ctrl-C does not end a read.
    let (sender, typed) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::stdin().lines().next().and_then(Result::ok)));
    while !interrupt::requested() {
        if let Ok(answer) = typed.recv_timeout(interrupt::SLICE) {
            return Ok(answer.unwrap_or_default());
        }
    }
    eprintln!();
    Err(Failure::new(
        Kind::Interrupted,
        "not confirmed",
        "Nothing was sent.",
    ))
}
