//! `models`.

use posdiag_codec::{Basis, Model, Support};
use serde_json::json;

use crate::cli;
use crate::report::json;
use crate::report::layout::{table, wrap};
use crate::report::output;
use crate::support::failure::Failure;

const NO_HARDWARE: &str = "Nothing was tried on hardware. \"Assumed\" is UNCONFIRMED: inferred, mostly from a related model's manual.";

pub fn run(args: &cli::Models) -> Result<(), Failure> {
    let chosen = Model::all().filter(|model| args.model.is_none_or(|wanted| wanted == *model));
    output::print(&match (args.json, args.model) {
        (true, _) => chosen.map(object).collect(),
        (false, Some(model)) => in_full(model) + &wrap(NO_HARDWARE),
        (false, None) => {
            chosen.map(in_brief).collect::<String>()
                + &wrap(&format!(
                    "{NO_HARDWARE} `posdiag models MODEL` gives the sources."
                ))
        }
    })
}

fn in_brief(model: &Model) -> String {
    let row = |support: &Support| {
        let mut bases: Vec<_> = support
            .sources
            .iter()
            .map(|source| known_by(source.basis))
            .collect();
        bases.dedup();
        [
            format!("  {}", support.feature),
            format!("{} [{}]", support.method, bases.join(", ")),
        ]
    };
    format!(
        "{}: {}\n{}\n",
        model.id,
        model.name,
        table(model.support.iter().map(row))
    )
}

fn known_by(basis: Basis) -> &'static str {
    match basis {
        Basis::Manual => "manual",
        Basis::RealBytes => "real printer's bytes",
        Basis::Emulator => "independent emulator",
        _ => "assumed",
    }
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
        "{}: {}\n\n{}\n{}\n",
        model.id,
        model.name,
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
        "forms": model.forms.iter().map(|form| form.id()).collect::<Vec<_>>(),
        "support": support.collect::<Vec<_>>(),
        "conditions": json::conditions(&model.conditions()),
    }))
}
