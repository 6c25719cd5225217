//! `--dry-run`: what an action would send over this printer's link.

use posdiag_codec::{Action, Error, Procedure, Report};

use crate::report::finding::Finding;
use crate::run::check::Check;

const HAS_ASKED: &str =
    "Status questions were sent to find the model. With --model, a dry run opens nothing.";

/// Opens nothing if the model is known.
pub fn run(mut check: Check, action: &Action) -> Finding {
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
        .map(|model| model.plan_for(action, &link, link_state.answered_by))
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
        ..check.conclude(report)
    }
}
