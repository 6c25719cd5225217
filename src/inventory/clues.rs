//! What a cell under Port, Connection, Interface or Protocol says.

use super::name::compact;
use super::titles::Role;
use super::values::{self, LONGEST_TARGET, is_one_of};
use crate::link::Framing;
use crate::target::{Target, typed};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LinkKind {
    Network,
    /// A network protocol that has a kind of target of its own.
    Scheme(&'static str),
    /// A cable to a computer: serial, USB or parallel.
    Local,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Clue {
    Target(Target),
    Number(u32),
    Kind(LinkKind),
    Settings(u32, Option<Framing>),
    Other,
}

const KINDS: [(LinkKind, &str); 6] = [
    (
        LinkKind::Network,
        "tcp tcpip ip raw rawtcp tcpraw socket jetdirect appsocket network net",
    ),
    (
        LinkKind::Network,
        "ethernet eth lan wired wifi wlan wireless rj45 static dhcp",
    ),
    (LinkKind::Scheme("udp"), "udp"),
    (LinkKind::Scheme("rfc2217"), "rfc2217"),
    (LinkKind::Scheme("snmp"), "snmp"),
    (
        LinkKind::Local,
        "serial seriell rs232 rs232c rs485 com usb poweredusb parallel lpt bluetooth",
    ),
];

/// The whole cell as one clue.
pub fn word(text: &str) -> Option<Clue> {
    if let Some(target) = values::plain_target(text) {
        return Some(Clue::Target(target));
    }
    if let Some(number) = typed::whole_number(text) {
        return Some(Clue::Number(number));
    }
    let word = compact(text);
    // A spooler's ports are numbered, as in USB001 and LPT1.
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let word = if is_one_of(stem, "usb lpt") {
        stem
    } else {
        &word
    };
    let (kind, _) = KINDS.iter().find(|(_, words)| is_one_of(word, words))?;
    Some(Clue::Kind(*kind))
}

pub fn read(cell: &str, role: Role) -> Vec<Clue> {
    if cell.len() > LONGEST_TARGET {
        return vec![Clue::Other];
    }
    let cell = typed::narrow(cell);
    let settings = |text: &str| {
        let is_speed = role == Role::Link && values::is_usual_speed(text);
        let (baud, framing) = is_speed.then(|| values::baud(text).ok())??;
        Some(Clue::Settings(baud, framing))
    };
    if let Some(clue) = settings(&cell).or_else(|| word(&cell)) {
        return vec![clue];
    }
    if crate::target::is_domain(&cell) {
        return vec![values::target(&cell).map_or(Clue::Other, Clue::Target)];
    }
    // As in `Serial (COM3)`, `9100/tcp` and `COM3: 9600,N,8,1`.
    let mut clues = Vec::new();
    let mut rest = cell.trim_start_matches(':');
    while !rest.is_empty() {
        if let Some(clue) = settings(rest.trim_end_matches(')')) {
            clues.push(clue);
            break;
        }
        let is_path = rest.starts_with("/dev/");
        let ends_word = |c| " ,;()".contains(c) || !is_path && "/:".contains(c);
        let (first, after) = rest.split_once(ends_word).unwrap_or((rest, ""));
        if !first.is_empty() && !is_one_of(first, "port -") {
            clues.push(word(first).unwrap_or(Clue::Other));
        }
        rest = after;
    }
    // The numbers of `Gi1/0/12` and `1/0/12` are not ports of the printer.
    let numbers = clues.iter().filter(|clue| matches!(clue, Clue::Number(_)));
    if clues.contains(&Clue::Other) || numbers.count() > 1 {
        return vec![Clue::Other];
    }
    clues
}

/// `Gi1/0/12`, `1/0/12`, `A12` or `SW1-12`, and not a mistyped number or two ports.
pub fn is_switch_port(cell: &str) -> bool {
    let mut numbers = cell.split(|c: char| !c.is_ascii_digit());
    let is_numbered = cell.ends_with(|c: char| c.is_ascii_digit());
    let has_shape = cell.starts_with(char::is_alphabetic) || cell.contains(['/', ':']);
    is_numbered && has_shape && numbers.all(|number| number.len() <= 3)
}
