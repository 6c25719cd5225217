//! The grammar that every line of a trace shares: words, `key=value` fields and comments.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::str::FromStr;

use crate::support::safe_text::quoted;
use crate::support::text_file::is_padding;

/// What is wrong with a line.
pub type Problem = String;

/// Far more than one read or write holds.
const MOST_WORDS: usize = 1 << 18;

/// A line, with the lines that continue it.
#[derive(Default)]
pub struct Words<'a> {
    plain: VecDeque<Cow<'a, str>>,
    fields: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Words<'a> {
    pub fn add_line(&mut self, mut rest: &'a str) -> Result<(), Problem> {
        loop {
            rest = rest.trim_start_matches(is_padding);
            if rest.is_empty() || rest.starts_with('#') {
                return Ok(());
            }
            if self.plain.len() + self.fields.len() == MOST_WORDS {
                return Err("the event is too long".into());
            }
            let word = take_value(&mut rest)?;
            match (word, rest.strip_prefix('=')) {
                (Cow::Borrowed(key), Some(after)) => {
                    rest = after;
                    self.fields.push((key, take_value(&mut rest)?));
                }
                (word, _) => self.plain.push_back(word),
            }
        }
    }

    /// Takes the next word; `what` names it in an error.
    pub fn word(&mut self, what: &str) -> Result<Cow<'a, str>, Problem> {
        let word = self.plain.pop_front();
        word.ok_or_else(|| format!("{what} is missing"))
    }

    /// Takes the next word and makes sense of it.
    pub fn read<T>(&mut self, what: &str, read: impl Fn(&str) -> Option<T>) -> Result<T, Problem> {
        let word = self.word(what)?;
        read(&word).ok_or_else(|| format!("{} is not {what}", quoted(&word)))
    }

    /// Takes all the words that are left.
    pub fn bytes(&mut self) -> Result<Vec<u8>, Problem> {
        let byte = |word: &str| {
            let is_pair = word.len() == 2 && !word.starts_with('+');
            u8::from_str_radix(word, 16).ok().filter(|_| is_pair)
        };
        (0..self.plain.len())
            .map(|_| self.read("a byte in two hex digits", byte))
            .collect()
    }

    pub fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        let fields = self.fields.iter().filter(move |(own, _)| *own == key);
        fields.map(|(_, value)| &**value)
    }

    pub fn field<T>(
        &self,
        key: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        let read = |value| read(value).ok_or_else(|| format!("{key} cannot be {}", quoted(value)));
        self.values(key).next().map(read).transpose()
    }

    /// Zero when it is absent.
    pub fn number<T: FromStr + Default>(&self, key: &str) -> Result<T, Problem> {
        let number = self.field(key, |value| value.parse().ok())?;
        Ok(number.unwrap_or_default())
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>, Problem> {
        self.field(key, |value| match value {
            "yes" => Some(true),
            "no" => Some(false),
            _ => None,
        })
    }

    /// A word left over is a mistake. A field left over may be a later release's, and is ignored.
    pub fn end(&self) -> Result<(), Problem> {
        match self.plain.front() {
            Some(word) => Err(format!("{} does not belong here", quoted(word))),
            None => Ok(()),
        }
    }
}

fn take_value<'a>(rest: &mut &'a str) -> Result<Cow<'a, str>, Problem> {
    if rest.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let Some(Ok(text)) = strings.next() else {
            return Err("a quoted text is not closed, or has a bad \\ escape".into());
        };
        *rest = &rest[strings.byte_offset()..];
        return Ok(text.into());
    }
    let end = rest.find(|c| is_padding(c) || c == '=' || c == '#');
    let word;
    (word, *rest) = rest.split_at(end.unwrap_or(rest.len()));
    Ok(word.into())
}
