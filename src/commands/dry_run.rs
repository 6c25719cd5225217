//! `--dry-run`: what an action would send over this printer's link.

use posdiag_codec::{Action, Error, LinkInfo, Model, PlannedStep, Procedure, Report, Route};

use crate::cli::{Common, Format};
use crate::report::finding::Finding;
use crate::run::check::Check;
use crate::support::failure::Failure;

const HAS_ASKED: &str =
    "Status questions were sent to find the model. With --model, a dry run opens nothing.";

pub fn check_format(common: &Common) -> Result<(), Failure> {
    match common.format() {
        Format::Text | Format::Json => Ok(()),
        _ => Err(Failure::usage(
            "this format has no place for what --dry-run shows",
            "Use text or --json.",
        )),
    }
}

pub fn run(check: Check, action: &Action) -> Finding {
    let mut finding = with_plan(check, |model, link, answered_by| {
        model.plan_for(action, link, answered_by)
    });
    if finding.plan.is_some() && action.kind.discards() {
        let note = "This can discard receipts that are queued in the printer.";
        finding.report.notes.push(note.into());
    }
    finding
}

/// Opens nothing if the model is known.
pub fn with_plan(
    mut check: Check,
    plan: impl FnOnce(&Model, &LinkInfo, Option<Route>) -> Result<Vec<PlannedStep>, Error>,
) -> Finding {
    let mut report = Report::default();
    report.model = check.settings.model;
    if report.model.is_none() {
        // Unlike bare detection, a status check keeps to a stalled printer's byte budget.
        report = check.run(Procedure::status(check.settings));
        (report.status, report.remembered) = (None, None);
        if report.model.is_some() && report.round_trip.is_some() {
            report.error.take_if(|error| *error != Error::Cancelled);
        }
        report.notes.push(HAS_ASKED.into());
    }
    let link_state = &check.driver.link_state;
    let link = (link_state.info.clone()).unwrap_or_else(|| check.printer.expected_link());
    let model = report.model.filter(|_| report.error.is_none());
    let plan = model
        .map(|model| plan(model, &link, link_state.answered_by))
        .transpose();
    let plan = plan.unwrap_or_else(|error| {
        report.error = Some(error);
        None
    });
    Finding {
        plan,
        ..check.conclude(report)
    }
}
