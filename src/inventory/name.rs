//! What a printer may be called.

use crate::support::failure::Failure;
use crate::support::safe_text::{is_unsafe, quoted};
use crate::support::text_file::is_padding;
use crate::target::Target;

const LONGEST: usize = 100;

/// A name must be usable on a command line and in a spreadsheet.
pub fn check_name(name: &str) -> Result<(), Failure> {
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
    } else if name.starts_with('#') {
        "starts like a shell comment"
    } else if looks_like_a_target(name) {
        "could be mistaken for a port or an address"
    } else {
        return Ok(());
    };
    Err(Failure::usage(
        format!("the name {} {problem}", quoted(name)),
        "Use letters, digits and dashes, as in lane3 or store12-lane3.",
    ))
}

/// Equal for two names that a user would type alike.
pub fn key(name: &str) -> String {
    let name = name.trim_matches(is_padding);
    name.replace(char::is_whitespace, " ").to_lowercase()
}

fn looks_like_a_target(name: &str) -> bool {
    if name.contains(['/', '\\', ':']) || name.eq_ignore_ascii_case("localhost") {
        return true;
    }
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_com_port = stem != name && stem.eq_ignore_ascii_case("com");
    // Only what could be a host is parsed: the error for any other word lists the ports, slowly.
    is_com_port || name.contains('.') && !name.contains(' ') && name.parse::<Target>().is_ok()
}
