//! Reports as short texts, and tables of expected ones.

use posdiag_codec::{ActionKind, Report};

use super::rig;

/// A report in a few words, for comparing with a literal.
pub trait Words {
    /// The state and its conditions, or the error.
    fn reading(&self) -> String;
    /// The outcome, the fate of the queue, and the reading.
    fn account(&self) -> String;
    fn mentions(&self, words: &str) -> bool;
}

impl Words for Report {
    fn reading(&self) -> String {
        match (&self.status, &self.error) {
            (Some(status), _) => status
                .conditions
                .iter()
                .fold(status.state.id().into(), |text, found| {
                    format!("{text} {}", found.id)
                }),
            (_, Some(error)) => format!("{error:?}")
                .split(['(', ' '])
                .next()
                .unwrap()
                .into(),
            _ => "unread".into(),
        }
    }

    fn account(&self) -> String {
        match &self.action {
            Some(action) => format!(
                "{}, {}: {}",
                action.outcome.id(),
                action.queued_data.id(),
                self.reading()
            ),
            None => format!("not sent: {}", self.reading()),
        }
    }

    fn mentions(&self, words: &str) -> bool {
        self.notes
            .iter()
            .chain(self.action.as_ref().map(|action| &action.evidence))
            .any(|text| text.contains(words))
    }
}

/// Checks rows of spec and expected account, and shows every mismatch.
#[track_caller]
pub fn check_accounts(kind: ActionKind, rows: &[(&str, &str)]) {
    check(rows, |spec| rig(spec).act(kind).account());
}

#[track_caller]
pub fn check(rows: &[(&str, &str)], run: impl Fn(&str) -> String) {
    let wrong: Vec<_> = rows
        .iter()
        .map(|(spec, expected)| (spec, expected, run(spec)))
        .filter(|(_, expected, got)| *expected != got)
        .collect();
    assert!(wrong.is_empty(), "(spec, expected, got): {wrong:#?}");
}
