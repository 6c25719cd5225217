//! What a printer may be called.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::support::failure::Failure;
use crate::support::safe_text::{is_unsafe, quoted};
use crate::support::text_file::is_padding;
use crate::target::Target;

const LONGEST: usize = 100;
/// Comparing stops here, because a cell can be megabytes long.
const MOST_COMPARED: usize = 4 * LONGEST;

/// A new name must be usable on a command line and in a spreadsheet.
pub fn check_name(name: &str) -> Result<(), Failure> {
    check_listed(name)?;
    if name.starts_with('#') {
        Err(bad_name(name, "starts like a shell comment"))
    } else if matches!(Target::read(name), Ok(Target::Tcp(_))) {
        Err(bad_name(name, "could be mistaken for a port or an address"))
    } else {
        Ok(())
    }
}

/// A list that someone else keeps may also have names such as `#3` and `lane3.example`.
pub fn check_listed(name: &str) -> Result<(), Failure> {
    let problem = if name.is_empty() {
        "is empty"
    } else if name.contains(is_unsafe) {
        "holds a control character"
    } else if name.trim_matches(is_padding) != name {
        "starts or ends with a space"
    } else if name.chars().count() > LONGEST {
        "is longer than 100 characters"
    } else if name.starts_with(['=', '+', '-', '@']) {
        "starts like a spreadsheet formula"
    } else if is_a_target(name) {
        "could be mistaken for a port or an address"
    } else {
        return Ok(());
    };
    Err(bad_name(name, problem))
}

fn bad_name(name: &str, problem: &str) -> Failure {
    Failure::usage(
        format!("the name {} {problem}", quoted(name)),
        "Use letters, digits and dashes, as in lane3 or store12-lane3.",
    )
}

/// Near misses such as `ttyUSB0` and `COM 3` are names where the inventory has them.
fn is_a_target(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_com_port = stem != name && stem.eq_ignore_ascii_case("com");
    let is_path = ["/", "\\", "./", "../"].iter().any(|s| name.starts_with(s));
    let is_address = || {
        let is_numeric = name.chars().all(|c| c.is_ascii_digit() || c == '.');
        let has_colon = name.contains(':') && !name.contains(' ');
        (is_numeric || has_colon) && Target::read(name).is_ok()
    };
    let is_url = name.contains("://") || name.starts_with("replay:") || name.starts_with("sim:");
    is_com_port || is_path || is_url || name.eq_ignore_ascii_case("localhost") || is_address()
}

/// Equal for two names that look alike, whatever their case, width and form of accent.
pub fn key(name: &str) -> String {
    let letters = name.trim_matches(is_padding).chars().take(MOST_COMPARED);
    let spaced = letters.map(|c| if c.is_whitespace() { ' ' } else { c });
    if name.is_ascii() {
        return spaced.collect::<String>().to_ascii_lowercase();
    }
    spaced.nfkc().collect::<String>().to_lowercase()
}

/// Only the letters and digits, in lower case and without accents.
pub fn compact(text: &str) -> String {
    let letters = text.chars().take(MOST_COMPARED);
    if text.is_ascii() {
        let plain: String = letters.filter(char::is_ascii_alphanumeric).collect();
        return plain.to_ascii_lowercase();
    }
    let letters = letters.nfkd();
    let plain = letters.filter(|&c| !is_combining_mark(c) && c.is_alphanumeric());
    plain.flat_map(char::to_lowercase).nfc().collect()
}

/// Whether a word that is already [`compact`] is one of `words`, which have spaces between them.
pub fn is_among(word: &str, words: &str) -> bool {
    let is_it = |own: &str| own == word || !word.is_ascii() && compact(own) == word;
    words.split(' ').any(is_it)
}
