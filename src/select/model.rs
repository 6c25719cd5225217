//! From the word after `--model` to a model.

use std::ffi::OsString;

use posdiag_codec::Model;

use crate::inventory::model::{candidates, choices, nearest_name, taken_for};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;

pub struct Named {
    pub model: &'static Model,
    /// What the name was taken for, unless it is the model's id.
    pub note: Option<String>,
}

pub fn named(name: &str) -> Result<Named, Failure> {
    match &candidates(name)[..] {
        [model] => Ok(Named {
            model,
            note: taken_for(name, model),
        }),
        [] => {
            let guess = nearest_name(name).map(|near| format!("Did you mean {near}? "));
            Err(Failure::usage(
                format!("{} is not a known model", quoted(name)),
                guess.unwrap_or_default()
                    + "The maker's name alone will do, and `posdiag models` lists the rest. Without --model, the printer is asked what it is.",
            ))
        }
        several => Err(Failure::usage(
            format!("{} fits more than one kind of printer", quoted(name)),
            format!(
                "Give the name on its label, or one of these: {}.",
                choices(several)
            ),
        )),
    }
}

/// Makes one argument of a name that was typed without quotes, as in `--model NCR 7197`. After a
/// model's id, the next word is a target.
pub fn join_words(arguments: &mut Vec<OsString>) {
    let is_models = arguments.get(1).is_some_and(|command| command == "models");
    let option = arguments
        .iter()
        .position(|word| word == "--model" || word == "-m");
    let Some(at) = option.or(is_models.then_some(1)).map(|option| option + 1) else {
        return;
    };
    while let Some([name, next]) = arguments.get(at..at + 2)
        && let (Some(name), Some(next)) = (name.to_str(), next.to_str())
        && (is_models && !next.starts_with('-') || continues(name, next))
    {
        arguments[at] = format!("{name} {next}").into();
        arguments.remove(at + 1);
    }
}

/// A product's name takes any suffix, so the word counts only if it changes the model, or is the
/// product that follows a maker.
fn continues(name: &str, word: &str) -> bool {
    let (shorter, longer) = (candidates(name), candidates(&format!("{name} {word}")));
    let could_be_a_name = !word.starts_with('-') && !word.contains(['.', ':', '/', '\\']);
    let is_id = Model::find(&name.to_lowercase()).is_some();
    could_be_a_name
        && !is_id
        && longer.len() == 1
        && (longer != shorter
            || candidates(word) == longer && !name.contains(|c: char| c.is_ascii_digit()))
}
