//! What scripts and monitoring read.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use serde_json::json;

use crate::peers::CLOSED_PORT;
use crate::program::{Running, command, json, posdiag};

#[test]
fn json_has_the_documented_fields() {
    let object = json("recover sim:axiohm-apos,cutter-error");
    for (key, value) in [
        ("schema", json!(1)),
        ("command", json!("recover")),
        ("target", json!("sim:axiohm-apos,cutter-error")),
        ("name", json!(null)),
        ("model", json!("axiohm-apos")),
        ("state", json!("fault")),
        ("outcome", json!("needs-operator")),
        ("error", json!(null)),
        ("exit_code", json!(1)),
        ("queued_data", json!("kept")),
        ("not_reported", json!(["paper-low"])),
        ("baud", json!(9600)),
    ] {
        assert_eq!(object.get(key), Some(&value), "{key}");
    }
    let condition = &object["conditions"][0];
    assert_eq!(
        (&condition["id"], &condition["severity"]),
        (&json!("cutter-error"), &json!("fault"))
    );
    assert_eq!(
        condition["remedy"],
        "Open the cover, clear the cutter, close it, then run recover again."
    );
    let exchange = &object["exchanges"][1];
    assert_eq!(
        (&exchange["sent"], &exchange["received"]),
        (&json!("1D 04 04 1D 04 02 1D 04 03"), &json!("12 52 1A"))
    );
    assert!(
        exchange["ms"].is_f64()
            && object["elapsed_ms"].is_f64()
            && object["before"]["state"] == "fault"
    );
}

#[test]
fn results_go_to_stdout_and_the_rest_to_stderr_without_colour() {
    let ended = posdiag("status sim:ncr-7197,paper-out -v");
    assert!(ended.stdout.starts_with("FAULT: paper-out\n") && !ended.stdout.contains('\x1B'));
    assert!(
        ended
            .stderr
            .lines()
            .any(|line| line.starts_with("> 1D 04 01       < 1E")
                && line.ends_with("ms  status: offline")),
        "{ended:?}"
    );
    let quiet = posdiag("status sim:ncr-7197,paper-out -q");
    assert_eq!(
        (quiet.code, quiet.stdout + &quiet.stderr),
        (1, String::new())
    );

    let coloured = |no_color| {
        Running::start(
            command("status sim:escpos", &[])
                .env("CLICOLOR_FORCE", "1")
                .env("NO_COLOR", no_color),
        )
        .wait()
        .stdout
        .contains('\x1B')
    };
    assert!(coloured("") && !coloured("1"));
}

#[test]
fn nagios_has_one_line_and_its_own_exit_codes() {
    for (arguments, code, start) in [
        (
            "sim:escpos",
            0,
            "POSDIAG OK - sim:escpos: ready | round_trip=",
        ),
        ("sim:escpos,paper-low", 1, "POSDIAG WARNING - "),
        (
            "sim:escpos,paper-out",
            2,
            "POSDIAG CRITICAL - sim:escpos,paper-out: fault (paper-out)",
        ),
        (CLOSED_PORT, 2, "POSDIAG CRITICAL - "),
        (
            "sim:escpos,name=a|b sim:star,paper-out",
            2,
            "POSDIAG CRITICAL - 2 printers: 1 fault, 1 ready; sim:star,paper-out: paper-out | ready=1;",
        ),
        ("sim:escpos,name=a|b", 0, "POSDIAG OK - sim:escpos,name=a/b"),
        ("USB002", 3, "POSDIAG UNKNOWN - \"USB002\" is not a target"),
        ("--no-such-option", 3, "POSDIAG UNKNOWN - "),
    ] {
        let ended = posdiag(&format!("status {arguments} --format nagios"));
        assert!(
            ended.code == code
                && ended.stdout.starts_with(start)
                && ended.stdout.lines().count() == 1
                && ended.stdout.matches('|').count() == 1,
            "{ended:?}"
        );
    }
}

