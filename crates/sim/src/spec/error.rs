//! Why a spec or a word was rejected.

use super::vocabulary::{name_of, words};
use crate::catalog::models;
use crate::values::model::Model;
use std::fmt;

/// A bad model or word. The message names it, the nearest valid one, and all the valid ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpecError {
    problem: String,
    choices: String,
}

impl SpecError {
    pub(super) fn unknown_model(name: &str) -> Self {
        let nearest = nearest(name, models());
        Self {
            problem: format!("there is no simulated model {name:?}; the nearest is \"{nearest}\""),
            choices: format!("Models: {}", models().collect::<Vec<_>>().join(", ")),
        }
    }

    pub(super) fn unknown_word(model: &Model, word: &str) -> Self {
        let names = words(model.name)
            .into_iter()
            .map(|(usage, _)| name_of(usage));
        let nearest = nearest(name_of(word), names);
        Self::about_word(
            model,
            format!(
                "{} takes no word {word:?}; the nearest is \"{nearest}\"",
                model.name
            ),
        )
    }

    pub(super) fn bad_value(model: &Model, word: &str, expected: &str) -> Self {
        Self::about_word(model, format!("cannot use {word:?}: expected {expected}"))
    }

    fn about_word(model: &Model, problem: String) -> Self {
        let is_negation = |usage: &str| model.conditions().any(|c| c.negated_word() == usage);
        let usages = words(model.name).into_iter().map(|(usage, _)| usage);
        let listed: Vec<_> = usages.filter(|usage| !is_negation(usage)).collect();
        Self {
            problem,
            choices: format!(
                "Words of {}: {}, no-CONDITION",
                model.name,
                listed.join(", ")
            ),
        }
    }
}

fn nearest(given: &str, valid: impl Iterator<Item = &'static str>) -> &'static str {
    // A very long word is cut short, because its end does not help to find the nearest.
    let given: String = given.chars().take(64).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&given.to_lowercase(), name);
    valid
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .unwrap_or_default()
}

impl fmt::Display for SpecError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}", self.problem, self.choices)
    }
}

impl std::error::Error for SpecError {}
