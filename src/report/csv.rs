//! A row for each printer. Scripts depend on the columns: add new ones at the end.

use posdiag_codec::Profile;

use super::layout::millis;
use crate::report::finding::Finding;

type Column = (&'static str, fn(&Finding) -> Option<String>);

const COLUMNS: &[Column] = &[
    ("time", |finding| {
        Some(humantime::format_rfc3339_seconds(finding.time).to_string())
    }),
    ("name", |finding| finding.name.clone()),
    ("target", |finding| Some(finding.target.clone())),
    ("model", |finding| Some(finding.report.model?.id.into())),
    ("state", |finding| Some(finding.state_id().into())),
    ("conditions", |finding| {
        Some(finding.condition_ids().join(" "))
    }),
    ("outcome", |finding| Some(finding.outcome()?.id().into())),
    ("queued_data", |finding| {
        Some(finding.report.action.as_ref()?.queued_data.id().into())
    }),
    ("error", |finding| {
        Some(finding.failure.as_ref()?.kind.id().into())
    }),
    ("message", |finding| {
        let age = finding.age().map(|age| format!("as read {age} ago"));
        let failure = (finding.failure.as_ref()).map(|failure| failure.message.clone());
        Some(
            failure
                .into_iter()
                .chain(age)
                .collect::<Vec<_>>()
                .join(", "),
        )
    }),
    ("advice", |finding| Some(finding.advice().into())),
    ("exit_code", |finding| {
        Some(finding.exit().code().to_string())
    }),
    ("round_trip_ms", |finding| {
        Some(millis(finding.report.round_trip?).to_string())
    }),
    ("reported_maker", |finding| profile(finding)?.maker.clone()),
    ("reported_model", |finding| profile(finding)?.model.clone()),
    ("firmware", |finding| profile(finding)?.firmware.clone()),
    ("serial", |finding| profile(finding)?.serial.clone()),
    ("counters", |finding| {
        let pairs = profile(finding)?
            .counters
            .iter()
            .map(|counter| format!("{}={}", counter.id, counter.value));
        Some(pairs.collect::<Vec<_>>().join(" "))
    }),
    ("queue_jobs", |finding| {
        Some(finding.queue.as_ref()?.reading.jobs.count.to_string())
    }),
    ("queue_oldest_job_ms", |finding| {
        Some(millis(finding.queue.as_ref()?.reading.jobs.oldest?).to_string())
    }),
];

fn profile(finding: &Finding) -> Option<&Profile> {
    finding.report.profile.as_ref()
}

pub fn header() -> String {
    record(COLUMNS.iter().map(|column| column.0.into()))
}

pub fn row(finding: &Finding) -> String {
    record(
        COLUMNS
            .iter()
            .map(|column| defused(&column.1(finding).unwrap_or_default())),
    )
}

pub(super) fn record(cells: impl Iterator<Item = String>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells).expect("memory takes any record");
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any record")).into_owned()
}

/// Puts an apostrophe before whatever a spreadsheet could run, also after a semicolon, where
/// one set up for another region starts a new cell.
pub(super) fn defused(cell: &str) -> String {
    let is_formula = |piece: &str| {
        piece
            .trim_start_matches([' ', '"'])
            .starts_with(['=', '+', '-', '@', '\t', '\r'])
    };
    cell.split_inclusive(';')
        .map(|piece| {
            if is_formula(piece) {
                format!("'{piece}")
            } else {
                piece.into()
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::defused;

    #[test]
    fn no_cell_can_become_a_formula() {
        assert_eq!(defused("=1+1"), "'=1+1");
        assert_eq!(defused(" @SUM(A1)"), "' @SUM(A1)");
        assert_eq!(defused("TM;-2+3;ok"), "TM;'-2+3;ok");
        assert_eq!(defused("TM-T88"), "TM-T88");
    }
}
