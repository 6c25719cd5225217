//! Options that other tools have, turned into ours.

use std::ffi::OsString;

use clap::CommandFactory;

use super::Cli;
use crate::support::failure::Failure;
use crate::support::safe_text::{quoted, safe};
use crate::target::{Target, typed};

const FOR_A_TARGET: [&str; 7] = [
    "--host",
    "--ip",
    "--address",
    "--device",
    "--target",
    "--printer",
    "--com",
];
const FOR_A_SPEED: [&str; 5] = ["--baud", "-b", "--baudrate", "--baud-rate", "--speed"];

/// What arguments that did not parse must have meant. `None` if they hold no near miss, and an
/// error with the corrected command if they can mean several things.
pub fn correct(arguments: &[OsString]) -> Option<Result<Vec<String>, Failure>> {
    let words = arguments.iter().map(|word| word.to_str());
    let mut words = words.collect::<Option<Vec<_>>>()?.into_iter();
    let (mut ours, mut port) = (Vec::<String>::new(), None);
    while let Some(word) = words.next() {
        let (option, attached) = word
            .split_once('=')
            .map_or((word, None), |(a, b)| (a, Some(b)));
        let mut value = || attached.or_else(|| words.next());
        match option {
            "--" => ours.extend([word].into_iter().chain(words.by_ref()).map(String::from)),
            "--port" | "-p" => match value()? {
                device if Target::read(device).is_ok() => ours.push(device.into()),
                number if port.is_none() => port = Some(number),
                _ => return None,
            },
            "--framing" => {
                let given = value()?;
                ours.extend([option.into(), typed::framing(given).unwrap_or(given.into())]);
            }
            _ if is_bare_subnet(&ours, word) => ours.extend(["--subnet".into(), word.into()]),
            _ if FOR_A_TARGET.contains(&option) => ours.push(value()?.into()),
            _ if FOR_A_SPEED.contains(&option) => ours.extend(speed_options(value()?)),
            _ => ours.push(word.into()),
        }
    }
    if ours
        .iter()
        .map(String::as_str)
        .eq(arguments.iter().filter_map(|word| word.to_str()))
    {
        return None;
    }
    match port {
        Some(port) => with_port(ours, port),
        None => Some(Ok(ours)),
    }
}

/// As in `posdiag find 192.0.2.0/24`.
fn is_bare_subnet(before: &[String], word: &str) -> bool {
    let address = word.split('/').next().unwrap_or(word);
    before.get(1).is_some_and(|command| command == "find")
        && before.last().is_some_and(|last| last != "--subnet")
        && address.parse::<std::net::Ipv4Addr>().is_ok()
}

fn speed_options(value: &str) -> Vec<String> {
    match typed::speed_and_framing(value) {
        Some((baud, framing)) => vec![
            "--baud".into(),
            baud.to_string(),
            "--framing".into(),
            framing,
        ],
        None => vec!["--baud".into(), value.into()],
    }
}

fn with_port(mut words: Vec<String>, port: &str) -> Option<Result<Vec<String>, Failure>> {
    let Ok(matches) = Cli::command().try_get_matches_from(&words) else {
        // The other mistake is reported first.
        return Some(Ok(words));
    };
    let targets = matches
        .subcommand()?
        .1
        .try_get_many::<String>("targets")
        .ok()?;
    let targets: Vec<_> = targets.into_iter().flatten().collect();
    let Some(number) = typed::narrow(port)
        .parse()
        .ok()
        .filter(|&number| number != 0)
    else {
        let message = format!("{} is not a port", quoted(port));
        let hint = "Give a number from 1 to 65535 with the address, as in 192.0.2.7:9100.";
        return Some(Err(Failure::usage(message, hint)));
    };
    let joined = |word: &str| {
        let target = Target::read(word).ok();
        let target = target.or_else(|| {
            Target::read(&format!("{word}:{number}"))
                .ok()
                .filter(|_| word.contains("://"))
        });
        target?.with_port(number)
    };
    if !targets.is_empty() && targets.iter().all(|word| joined(word).is_some()) {
        for word in words.iter_mut().filter(|word| targets.contains(&&**word)) {
            *word = joined(word)?.to_string();
        }
        return Some(Ok(words));
    }
    let rest = safe(&words[1..].join(" "));
    let hint = match targets.is_empty() && !rest.contains("--all") && !rest.contains("--tag") {
        true => format!("Give the printer's address too:\n  posdiag {rest} 192.0.2.7:{number}"),
        false => format!("Write it as in 192.0.2.7:{number}, or leave it out:\n  posdiag {rest}"),
    };
    let message = "--port needs an address that has no port yet; a name's port is in the inventory";
    Some(Err(Failure::usage(message, hint)))
}
