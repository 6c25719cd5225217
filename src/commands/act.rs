//! `recover` and `reset`.

use std::io::{self, IsTerminal};
use std::sync::mpsc;

use posdiag_codec::{Action, ActionKind, Error, Model, Procedure};

use super::dry_run;
use super::invocation::Invocation;
use crate::cli::{self, Format};
use crate::link;
use crate::report::finding::Finding;
use crate::run::check::Check;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::target::Target;

pub fn recover(args: &cli::Recover) -> Result<u8, Failure> {
    let mut action = Action::new(if args.clear {
        ActionKind::RecoverAndClear
    } else {
        ActionKind::Recover
    });
    action.via = args.sending.via;
    action.wait = args.wait.unwrap_or_default();
    act(
        &Invocation::for_action("recover", &args.common)?,
        action,
        args.sending.dry_run,
    )
}

pub fn reset(args: &cli::Reset) -> Result<u8, Failure> {
    let mut action = Action::new(if args.hard {
        ActionKind::HardReset
    } else {
        ActionKind::Reset
    });
    action.via = args.sending.via;
    action.unstick = args.unstick;
    action.no_wait = args.no_wait;
    action.deadline = args.deadline;
    act(
        &Invocation::for_action("reset", &args.common)?,
        action,
        args.sending.dry_run,
    )
}

fn act(run: &Invocation, action: Action, is_dry_run: bool) -> Result<u8, Failure> {
    if is_dry_run && !matches!(run.common.format(), Format::Text | Format::Json) {
        return Err(Failure::usage(
            "this format has no place for what --dry-run shows",
            "Use text or --json.",
        ));
    }
    for printer in &run.printers {
        check_possible(printer, &action)?;
    }
    if action.kind.discards() && run.printers.len() > 1 && !is_dry_run && !run.common.yes {
        confirm(run.printers.len())?;
    }
    let findings = run.check_all(|printer, context| {
        let mut check = Check::new(printer, printer.known_model(), context);
        if is_dry_run {
            return dry_run::run(check, &action);
        }
        let report = check.run(Procedure::act(check.settings, action));
        Finding {
            sending_suffices: action.no_wait,
            ..check.conclude(report)
        }
    })?;
    run.finish(&findings)
}

/// Refuses, before anything is sent, what no model that this printer could be would do.
fn check_possible(printer: &Printer, action: &Action) -> Result<(), Failure> {
    if let Target::Snmp(agent) = &printer.target {
        return Err(link::read_only(agent));
    }
    let link = printer.expected_link();
    let mut models = match printer.known_model().or(Model::implied_by(link.medium)) {
        Some(model) => vec![model],
        None => Model::all().collect(),
    };
    // A model that has the form gives the more telling reason.
    models.sort_by_key(|model| action.via.is_some_and(|via| !model.forms.contains(&via)));
    let refusals: Option<Vec<Error>> = (models.iter())
        .map(|model| model.plan_for(action, &link, None).err())
        .collect();
    match refusals.as_deref() {
        Some([Error::Unsupported { what, instead }, ..]) => {
            let message = format!("{}: {what}", printer.label());
            Err(Failure::new(Kind::Unsupported, message, instead))
        }
        _ => Ok(()),
    }
}

fn confirm(printers: usize) -> Result<(), Failure> {
    let stake = format!("can discard the queued receipts of {printers} printers");
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return Err(Failure::usage(
            format!("this {stake}, and there is no terminal to ask on"),
            "Add --yes if that is what you want. Nothing was sent.",
        ));
    }
    eprint!("This {stake}. Go on? [y/N] ");
    // On a thread, because Ctrl-C does not end a read.
    let (sender, typed) = mpsc::channel();
    std::thread::spawn(move || {
        sender.send(
            io::stdin()
                .lines()
                .next()
                .and_then(Result::ok)
                .unwrap_or_default(),
        )
    });
    while !interrupt::requested() {
        if let Ok(answer) = typed.recv_timeout(interrupt::SLICE) {
            let agrees = ["y", "yes"].contains(&answer.trim().to_lowercase().as_str());
            return if agrees {
                Ok(())
            } else {
                Err(Failure::usage("not confirmed", "Nothing was sent."))
            };
        }
    }
    eprintln!();
    Err(Failure::new(
        Kind::Interrupted,
        "not confirmed",
        "Nothing was sent.",
    ))
}
