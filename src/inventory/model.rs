//! From the Make and Model cells to a model.

use posdiag_codec::Model;

use super::name::compact;
use super::values::nearest;
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;

#[derive(Default)]
pub struct Resolved {
    /// `None` means detect it.
    pub model: Option<&'static Model>,
    /// What the name was taken for, or that it is unknown, in whole sentences.
    pub note: Option<String>,
}

/// Either cell may be empty. An error makes the row a bad one.
pub fn resolve(make: &str, model: &str) -> Result<Resolved, Failure> {
    // A spreadsheet may write 7197 as 7197.0.
    let model = model.strip_suffix(".0").unwrap_or(model);
    let both = format!("{make} {model}");
    let both = both.trim();
    // An id outranks the make, since `--save` writes one beside whatever make is there.
    let found = saved_id(model)
        .or_else(|| known(model))
        .or_else(|| known(both));
    if found.is_some() || both.is_empty() {
        return Ok(Resolved {
            model: found,
            note: None,
        });
    }
    let guess = nearest(both, Model::all().map(|model| model.id));
    let guess = guess.map(|id| format!(" Did you mean {id}?"));
    let note = format!(
        "{} is not a known model, so the printer is asked what it is.{}",
        quoted(both),
        guess.unwrap_or_default()
    );
    Ok(Resolved {
        model: None,
        note: Some(note),
    })
}

/// The one model that `name` stands for, if there is one.
pub fn known(name: &str) -> Option<&'static Model> {
    let name = compact(name);
    let is_named = |id: &str| id.bytes().filter(|&byte| byte != b'-').eq(name.bytes());
    Model::all().find(|model| is_named(model.id))
}

/// `--save` keeps a name that is not an id, and adds the id that it found: `Acme 5 (zebra)`.
pub fn spell(model: &Model, cell: &str) -> String {
    let name = saved_id(cell).and(cell.rsplit_once('('));
    match name.map_or(cell, |(name, _)| name.trim_end()) {
        name if name.is_empty() || Model::find(name).is_some() => model.id.into(),
        name if known(name) == Some(model) => name.into(),
        name => format!("{name} ({})", model.id),
    }
}

fn saved_id(cell: &str) -> Option<&'static Model> {
    Model::find(cell.strip_suffix(')')?.rsplit_once('(')?.1)
}