#[test]
fn a_csv_cell_never_becomes_a_formula() {
    let ended = posdiag("probe sim:escpos,name==1+1 sim:star,paper-out --format csv");
    let mut reader = csv::Reader::from_reader(ended.stdout.as_bytes());
    let header = reader.headers().unwrap().clone();
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let cell =
        |row: usize, name| &rows[row][header.iter().position(|title| title == name).unwrap()];
    assert_eq!(
        (
            cell(0, "reported_model"),
            cell(1, "conditions"),
            cell(1, "exit_code")
        ),
        ("'=1+1", "paper-out", "1")
    );
}

const MIXED: &str = r#"sim:ncr-7197 sim:axiohm-apos sim:escpos,name=a"b\x5Cc sim:zebra,paper-out sim:escpos,mute --timeout 20ms --count 2"#;

#[test]
fn silence_has_no_condition_series_and_a_missing_sensor_has_none() {
    let metrics = posdiag(&format!("probe {MIXED} --format prometheus")).stdout;
    let value = |name: &str, target: &str, more: &str| {
        let series = format!("posdiag_{name}{{printer=\"{target}\",target=\"{target}\"{more}}} ");
        metrics.lines().find_map(|line| line.strip_prefix(&series))
    };
    assert_eq!(value("up", "sim:escpos,mute", ""), Some("0"));
    assert_eq!(
        value("state", "sim:escpos,mute", ",state=\"ready\""),
        Some("0")
    );
    assert_eq!(
        value("condition", "sim:escpos,mute", ",condition=\"paper-out\""),
        None
    );
    assert_eq!(
        value(
            "condition",
            "sim:zebra,paper-out",
            ",condition=\"paper-out\""
        ),
        Some("1")
    );
    assert_eq!(
        value("condition", "sim:ncr-7197", ",condition=\"paper-low\""),
        Some("0")
    );
    assert_eq!(
        value("condition", "sim:axiohm-apos", ",condition=\"paper-low\""),
        None
    );
    assert_eq!(
        value("wear_total", "sim:ncr-7197", ",what=\"cuts\""),
        Some("120")
    );
    assert_eq!(
        value("reading", "sim:axiohm-apos", ",what=\"supply-volts\""),
        Some("24")
    );
    assert!(metrics.contains(r#"reported_model="a\"b\\c""#));
}

#[test]
#[ignore = "needs promtool"]
fn promtool_accepts_the_metrics() {
    for arguments in [MIXED, "USB002"] {
        let file = tempfile::NamedTempFile::new().unwrap();
        posdiag(&format!(
            "probe {arguments} --format prometheus --output {}",
            file.path().display()
        ));
        assert!(
            fs::read_to_string(file.path())
                .unwrap()
                .contains("posdiag_run_ok")
        );
        Running::start(
            Command::new("promtool")
                .args(["check", "metrics"])
                .stdin(fs::File::open(file.path()).unwrap()),
        )
        .wait()
        .gave(0, &[]);
    }
}

#[test]
fn the_output_file_is_replaced_whole_on_failure_too() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("posdiag.prom");
    let mut inode = 0;
    for (arguments, code, line) in [
        ("sim:escpos", 0, "state=\"ready\"} 1"),
        (CLOSED_PORT, 4, "state=\"unknown\"} 1"),
        ("--all", 2, "posdiag_run_ok 0"),
        ("--baud x", 2, "posdiag_run_ok 0"),
    ] {
        let ended = posdiag(&format!(
            "status {arguments} --format prometheus --output {}",
            file.display()
        ));
        assert_eq!((ended.code, ended.stdout.as_str()), (code, ""));
        assert!(
            fs::read_to_string(&file).unwrap().contains(line),
            "{arguments}"
        );
        assert_ne!(
            std::mem::replace(&mut inode, file.metadata().unwrap().ino()),
            inode
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
