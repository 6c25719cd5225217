//! The screen of `find`. A command has a line of its own, and is never wrapped.

use posdiag_codec::State;
use posdiag_codec::network::Kind;

use super::{Entry, Listing};
use crate::discover::{Found, Place};
use crate::report::layout::{self, count, wrap};
use crate::select::candidates::status_command;
use crate::select::suggestion::shell_word;

pub fn render(listing: &Listing) -> String {
    let mut parts = Vec::new();
    if listing.entries.is_empty() {
        parts.push(wrap(&nothing_found(listing)) + &wider_search(listing));
    } else {
        parts.push(table(listing));
        parts.extend(
            listing
                .entries
                .iter()
                .filter_map(|entry| out_of_reach(listing, &entry.found)),
        );
        parts.extend(next_steps(listing));
    }
    if !listing.notes.is_empty() {
        parts.push(listing.notes.iter().map(|note| wrap(note)).collect());
    }
    parts.join("\n")
}

/// What a format for programs has no place for.
pub fn remarks(listing: &Listing) -> Vec<String> {
    let nothing = listing.entries.is_empty().then(|| nothing_found(listing));
    nothing
        .into_iter()
        .chain(listing.notes.iter().cloned())
        .collect()
}

fn table(listing: &Listing) -> String {
    let is_local = |entry: &&Entry| matches!(entry.found.place, Place::Local(..));
    let (local, network): (Vec<_>, Vec<_>) = listing.entries.iter().partition(is_local);
    let mut parts = Vec::new();
    if !network.is_empty() {
        let rows = network.iter().map(|entry| {
            let found = &entry.found;
            let mac = found.device.mac.map_or("-".into(), |mac| mac.to_string());
            [
                found.target().unwrap_or("none yet".into()),
                mac,
                found.ways().join(","),
                description(entry).join("\n"),
            ]
        });
        let titles = ["ADDRESS", "MAC", "FOUND BY", "PRINTER"].map(String::from);
        parts.push(layout::table([titles].into_iter().chain(rows)));
    }
    if !local.is_empty() {
        // A port's stable name is too long for a column.
        let ports = local.iter().map(|entry| {
            let port = entry.found.local_port.iter();
            let names = port.clone().flat_map(|port| port.other_names());
            let facts: Vec<_> = description(entry).into_iter().chain(names).collect();
            let lines = [facts.join(", ")].into_iter();
            let lines = lines.chain(port.filter_map(|port| port.obstacle.clone()));
            let about = layout::table(lines.map(|line| ["   ".into(), line]));
            format!("  {}\n{about}", entry.found.target().unwrap_or_default())
        });
        parts.push(
            wrap("On this computer's own ports, which were not opened:")
                + &ports.collect::<String>(),
        );
    }
    layout::colour_states(&parts.join("\n"))
}

fn description(entry: &Entry) -> Vec<String> {
    let found = &entry.found;
    let title = found.title();
    let state = found
        .status()
        .map(|status| match (status.state, status.conditions.first()) {
            (State::Fault | State::Warning, Some(cause)) => {
                format!(
                    "{}: {}",
                    status.state.id().to_uppercase(),
                    cause.id.replace('-', " ")
                )
            }
            (state, _) => state.id().to_uppercase(),
        });
    let lines = [
        Some(title.unwrap_or("Gives no name".into())),
        (found.kind == Kind::Office).then(|| "office printer".into()),
        (found.kind == Kind::Unknown).then(|| "may be an office printer".into()),
        matches!(found.place, Place::OtherSubnet(..)).then(|| "on another subnet".into()),
        entry.name.as_ref().map(|name| format!("named {name}")),
        state,
    ];
    lines.into_iter().flatten().collect()
}

fn with_commands(text: &str, commands: impl IntoIterator<Item = String>) -> String {
    let lines = commands.into_iter().map(|command| format!("  {command}\n"));
    wrap(text) + &lines.collect::<String>()
}

fn out_of_reach(listing: &Listing, found: &Found) -> Option<String> {
    match &found.place {
        Place::OtherSubnet(address, interface) if found.kind != Kind::Office => {
            let who = if cfg!(windows) {
                ", as administrator"
            } else {
                ""
            };
            let text = format!(
                "{address} is plugged into the same network as {}, but its address is from another \
                 subnet, as a factory address is. To reach it, give this computer an address there{who}:",
                interface.name
            );
            Some(with_commands(&text, listing.commands_to_reach(found)))
        }
        Place::NoAddress => Some(wrap(
            "A printer with no address is waiting for one from DHCP. Check the store's router, \
             or set an address with the maker's tool.",
        )),
        _ => None,
    }
}

fn next_steps(listing: &Listing) -> Vec<String> {
    let reachable = |kind| {
        let is_near = |found: &Found| matches!(found.place, Place::Network(_) | Place::Local(..));
        listing
            .entries
            .iter()
            .filter(move |entry| entry.found.kind == kind && is_near(&entry.found))
    };
    let inventory = listing
        .inventory_option
        .as_ref()
        .map_or(String::new(), |path| format!(" --inventory {path}"));
    let target = |entry: &Entry| shell_word(&entry.found.target().unwrap_or_default());
    let is_well = |entry: &&Entry| {
        entry
            .found
            .status()
            .is_none_or(|status| status.state != State::Fault)
    };
    let check = reachable(Kind::Receipt).min_by_key(is_well).map(|entry| {
        let command = match &entry.name {
            Some(name) => format!("posdiag status {}{inventory}", shell_word(name)),
            None => status_command(&entry.found).unwrap_or_default(),
        };
        let text = format!(
            "Found {}. To check one:",
            count(listing.entries.len(), "printer")
        );
        with_commands(&text, [command])
    });
    let identify = reachable(Kind::Unknown).find(|entry| entry.name.is_none()).map(|entry| {
        let text = format!(
            "An office printer prints whatever it is asked. If you know that {} is a receipt or label printer, find its model:",
            target(entry)
        );
        with_commands(&text, [format!("posdiag probe {}", target(entry))])
    });
    check.into_iter().chain(identify).collect()
}

fn nothing_found(listing: &Listing) -> String {
    let places = listing.places();
    if places.is_empty() {
        return "No printer was found, and no network could be asked: no interface is connected and has an IPv4 address.\n\
                Check this computer's cable or Wi-Fi. On a cable straight to a printer, give this computer an \
                address on the subnet that the printer's self-test page shows."
            .into();
    }
    let rest = if listing.subnets.is_empty() {
        "Some printers answer no search, and a router passes none on; --subnet asks each address."
    } else {
        "The printer may be on another subnet, as it is with a factory address."
    };
    format!(
        "No printer was found. Asked: {}.\n\
         Check the printer's power and network cable. Its self-test page shows its address: on most, \
         hold FEED while switching it on.\n\
         This computer's firewall, a VPN or a guest Wi-Fi may be dropping the answers.\n{rest}",
        places.join(", ")
    )
}

fn wider_search(listing: &Listing) -> String {
    let networks = listing
        .interfaces
        .iter()
        .filter(|_| listing.subnets.is_empty())
        .map(|interface| interface.networks[0]);
    let line = |own: ipnet::Ipv4Net| {
        // On a large network, start with the addresses nearest to ours.
        let length = if own.prefix_len() < 22 {
            24
        } else {
            own.prefix_len()
        };
        format!(
            "  posdiag find --subnet {}\n",
            ipnet::Ipv4Net::new_assert(own.addr(), length).trunc()
        )
    };
    networks.map(line).collect()
}
