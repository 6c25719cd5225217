//! The hardware addresses that this machine has learned from its neighbours. Only Linux shows them.

use posdiag_codec::network::Mac;

use super::found::Found;

/// Gives a MAC to each printer that did not say its own. It is not used for merging, since a
/// wireless bridge or a router can answer for many addresses with one.
pub fn add_macs(found: &mut [Found]) {
    let table = std::fs::read_to_string("/proc/net/arp").unwrap_or_default();
    for printer in found
        .iter_mut()
        .filter(|printer| printer.device.mac.is_none())
    {
        printer.device.mac = printer
            .address()
            .and_then(|address| look_up(&table, &address.to_string()));
    }
}

fn look_up(table: &str, address: &str) -> Option<Mac> {
    table.lines().find_map(|line| {
        let [own, _, flags, mac, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        (own == address && flags != "0x0").then_some(())?;
        let octets = mac.split(':').map(|pair| u8::from_str_radix(pair, 16).ok());
        octets.collect::<Option<Vec<_>>>()?.try_into().ok().map(Mac)
    })
}
