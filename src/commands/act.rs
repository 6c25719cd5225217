//! `recover` and `reset`.

use posdiag_codec::{Action, ActionKind, Error, Model, Procedure};

use super::invocation::Invocation;
use super::{dry_run, prompt};
use crate::cli;
use crate::link;
use crate::report::finding::Finding;
use crate::run::check::Check;
use crate::run::queue::Repair;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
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
    if is_dry_run {
        dry_run::check_format(run.common)?;
    }
    for printer in &run.printers {
        check_possible(printer, &action)?;
    }
    let repair = Repair {
        kind: action.kind,
        is_dry_run,
        is_agreed: run.common.yes,
    };
    if !is_dry_run && !run.common.yes {
        let count = run.printers.len();
        let receipts = (action.kind.discards() && count > 1)
            .then(|| format!("can discard the queued receipts of {count} printers"));
        let stakes: Vec<_> = receipts
            .into_iter()
            .chain(repair.stake(&run.printers))
            .collect();
        if !stakes.is_empty() {
            prompt::confirm(&stakes.join(", and "))?;
        }
    }
    let findings = run.repair_all(Some(&repair), |printer, context| {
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
