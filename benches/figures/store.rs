//! Network printers in processes of their own, since 10,000 pass one process's limit on files.

use std::io::{self, BufRead, BufReader, Write};
use std::net::Ipv4Addr;
use std::process::{self, Child, Command, Stdio};

use posdiag_sim::serve::Endpoint;

use crate::rig::{self, HOST, Rig};

/// Makes the benchmark serve printers, and measure nothing.
pub const FLAG: &str = "--serve";
/// Each takes up to three files, and the usual limit is 1,024.
pub const MOST_PRINTERS: usize = 250;

pub struct Store {
    process: Child,
    pub targets: Vec<String>,
}

impl Store {
    /// Each store has an address of its own, because one address runs short of free ports.
    pub fn open(number: u32, specs: &[String]) -> Self {
        let host = Ipv4Addr::from_bits(HOST.to_bits() + 1 + number);
        let mut process = Command::new(std::env::current_exe().expect("our own path"))
            .args([FLAG, &host.to_string()])
            .args(specs)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("the benchmark starts again");
        let lines = BufReader::new(process.stdout.take().expect("a pipe")).lines();
        let targets: Vec<_> = lines.map_while(Result::ok).take(specs.len()).collect();
        assert_eq!(targets.len(), specs.len(), "printers that started");
        Self { process, targets }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.process.wait();
    }
}

/// Prints each printer's target, and serves until the input closes.
pub fn serve(host: &str, specs: &[String]) -> ! {
    let host = host.parse().expect("an address");
    let _port = rig::hold_real_time_port(host);
    let serve = |spec: &String| Rig::on(spec, Endpoint::Tcp((host, 0).into()));
    let rigs: Vec<_> = specs.iter().map(serve).collect();
    for rig in &rigs {
        writeln!(io::stdout(), "{}", rig.target).expect("the benchmark is reading");
    }
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    // Quicker than stopping each printer in turn.
    process::exit(0)
}
