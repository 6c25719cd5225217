//! `models`.

use console::Term;
use posdiag_codec::Model;
use serde_json::json;

use crate::cli;
use crate::report::json;
use crate::report::layout::{self, table, wrap};
use crate::report::output;
use crate::select::model;
use crate::support::failure::Failure;

const NO_HARDWARE: &str = "Nothing was tried on hardware. \"Assumed\" is UNCONFIRMED: inferred, mostly from a related model's manual.";
const MORE: &str = "--model takes either name. Nothing was tried on hardware: `posdiag models` with a name shows the bytes, and how each fact is known.";
/// The heading, the closing words and the prompt.
const OTHER_LINES: usize = 5;

pub fn run(args: &cli::Models) -> Result<(), Failure> {
    let named = args.model.as_deref().map(model::named).transpose()?;
    output::print(&match (args.json, named) {
        (true, None) => Model::all().map(object).collect(),
        (true, Some(named)) => object(named.model),
        (false, None) => in_brief() + "\n" + &wrap(MORE),
        (false, Some(named)) => {
            let note = named.note.as_deref().map(wrap).unwrap_or_default();
            note + &in_full(named.model) + &wrap(NO_HARDWARE)
        }
    })
}

/// A line for each model, in two columns if the terminal is too low for one.
fn in_brief() -> String {
    let models: Vec<_> = Model::all().collect();
    let height = Term::stdout()
        .size_checked()
        .map(|size| usize::from(size.0));
    let width = usize::from(layout::width().unwrap_or(80));
    let is_too_low = height.is_some_and(|height| height < models.len() + OTHER_LINES);
    let columns = if is_too_low && width >= 80 { 2 } else { 1 };
    let columns: Vec<_> = (models.chunks(models.len().div_ceil(columns)))
        .map(|models| column(models, width / columns - 1))
        .collect();
    let line = |row: usize| {
        let cells = columns.iter().filter_map(|column| column.get(row));
        let line: String = cells.map(|cell| format!("{cell:0$}", width / 2)).collect();
        line.trim_end().to_owned() + "\n"
    };
    (0..columns[0].len()).map(line).collect()
}

fn column(models: &[&Model], width: usize) -> Vec<String> {
    let ids = models
        .iter()
        .map(|model| model.id.len())
        .max()
        .unwrap_or_default();
    let line = |model: &&Model| {
        let mut line = format!("{:ids$}", model.id);
        for (place, label) in model.labels().iter().enumerate() {
            if place == 0 || line.len() + 2 + label.len() <= width {
                line += if place == 0 { "  " } else { ", " };
                line += label;
            }
        }
        line
    };
    let heading = format!("{:ids$}  On the label", "Model");
    [heading]
        .into_iter()
        .chain(models.iter().map(line))
        .collect()
}

fn in_full(model: &Model) -> String {
    let abilities = model.support.iter().map(|support| {
        let lines = support
            .sources
            .iter()
            .fold(support.method.to_owned(), |text, source| {
                format!("{text}\n{source}")
            });
        [support.feature.into(), lines]
    });
    let conditions = model.conditions().into_iter().map(|found| {
        [
            found.id.into(),
            found.severity.id().into(),
            found.source.to_string(),
        ]
    });
    let heading = ["Condition", "Severity", "Known from"].map(String::from);
    format!(
        "{}: {}\n{}\n{}\n{}\n",
        model.id,
        model.name,
        wrap(&format!("On the label: {}", model.labels().join(", "))),
        table(abilities),
        table([heading].into_iter().chain(conditions))
    )
}

fn object(model: &Model) -> String {
    let support = model.support.iter().map(|support| {
        let sources = support.sources.iter().map(|source| json!({"basis": source.basis.id(), "source": source.citation}));
        json!({"feature": support.feature, "method": support.method, "sources": sources.collect::<Vec<_>>()})
    });
    json::line(&json!({
        "schema": json::SCHEMA,
        "command": "models",
        "model": model.id,
        "maker": model.maker,
        "name": model.name,
        "labels": model.labels(),
        "forms": model.forms.iter().map(|form| form.id()).collect::<Vec<_>>(),
        "support": support.collect::<Vec<_>>(),
        "conditions": json::conditions(&model.conditions()),
    }))
}
