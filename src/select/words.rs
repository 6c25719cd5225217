//! Reads the words of the command line as names and targets.

use crate::inventory::{self, Inventory, Row};
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::target::{Target, typed};

/// A name that was typed without quotes is looked for up to this length.
const MOST_WORDS: usize = 6;

pub enum Named<'i> {
    Row(&'i Row),
    Target(Target),
}

pub fn read<'i>(words: &[String], inventory: &'i Inventory) -> Result<Vec<Named<'i>>, Failure> {
    let (mut all, mut rest) = (Vec::new(), words);
    while !rest.is_empty() {
        let (named, taken) = first(rest, inventory)?;
        all.push(named);
        rest = &rest[taken..];
    }
    Ok(all)
}

/// Whether the words make sense as targets alone. `Bar/Patio` does only if there is such a file.
pub fn need_no_inventory(words: &[String]) -> bool {
    let empty = Inventory::default();
    read(words, &empty).is_ok_and(|all| {
        let is_missing = |named: &Named| matches!(named, Named::Target(t) if is_missing_file(t));
        !all.iter().any(is_missing)
    })
}

fn is_missing_file(target: &Target) -> bool {
    let Target::Device(path) = target else {
        return false;
    };
    let text = path.to_string_lossy();
    text.contains('/') && inventory::check_listed(&text).is_ok() && !path.exists()
}

/// The first printer, and how many words name it. Several do only if they mean nothing apart.
fn first<'i>(words: &[String], inventory: &'i Inventory) -> Result<(Named<'i>, usize), Failure> {
    let has_meaning =
        |word: &String| !inventory.named(word).is_empty() || Target::read(word).is_ok();
    for count in (2..=words.len().min(MOST_WORDS)).rev() {
        let some = &words[..count];
        if !some.iter().all(has_meaning)
            && let Some(row) = inventory.find(&some.join(" "))?
        {
            return Ok((Named::Row(row), count));
        }
    }
    let word = &words[0];
    let next = words.get(1).filter(|next| !has_meaning(next));
    let row = inventory.find(word)?;
    if let Some(target) = next
        .filter(|_| row.is_none())
        .and_then(|next| joined(word, next))
    {
        return Ok((Named::Target(target), 2));
    }
    if let Some(next) = next.filter(|_| has_meaning(word)) {
        check_is_no_speed(word, next)?;
    }
    match row {
        Some(row) => Ok((Named::Row(row), 1)),
        None => Ok((Named::Target(target(word, inventory)?), 1)),
    }
}

/// `192.0.2.7 9100` and `COM 3`. A short number after an address is more likely a slip.
fn joined(word: &str, next: &str) -> Option<Target> {
    let number: u16 = typed::narrow(next).parse().ok()?;
    match Target::read(word) {
        Ok(target) => target.with_port(number).filter(|_| number > 99),
        Err(_) if word.eq_ignore_ascii_case("com") => Target::read(&format!("COM{number}")).ok(),
        // A serial server's line has no usual port.
        Err(_) if word.contains("://") => Target::read(&format!("{word}:{number}")).ok(),
        Err(_) => None,
    }
}

fn check_is_no_speed(word: &str, next: &str) -> Result<(), Failure> {
    let speed = typed::speed(next).or_else(|| Some(typed::speed_and_framing(next)?.0));
    if speed.is_some_and(|speed| typed::USUAL_SPEEDS.contains(&speed)) {
        let (word, next) = (quoted(word), quoted(next));
        return Err(Failure::usage(
            format!("{next} is not a target"),
            format!("If it is the speed, write: {word} --baud {next}").replace('"', ""),
        ));
    }
    Ok(())
}

fn target(word: &str, inventory: &Inventory) -> Result<Target, Failure> {
    let near = || inventory.nearest_name(word);
    let mut failure = match word.parse::<Target>() {
        Ok(target) if is_missing_file(&target) && near().is_some_and(|near| near.contains('/')) => {
            Failure::usage(format!("{} is not a device", quoted(word)), "")
        }
        Ok(target) => return Ok(target),
        Err(failure) => failure,
    };
    if !inventory.rows().is_empty() && inventory::check_listed(word).is_ok() {
        failure.message.push_str(" or a name in the inventory");
    }
    if let Some(near) = near() {
        failure.hint = format!("Did you mean {}? {}", quoted(near), failure.hint);
    }
    if let Some(queue) = super::queued::suggestion(word) {
        failure.hint = format!("{queue} {}", failure.hint);
    }
    if let Some(remark) = inventory.remark_named(word) {
        failure.hint = format!("Its row, on {remark}, has no address or port.");
    }
    Err(failure)
}
