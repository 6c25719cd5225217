//! Help, and bad input.

use std::fs;

use crate::peers::on_tcp;
use crate::program::{Running, command, gist, json, posdiag};

#[test]
fn each_help_fits_a_screen_and_ends_with_examples() {
    for name in [
        "", "status", "recover", "reset", "probe", "watch", "ports", "models", "decode",
        "simulate", "options",
    ] {
        let line = if name == "options" {
            name.into()
        } else {
            format!("{name} --help")
        };
        let help = Running::start(command(&line, &[]).env("COLUMNS", "80"))
            .wait()
            .gave(0, &["Examples:"])
            .stdout
            .clone();
        assert!(
            help.lines().count() <= 24 && help.lines().all(|line| line.len() <= 80),
            "{help}"
        );
        assert!(
            help.trim_end()
                .lines()
                .last()
                .unwrap()
                .starts_with("  posdiag "),
            "{help}"
        );
    }
}

#[test]
fn bad_input_gets_exit_2_and_nothing_is_sent() {
    let printer = on_tcp("ncr-7197,cutter-error");
    for (arguments, phrase) in [
        ("--model ncr-7179", "ncr-7197"),
        ("--model ncr-7197 --via init", "Use --via gs or --via dle"),
        ("--baud 0", "9600"),
        ("--framing 9X1", "8N1"),
        ("--timeout 0", "at least 1ms"),
        ("--wait 99999y", "at most"),
        ("--wait soon", "such as"),
        ("--jobs 0", "--jobs"),
        ("--output /nonexistent/x", "does not exist"),
        ("--output /dev/null", "not a regular file"),
        ("--trace /nonexistent/x", "/nonexistent/x"),
        ("sim:escpos --trace x", "one printer"),
        ("sim:escpos,paper-ot", "paper-out"),
        ("127.0.0.1:99999", "port"),
    ] {
        let line = format!("recover {} {arguments}", printer.target);
        assert!(posdiag(&line).gave(2, &[phrase]).stdout.is_empty());
        assert_eq!(json(&line)["exit_code"], 2);
    }
    assert_eq!(
        printer
            .server
            .with_printer(|printer, _| printer.bytes_while_stalled()),
        0
    );
    assert_eq!(gist(&json("status")), "unknown usage 2");
}

#[test]
fn an_input_file_is_never_overwritten() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (path, content) = (file.path().display(), "name,target\nlane1,sim:escpos\n");
    fs::write(file.path(), content).unwrap();
    for option in ["--output", "--format prometheus --output", "--trace"] {
        posdiag(&format!("status --all --inventory {path} {option} {path}"))
            .gave(2, &["would overwrite"]);
    }
    posdiag(&format!("reset {path} --model escpos")).gave(4, &["not a serial"]);
    assert_eq!(fs::read_to_string(file.path()).unwrap(), content);
}

#[test]
fn output_to_stdout_is_plain_stdout() {
    for name in ["-", "/dev/stdout"] {
        posdiag(&format!("status sim:star --output {name}")).gave(0, &["READY"]);
    }
}
