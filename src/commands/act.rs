//! `recover` and `reset`.

use std::io::{self, IsTerminal};
use std::sync::mpsc;

use posdiag_codec::{Action, ActionKind, Error, Procedure, Report};

use super::run::Run;
use crate::cli::{self, Format};
use crate::failure::{Failure, Kind};
use crate::finding::Finding;
use crate::interrupt;
use crate::visit::Visit;

pub fn recover(args: &cli::Recover) -> Result<u8, Failure> {
    let mut action = Action::new(if args.clear {
        ActionKind::RecoverAndClear
    } else {
        ActionKind::Recover
    });
    action.via = args.sending.via;
    action.wait = args.wait.unwrap_or_default();
    act(
        &Run::new("recover", &args.common)?,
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
        &Run::new("reset", &args.common)?,
        action,
        args.sending.dry_run,
    )
}

fn act(run: &Run, action: Action, is_dry_run: bool) -> Result<u8, Failure> {
    if is_dry_run && !matches!(run.common.format(), Format::Text | Format::Json) {
        return Err(Failure::usage(
            "this format has no place for what --dry-run shows",
            "Use text or --json.",
        ));
    }
    for printer in &run.printers {
        if let Some(Err(Error::Unsupported { what, instead })) = printer
            .known_model()
            .map(|model| model.plan(&action, printer.medium()))
        {
            return Err(Failure::new(
                Kind::Unsupported,
                format!("{}: {what}", printer.label()),
                instead,
            ));
        }
    }
    if action.kind.discards() && run.printers.len() > 1 && !is_dry_run && !run.common.yes {
        confirm(run.printers.len())?;
    }
    let findings = run.visit_all(|printer, round| {
        let mut visit = Visit::new(printer, printer.known_model(), round);
        if is_dry_run {
            return dry_run(visit, &action);
        }
        let report = visit.run(Procedure::act(visit.settings, action));
        Finding {
            sending_suffices: action.no_wait,
            ..visit.conclude(report)
        }
    })?;
    run.finish(&findings)
}

/// Opens nothing if the model is known.
fn dry_run(mut visit: Visit, action: &Action) -> Finding {
    let mut report = Report::default();
    report.model = visit.settings.model;
    if report.model.is_none() {
        report = visit.run(Procedure::detect(visit.settings));
        report.notes.push(
            "Status questions were sent to find the model. With --model, a dry run opens nothing."
                .into(),
        );
    }
    let model = report.model.filter(|_| report.error.is_none());
    let plan = model
        .map(|model| model.plan(action, visit.printer.medium()))
        .transpose();
    let plan = plan.unwrap_or_else(|error| {
        report.error = Some(error);
        None
    });
    if plan.is_some() && action.kind.discards() {
        report
            .notes
            .push("This can discard receipts that are queued in the printer.".into());
    }
    Finding {
        plan,
        ..visit.conclude(report)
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
