//! Print queues of a real CUPS, in front of simulated printers.

use std::fs;
use std::net::TcpStream;
use std::os::unix::net::UnixListener;
use std::os::unix::process::CommandExt;
use std::process::Command;

use posdiag_sim::Effect;
use rustix::pty::{self, OpenptFlags};

use crate::cupsd::{Cupsd, JOB_NAME, JOB_OWNER};
use crate::peers::{CLOSED_PORT, Served, on_tcp};
use crate::program::{PROGRAM, Running, command, eventually, gist, isolate, json, posdiag};

fn lane(spec: &str) -> (Cupsd, Served) {
    let printer = on_tcp(spec);
    (
        Cupsd::printing_to(&format!("socket://{}", printer.target)),
        printer,
    )
}

fn paused_lane(spec: &str) -> (Cupsd, Served) {
    let (cups, printer) = lane(spec);
    cups.run("cupsdisable q");
    (0..2).for_each(|_| cups.submit());
    (cups, printer)
}

fn has_printed(printer: &Served) -> bool {
    printer.effects().contains(&Effect::Printed)
}

/// Runs the command with a trace, and checks that its replay comes out the same.
#[track_caller]
fn recorded(cups: &Cupsd, verb: &str) -> serde_json::Value {
    let live = cups.json(&format!("{verb} queue:q --trace q.trace"));
    let path = cups.folder.path().join("q.trace");
    let trace = fs::read_to_string(&path).unwrap();
    assert!(
        !trace.contains(JOB_NAME) && !trace.contains(JOB_OWNER),
        "{trace}"
    );
    let replayed = json(&format!("{verb} replay:{}", path.display()));
    assert_eq!(gist(&replayed), gist(&live), "{trace}");
    for field in ["queue", "queued_data", "evidence"] {
        assert_eq!(replayed[field], live[field], "{trace}");
    }
    live
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_paused_queue_is_found_and_resumed_only_when_agreed() {
    let (cups, printer) = paused_lane("escpos,paper-low");
    let found = recorded(&cups, "status");
    assert_eq!(gist(&found), "fault queue-paused paper-low 1");
    assert_eq!(
        (&found["queue"]["jobs"], &found["model"]),
        (&2.into(), &"escpos".into())
    );
    assert!(found["queue"]["oldest_job_ms"].is_number());
    cups.posdiag("status queue:q")
        .gave(1, &["2 jobs waiting", "`posdiag recover queue:q`"]);
    cups.posdiag("recover queue:q")
        .gave(2, &["prints 2 waiting jobs", "drawer", "--yes"]);
    cups.posdiag("recover queue:q --dry-run")
        .gave(0, &["would print 2 waiting jobs"]);
    assert!(cups.jobs() == 2 && !has_printed(&printer));

    let cured = recorded(&cups, "recover --yes");
    assert_eq!(gist(&cured), "warning paper-low done 0");
    assert_eq!(cured["before"]["conditions"][0]["id"], "queue-paused");
    assert_eq!(cured["queued_data"], "kept");
    assert!(cups.jobs() == 0 && has_printed(&printer));
    assert_eq!(
        gist(&cups.json("recover queue:q")),
        "warning paper-low not-needed 0"
    );
}

#[test]
#[ignore = "needs root and cupsd"]
fn the_printer_comes_first_and_a_faulted_one_gets_no_jobs() {
    let (cups, printer) = paused_lane("escpos,paper-out");
    assert_eq!(
        gist(&cups.json("status queue:q")),
        "fault paper-out queue-paused 1"
    );
    let left = recorded(&cups, "recover --yes");
    assert_eq!(gist(&left), "fault paper-out queue-paused needs-operator 1");
    assert!(cups.jobs() == 2 && !has_printed(&printer));

    let (cups, printer) = paused_lane("escpos,cutter-error");
    assert_eq!(gist(&recorded(&cups, "recover --yes")), "ready done 0");
    assert!(cups.jobs() == 0 && has_printed(&printer));
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_job_that_no_one_was_asked_about_is_not_printed() {
    let (cups, printer) = lane("escpos,paper-out");
    cups.run("cupsdisable q");
    let recover = "recover queue:q --wait 60s --json --trace q.trace";
    let recovery = Running::start(&mut cups.command(recover));
    let trace = || fs::read_to_string(cups.folder.path().join("q.trace")).ok();
    eventually(|| trace().filter(|trace| trace.contains("receive main")));
    cups.submit();
    printer.apply("fix");
    let left = recovery.wait().object();
    assert_eq!(gist(&left), "fault queue-paused needs-operator 1");
    assert!(cups.jobs() == 1 && !has_printed(&printer));
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_queue_that_rejects_or_holds_new_jobs_is_opened() {
    let (cups, _printer) = lane("escpos");
    assert_eq!(gist(&cups.json("status queue:Q")), "ready 0");
    for (line, id) in [
        ("cupsreject q", "queue-rejecting"),
        ("cupsdisable --hold q", "queue-paused"),
    ] {
        cups.run(line);
        assert_eq!(gist(&cups.json("status queue:q")), format!("fault {id} 1"));
        assert_eq!(gist(&cups.json("recover queue:q")), "ready done 0");
    }
    assert_eq!(gist(&recorded(&cups, "test")), "ready done 0");
    cups.run("echo later | lp -d q -o raw -H hold");
    let found = cups.json("status queue:q");
    assert_eq!(
        (gist(&found), &found["queue"]["held_jobs"]),
        ("ready 0".into(), &1.into())
    );
}

#[test]
#[ignore = "needs root and cupsd"]
fn only_a_clearing_action_discards_jobs() {
    for verb in ["recover --clear", "reset"] {
        let (cups, printer) = paused_lane("escpos");
        cups.posdiag(&format!("{verb} queue:q"))
            .gave(2, &["discards 2 waiting jobs"]);
        assert_eq!(cups.jobs(), 2);
        let cleared = recorded(&cups, &format!("{verb} --yes"));
        assert_eq!(gist(&cleared), "ready done 0");
        assert_eq!(cleared["queued_data"], "discarded");
        assert!(cups.jobs() == 0 && !has_printed(&printer));
    }
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_job_that_does_not_move_is_stuck() {
    // CUPS calls the queue "processing" all the while that another till has the printer.
    let (cups, printer) = lane("escpos");
    let other_till = TcpStream::connect(&printer.target).unwrap();
    cups.submit();
    let status = || gist(&cups.json("status queue:q --model escpos"));
    assert_eq!(status(), "unknown silent 3");
    let stuck = eventually(|| Some(status()).filter(|gist| gist.starts_with("fault")));
    assert_eq!(stuck, "fault queue-stuck silent 3");
    drop(other_till);
    eventually(|| (cups.jobs() == 0).then_some(()));
    assert!(status() == "ready 0" && has_printed(&printer));
}

#[test]
#[ignore = "needs root and cupsd"]
fn nothing_is_sent_into_a_job_on_a_serial_port() {
    // No one reads this port, as when a printer's buffer is full.
    let cable =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&cable).unwrap();
    let port = pty::ptsname(&cable, []).unwrap().into_string().unwrap();
    let cups = Cupsd::printing_to(&format!("serial:{port}?baud=19200"));
    cups.run(&format!(
        "chmod 666 {port}; yes receipt | head -c 1000000 | lp -d q -o raw"
    ));
    let printing = cups.json("recover queue:q --model escpos");
    assert_eq!(gist(&printing), "unknown in-use 4");
    assert_eq!(printing["baud"], 19200);
    let watch = Running::start(&mut cups.command("watch queue:q --json"));
    assert_eq!(gist(&watch.until_state("fault")), "fault queue-stuck 1");
    let stuck = recorded(&cups, "recover");
    assert_eq!(gist(&stuck), "fault queue-stuck needs-operator 1");
    assert!(
        stuck["notes"][0]
            .as_str()
            .unwrap()
            .contains("sending a job")
    );
    assert_eq!(stuck["exchanges"], serde_json::json!([]));
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_queue_alone_never_makes_a_printer_ready() {
    let (cups, _printer) = lane("escpos,mute");
    assert_eq!(
        gist(&cups.json("status queue:q --model escpos")),
        "unknown silent 3"
    );
    cups.run("lpadmin -p q -v lpd://till:secret@127.0.0.77:9/lp");
    let ended = cups.posdiag("status queue:q");
    ended.gave(4, &["cannot ask the printer", "lpd://127.0.0.77:9/lp"]);
    assert!(!ended.stdout.contains("secret"));
    cups.run("cupsdisable q");
    assert_eq!(gist(&recorded(&cups, "status")), "fault queue-paused 1");
    assert_eq!(gist(&recorded(&cups, "recover")), "unknown unverified 6");
    cups.run("lpadmin -p q -v serial:/dev/ttyUSB987?baud=9600");
    let moved = recorded(&cups, "status");
    assert_eq!(gist(&moved), "fault queue-port-missing no-such-device 4");
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_user_without_the_rights_is_given_the_command() {
    const NOBODY: u32 = 65_534;
    let (cups, printer) = paused_lane("escpos");
    cups.run(&format!(
        "install {PROGRAM} {}",
        cups.folder.path().display()
    ));
    let as_nobody = |line: &str| {
        let mut command = Command::new(cups.folder.path().join("posdiag"));
        isolate(command.args(line.split(' ')).uid(NOBODY).gid(NOBODY));
        Running::start(command.env("CUPS_SERVER", cups.socket())).wait()
    };
    as_nobody("status queue:q").gave(1, &["queue-paused", "2 jobs"]);
    as_nobody("recover queue:q --yes").gave(4, &["`sudo posdiag recover queue:q`"]);
    as_nobody("reset queue:q --yes").gave(4, &["`sudo posdiag reset queue:q`"]);
    assert!(cups.jobs() == 2 && printer.effects().is_empty());
}

#[test]
#[ignore = "needs root and cupsd"]
fn queues_are_listed_suggested_and_named_in_the_inventory() {
    let (cups, printer) = lane("escpos");
    cups.run(&format!(
        "lpadmin -p Lane_3 -E -v socket://{}; cupsdisable Lane_3",
        printer.target
    ));
    cups.posdiag("ports")
        .gave(0, &["queue:Lane_3\n", "paused", "queue:q\n"]);
    let listed = cups.posdiag("ports --json").objects();
    let lane = listed
        .iter()
        .find(|object| object["target"] == "queue:Lane_3");
    assert_eq!(
        lane.unwrap()["queue"]["printer"],
        format!("tcp://{}", printer.target)
    );
    cups.posdiag("status lane_3").gave(2, &["`queue:Lane_3`"]);
    cups.posdiag("status queue:Lane3")
        .gave(4, &["no queue named", "queue:Lane_3"]);

    let inventory = cups.folder.path().join("list.csv");
    fs::write(&inventory, "name,target\nbar,queue:Lane_3\n").unwrap();
    cups.posdiag("probe queue:q --save till --inventory list.csv")
        .gave(0, &[]);
    assert!(
        fs::read_to_string(&inventory)
            .unwrap()
            .contains("till,queue:q")
    );
    let gists = |line| {
        cups.posdiag(line)
            .objects()
            .iter()
            .map(gist)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        gists("status --all --inventory list.csv --json"),
        ["fault queue-paused 1", "ready 0"]
    );
    assert_eq!(
        gists("recover till bar --inventory list.csv --json"),
        ["ready not-needed 0", "ready done 0"]
    );
}

#[test]
#[ignore = "needs root and cupsd"]
fn the_conditions_reach_every_format() {
    let cups = Cupsd::printing_to(&format!("socket://{CLOSED_PORT}"));
    cups.run("cupsdisable q");
    cups.submit();
    let shown = |format| cups.posdiag(&format!("status queue:q --format {format}"));
    shown("csv").gave(4, &[",fault,queue-paused,", "queue_jobs", ",,1,"]);
    shown("nagios").gave(2, &["CRITICAL", "queue-paused", "queue_jobs=1;"]);
    let labels = r#"{printer="queue:q",target="queue:q""#;
    shown("prometheus").gave(
        4,
        &[
            &format!("posdiag_up{labels}}} 0"),
            &format!("posdiag_queue_jobs{labels}}} 1"),
            &format!(r#"posdiag_condition{labels},condition="queue-paused"}} 1"#),
            &format!(r#"posdiag_condition{labels},condition="queue-stuck"}} 0"#),
        ],
    );
}

#[test]
#[ignore = "needs root and cupsd"]
fn a_watch_follows_the_queue_to_another_printer() {
    let (cups, _printer) = lane("escpos");
    let watch = Running::start(&mut cups.command("watch queue:q --interval 200ms --json"));
    watch.until_state("ready");
    cups.run("cupsdisable q");
    assert_eq!(gist(&watch.until_state("fault")), "fault queue-paused 1");
    let other = on_tcp("star,paper-low");
    cups.run(&format!(
        "lpadmin -p q -v socket://{}; cupsenable q",
        other.target
    ));
    assert_eq!(watch.until_state("warning")["model"], "star");
}

#[test]
fn a_spooler_that_is_down_or_hangs_is_reported() {
    posdiag("status queue:q").gave(4, &["CUPS is not running"]);
    let folder = tempfile::tempdir().unwrap();
    let socket = folder.path().join("cups.sock");
    let _never_accepts = UnixListener::bind(&socket).unwrap();
    let start = |line| Running::start(command(line, &[]).env("CUPS_SERVER", &socket));
    let (status, ports, bare) = (
        start("status queue:a queue:b --json"),
        start("ports"),
        start("status a"),
    );
    let gists: Vec<_> = status.wait().objects().iter().map(gist).collect();
    assert_eq!(gists, ["unknown connect-timeout 4"; 2]);
    ports
        .wait()
        .gave(0, &["The queues are not listed", "did not answer"]);
    bare.wait().gave(2, &["is not a target"]);
}
