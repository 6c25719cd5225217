//! Gathers what the cells of a row say about where its printer is, and picks among the targets.

use super::clues::{self, Clue, LinkKind};
use super::columns::{Column, Columns};
use super::records::Record;
use super::titles::Role;
use super::{model, values};
use crate::link::Framing;
use crate::support::failure::Failure;
use crate::target::{Address, Target};

pub const PICK_A_COLUMN: &str = "Which is the printer's? Rename that column to \"target\".";

/// What the cells say, each with its column.
#[derive(Default)]
pub struct Facts<'c> {
    pub targets: Vec<(&'c Column, Target)>,
    /// Hosts' names without a dot, which may be a label and no more.
    pub short_names: Vec<(&'c Column, Target)>,
    pub ports: Vec<(&'c Column, u32)>,
    pub kinds: Vec<(&'c Column, LinkKind)>,
    pub settings: Option<(u32, Option<Framing>)>,
    pub unread: Vec<&'c Column>,
}

impl<'c> Facts<'c> {
    pub fn gather(record: &Record, columns: &'c Columns) -> Result<Self, Failure> {
        let mut facts = Self::default();
        let is_settled = columns
            .with(Role::Target)
            .any(|ours| ours.value(record).is_some());
        for column in columns.all.iter().filter(|column| column.role.locates()) {
            let Some(cell) = column.value(record) else {
                continue;
            };
            if !matches!(column.role, Role::Target | Role::Address | Role::Host) {
                facts.add_clues(column, cell);
                continue;
            }
            let short_name = || values::target(&format!("tcp://{cell}")).ok();
            match (values::target(cell), clues::word(cell)) {
                (Ok(target), _) => facts.targets.push((column, target)),
                (_, Some(Clue::Kind(kind))) if column.role != Role::Target => {
                    facts.kinds.push((column, kind))
                }
                (Err(failure), _) => match short_name().filter(|_| column.role == Role::Host) {
                    Some(target) => facts.short_names.push((column, target)),
                    None if is_settled && column.role != Role::Target => facts.unread.push(column),
                    None => return Err(failure),
                },
            }
        }
        Ok(facts)
    }

    fn add_clues(&mut self, column: &'c Column, cell: &str) {
        for clue in clues::read(cell, column.role) {
            match clue {
                Clue::Target(target) => self.targets.push((column, target)),
                Clue::Number(number @ 1..=256) if column.role == Role::ComPort => {
                    let port = Target::Device(format!("COM{number}").into());
                    self.targets.push((column, port));
                }
                Clue::Number(number) => self.ports.push((column, number)),
                Clue::Kind(kind) => self.kinds.push((column, kind)),
                Clue::Settings(baud, framing) => self.settings = Some((baud, framing)),
                Clue::Other if column.role == Role::Link && model::known(cell).is_some() => {}
                Clue::Other => self.unread.push(column),
            }
        }
    }

    pub fn choose(&self) -> Result<Option<(&'c Column, &Target)>, Failure> {
        let all = || {
            self.targets
                .iter()
                .map(|(column, target)| (*column, target))
        };
        if let Some(ours) = all().find(|(column, _)| column.role == Role::Target) {
            return Ok(Some(ours));
        }
        // The kind of link tells an address from a port, where a row has both.
        let is_local = self.kinds.first().map(|(_, kind)| *kind == LinkKind::Local);
        let fits = |(_, target): &(_, &Target)| is_local != Some(address_of(target).is_some());
        let mut choices: Vec<_> = all().filter(fits).collect();
        if choices.is_empty() {
            choices = all().collect();
        }
        if choices.is_empty() {
            choices.extend(
                self.short_names
                    .iter()
                    .map(|(column, target)| (*column, target)),
            );
        }
        let lacks_port = |target| address_of(target).is_some_and(|at| at.port_was_implied);
        let Some(&chosen) = choices.iter().min_by_key(|(_, target)| lacks_port(target)) else {
            return Ok(None);
        };
        match choices.iter().find(|(_, other)| !agrees(other, chosen.1)) {
            Some((other, _)) => {
                let mut both = [chosen.0, other];
                both.sort_by_key(|column| column.position);
                let [first, second] = both.map(Column::label);
                let message = format!("both {first} and {second} could be the target");
                Err(Failure::usage(message, PICK_A_COLUMN))
            }
            None => Ok(Some(chosen)),
        }
    }
}

pub fn address_of(target: &Target) -> Option<&Address> {
    match target {
        Target::Tcp(address) | Target::Udp(address) | Target::Rfc2217(address) => Some(address),
        _ => None,
    }
}

/// Whether `other` says nothing that `target` does not.
pub fn agrees(other: &Target, target: &Target) -> bool {
    match (other, address_of(target)) {
        (Target::Tcp(other), Some(address)) if other.port_was_implied => other.host == address.host,
        _ => other == target,
    }
}
