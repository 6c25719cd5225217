//! Runs in a row against a stalled printer, with the state folder that they share.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::tempdir;

use crate::peers::{Served, on_pty, on_tcp};
use crate::program::{Ended, PROGRAM, Running, command, each, gist};

fn run(state: &Path, line: &str) -> Ended {
    Running::start(command(line, &[]).env("POSDIAG_STATE", state)).wait()
}

fn status(state: &Path, printer: &Served, options: &str) -> Value {
    run(
        state,
        &format!("status {} --json {options}", printer.target),
    )
    .object()
}

fn stored(printer: &Served) -> usize {
    (printer.server).with_printer(|printer, _| printer.bytes_while_stalled())
}

fn files(state: &Path) -> Vec<std::path::PathBuf> {
    let entries = fs::read_dir(state).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Asks until the bytes that are kept for a run with `--now` are gone too.
fn use_up_the_budget(state: &Path, printer: &Served) -> Value {
    let runs = (0..200).map(|_| status(state, printer, "--now"));
    let mut unasked = runs.filter(|object| object["exchanges"][0].is_null());
    unasked.next().expect("it went on asking")
}

#[test]
fn many_runs_all_say_fault_and_leave_room_to_recover() {
    let cases = [
        (on_tcp("ncr-7197,cutter-error"), ""),
        (on_pty("ncr-7197,cutter-error"), "--model ncr-7197"),
    ];
    each(&cases, |(printer, options)| {
        let state = tempdir().unwrap();
        let runs: Vec<_> = (0..150)
            .map(|_| status(state.path(), printer, options))
            .collect();
        assert!(runs.iter().all(|run| gist(run) == "fault cutter-error 1"));
        assert!(runs[0]["reading_age_ms"].is_null());
        assert!(runs[1]["reading_age_ms"].is_null());
        assert!(runs.iter().any(|run| run["reading_age_ms"].is_number()));
        assert!(stored(printer) <= 152, "{}", stored(printer));

        let last = use_up_the_budget(state.path(), printer);
        assert!(stored(printer) <= 200, "{}", stored(printer));
        let advice = last["ask_now"].as_str().unwrap();
        assert_eq!(
            advice,
            format!("posdiag recover {}", last["target"].as_str().unwrap())
        );
        run(state.path(), &advice["posdiag".len()..]).gave(0, &["done"]);
        assert_eq!(gist(&status(state.path(), printer, options)), "ready 0");
        assert!(files(state.path()).is_empty());
    });
}

#[test]
fn a_run_that_does_not_ask_gives_the_age_and_a_command_that_does() {
    let (state, printer) = (tempdir().unwrap(), on_tcp("ithaca-90plus,paper-out"));
    let line = format!("status {} --model ithaca-90plus", printer.target);
    let mut runs = (0..150).map(|_| run(state.path(), &line));
    let unasked = runs.find(|run| run.stdout.contains("as read")).unwrap();
    unasked.gave(1, &["FAULT", "s ago)", "was not asked this time"]);
    let advice = unasked.stdout.lines().last().unwrap();
    assert!(advice.ends_with(" --model ithaca-90plus --now"), "{advice}");

    printer.apply("fix");
    run(state.path(), &advice["posdiag".len()..]).gave(0, &["READY"]);
}

#[test]
fn runs_at_once_share_one_budget() {
    let (state, printer) = (tempdir().unwrap(), on_tcp("axiohm-apos,paper-out"));
    each(&[(); 60], |()| {
        assert_eq!(
            gist(&status(state.path(), &printer, "")),
            "fault paper-out 1"
        );
    });
    assert!(stored(&printer) <= 200, "{}", stored(&printer));
}

#[test]
fn a_healthy_printer_causes_no_write() {
    let (parent, printer) = (tempdir().unwrap(), on_tcp("ncr-7197"));
    let state = parent.path().join("state");
    for command in ["status", "probe", "recover", "watch --until ready"] {
        run(&state, &format!("{command} {}", printer.target)).gave(0, &[]);
    }
    assert!(!state.exists());
}

#[test]
fn no_trouble_with_the_state_folder_stops_a_run() {
    let (state, printer) = (tempdir().unwrap(), on_tcp("ncr-7197,paper-out"));
    status(state.path(), &printer, "");
    let [file] = &files(state.path())[..] else {
        panic!("not one file")
    };
    for damage in [&b""[..], b"\xff\x00junk", b"posdiag stall record 2\nend\n"] {
        fs::write(file, damage).unwrap();
        assert_eq!(
            gist(&status(state.path(), &printer, "")),
            "fault paper-out 1"
        );
        assert!(
            fs::read(file)
                .unwrap()
                .starts_with(b"posdiag stall record 1\n")
        );
    }
    // No one can make a folder inside a file.
    let object = status(&file.join("state"), &printer, "");
    assert_eq!(gist(&object), "fault paper-out 1");
    assert!(object["notes"].to_string().contains("POSDIAG_STATE"));
}

#[test]
fn a_hook_that_runs_posdiag_shares_the_folder_of_its_watch() {
    let (state, printer) = (tempdir().unwrap(), on_tcp("ncr-7197,paper-out"));
    let hook = format!("{PROGRAM} status $POSDIAG_TARGET --json");
    let line = format!("watch {} --until fault -q --exec", printer.target);
    let ended = Running::start(command(&line, &[&hook]).env("POSDIAG_STATE", state.path())).wait();
    ended.gave(0, &[r#""sent":"1D 05""#]);
}
