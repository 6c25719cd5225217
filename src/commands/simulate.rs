//! `simulate`.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{io, thread};

use posdiag_sim::JobState;
use posdiag_sim::serve::{Endpoint, Server};

use crate::cli;
use crate::link::Simulated;
use crate::report::layout;
use crate::report::output;
use crate::support::failure::{Failure, Kind};
use crate::support::interrupt;

pub fn run(args: &cli::Simulate) -> Result<(), Failure> {
    let spec = Simulated::parse(&args.spec)?;
    let mut endpoints: Vec<_> = [
        args.pty.then_some(Endpoint::Pty),
        args.tcp.map(Endpoint::Tcp),
        args.udp.map(Endpoint::Udp),
    ]
    .into_iter()
    .flatten()
    .collect();
    if endpoints.is_empty() {
        endpoints.push(Endpoint::Tcp(SocketAddr::from((Ipv4Addr::LOCALHOST, 9100))));
    }
    let server = Server::start(&spec, &endpoints).map_err(|error| {
        Failure::new(
            Kind::OpenFailed,
            error.to_string(),
            "Choose another port with --tcp or --udp; port 0 takes any free one.",
        )
    })?;
    let targets = [
        server
            .pty_path()
            .map(|path| format!("{}\n", path.display())),
        server
            .tcp_addr()
            .map(|address| format!("tcp://{address}\n")),
        server
            .udp_addr()
            .map(|address| format!("udp://{address}\n")),
    ];
    output::print(&targets.into_iter().flatten().collect::<String>())?;
    output::warn(&format!(
        "simulating {}. Type a word such as paper-out, fix, report, help or quit.",
        spec.model()
    ));
    let (sender, typed) = mpsc::channel();
    thread::spawn(move || {
        io::stdin()
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    let mut effects_shown = 0;
    while !interrupt::requested() {
        match typed
            .recv_timeout(interrupt::SLICE)
            .as_deref()
            .map(str::trim)
        {
            Ok("quit") => break,
            Ok("report") => say(&report(&server)),
            Ok("help") => say(&layout::table(
                posdiag_sim::words(spec.model())
                    .into_iter()
                    .map(|(word, meaning)| [word, meaning]),
            )),
            Ok("") | Err(RecvTimeoutError::Timeout) => {}
            Ok(word) => match server.apply(word) {
                Ok(()) => say(&format!("ok: {}\n", crate::support::safe_text::safe(word))),
                Err(error) => output::complain(&Simulated::explain(&error)),
            },
            // It goes on serving in the background of a script, where there is no input.
            Err(RecvTimeoutError::Disconnected) => interrupt::sleep(interrupt::SLICE),
        }
        let effects = server.with_printer(|printer, _| {
            printer
                .effects()
                .iter()
                .skip(effects_shown)
                .copied()
                .collect::<Vec<_>>()
        });
        effects_shown += effects.len();
        effects
            .iter()
            .for_each(|effect| say(&format!("effect: {effect:?}\n")));
    }
    Ok(())
}

/// What the host has left in a stalled printer, and what has become of the till's jobs.
fn report(server: &Server) -> String {
    server.with_printer(|printer, now| {
        let jobs = printer.till_jobs(now);
        let mut text = format!("stored: {} bytes\n", printer.bytes_in_this_stall());
        for (number, job) in (1..).zip(jobs) {
            let state = match job {
                JobState::Printed => "printed",
                JobState::Waiting => "waiting",
                _ => "damaged",
            };
            text += &format!("job {number}: {state}\n");
        }
        text
    })
}

/// A script may read the targets and close the pipe, which must not end the simulator.
fn say(text: &str) {
    let _ = io::Write::write_all(&mut io::stdout(), text.as_bytes());
}
