//! Makes one target from all the cells of a row that say where its printer is.

use super::clues::{self, LinkKind};
use super::columns::{Column, Columns};
use super::facts::{Facts, agrees};
use super::records::Record;
use super::titles::Role;
use super::values::{self, GIVE_A_TARGET, is_one_of};
use crate::link::Framing;
use crate::support::failure::Failure;
use crate::support::safe_text::quoted;
use crate::target::Target;

/// Ports up to here are taken for those of a network switch.
const LAST_SWITCH_PORT: u32 = 99;
/// SNMP, the web page, LPD and IPP give no status to raw bytes.
const OTHER_SERVICES: [u32; 4] = [161, 443, 515, 631];

pub struct Location<'c> {
    pub target: Target,
    /// The column that the target came from, and the one that gave its port.
    pub source: &'c Column,
    pub port_source: Option<&'c Column>,
    /// A speed that stood beside the port.
    pub settings: Option<(u32, Option<Framing>)>,
    /// The columns that say something which the target does not.
    pub unused: Vec<&'c Column>,
}

/// `None` if the row has no target.
pub fn read<'c>(record: &Record, columns: &'c Columns) -> Result<Option<Location<'c>>, Failure> {
    let facts = Facts::gather(record, columns)?;
    let Some((source, target)) = facts.choose()? else {
        return Ok(None);
    };
    let others = facts.targets.iter().chain(&facts.short_names);
    let unused = others.filter(|(_, other)| !agrees(other, target));
    let mut location = Location {
        target: target.clone(),
        source,
        port_source: None,
        settings: facts.settings,
        unused: unused.map(|(column, _)| *column).collect(),
    };
    location.add_port(&facts, record)?;
    location.add_kind(&facts, record)?;
    location.unused.extend(facts.unread);
    Ok(Some(location))
}

impl<'c> Location<'c> {
    fn add_port(&mut self, facts: &Facts<'c>, record: &Record) -> Result<(), Failure> {
        let (Target::Tcp(address) | Target::Udp(address) | Target::Rfc2217(address)) =
            &mut self.target
        else {
            self.unused
                .extend(facts.ports.iter().map(|(column, _)| *column));
            return Ok(());
        };
        for &(column, number) in &facts.ports {
            let is_another = number <= LAST_SWITCH_PORT || OTHER_SERVICES.contains(&number);
            if is_another && column.role != Role::TcpPort && number != u32::from(address.port) {
                self.unused.push(column);
                continue;
            }
            let port = u16::try_from(number).ok().filter(|&port| port != 0);
            let port = port.ok_or_else(|| not_a_port(column, record))?;
            if !address.port_was_implied && port != address.port {
                let first = self.port_source.unwrap_or(self.source).label();
                let message = format!(
                    "{first} gives port {}, and {} gives {port}",
                    address.port,
                    column.label()
                );
                return Err(Failure::usage(message, "Correct one of them, or empty it."));
            }
            (address.port, address.port_was_implied) = (port, false);
            self.port_source = Some(column);
        }
        // The usual port is a safe guess only if the row was not trying to give another.
        let is_mistyped = |column: &&&Column| {
            matches!(column.role, Role::Port | Role::TcpPort)
                && !clues::is_switch_port(column.cell(record))
                && !is_one_of(column.cell(record), "default auto standard")
        };
        match facts.unread.iter().find(is_mistyped) {
            Some(column) if address.port_was_implied => Err(not_a_port(column, record)),
            _ => Ok(()),
        }
    }

    fn add_kind(&mut self, facts: &Facts<'c>, record: &Record) -> Result<(), Failure> {
        let is_cabled = facts.kinds.iter().all(|(_, kind)| *kind == LinkKind::Local);
        for &(column, kind) in &facts.kinds {
            let has_scheme = self.source.cell(record).contains("://");
            match (kind, &self.target) {
                (LinkKind::Scheme(scheme), Target::Tcp(address)) if !has_scheme => {
                    let whole = address.to_string();
                    let host = whole.rsplit_once(':').filter(|_| address.port_was_implied);
                    let rest = host.map_or(&*whole, |(host, _)| host);
                    self.target = values::target(&format!("{scheme}://{rest}"))?;
                }
                (LinkKind::Scheme(scheme), target) if !target.to_string().starts_with(scheme) => {
                    self.unused.push(column);
                }
                // With a port, the address is a serial server's. Without, it may be the till's.
                (LinkKind::Local, Target::Tcp(address)) if address.port_was_implied => {
                    if is_cabled && self.source.role != Role::Target {
                        let (link, source) = (quoted(column.cell(record)), self.source.label());
                        let message = format!(
                            "{} says {link}, but {source} gives a network address",
                            column.label()
                        );
                        let hint = "If that is a serial or print server, add its port, as in 192.0.2.7:9100. If it is the till, run posdiag there.";
                        return Err(Failure::usage(message, hint));
                    }
                    self.unused.push(column);
                }
                (LinkKind::Network, Target::Device(_)) => self.unused.push(column),
                _ => {}
            }
        }
        Ok(())
    }
}

fn not_a_port(column: &Column, record: &Record) -> Failure {
    let cell = quoted(column.cell(record));
    Failure::usage(
        format!("{cell} under {} is not a port", column.label()),
        "Give a number from 1 to 65535, or leave it empty for 9100.",
    )
}

pub fn missing() -> Failure {
    Failure::usage("the target is empty", GIVE_A_TARGET)
}

pub fn is_spelling_of(cell: &str, target: &Target) -> bool {
    values::target(cell).is_ok_and(|other| agrees(&other, target))
}
