//! `test`.

use std::time::SystemTime;

use posdiag_codec::{Error, Label, Model, Procedure, Slip};

use super::invocation::Invocation;
use super::{dry_run, prompt};
use crate::run::check::Check;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
use crate::target::Target;
use crate::{cli, link};

const IDENTITY_TOO: &str =
    "On the real slip, the model and the firmware are those that the printer reports.";

pub fn run(args: &cli::Test) -> Result<u8, Failure> {
    let mut run = Invocation::for_action("test", &args.common)?;
    if args.dry_run {
        dry_run::check_format(run.common)?;
    }
    let mut options = options(args);
    if let [printer] = &run.printers[..]
        && prompt::is_possible()
        && lacks_only_a_size(printer, &options)
    {
        options.label = Some(ask_for_size()?);
    }
    if let Some(label) = &mut options.label {
        label.has_black_marks = args.black_mark;
    }
    for printer in &run.printers {
        check_possible(printer, &options)?;
    }
    if run.printers.len() > 1 && !args.dry_run && !run.common.yes {
        let drawers = if args.drawer {
            " and opens their drawers"
        } else {
            ""
        };
        prompt::confirm(&format!(
            "prints on {} printers{drawers}",
            run.printers.len()
        ))?;
    }
    let first = slip_for(&run.printers[0], &options);
    run.slip = Some((first.target, first.time));
    let findings = run.check_all(|printer, context| {
        let mut check = Check::new(printer, printer.known_model(), context);
        let slip = slip_for(printer, &options);
        if args.dry_run {
            let mut finding =
                dry_run::with_plan(check, |model, link, _| model.plan_test(&slip, link));
            let note = finding.plan.is_some().then(|| IDENTITY_TOO.into());
            finding.report.notes.extend(note);
            return finding;
        }
        let report = check.run(Procedure::test(check.settings, slip));
        check.conclude(report)
    })?;
    run.finish(&findings)
}

/// What all the slips of this run share.
fn options(args: &cli::Test) -> Slip {
    let time = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    let mut slip = Slip::new("", time.replace('T', " ").replace('Z', " UTC"));
    (slip.opens_drawer, slip.is_raster) = (args.drawer, args.raster);
    (slip.paper_width, slip.label) = (args.paper, args.label);
    slip
}

fn slip_for(printer: &Printer, options: &Slip) -> Slip {
    let mut slip = options.clone();
    slip.target = match &printer.name {
        Some(name) => format!("{name} at {}", printer.address()),
        None => printer.address(),
    };
    if let Some(recorded) = printer.trace().and_then(|trace| trace.header.slip.clone()) {
        (slip.target, slip.time) = recorded;
    }
    slip
}

/// Refuses, before anything is sent, what no model that this printer could be would print.
fn check_possible(printer: &Printer, slip: &Slip) -> Result<(), Failure> {
    if let Target::Snmp(agent) = &printer.target {
        return Err(link::read_only(agent));
    }
    // Its answers would seem to confirm a slip that was never sent.
    if printer
        .trace()
        .is_some_and(|trace| trace.header.slip.is_none())
    {
        return Err(Failure::usage(
            "this is not the trace of a test",
            "Replay it with status.",
        ));
    }
    let link = printer.expected_link();
    let models = match printer.known_model().or(Model::implied_by(link.medium)) {
        Some(model) => vec![model],
        None => Model::all().collect(),
    };
    let refusals = models
        .iter()
        .map(|model| model.plan_test(slip, &link).err());
    match refusals.collect::<Option<Vec<_>>>().as_deref() {
        Some([Error::Unsupported { what, instead }, ..]) => {
            let message = format!("{}: {what}", printer.label());
            Err(Failure::new(Kind::Unsupported, message, instead))
        }
        _ => Ok(()),
    }
}

fn lacks_only_a_size(printer: &Printer, slip: &Slip) -> bool {
    let mut sized = slip.clone();
    sized.label = Label::new(50, 30);
    check_possible(printer, slip).is_err() && check_possible(printer, &sized).is_ok()
}

fn ask_for_size() -> Result<Label, Failure> {
    let question = "This printer must be told the size of its labels, and probably keeps it.\n\
                    Width and length of one label in millimetres, as in 50x30: ";
    cli::label_size(&prompt::ask(question)?).map_err(|problem| {
        let hint = "For a plain roll, give its width, as in --paper 58. Nothing was sent.";
        Failure::usage(problem, hint)
    })
}
