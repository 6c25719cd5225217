//! `queue:NAME`.

use crate::support::failure::Failure;
use crate::support::safe_text::is_unsafe;

/// Windows allows 220 characters after a server's name, and CUPS 127 bytes.
const LONGEST_NAME: usize = 512;

/// The queue that `text` names, if it has the prefix. A name is never respelled, since Windows
/// allows spaces and full-width letters in it.
pub(super) fn recognise(text: &str) -> Option<Result<String, Failure>> {
    let (prefix, name) = text.split_once(':')?;
    if !prefix.eq_ignore_ascii_case("queue") {
        return None;
    }
    let name = name.strip_prefix("//").unwrap_or(name).trim();
    let problem = match name {
        "" => "nothing follows \"queue:\"",
        _ if name.len() > LONGEST_NAME || name.contains(is_unsafe) => "no queue has such a name",
        _ => return Some(Ok(name.into())),
    };
    let hint = "Write it as in queue:receipts. `posdiag ports` lists the queues.";
    Some(Err(Failure::usage(problem, hint)))
}
