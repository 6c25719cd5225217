//! Works on many printers at once, within the limits of this machine and of each address.

mod open_files;
mod pool;
mod slots;

use std::collections::HashMap;
use std::hash::Hash;
use std::thread;

use crate::select::printer::Printer;
use crate::support::wait::EventLoop;
use crate::target::Target;

pub use open_files::jobs;
pub use pool::Pool;
pub use slots::{Slot, Slots};

const STACK_SIZE: usize = 512 * 1024;
/// The largest common serial servers have this many ports.
const AT_ONCE_PER_HOST: usize = 32;

pub fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

/// The devices behind one address, or a single device on another kind of link.
pub struct Host {
    /// For each device, the indices of the printers that name it.
    pub devices: Vec<Vec<usize>>,
}

impl Host {
    /// How many of its devices may be connected to at one moment. An address with hundreds
    /// behind it is a gateway that is made for more.
    pub fn at_once(&self) -> usize {
        let count = self.devices.len();
        AT_ONCE_PER_HOST.max(count / 8).min(count)
    }
}

pub fn by_host(printers: &[Printer]) -> Vec<Host> {
    let devices = group(0..printers.len(), |&index| printers[index].device_key());
    let hosts = group(devices, |device| match &printers[device[0]].target {
        Target::Tcp(at) | Target::Udp(at) | Target::Rfc2217(at) | Target::Snmp(at) => {
            Some(at.host.to_ascii_lowercase())
        }
        _ => None,
    });
    hosts.into_iter().map(|devices| Host { devices }).collect()
}

/// The hosts that share the event loop's thread, and those whose links or queues block.
pub struct Shares {
    pub event_loop: Option<EventLoop>,
    pub in_loop: Vec<Host>,
    pub on_threads: Vec<Host>,
}

impl Shares {
    pub fn of(hosts: Vec<Host>, printers: &[Printer], may_share: bool) -> Self {
        let is_raw_tcp = |&index: &usize| {
            let printer = &printers[index];
            matches!(printer.target, Target::Tcp(_)) && printer.queue.is_none()
        };
        let can_share = |host: &Host| host.devices.iter().flatten().all(is_raw_tcp);
        let sharing = hosts.iter().filter(|host| can_share(host));
        let devices: usize = sharing.map(|host| host.devices.len()).sum();
        let event_loop = (may_share && devices > 1).then(EventLoop::new).flatten();
        let (in_loop, on_threads) = hosts
            .into_iter()
            .partition(|host| event_loop.is_some() && can_share(host));
        Self {
            event_loop,
            in_loop,
            on_threads,
        }
    }
}

/// Keeps the order. An item without a key is a group of its own.
fn group<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> Option<K>,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut known = HashMap::new();
    for item in items {
        let place = key(&item).map_or(groups.len(), |key| {
            *known.entry(key).or_insert(groups.len())
        });
        match groups.get_mut(place) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}
