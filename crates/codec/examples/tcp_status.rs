//! A whole driver for a network printer: `cargo run --example tcp_status -- 192.0.2.7:9100`.
//!
//! `posdiag simulate escpos,paper-low --tcp 127.0.0.1:9100` gives it something to talk to.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use posdiag_codec::{Input, Lines, LinkInfo, Medium, Procedure, Request, Route, Settings, Step};

const TIMEOUT: Duration = Duration::from_secs(1);

fn main() -> ExitCode {
    let Some(address) = std::env::args().nth(1).and_then(|text| text.parse().ok()) else {
        eprintln!("usage: tcp_status IP:PORT");
        return ExitCode::from(2);
    };
    let started = Instant::now();
    let mut procedure = Procedure::status(Settings::new(None));
    let (mut stream, mut input) = (None, Input::Done);
    let report = loop {
        match procedure.advance(started.elapsed(), input) {
            Step::Done(report) => break report,
            Step::Perform(request) => {
                input = perform(request, address, &mut stream, started).unwrap_or(Input::Failed)
            }
        }
    };
    if let (Some(model), Some(status)) = (report.model, report.status) {
        println!("{}: {}", model.name, status.state.id());
        for condition in status.conditions {
            println!("{}: {}", condition.id, condition.remedy);
        }
    }
    report.error.map_or(ExitCode::SUCCESS, |error| {
        eprintln!("{error}");
        ExitCode::FAILURE
    })
}

fn perform(
    request: Request,
    address: SocketAddr,
    stream: &mut Option<TcpStream>,
    started: Instant,
) -> io::Result<Input> {
    Ok(match (request, &mut *stream) {
        (Request::Open, _) => {
            let opened = stream.insert(TcpStream::connect_timeout(&address, TIMEOUT)?);
            opened.set_write_timeout(Some(TIMEOUT))?;
            Input::Opened(LinkInfo::new(Medium::Network))
        }
        (
            Request::Send {
                route: Route::Main,
                bytes,
            },
            Some(stream),
        ) => {
            stream.write_all(&bytes)?;
            Input::Done
        }
        (
            Request::Receive {
                route: Route::Main,
                until,
            },
            Some(stream),
        ) => {
            let wait = until.saturating_sub(started.elapsed());
            stream.set_nonblocking(wait.is_zero())?;
            stream.set_read_timeout(Some(wait).filter(|wait| !wait.is_zero()))?;
            let mut buffer = [0; 256];
            match stream.read(&mut buffer) {
                Ok(0) => Input::Failed,
                Ok(count) => Input::Received(buffer[..count].to_vec()),
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    Input::Received(Vec::new())
                }
                Err(error) => return Err(error),
            }
        }
        (Request::Sleep(until), _) => {
            std::thread::sleep(until.saturating_sub(started.elapsed()));
            Input::Done
        }
        (Request::Close, _) => {
            *stream = None;
            Input::Done
        }
        (Request::ReadLines, _) => Input::Lines(Lines::default()),
        (Request::Notify(_), _) => Input::Done,
        _ => Input::Failed,
    })
}
