//! From a name as people type it to the models that it can mean.

use super::labels::{LABELS, Labels};
use crate::values::model::Model;

/// No label is longer, and the search tries each word of a name.
const LONGEST_NAME: usize = 120;
/// Words that say nothing of which printer it is.
const FILLERS: &str = "PRINTER THERMAL RECEIPT LABEL POS MODEL SERIES TYPE REALPOS MICRONICS \
    TECHNOLOGIES CORPORATION CORP INC VOYIX SYSTEMS OMNILINK USB SERIAL PN";

impl Model {
    /// The models that an id, or the name on a printer's label, can mean. Case and spacing do not
    /// matter, nor the maker's name before it or a part number after it.
    ///
    /// There are none for an unknown name, and several for one that fits several protocols.
    pub fn named(name: &str) -> Vec<&'static Self> {
        if name.len() > LONGEST_NAME {
            return Vec::new();
        }
        let name = name.to_uppercase();
        let words = words(&name);
        let whole = words.concat();
        let is_its_id = |model: &&Self| {
            let letters = model.id.bytes().filter(|&letter| letter != b'-');
            letters
                .map(|letter| letter.to_ascii_uppercase())
                .eq(whole.bytes())
        };
        if let Some(model) = Self::all().find(is_its_id) {
            return vec![model];
        }
        let fits: Vec<_> = LABELS
            .iter()
            .filter_map(|row| Some((fit(row, &words)?, row)))
            .collect();
        let best = fits.iter().map(|(fit, _)| *fit).max();
        let is_best = |model: &&Self| {
            fits.iter()
                .any(|(fit, row)| Some(*fit) == best && row.model == model.id)
        };
        Self::all().filter(is_best).collect()
    }

    /// Some of the names on the labels of the printers that this model stands for.
    pub fn labels(&self) -> &'static [&'static str] {
        let row = LABELS.iter().find(|row| row.model == self.id);
        row.map_or(&[], |row| row.examples)
    }
}

fn words(name: &str) -> Vec<&str> {
    let words = name.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect()
}

/// How much of the name the row explains. A maker's name alone counts for nothing.
fn fit(row: &Labels, words: &[&str]) -> Option<usize> {
    let (mut best, mut has_maker) = (None, false);
    for (place, &word) in words.iter().enumerate() {
        // The maker may be written in one word with the product.
        let maker = row.makers.split(' ').find(|maker| word.starts_with(maker));
        let starts = [Some(word), maker.map(|maker| &word[maker.len()..])];
        for start in starts.into_iter().flatten() {
            let text = [&[start], &words[place + 1..]].concat().join(" ");
            let is_after_maker = has_maker || start != word;
            let products = row.products.split_whitespace();
            let fitting = products
                .filter(|product| is_after_maker || !product.starts_with('*'))
                .filter(|product| starts_as(text.as_bytes(), product.as_bytes()));
            best = best.max(fitting.map(str::len).max());
        }
        has_maker |= maker == Some(word);
        if maker != Some(word) && !is_filler(word) {
            if is_part_number(word) && place + 1 < words.len() {
                continue;
            }
            return best;
        }
    }
    best.or((has_maker && row.is_usual).then_some(0))
}

fn is_filler(word: &str) -> bool {
    FILLERS.split_whitespace().any(|filler| filler == word)
}

fn is_part_number(word: &str) -> bool {
    word.len() >= 8 && word.bytes().filter(u8::is_ascii_digit).count() >= 5
}

/// Spaces in the text do not count, except that one ends a number: 7197 fits `7197 6001`, and
/// does not fit `71976`.
fn starts_as(text: &[u8], pattern: &[u8]) -> bool {
    let text = text.trim_ascii_start();
    match (pattern, text) {
        ([], _) => true,
        ([b'*', rest @ ..], _) => (0..text.len()).any(|skipped| starts_as(&text[skipped..], rest)),
        ([b'#', rest @ ..], _) => {
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            digits > 0 && starts_as(&text[digits..], rest)
        }
        ([last], [own, next, ..]) if last.is_ascii_digit() => last == own && !next.is_ascii_digit(),
        ([first, rest @ ..], [own, text @ ..]) => first == own && starts_as(text, rest),
        (_, []) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_has_labels_and_each_names_it() {
        for model in Model::all() {
            assert!(!model.labels().is_empty(), "{model:?}");
            for label in model.labels().iter().chain([&model.id]) {
                assert_eq!(Model::named(label), [model], "{label}");
            }
        }
        assert!(LABELS.iter().all(|row| Model::find(row.model).is_some()));
    }
}
