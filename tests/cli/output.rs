//! Results that cannot be written, and signals.

use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::peers::on_tcp;
use crate::program::{PROGRAM, Running, command, eventually, isolate};

/// The exit code and stderr.
fn writing_to(stdout: impl Into<Stdio>, line: &str) -> (i32, String) {
    let mut command = command(line, &[]);
    let mut child = command
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually(|| child.try_wait().unwrap());
    let mut errors = String::new();
    let stderr = child.stderr.as_mut().unwrap();
    stderr.read_to_string(&mut errors).unwrap();
    (child.wait().unwrap().code().unwrap(), errors)
}

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn an_action_whose_report_cannot_be_written_gives_7_and_reports_on_stderr() {
    let (code, errors) = writing_to(full_disk(), "reset sim:ncr-7197 --json");
    assert_eq!(code, 7);
    assert!(errors.contains(r#""outcome":"done""#), "{errors}");
    assert!(errors.contains("cannot write the results"), "{errors}");

    let (code, errors) = writing_to(closed_pipe(), "recover sim:ncr-7197,cutter-error");
    assert_eq!(code, 7);
    assert!(errors.contains("Receipts"), "{errors}");
}

#[test]
fn exit_2_is_never_given_once_a_question_has_been_sent() {
    for line in ["status", "probe", "watch --for 1s"] {
        assert_eq!(writing_to(full_disk(), &format!("{line} sim:star")).0, 7);
    }
    assert_eq!(writing_to(full_disk(), "models").0, 2);
    assert_eq!(
        writing_to(full_disk(), "status sim:star --format nagios").0,
        3
    );
    assert_eq!(writing_to(closed_pipe(), "status sim:star"), (0, "".into()));
}

#[test]
fn a_hangup_that_was_ignored_stays_ignored() {
    let printer = on_tcp("escpos");
    let mut nohup = Command::new("nohup");
    nohup.args([
        PROGRAM,
        "watch",
        &printer.target,
        "--json",
        "--interval",
        "50ms",
    ]);
    isolate(&mut nohup);
    let watch = Running::start(&mut nohup);
    watch.until_state("ready");
    kill_process(Pid::from_child(&watch.child), Signal::HUP).unwrap();
    for (word, state) in [("paper-out", "fault"), ("fix", "ready")] {
        printer.apply(word);
        assert_eq!(watch.until_state(state)["event"], "change");
    }
    watch.interrupt().gave(0, &[]);
}
