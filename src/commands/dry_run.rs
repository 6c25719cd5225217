//! `--dry-run`: what an action would send over this printer's link.

use posdiag_codec::{Action, Error, Procedure, Report};

use crate::finding::Finding;
use crate::visit::Visit;

const HAS_ASKED: &str =
    "Status questions were sent to find the model. With --model, a dry run opens nothing.";

/// Opens nothing if the model is known.
pub fn run(mut visit: Visit, action: &Action) -> Finding {
    let mut report = Report::default();
    report.model = visit.settings.model;
    if report.model.is_none() {
        // Unlike bare detection, a status check keeps to a stalled printer's byte budget.
        report = visit.run(Procedure::status(visit.settings));
        (report.status, report.remembered) = (None, None);
        if report.model.is_some() && report.round_trip.is_some() {
            report.error.take_if(|error| *error != Error::Cancelled);
        }
        report.notes.push(HAS_ASKED.into());
    }
    let sight = &visit.driver.sight;
    let link = (sight.info.clone()).unwrap_or_else(|| visit.printer.expected_link());
    let model = report.model.filter(|_| report.error.is_none());
    let plan = model
        .map(|model| model.plan_for(action, &link, sight.answered_by))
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
