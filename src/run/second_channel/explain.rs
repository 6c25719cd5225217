//! Turns what a network card said into a verdict, or into a better account of the failure.

use std::net::IpAddr;

use posdiag_codec::network::{self, Device, Inquiry, Protocol};
use posdiag_codec::{Profile, Status};

use crate::report::finding::{CardAnswer, Finding};
use crate::report::layout::capitalised;
use crate::support::failure::{Failure, Kind};
use crate::trace::Parties;

const LET_GO: &str = "Try again when it has finished printing. If it never lets go, restart the printing software there, or switch the printer off and on.";
const STALE: &str = "The printer still lists a connection from this computer, which no program here has open. If that lasts, switch the printer off and on.";

pub fn apply(finding: &mut Finding, inquiry: &Inquiry, parties: &Parties) {
    let Some(failure) = finding.failure.take() else {
        return;
    };
    let Some(device) = inquiry.devices().into_iter().next() else {
        return finding.failure = Some(unanswered(failure, inquiry, parties));
    };
    let mut holders: Vec<IpAddr> = device
        .holders
        .iter()
        .flatten()
        .map(|&holder| holder.into())
        .collect();
    holders.retain(|&holder| !(parties.own_is_stale && parties.own == Some(holder)));
    let held = who_is_connected(&holders, parties.own);
    let reading = device.reading.as_ref();
    let verdict = reading.and_then(|reading| match (parties.only, failure.kind) {
        (Some(_), _) => reading.verdict(),
        // A port that cannot even be reached is no use to a till, however well the printer is.
        (None, Kind::ConnectTimeout) => reading.fault(),
        (None, _) => reading.verdict_for_print_port(),
    });
    // A watch may be holding that connection itself.
    let has_dead_client = parties.own_is_stale && finding.command != "watch";
    let notes = &mut finding.report.notes;
    match (reading, verdict) {
        (Some(reading), Some(status)) => {
            let source = reading.protocol.name();
            notes.push(match parties.only {
                Some(_) => {
                    format!("This reading came from {source}. The print port was not tried.")
                }
                None => format!(
                    "The print port {}, so this reading came from {source}.",
                    trouble(failure.kind)
                ),
            });
            notes.extend(held.map(|held| format!("{}.", capitalised(&held))));
            adopt(finding, &device, status);
        }
        _ if parties.only.is_some() => finding.failure = Some(no_state(&device, held)),
        _ => {
            notes.push(account(&device));
            finding.failure = Some(match held {
                Some(held) => Failure::new(
                    failure.kind,
                    format!("the print port is in use: {held}"),
                    LET_GO,
                ),
                None => {
                    let first = [
                        has_dead_client.then_some(STALE),
                        inquiry.setting_that_closes_the_port(),
                    ];
                    port_failure(failure, &device, parties.host, first.into_iter().flatten())
                }
            });
        }
    }
    finding.card = Some(CardAnswer {
        read_by: verdict.and(reading).map(|reading| reading.protocol),
        answered: device.protocols,
        holders,
    });
}

fn adopt(finding: &mut Finding, device: &Device, status: &Status) {
    let report = &mut finding.report;
    (report.status, report.error) = (Some(status.clone()), None);
    let is_receipt = device.kind() == network::Kind::Receipt;
    report.model = report
        .model
        .or(device.likely_model().filter(|_| is_receipt));
    if device.kind() == network::Kind::Office {
        report.notes.push("It is an office printer.".into());
    }
    if finding.command == "probe" {
        let mut profile = Profile::default();
        (profile.maker, profile.model) = (device.maker.clone(), device.model.clone());
        (profile.firmware, profile.serial) = (device.firmware.clone(), device.serial.clone());
        report.profile = Some(profile);
    }
}

fn trouble(kind: Kind) -> &'static str {
    match kind {
        Kind::Refused => "refused the connection",
        Kind::ConnectTimeout => "could not be reached",
        Kind::Closed => "hung up",
        _ => "gave no answer",
    }
}

fn who_is_connected(holders: &[IpAddr], own: Option<IpAddr>) -> Option<String> {
    let names: Vec<_> = holders.iter().map(ToString::to_string).collect();
    let here = own.is_some_and(|own| holders.contains(&own));
    match (&names[..], here) {
        ([], _) => None,
        ([one], true) => Some(format!(
            "{one} is connected to it, and that is this computer"
        )),
        ([one], false) => Some(format!("{one} is connected to it")),
        (several, _) => Some(format!("{} are connected to it", several.join(" and "))),
    }
}

