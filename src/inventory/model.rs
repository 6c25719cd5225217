//! From the Make and Model cells to a model.

use posdiag_codec::Model;

use unicode_normalization::UnicodeNormalization;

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
    let id = saved_id(model).or_else(|| known(model).filter(|found| is_id(model, found)));
    if id.is_some() || both.is_empty() {
        return Ok(Resolved {
            model: id,
            note: None,
        });
    }
    let mut found = candidates(both);
    // Shops sell printers under their own names, but a bare number may be anyone's.
    if found.is_empty() && model.contains(char::is_alphabetic) {
        found = candidates(model);
    }
    match found[..] {
        // The printer can say more than its make does.
        [only] if model.is_empty() && only.id.ends_with("-relative") => Ok(Resolved::default()),
        [only] => Ok(Resolved {
            model: Some(only),
            note: taken_for(both, only),
        }),
        [_, _, ..] if !model.is_empty() => Err(Failure::usage(
            format!("{} fits more than one kind of printer", quoted(both)),
            format!("Write one of these: {}.", choices(&found)),
        )),
        _ => {
            let guess = nearest_name(both).map(|name| format!(" Did you mean {name}?"));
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
    }
}

/// The models that a name can mean, also when it is written in full-width letters.
pub fn candidates(name: &str) -> Vec<&'static Model> {
    const LONGEST: usize = 200;
    Model::named(&name.nfkc().take(LONGEST).collect::<String>())
}

/// The one model that `name` stands for, if there is one.
pub fn known(name: &str) -> Option<&'static Model> {
    match candidates(name)[..] {
        [only] => Some(only),
        _ => None,
    }
}

fn is_id(name: &str, model: &Model) -> bool {
    model.id.replace('-', "") == compact(name)
}

/// Says what a name was taken for, unless it is the model's id.
pub fn taken_for(name: &str, model: &Model) -> Option<String> {
    let Model {
        id, name: title, ..
    } = model;
    (!is_id(name, model)).then(|| format!("{} was taken for {id}: {title}.", quoted(name)))
}

pub fn choices(models: &[&Model]) -> String {
    let choice = |model: &&Model| format!("{} ({})", model.id, model.name);
    models.iter().map(choice).collect::<Vec<_>>().join(", or ")
}

/// The id or label that a mistyped name is closest to.
pub fn nearest_name(name: &str) -> Option<&'static str> {
    let labels = || Model::all().flat_map(|model| model.labels()).copied();
    nearest(name, Model::all().map(|model| model.id)).or_else(|| nearest(name, labels()))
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
