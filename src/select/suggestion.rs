//! Commands for the user to paste.

use crate::cli::Common;
use crate::select::printer::Printer;
use crate::support::safe_text::shown;

/// `posdiag VERB`, with the printer and the options that were needed to reach it.
pub fn command(verb: &str, printer: &Printer, common: &Common) -> String {
    let inventory = common
        .inventory
        .as_deref()
        .filter(|_| printer.name.is_some());
    let timeout = Some(common.timeout).filter(|&timeout| timeout != Common::USUAL_TIMEOUT);
    let options = [
        ("model", common.model.map(|model| model.id.to_owned())),
        ("baud", common.baud.map(|baud| baud.to_string())),
        ("framing", common.framing.map(|framing| framing.to_string())),
        (
            "timeout",
            timeout.map(|time| format!("{}s", time.as_secs_f64())),
        ),
        ("inventory", inventory.map(shown)),
    ];
    let given = options
        .into_iter()
        .filter_map(|(option, value)| Some(format!(" --{option} {}", shell_word(&value?))));
    format!(
        "posdiag {verb} {}{}",
        shell_word(&printer.label()),
        given.collect::<String>()
    )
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
