//! Commands for the user to paste.

use crate::cli::Common;
use crate::select::printer::Printer;
use crate::support::safe_text::shown;

const VERBS: [&str; 6] = ["status", "recover", "reset", "probe", "watch", "test"];
const TAKE_A_VALUE: [&str; 5] = ["--model", "--baud", "--via", "--wait", "--timeout"];

/// The options of this run that a later command needs in order to reach the same printers.
#[derive(Debug, Clone, Default)]
pub struct GivenOptions(Vec<(&'static str, String)>);

impl GivenOptions {
    pub fn of(common: &Common) -> Self {
        let timeout = Some(common.timeout).filter(|&timeout| timeout != Common::USUAL_TIMEOUT);
        let options = [
            ("--model", common.model.clone()),
            ("--baud", common.baud.map(|baud| baud.to_string())),
            (
                "--framing",
                common.framing.map(|framing| framing.to_string()),
            ),
            (
                "--timeout",
                timeout.map(|time| format!("{}s", time.as_secs_f64())),
            ),
            ("--inventory", common.inventory.as_deref().map(shown)),
        ];
        let given = options.into_iter();
        Self(
            given
                .filter_map(|(option, value)| Some((option, value?)))
                .collect(),
        )
    }

    /// `name` is the printer's in the inventory.
    pub fn for_printer<'a>(&self, name: Option<&'a str>, target: &'a str) -> Suggestion<'a> {
        let mut options = self.0.clone();
        options.retain(|(option, _)| name.is_some() || *option != "--inventory");
        Suggestion {
            name,
            target,
            options,
        }
    }
}

/// Writes commands for one printer.
pub struct Suggestion<'a> {
    name: Option<&'a str>,
    target: &'a str,
    options: Vec<(&'static str, String)>,
}

impl Suggestion<'_> {
    /// Adds an option, or changes its value.
    pub fn set(&mut self, option: &'static str, value: String) {
        self.options.retain(|(own, _)| *own != option);
        self.options.push((option, value));
    }

    /// `flags` is empty or starts with a space, and outranks the options that were given.
    pub fn command(&self, verb: &str, flags: &str) -> String {
        let printer = match self.target.strip_prefix("snmp://") {
            // An agent can only be read, so an action goes to the print port of its host.
            Some(agent) if ["recover", "reset", "test"].contains(&verb) => without_port(agent),
            _ => self.name.unwrap_or(self.target),
        };
        let is_replaced = |option: &str| {
            flags.contains(option)
                || flags.contains("--scan-baud") && ["--baud", "--framing"].contains(&option)
        };
        let kept = self
            .options
            .iter()
            .filter(|(option, _)| !is_replaced(option));
        let options: String = kept
            .map(|(option, value)| format!(" {option} {}", shell_word(value)))
            .collect();
        format!("posdiag {verb} {}{options}{flags}", shell_word(printer))
    }

    /// Turns each "run recover --clear" or "try reset" in a sentence into the whole command.
    pub fn complete(&self, sentence: &str) -> String {
        let (mut done, mut rest) = (String::new(), sentence);
        while let Some(end) = rest.find(' ') {
            let (word, after) = rest.split_at(end + 1);
            done += word;
            rest = after;
            let introduces = ["run ", "try "]
                .iter()
                .any(|own| own.eq_ignore_ascii_case(word));
            if let Some((verb, flags, after)) = short_command(after).filter(|_| introduces) {
                done += &format!("`{}`", self.command(verb, flags));
                rest = after.strip_prefix(" again").unwrap_or(after);
            }
        }
        done + rest
    }
}

/// The verb, the flags and the rest, if `text` starts with a command that names no printer.
fn short_command(text: &str) -> Option<(&'static str, &str, &str)> {
    let word_length = |text: &str| {
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        end.unwrap_or(text.len())
    };
    let is_quoted = text.starts_with('`');
    let text = text.trim_start_matches('`').trim_start_matches("posdiag ");
    let (word, text) = text.split_at(word_length(text));
    let verb = VERBS.into_iter().find(|verb| *verb == word)?;
    let mut end = 0;
    while text[end..].starts_with(" --") {
        let flag = &text[end + 1..][..word_length(&text[end + 1..])];
        end += 1 + flag.len();
        if TAKE_A_VALUE.contains(&flag) && text[end..].starts_with(' ') {
            end += 1 + word_length(&text[end + 1..]);
        }
    }
    let (flags, rest) = text.split_at(end);
    let rest = if is_quoted {
        rest.strip_prefix('`')?
    } else {
        rest
    };
    Some((verb, flags, rest))
}

fn without_port(address: &str) -> &str {
    match address.rsplit_once(':') {
        Some((host, port)) if port.parse::<u16>().is_ok() => host,
        _ => address,
    }
}

/// `posdiag VERB`, with the printer and the options that were needed to reach it.
pub fn command(verb: &str, printer: &Printer, common: &Common) -> String {
    let (given, target) = (GivenOptions::of(common), printer.address());
    given
        .for_printer(printer.name.as_deref(), &target)
        .command(verb, "")
}

pub fn shell_word(text: &str) -> String {
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/:.,_-=@+".contains(c) || (cfg!(windows) && c == '\\'))
    {
        text.into()
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_sentence_gets_the_target_and_the_options() {
        let given = GivenOptions(vec![("--model", "star".into()), ("--baud", "19200".into())]);
        for (name, target, sentence, expected) in [
            (
                None,
                "COM3",
                "Close it, then run recover again.",
                "Close it, then run `posdiag recover COM3 --model star --baud 19200`.",
            ),
            (
                Some("Lane 1"),
                "COM3",
                "Try `probe --scan-baud`, or wait.",
                "Try `posdiag probe 'Lane 1' --model star --scan-baud`, or wait.",
            ),
            (
                None,
                "COM3",
                "Run status --model zebra. Then wait.",
                "Run `posdiag status COM3 --baud 19200 --model zebra`. Then wait.",
            ),
            (
                Some("bar"),
                "snmp://192.0.2.7:161",
                "Run reset.",
                "Run `posdiag reset 192.0.2.7 --model star --baud 19200`.",
            ),
            (
                None,
                "COM3",
                "Run `posdiag status COM4`, or try resetting it.",
                "Run `posdiag status COM4`, or try resetting it.",
            ),
        ] {
            assert_eq!(given.for_printer(name, target).complete(sentence), expected);
        }
    }
}