/// What answered, for a card that gave no verdict.
fn account(device: &Device) -> String {
    let ways: Vec<_> = device
        .protocols
        .iter()
        .map(|protocol| protocol.name())
        .collect();
    let name = device
        .title()
        .map(|title| format!(" as \"{title}\""))
        .unwrap_or_default();
    let state = match &device.reading {
        Some(_) => " It shows no fault there, which does not prove that it can print.",
        None => "",
    };
    format!("It answers {}{name}.{state}", ways.join(" and "))
}

/// For a card that names no client. `first` are the causes that it does point to.
fn port_failure(
    failure: Failure,
    device: &Device,
    host: IpAddr,
    first: impl Iterator<Item = &'static str>,
) -> Failure {
    let kind = failure.kind;
    if !device.is_printer || device.kind() == network::Kind::Office {
        let what = if device.is_printer {
            "is an office printer"
        } else {
            "answers, but not as a printer"
        };
        let hint = "Check the address on the printer's self-test page, or look for it with `posdiag find`.";
        return Failure::new(kind, format!("{}; {host} {what}", failure.message), hint)
            .with_causes(failure.causes);
    }
    let is_open = !matches!(kind, Kind::Refused | Kind::ConnectTimeout);
    // A card that can name its client and names none rules another client out.
    let may_be_held = device.holders.is_none();
    if is_open {
        let rest = failure
            .causes
            .iter()
            .filter(|cause| may_be_held || !cause.starts_with("Another client"));
        let message = format!("the printer is alive, but its print port {}", trouble(kind));
        return Failure::new(kind, message, &failure.hint)
            .with_causes(first)
            .with_causes(rest);
    }
    let rest = [
        may_be_held.then_some(
            "Another client, such as the till, is connected, and the port serves one at a time.",
        ),
        (kind == Kind::ConnectTimeout)
            .then_some("A firewall between here and the printer drops port 9100."),
        Some("Raw printing is switched off in its settings, or is on another port than 9100."),
        Some("It is still starting."),
    ];
    let page = if host.is_ipv6() {
        format!("[{host}]")
    } else {
        host.to_string()
    };
    let hint =
        format!("Check its raw port on its self-test page, or in its settings at http://{page}/");
    let message = format!("the printer at {host} is alive, but its print port is closed");
    Failure::new(kind, message, hint)
        .with_causes(first)
        .with_causes(rest.into_iter().flatten())
}

fn unanswered(mut failure: Failure, inquiry: &Inquiry, parties: &Parties) -> Failure {
    match (parties.only, failure.kind) {
        (Some(Protocol::Snmp), _) => {
            let hint = "Check the address. If the printer has its own community, put it in POSDIAG_COMMUNITY.";
            return Failure::new(Kind::Silent, "no answer by SNMP", hint).with_causes([
                "The printer is off, or nothing is at this address.",
                "The community is wrong, which an agent answers with silence.",
                "SNMP version 1 is switched off, or the printer has none, as many receipt printers do not.",
                "A firewall drops UDP.",
            ]);
        }
        (None, Kind::ConnectTimeout) => {
            failure.message +=
                ", and nothing at this address answers on any other port that was tried";
            failure.hint += " `posdiag find` looks for it under another address.";
        }
        (None, kind) => {
            if kind == Kind::Refused {
                failure.message +=
                    ": something is alive at this address, but its print port is closed";
            }
            failure
                .causes
                .extend(inquiry.setting_that_closes_the_port().map(Into::into));
        }
        _ => {}
    }
    failure
}

fn no_state(device: &Device, held: Option<String>) -> Failure {
    let name = device
        .title()
        .map_or("it".into(), |title| format!("\"{title}\""));
    let held = held.map(|held| format!("; {held}")).unwrap_or_default();
    let (what, hint) = match device.is_printer {
        true => (
            "shows nothing there that proves it ready",
            "Ask its print port: give the address without snmp://.",
        ),
        false => (
            "not as a printer",
            "Check the address, or look for the printer with `posdiag find`.",
        ),
    };
    Failure::new(
        Kind::NoState,
        format!("{name} answers SNMP, but {what}{held}"),
        hint,
    )
}
