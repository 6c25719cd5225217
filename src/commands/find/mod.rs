//! `find`.

mod save;

use std::net::Ipv4Addr;
use std::thread;

use crate::cli::{self, ListFormat};
use crate::discover::{self, Community, Found, Interface, Place, Subnet, broadcast, sweep};
use crate::report::found::{self, Entry, Listing};
use crate::report::output::{self, OutputFile};
use crate::run::progress::Progress;
use crate::select::suggestion::shell_word;
use crate::support::exit::Exit;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;
use crate::support::safe_text::shown;

pub fn run(args: &cli::Find) -> Result<u8, Failure> {
    let subnets = args.subnet.iter().map(|text| text.parse());
    let subnets = subnets.collect::<Result<Vec<Subnet>, _>>()?;
    let addresses = Subnet::addresses(&subnets, args.yes)?;
    let community = Community::from_environment()?;
    let inventory = save::Destination::check(args)?;
    let path = args
        .output
        .as_deref()
        .filter(|path| !output::is_stdout(path));
    let file = path.map(OutputFile::new).transpose()?;

    let mut listing = Listing {
        inventory_option: args
            .inventory
            .as_deref()
            .map(|path| shell_word(&shown(path))),
        subnets,
        ..Listing::default()
    };
    let progress = Progress::new(1, false, args.quiet).with_bar(args.length);
    let found = search(args, &addresses, &community, &progress, &mut listing);
    progress.finish();
    listing.entries = found?.into_iter().map(Entry::new).collect();
    if args.verbose {
        output::warn(&format!("asked {}", listing.places().join(", ")));
    }
    let was_interrupted = interrupt::requested();
    let saved = if was_interrupted {
        listing
            .notes
            .push("The search was stopped early, so there may be more.".into());
        Ok(())
    } else {
        inventory.fill_in(&mut listing)
    };

    let text = found::render(args.format(), &listing);
    let written = match file {
        Some(file) => file.replace(&text),
        None if args.quiet => Ok(()),
        None => output::print(&text),
    };
    if args.format() != ListFormat::Text && !args.quiet {
        found::remarks(&listing)
            .iter()
            .for_each(|remark| output::warn(remark));
    }
    written.and(saved).map_err(Failure::after_sending)?;
    Ok(if was_interrupted {
        Exit::Interrupted
    } else {
        Exit::Fine
    }
    .code())
}

fn search(
    args: &cli::Find,
    addresses: &[Ipv4Addr],
    community: &Community,
    progress: &Progress,
    listing: &mut Listing,
) -> Result<Vec<Found>, Failure> {
    let (subnets, is_sweep) = (&listing.subnets, !addresses.is_empty());
    let mut interfaces = Interface::all().unwrap_or_else(|error| {
        listing.notes.push(format!(
            "This computer's network interfaces could not be listed: {error}."
        ));
        Vec::new()
    });
    // Some printers answer only a broadcast, so a subnet on one of our own cables gets that too.
    interfaces
        .retain(|interface| !is_sweep || subnets.iter().any(|subnet| subnet.is_on(interface)));
    let length = sweep::length(addresses.len(), args.length);
    progress.waiting("Asking the network for printers".into(), args.length);
    let (heard, swept) = thread::scope(|scope| {
        let swept = scope.spawn(|| {
            sweep::search(addresses, community, args.length, |asked| {
                progress.step(
                    Some(format!("{asked} of {} addresses asked", addresses.len())),
                    length,
                );
            })
        });
        let heard = broadcast::search(&interfaces, args.length);
        (heard, swept.join().expect("the sweep does not panic"))
    });
    let mut found = swept.map_err(|error| {
        let hint = "Check this computer's firewall and its limit on open files.";
        Failure::new(
            Kind::OpenFailed,
            format!("cannot open a socket: {error}"),
            hint,
        )
    })?;
    found.extend(heard.found);
    if is_sweep {
        found.retain(|found| match found.place {
            Place::Network(address) => addresses.binary_search(&address).is_ok(),
            _ => true,
        });
    } else {
        found.extend(discover::on_local_ports());
    }
    for (name, error) in heard.failures {
        listing.notes.push(format!(
            "Nothing could be sent on {name}: {error}. A firewall or a VPN may forbid it."
        ));
        interfaces.retain(|interface| interface.name != name);
    }
    listing.interfaces = interfaces;
    let mut found = discover::merge(found);
    discover::add_macs(&mut found);
    Ok(found)
}
