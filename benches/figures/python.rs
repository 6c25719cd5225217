//! A full ESC/POS `status` against python-escpos asking one question, each as a whole process.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{Run, median, posdiag, with_peak_memory};
use crate::rig::{HOST, Link, Rig};
use crate::{Figure, Target};

const RUNS: usize = 21;
const REQUIREMENT: &str = "python-escpos==3.1";
const SCRIPT: &str = "\
import sys
from escpos.printer import Network
sys.exit(not Network(sys.argv[1], int(sys.argv[2])).is_online())";

pub fn compare() -> Vec<Figure> {
    let rig = Rig::new("escpos", Link::Tcp);
    let port = rig.server.tcp_addr().expect("a TCP port").port();
    // The library leaves a temporary folder behind on each run.
    let litter = tempfile::tempdir().expect("a temporary folder");
    let mut theirs = Command::new(interpreter());
    theirs
        .args(["-c", SCRIPT, &HOST.to_string(), &port.to_string()])
        .env("TMPDIR", litter.path())
        .env_remove("LD_LIBRARY_PATH");
    let mut ours = posdiag(&["status", &rig.target, "--model", "escpos"]);

    let [our_peak, their_peak] = [&ours, &theirs]
        .map(|command| Run::expecting(0, &mut with_peak_memory(command)).peak_kib());
    // In turns, so that both meet the same load on the machine.
    let (our_runs, their_runs): (Vec<_>, Vec<_>) = (0..RUNS)
        .map(|_| (Run::expecting(0, &mut ours), Run::expecting(0, &mut theirs)))
        .unzip();
    vec![
        Figure::of_times(
            "time: python-escpos / posdiag".into(),
            median(their_runs).time,
            median(our_runs).time,
            Target::AtLeast(100.0),
        ),
        Figure::of_counts(
            "peak memory: posdiag / python-escpos".into(),
            our_peak,
            their_peak,
            "KiB",
            Target::Under(0.25),
        ),
    ]
}

/// Pip fetches nothing once the library is there.
fn interpreter() -> PathBuf {
    let venv = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python-escpos");
    if !venv.join("bin/pip").exists() {
        Run::expecting(0, Command::new("python3").args(["-m", "venv"]).arg(&venv));
    }
    let python = venv.join("bin/python");
    let install = ["-m", "pip", "install", "--quiet", REQUIREMENT];
    Run::expecting(0, Command::new(&python).args(install));
    python
}
