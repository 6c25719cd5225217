//! A till that runs as another user, so that posdiag cannot see its open files.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{self, OpenptFlags};
use rustix::termios;
use serde_json::Value;

use crate::peers::on_pty;
use crate::program::{PATIENCE, PROGRAM, Running, eventually, gist, isolate};

const TILL: u32 = 64_001;
const TECHNICIAN: u32 = 64_002;

/// A port that both users may open, and a copy of the program that both may run.
struct Lane {
    port: String,
    folder: tempfile::TempDir,
    till: Option<Child>,
}

impl Lane {
    fn on(port: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        fs::set_permissions(port, Permissions::from_mode(0o666)).unwrap();
        let copied = Command::new("install")
            .arg(PROGRAM)
            .arg(folder.path())
            .status();
        assert!(copied.unwrap().success());
        Self {
            port: port.into(),
            folder,
            till: None,
        }
    }

    /// With the printer's end of the cable, which the test reads or leaves unread.
    fn new() -> (Self, File) {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
        let master = pty::openpt(flags).unwrap();
        pty::unlockpt(&master).unwrap();
        let port = pty::ptsname(&master, []).unwrap().into_string().unwrap();
        (Self::on(&port), master.into())
    }

    /// Runs a script with the port as its file 3, until the program named `last` sleeps.
    fn start_till(&mut self, script: &str, last: &str) {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 3<>{} && {script}", self.port)]);
        let till = shell.uid(TILL).gid(TILL).current_dir("/").spawn().unwrap();
        let (stat, asleep) = (format!("/proc/{}/stat", till.id()), format!("({last}) S"));
        self.till = Some(till);
        eventually(|| {
            fs::read_to_string(&stat)
                .unwrap()
                .contains(&asleep)
                .then_some(())
        });
    }

    fn ask(&self, line: &str) -> Value {
        let mut command = Command::new(self.folder.path().join("posdiag"));
        command.args(line.split(' ')).args([&self.port, "--json"]);
        isolate(command.uid(TECHNICIAN).gid(TECHNICIAN).current_dir("/"));
        Running::start(&mut command).wait().object()
    }

    /// Every command that would use the port keeps off it.
    fn assert_left_alone(&self, printer: &File, sign: &str) {
        let settings = || format!("{:?}", termios::tcgetattr(printer).unwrap());
        let before = settings();
        for line in ["status", "probe --scan-baud", "reset --model escpos"] {
            let object = self.ask(line);
            assert_eq!(gist(&object), "unknown in-use 4", "{object}");
            let message = object["error"]["message"].as_str().unwrap();
            assert!(message.contains(sign), "{message}");
            assert_eq!(settings(), before);
        }
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        if let Some(till) = &mut self.till {
            let _ = till.kill();
            let _ = till.wait();
        }
    }
}

fn has_input(printer: &File, within: Duration) -> bool {
    let limit = Timespec::try_from(within).unwrap();
    poll(&mut [PollFd::new(printer, PollFlags::IN)], Some(&limit)).unwrap() > 0
}

/// The printer gets the output of `seq 1 LINES`, and nothing else.
fn assert_prints(mut printer: &File, lines: u32) {
    let job: String = (1..=lines).map(|line| format!("{line}\n")).collect();
    let (mut got, mut piece) = (Vec::<u8>::new(), [0; 4096]);
    // The read fails once the till has closed the port and all of its job has been read.
    while has_input(printer, PATIENCE) {
        let Ok(count) = printer.read(&mut piece) else {
            break;
        };
        got.extend(&piece[..count]);
    }
    assert!(
        got == job.as_bytes(),
        "{} of {} bytes",
        got.len(),
        job.len()
    );
}

#[test]
#[ignore = "needs root"]
fn a_queued_job_arrives_whole() {
    let (mut lane, printer) = Lane::new();
    lane.start_till("stty raw -echo <&3 && exec seq 1 20000 >&3", "seq");
    lane.assert_left_alone(&printer, "queued or held back");
    assert_prints(&printer, 20000);
}

#[test]
#[ignore = "needs root"]
fn a_job_that_xoff_holds_back_stays_held_at_its_own_speed() {
    let (mut lane, mut printer) = Lane::new();
    let mut settings = termios::tcgetattr(&printer).unwrap();
    settings.make_raw();
    settings.input_modes |= termios::InputModes::IXON;
    settings.set_speed(19200).unwrap();
    termios::tcsetattr(&printer, termios::OptionalActions::Now, &settings).unwrap();
    // The byte after the XOFF tells the till that the XOFF has taken effect.
    printer.write_all(b"\x13.").unwrap();
    lane.start_till("head -c 1 <&3 >/dev/null && exec seq 1 20 >&3", "seq");
    lane.assert_left_alone(&printer, "queued or held back");
    assert!(!has_input(&printer, Duration::ZERO));
    printer.write_all(b"\x11").unwrap();
    assert_prints(&printer, 20);
}

#[test]
#[ignore = "needs root"]
fn a_till_that_waits_in_a_read_is_left_alone() {
    let (mut lane, printer) = Lane::new();
    lane.start_till("stty raw -echo <&3 && exec cat <&3 >/dev/null", "cat");
    lane.assert_left_alone(&printer, "waiting to read");
    assert!(!has_input(&printer, Duration::ZERO));
}

#[test]
#[ignore = "needs root"]
fn silence_names_a_till_that_shows_no_sign() {
    let (mut lane, _printer) = Lane::new();
    lane.start_till("exec sleep 600", "sleep");
    let object = lane.ask("status --model escpos --timeout 200ms");
    assert_eq!(gist(&object), "unknown silent 3");
    let causes = object["error"]["causes"].to_string();
    assert!(causes.contains("Another program has the port"), "{causes}");
    assert!(causes.contains(&format!("`sudo fuser -v {}`", lane.port)));
}

#[test]
#[ignore = "needs root"]
fn a_port_that_was_only_left_configured_works() {
    let printer = on_pty("escpos");
    let mut lane = Lane::on(&printer.target);
    let script = "stty 19200 ixon ixoff crtscts <&3 && exec sleep 600 3<&-";
    lane.start_till(script, "sleep");
    assert_eq!(gist(&lane.ask("status --timeout 10s")), "ready 0");
}
