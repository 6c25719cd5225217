//! Connections that are slow to open, that wait behind the till's, or that we lack the files for.

use std::io::{ErrorKind, Read};
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::process::Command;

use crate::peers::{answering, any_port, on_tcp};
use crate::program::{PATIENCE, PROGRAM, Running, command, eventually, gist, isolate, json};

fn ready(question: &[u8]) -> Vec<u8> {
    let asked = question.windows(2).filter(|pair| pair == b"\x10\x04");
    vec![0x12; asked.count()]
}

fn accept(listener: &TcpListener) -> TcpStream {
    listener.set_nonblocking(true).unwrap();
    let (stream, _) = eventually(|| listener.accept().ok());
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream
}

/// Runs the program after a line of shell.
fn after(setup: &str, line: &str) -> Running {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup} && exec \"$0\" {line}"), PROGRAM]);
    isolate(&mut shell);
    Running::start(&mut shell)
}

#[test]
fn a_connection_that_nobody_served_is_aborted_and_the_output_says_what_may_follow() {
    for command in ["status --model escpos", "status", "probe"] {
        let queue = TcpListener::bind(any_port()).unwrap();
        let target = queue.local_addr().unwrap();
        let object = json(&format!("{command} {target} --timeout 200ms"));
        assert_eq!(gist(&object), "unknown silent 3");
        let hint = object["error"]["hint"].as_str().unwrap();
        assert!(hint.contains("may still run"), "{hint}");
        let end = accept(&queue).read_to_end(&mut Vec::new());
        assert_eq!(end.unwrap_err().kind(), ErrorKind::ConnectionReset);
    }
}

#[test]
fn a_reset_reaches_a_silent_printer() {
    for option in ["--no-wait", "--deadline 1s"] {
        let printer = TcpListener::bind(any_port()).unwrap();
        let target = printer.local_addr().unwrap();
        let line = format!("reset {target} --model ithaca-90plus --timeout 200ms {option}");
        let _run = Running::start(&mut command(&line, &[]));
        let mut got = Vec::new();
        let _ = accept(&printer).read_to_end(&mut got);
        assert!(got.windows(2).any(|pair| pair == b"\x05\x0a"), "{got:02X?}");
    }
}

#[test]
fn a_ser2net_banner_brings_a_warning() {
    const BANNER: &[u8] =
        b"\r\nser2net port tcp,2000 device serialdev, /dev/ttyS0, 9600n81 (Debian GNU/Linux)\r\n\r\n";
    for (greeting, warns) in [(BANNER, true), (b"", false)] {
        let target = answering(greeting, ready);
        let object = json(&format!("status {target} --model escpos --timeout 5s"));
        let notes = object["notes"].to_string();
        assert_eq!(notes.contains("kickolduser"), warns, "{object}");
    }
}

/// Linux drops a SYN while the listener's queue is full, and the next comes a second later.
#[test]
fn a_lost_syn_is_outlasted_whatever_the_timeout() {
    let printer = TcpListener::bind(any_port()).unwrap();
    rustix::net::listen(&printer, 0).unwrap();
    let target = printer.local_addr().unwrap();
    let _first = TcpStream::connect(target).unwrap();
    let line = format!("status {target} --model escpos --timeout 200ms --json");
    let run = Running::start(&mut command(&line, &[]));
    let syn_sent = format!("0100007F:{:04X} 02", target.port());
    let sockets = || std::fs::read_to_string("/proc/net/tcp").unwrap();
    eventually(|| sockets().contains(&syn_sent).then_some(()));
    drop(accept(&printer));
    let mut question = [0; 2];
    accept(&printer).read_exact(&mut question).unwrap();
    assert_eq!(&question, b"\x10\x04");
    assert_eq!(run.wait().code, 3);
}

#[test]
fn running_out_of_files_is_unknown_to_nagios_and_as_before_to_scripts() {
    let (printer, folder) = (on_tcp("escpos"), tempfile::tempdir().unwrap());
    // The trace takes the one file that is left beside the three standard streams.
    let trace = folder.path().join("trace");
    let line = format!("status {} --trace {}", printer.target, trace.display());
    let run = |format| after("ulimit -n 4", &format!("{line} --format {format}"));
    let (script, nagios) = (run("json"), run("nagios"));
    assert_eq!(gist(&script.wait().object()), "unknown open-failed 4");
    nagios
        .wait()
        .gave(3, &["POSDIAG UNKNOWN", "Too many open files"]);
}

/// Runs itself again in a network of its own, whose only name server never answers.
#[test]
#[ignore = "needs root"]
fn names_that_never_resolve_fail_no_other_printer() {
    const INSIDE: &str = "POSDIAG_TEST_NAMESPACE";
    let folder = tempfile::tempdir().unwrap();
    if std::env::var_os(INSIDE).is_none() {
        let config = folder.path().join("resolv.conf");
        let servers = "nameserver 127.0.0.1\noptions timeout:8 attempts:1\n";
        std::fs::write(&config, servers).unwrap();
        let script = "ip link set lo up && mount --bind \"$0\" /etc/resolv.conf && exec \"$@\"";
        let mut again = Command::new("unshare");
        again.args(["--net", "--mount", "sh", "-c", script]);
        again.arg(config).arg(std::env::current_exe().unwrap());
        again.args(["--ignored", "names_that_never_resolve"]);
        Running::start(again.env(INSIDE, "1"))
            .wait()
            .gave(0, &["1 passed"]);
        return;
    }
    let _name_server = UdpSocket::bind("127.0.0.1:53").unwrap();
    let printers: Vec<_> = (0..40).map(|_| answering(b"", ready)).collect();
    let dead = (0..48).map(|lane| format!("lane{lane}.invalid:9100"));
    let targets: Vec<_> = dead.chain(printers).collect();
    let line = format!(
        "status {} --model escpos --timeout 5s --jobs 48 --json",
        targets.join(" ")
    );
    let gists: Vec<_> = after("ulimit -n 52", &line)
        .wait()
        .objects()
        .iter()
        .map(gist)
        .collect();
    let count = |wanted| gists.iter().filter(|gist| *gist == wanted).count();
    assert_eq!(
        (count("ready 0"), count("unknown unreachable 4")),
        (40, 48),
        "{gists:?}"
    );
}
