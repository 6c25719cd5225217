//! A chain's network printers, each on a loopback address of its own. One thread serves them
//! all, so that they take little of the processors from the program.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::io::{ErrorKind, Read, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use posdiag_sim::{Channel, Interface, Printer, Spec};
use rustix::event::epoll::{self, EventData, EventFlags};
use rustix::fd::OwnedFd;
use rustix::process::{Resource, getrlimit, setrlimit};
use socket2::{Domain, Socket, Type};
use tempfile::NamedTempFile;

const FIRST: u32 = Ipv4Addr::new(127, 64, 0, 1).to_bits();
const LISTENER: u64 = 0;

/// The printers repeat `specs` in turn, and are served until the benchmark ends.
pub struct Chain {
    port: u16,
    specs: Vec<Spec>,
}

impl Chain {
    pub fn open(specs: &[String]) -> Self {
        let mut files = getrlimit(Resource::Nofile);
        files.current = files.maximum;
        setrlimit(Resource::Nofile, files).expect("the soft limit can rise to the hard one");
        let socket = Socket::new(Domain::IPV4, Type::STREAM, None).expect("a socket");
        // Every address, but only of the loopback interface.
        socket.bind_device(Some(b"lo")).expect("Linux 5.7");
        let anywhere = SocketAddr::from((Ipv4Addr::UNSPECIFIED, 0));
        socket.bind(&anywhere.into()).expect("a free port");
        socket.listen(i32::MAX).expect("a listener");
        socket.set_nonblocking(true).expect("a socket option");
        let listener = TcpListener::from(socket);
        let specs: Vec<Spec> = specs
            .iter()
            .map(|spec| spec.parse().expect("a printer"))
            .collect();
        let chain = Self {
            port: listener.local_addr().expect("an address").port(),
            specs: specs.clone(),
        };
        thread::spawn(move || serve(&listener, &specs));
        chain
    }

    pub fn inventory(&self, printers: u32, names_models: bool) -> NamedTempFile {
        let mut rows = String::from("name,target,model\n");
        for (index, spec) in (0..printers).zip(self.specs.iter().cycle()) {
            let (host, model) = (Ipv4Addr::from_bits(FIRST + index), spec.model());
            let model = if names_models { model } else { "" };
            rows += &format!("lane{index},{host}:{},{model}\n", self.port);
        }
        let mut file = NamedTempFile::new().expect("a temporary file");
        file.write_all(rows.as_bytes()).expect("room on disk");
        file
    }
}

struct Client {
    stream: TcpStream,
    printer: Printer,
    since: Instant,
}

impl Client {
    fn accept(listener: &TcpListener, specs: &[Spec], poller: &OwnedFd, key: u64) -> Option<Self> {
        let (stream, _) = listener.accept().ok()?;
        let IpAddr::V4(host) = stream.local_addr().ok()?.ip() else {
            return None;
        };
        let spec = &specs[host.to_bits().checked_sub(FIRST)? as usize % specs.len()];
        stream.set_nonblocking(true).ok()?;
        stream.set_nodelay(true).ok()?;
        epoll::add(poller, &stream, EventData::new_u64(key), EventFlags::IN).ok()?;
        let mut printer = Printer::new(spec, Interface::Network);
        printer.connect(Duration::ZERO);
        Some(Self {
            stream,
            printer,
            since: Instant::now(),
        })
    }

    /// Passes bytes both ways. Gives `None` once the program has left, and otherwise the moment
    /// of the printer's next output, if it plans any.
    fn step(&mut self) -> Option<Option<Instant>> {
        let (now, mut bytes) = (self.since.elapsed(), [0; 256]);
        match self.stream.read(&mut bytes) {
            Ok(count @ 1..) => self.printer.receive(now, Channel::Stream, &bytes[..count]),
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            _ => return None,
        }
        self.stream
            .write_all(&self.printer.take_output(now, Channel::Stream))
            .ok()?;
        Some(
            self.printer
                .next_event(now)
                .map(|moment| self.since + moment),
        )
    }
}

fn serve(listener: &TcpListener, specs: &[Spec]) {
    let poller = epoll::create(epoll::CreateFlags::CLOEXEC).expect("a poller");
    epoll::add(
        &poller,
        listener,
        EventData::new_u64(LISTENER),
        EventFlags::IN,
    )
    .expect("room");
    let (mut clients, mut last_key) = (HashMap::<u64, Client>::new(), LISTENER);
    let mut timers = BinaryHeap::<Reverse<(Instant, u64)>>::new();
    let mut events = Vec::with_capacity(1024);
    loop {
        let wait = timers
            .peek()
            .map(|next| next.0.0.saturating_duration_since(Instant::now()));
        let wait = wait.map(|wait| wait.try_into().expect("a short time"));
        let _ = epoll::wait(
            &poller,
            rustix::buffer::spare_capacity(&mut events),
            wait.as_ref(),
        );
        let mut due: Vec<u64> = events.drain(..).map(|event| event.data.u64()).collect();
        while timers.peek().is_some_and(|next| next.0.0 <= Instant::now()) {
            due.extend(timers.pop().map(|next| next.0.1));
        }
        for key in due {
            while key == LISTENER
                && let Some(client) = Client::accept(listener, specs, &poller, last_key + 1)
            {
                last_key += 1;
                clients.insert(last_key, client);
            }
            match clients.get_mut(&key).and_then(Client::step) {
                Some(next) => timers.extend(next.map(|moment| Reverse((moment, key)))),
                None => drop(clients.remove(&key)),
            }
        }
    }
}
