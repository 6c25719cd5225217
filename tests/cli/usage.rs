//! Help, and bad input.

use std::fs;

use crate::peers::on_tcp;
use crate::program::{Running, command, gist, json, posdiag, would_search};

#[test]
fn each_help_fits_a_screen_and_ends_with_examples() {
    for name in [
        "", "status", "recover", "reset", "probe", "watch", "test", "find", "ports", "models",
        "decode", "simulate", "options",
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

#[test]
fn with_no_target_the_inventory_is_offered_and_nothing_is_sent() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    let (path, address) = (file.path().display(), listener.local_addr().unwrap());
    fs::write(
        file.path(),
        format!("name,target\nLane 1,{address}\nbar,sim:star\n"),
    )
    .unwrap();
    let commands = [
        &format!("\n  posdiag status 'Lane 1' --inventory {path}\n"),
        &format!("\n  posdiag status --all --inventory {path}\n"),
        "\n  posdiag find\n",
    ];
    for verb in ["status", "reset"] {
        assert!(
            posdiag(&format!("{verb} --inventory {path}"))
                .gave(2, &commands)
                .stdout
                .is_empty()
        );
    }
    assert!(listener.accept().is_err());
    posdiag("status --inventory /nonexistent").gave(2, &["no printer was named", "posdiag find"]);
}

#[test]
fn no_test_or_example_can_search_this_machines_network() {
    assert!(would_search(&command("find --subnet 192.0.2.0/24", &[])));
    assert!(would_search(
        std::process::Command::new("sh").args(["-c", "exec 2>&1; posdiag find"])
    ));
    assert!(!would_search(&command("find --help", &[])));
}
