//! Name look-ups with a deadline.
//!
//! The system's look-up cannot be cancelled. One that we give up on keeps its thread and its
//! sockets until the resolver gives up too. So each name has one look-up at a time, which all its
//! printers share, and only so many run at once.

use std::collections::BTreeMap;
use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::link::shortage::is_shortage;
use crate::support::background::Background;
use crate::support::deadline::{Deadline, check_interrupt};
use crate::support::failure::{Failure, Kind};
use crate::target::Address;

/// Longer than a resolver takes to give up on three name servers that do not answer.
const LONGEST_LOOK_UP: Duration = Duration::from_secs(65);

static SYSTEM: Resolver = Resolver::new(ask_the_system);

/// At least one address, IPv4 first: few printers listen on IPv6. The deadline that comes with
/// them is `limit` after the look-up began, since waiting for other printers' look-ups must not
/// count against this one.
pub fn resolve(address: &Address, limit: Duration) -> Result<(Vec<SocketAddr>, Deadline), Failure> {
    let (mut found, deadline) = match address.host.parse::<IpAddr>() {
        Ok(ip) => (vec![(ip, 0).into()], Deadline::after(limit)),
        Err(_) => SYSTEM.resolve(&address.host, limit, most_look_ups())?,
    };
    found.sort_by_key(SocketAddr::is_ipv6);
    for peer in &mut found {
        peer.set_port(address.port);
    }
    Ok((found, deadline))
}

/// A look-up holds up to three sockets, and must leave files for the printers that need none.
fn most_look_ups() -> usize {
    const MOST: u64 = 512;
    #[cfg(unix)]
    let files = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    #[cfg(not(unix))]
    let files = None::<u64>;
    files.map_or(MOST, |files| files / 4).clamp(1, MOST) as usize
}

type Answer = io::Result<Vec<SocketAddr>>;
type Running = BTreeMap<String, Arc<OnceLock<Answer>>>;

fn ask_the_system(host: &str) -> Answer {
    (host, 0)
        .to_socket_addrs()
        .map(Vec::from_iter)
        // A resolver that cannot open a socket may say that the name is unknown.
        .map_err(|error| match UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)) {
            Err(why) if is_shortage(&why) && why.kind() != io::ErrorKind::AddrNotAvailable => why,
            _ => error,
        })
}

struct Resolver {
    ask: fn(&str) -> Answer,
    running: Mutex<Running>,
    one_ended: Condvar,
}

impl Resolver {
    const fn new(ask: fn(&str) -> Answer) -> Self {
        Self {
            ask,
            running: Mutex::new(BTreeMap::new()),
            one_ended: Condvar::new(),
        }
    }

    fn resolve(
        &'static self,
        host: &str,
        limit: Duration,
        most: usize,
    ) -> Result<(Vec<SocketAddr>, Deadline), Failure> {
        let answer = self.start_or_join(host, most)?;
        let deadline = Deadline::after(limit);
        let mut running = self.running();
        while answer.get().is_none() && !deadline.has_passed() {
            running = self.wait(running, deadline)?.0;
        }
        let problem = match answer.get() {
            Some(Ok(found)) if !found.is_empty() => return Ok((found.clone(), deadline)),
            Some(Err(error)) if is_shortage(error) => return Err(cannot_look_up(host, error)),
            Some(_) => "does not resolve",
            None => "did not resolve in time",
        };
        Err(Failure::new(
            Kind::Unreachable,
            format!("the name {host} {problem}"),
            "Check the spelling, or use the IP address from the printer's self-test page.",
        ))
    }

    fn start_or_join(
        &'static self,
        host: &str,
        most: usize,
    ) -> Result<Arc<OnceLock<Answer>>, Failure> {
        let mut running = self.running();
        let mut patience = Deadline::after(LONGEST_LOOK_UP);
        while running.len() >= most && !running.contains_key(host) {
            if patience.has_passed() {
                return Err(cannot_look_up(host, "too many other look-ups are stuck"));
            }
            let has_moved;
            (running, has_moved) = self.wait(running, patience)?;
            if has_moved {
                patience = Deadline::after(LONGEST_LOOK_UP);
            }
        }
        if let Some(answer) = running.get(host) {
            return Ok(Arc::clone(answer));
        }
        let answer = Arc::new(OnceLock::new());
        let (name, shared) = (host.to_owned(), Arc::clone(&answer));
        Background::start(move || {
            let found = (self.ask)(&name);
            let mut running = self.running();
            running.remove(&name);
            let _ = shared.set(found);
            self.one_ended.notify_all();
        })?;
        running.insert(host.to_owned(), Arc::clone(&answer));
        Ok(answer)
    }

    fn running(&self) -> MutexGuard<'_, Running> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for one slice of `deadline` at most, and says whether a look-up ended meanwhile.
    fn wait<'a>(
        &self,
        running: MutexGuard<'a, Running>,
        deadline: Deadline,
    ) -> Result<(MutexGuard<'a, Running>, bool), Failure> {
        check_interrupt()?;
        let waited = self.one_ended.wait_timeout(running, deadline.slice());
        let (running, end) = waited.unwrap_or_else(PoisonError::into_inner);
        Ok((running, !end.timed_out()))
    }
}

fn cannot_look_up(host: &str, why: impl std::fmt::Display) -> Failure {
    Failure::shortage(Kind::Unreachable, format!("cannot look up {host}: {why}"))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::thread;

    use super::*;
    use crate::link::testing::{BRIEF, PATIENT};

    fn loopback() -> Answer {
        Ok(vec![(Ipv4Addr::LOCALHOST, 0).into()])
    }

    #[test]
    fn a_stuck_name_has_one_look_up_however_often_it_is_asked_for() {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        static RESOLVER: Resolver = Resolver::new(|host| {
            if host == "stuck" {
                STARTED.fetch_add(1, SeqCst);
                thread::sleep(100 * PATIENT);
            }
            loopback()
        });
        for _ in 0..5 {
            let failure = RESOLVER.resolve("stuck", BRIEF, 2).unwrap_err();
            assert_eq!(failure.message, "the name stuck did not resolve in time");
        }
        RESOLVER.resolve("healthy", PATIENT, 2).unwrap();
        assert!(STARTED.load(SeqCst) <= 1);
    }

    #[test]
    fn abandoned_look_ups_stay_few_and_fail_no_other_name() {
        static AT_ONCE: AtomicUsize = AtomicUsize::new(0);
        static MOST_AT_ONCE: AtomicUsize = AtomicUsize::new(0);
        static RESOLVER: Resolver = Resolver::new(|host| {
            MOST_AT_ONCE.fetch_max(AT_ONCE.fetch_add(1, SeqCst) + 1, SeqCst);
            if host != "healthy" {
                thread::sleep(3 * BRIEF);
            }
            AT_ONCE.fetch_sub(1, SeqCst);
            loopback()
        });
        for slow in 0..12 {
            let _ = RESOLVER.resolve(&format!("slow{slow}"), Duration::ZERO, 3);
        }
        RESOLVER.resolve("healthy", PATIENT, 3).unwrap();
        assert!(MOST_AT_ONCE.load(SeqCst) <= 3);
    }
}
