use std::fs;
use std::net::TcpListener;
use std::process::Command;

use posdiag_sim::Effect;

use crate::peers::{CLOSED_PORT, Served, any_port, on_pty, on_tcp};
use crate::program::{Ended, PROGRAM, Running, command, eventually, gist, isolate, posdiag};

fn with_inventory(content: &[u8], line: &str) -> Ended {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), content).unwrap();
    Running::start(command(line, &[]).env("POSDIAG_INVENTORY", file.path())).wait()
}

const STORE: &str = "name,target,model,tags\nlane1,sim:escpos,,front\nlane2,\"sim:star,paper-low\",,front\ndock,\"sim:zebra,paused\",,back\n";

#[test]
fn the_worst_comes_first_and_the_highest_code_wins() {
    let ended = posdiag(&format!(
        "status sim:escpos sim:star,paper-low sim:zebra,paused {CLOSED_PORT}"
    ));
    let states: Vec<_> = ended
        .gave(4, &["4 printers: 1 unknown, 1 fault, 1 warning, 1 ready"])
        .stdout
        .lines()
        .skip(1)
        .take(4)
        .map(|line| line.split_whitespace().nth(1).unwrap())
        .collect();
    assert_eq!(states, ["UNKNOWN", "FAULT", "WARNING", "READY"]);
}

#[test]
fn names_tags_and_all_select_each_printer_once() {
    for (selection, expected) in [
        ("dock", "dock"),
        ("--tag front", "lane1 lane2"),
        ("lane2 --tag front --tag back", "lane2 lane1 dock"),
        ("--all", "lane1 lane2 dock"),
    ] {
        let objects =
            with_inventory(STORE.as_bytes(), &format!("status {selection} --json")).objects();
        assert_eq!(
            objects
                .iter()
                .map(|object| object["name"].as_str().unwrap())
                .collect::<Vec<_>>()
                .join(" "),
            expected
        );
    }
    with_inventory(STORE.as_bytes(), "status lane9").gave(
        2,
        &["or a name in the inventory", "Did you mean \"lane1\"?"],
    );
    with_inventory(STORE.as_bytes(), "status --tag frnt").gave(2, &["Did you mean \"front\"?"]);
    with_inventory(b"name,target\n", "status --all").gave(2, &["no printers"]);
    posdiag("status --all").gave(2, &["there is no inventory at"]);
}

#[test]
fn a_spreadsheets_file_reads_like_a_clean_one() {
    let text =
        "\u{FEFF}Store 12\r\n\r\n TARGET \tNotes\tName\r\n sim:escpos \t\t Caf\u{E9} \r\n\t\t\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        with_inventory(&utf16, "status --all --json").object()["name"],
        "Caf\u{E9}"
    );
}

#[test]
fn a_bad_row_stops_everything_before_a_byte_is_sent() {
    let printer = on_tcp("ncr-7197,cutter-error");
    for (row, phrases) in [
        ("b,192.0.2.300,", ["line 3", "not a host name"]),
        ("A,COM3,", ["line 3", "already used on line 2"]),
        ("b,sim:escpos+x,", ["line 3", "escpos"]),
    ] {
        with_inventory(
            format!("name,target,model\na,{},\n{row}\n", printer.target).as_bytes(),
            "recover --all",
        )
        .gave(2, &phrases);
    }
    assert_eq!(
        printer
            .server
            .with_printer(|printer, _| printer.bytes_while_stalled()),
        0
    );
    with_inventory(b"not an inventory", "status sim:escpos").gave(0, &["READY"]);
}

#[test]
fn clearing_several_printers_needs_yes() {
    let printers = [
        on_tcp("ncr-7197,cutter-error,job"),
        on_tcp("ncr-7197,cutter-error,job"),
    ];
    let both = format!("{} {}", printers[0].target, printers[1].target);
    for action in ["reset", "recover --clear"] {
        posdiag(&format!("{action} {both}")).gave(2, &["--yes", "2 printers"]);
    }
    posdiag(&format!("reset {both} --dry-run")).gave(0, &["DRY RUN"]);
    assert!(printers.iter().all(|printer| printer.effects().is_empty()));
    posdiag(&format!("recover --clear {both} --yes"))
        .gave(0, &["recover done, queued receipts discarded"]);
    assert!(
        printers
            .iter()
            .all(|printer| printer.effects().contains(&Effect::JobLost))
    );
}

#[test]
fn two_rows_for_one_device_never_talk_at_once() {
    let (printer, folder) = (on_pty("toshiba-bep"), tempfile::tempdir().unwrap());
    let alias = folder.path().join("alias");
    std::os::unix::fs::symlink(&printer.target, &alias).unwrap();
    let rows = format!(
        "name,target,model\na,{0},toshiba-bep\nb,{1},toshiba-bep\nc,{0},toshiba-bep\n",
        printer.target,
        alias.display()
    );
    for (command, lines) in [("probe", 3), ("watch --until ready", 6)] {
        let objects = with_inventory(rows.as_bytes(), &format!("{command} --all --json")).objects();
        assert!(
            objects.len() == lines && objects.iter().all(|object| gist(object) == "ready 0"),
            "{objects:?}"
        );
    }
    assert_eq!(printer.effects(), []);
}

#[test]
fn a_dead_printer_does_not_delay_another() {
    // The dead one would hold its turn for longer than a test may take.
    let (dead, alive) = (on_tcp("ncr-7197,mute"), on_tcp("ncr-7197,cutter-error"));
    let running = Running::start(&mut command(
        &format!(
            "recover {} {} --model ncr-7197 --timeout 1h --json",
            dead.target, alive.target
        ),
        &[],
    ));
    crate::program::eventually(|| {
        alive
            .effects()
            .contains(&Effect::ErrorCleared)
            .then_some(())
    });
    assert_eq!(
        gist(&running.interrupt().objects()[0]),
        "unknown interrupted 130"
    );
}

#[test]
fn more_printers_than_open_files() {
    let printers: Vec<_> = (0..100).map(|_| on_tcp("escpos")).collect();
    for arguments in [&["status"][..], &["watch", "--until", "ready"]] {
        let mut limited = Command::new("sh");
        limited
            .args(["-c", "ulimit -n 80 && exec \"$0\" \"$@\"", PROGRAM])
            .args(arguments)
            .args(["--json", "--timeout", "10s"]);
        isolate(limited.args(printers.iter().map(|printer| &printer.target)));
        let objects = Running::start(&mut limited).wait().gave(0, &[]).objects();
        assert!(objects.len() >= 100 && objects.iter().all(|object| object["state"] == "ready"));
    }
}

/// A healthy printer, and one that stays silent for as long as the test lets it.
fn beside_a_silent_one(silent_first: bool, options: &str) -> (Running, [Served; 2]) {
    let mut printers = [on_tcp("escpos"), on_tcp("escpos,mute")];
    if silent_first {
        printers.reverse();
    }
    let [first, second] = printers.each_ref().map(|printer| &printer.target);
    let line = format!("status {first} {second} --model escpos --timeout 10m {options}");
    (Running::start(&mut command(&line, &[])), printers)
}

#[test]
fn lines_go_out_while_other_printers_are_still_asked() {
    for (silent_first, options) in [(false, "--json"), (true, "--json --unordered")] {
        let (running, _printers) = beside_a_silent_one(silent_first, options);
        assert!(running.line().contains(r#""state":"ready""#));
        assert_eq!(running.interrupt().code, 130);
    }
    let (running, _printers) = beside_a_silent_one(false, "--format csv");
    assert!(running.line().starts_with("time,name,target,"));
    assert!(running.line().contains(",ready,"));
}

#[test]
fn lines_keep_the_order_given() {
    let ended = posdiag("status sim:escpos,mute sim:star --timeout 100ms --json");
    let gists: Vec<_> = ended.objects().iter().map(gist).collect();
    assert_eq!(gists, ["unknown silent 3", "ready 0"]);
}

#[test]
fn many_printers_behind_one_address_are_not_all_connected_to_at_once() {
    let listeners: Vec<_> = (0..40)
        .map(|_| TcpListener::bind(any_port()).unwrap())
        .collect();
    let targets: Vec<_> = listeners
        .iter()
        .map(|port| port.local_addr().unwrap().to_string())
        .collect();
    listeners
        .iter()
        .for_each(|port| port.set_nonblocking(true).unwrap());
    for verb in ["status", "watch"] {
        let line = format!("{verb} {} --model escpos --timeout 10m", targets.join(" "));
        let running = Running::start(&mut command(&line, &[]));
        let mut connections = Vec::new();
        let mut accept = || {
            connections.extend(listeners.iter().filter_map(|port| port.accept().ok()));
            connections.len()
        };
        eventually(|| (accept() >= 32).then_some(()));
        running.interrupt();
        assert_eq!(accept(), 32, "{verb}");
    }
}

#[test]
fn the_event_loop_gives_each_printer_the_verdict_that_it_gets_alone() {
    let specs = [
        "escpos",
        "escpos,mute",
        "ncr-7197,paper-out",
        "ithaca-90plus,late-greeting",
        "star,paper-low,round-trip=300ms",
    ];
    let expected = [
        "ready 0",
        "unknown silent 3",
        "fault paper-out 1",
        "ready 0",
        "warning paper-low 0",
        "ready 0",
        "unknown refused 4",
        "ready 0",
    ];
    for verb in ["status", "status --jobs 2"] {
        let (printers, named) = (specs.map(on_tcp), on_tcp("axiohm-apos"));
        let targets = printers.each_ref().map(|printer| printer.target.as_str());
        let (targets, name) = (
            targets.join(" "),
            named.target.replace("127.0.0.1", "localhost"),
        );
        let ended = posdiag(&format!(
            "{verb} {targets} {name} {CLOSED_PORT} sim:zebra --json"
        ));
        let gists: Vec<_> = ended.objects().iter().map(gist).collect();
        assert_eq!(gists, expected, "{verb}");
    }
}

#[test]
fn a_watch_of_network_printers_needs_no_thread_for_each() {
    let printers: Vec<_> = (0..20).map(|_| on_tcp("escpos")).collect();
    let targets: Vec<_> = printers.iter().map(|one| one.target.as_str()).collect();
    let line = format!(
        "watch {} -m escpos --interval 100ms --json",
        targets.join(" ")
    );
    let running = Running::start(&mut command(&line, &[]));
    (0..20).for_each(|_| drop(running.until_state("ready")));
    printers[7].apply("cover-open");
    let change = running.until_state("fault");
    assert_eq!(change["target"], format!("tcp://{}", targets[7]));
    let threads = fs::read_dir(format!("/proc/{}/task", running.child.id()));
    assert!(threads.unwrap().count() < 8);
    assert_eq!(running.interrupt().code, 1);
}

#[test]
fn a_watch_with_too_few_jobs_passes_no_printer_over() {
    // Each poll outlasts the interval, so the others are always waiting for the one slot.
    for option in ["", "-v"] {
        let printers: Vec<_> = (0..6).map(|_| on_tcp("escpos,round-trip=60ms")).collect();
        let targets: Vec<_> = printers.iter().map(|one| one.target.as_str()).collect();
        let options = format!("-m escpos --jobs 1 --interval 20ms --json {option}");
        let line = format!("watch {} {options}", targets.join(" "));
        let running = Running::start(&mut command(&line, &[]));
        (0..6).for_each(|_| drop(running.until_state("ready")));
        printers.iter().for_each(|one| one.apply("cover-open"));
        (0..6).for_each(|_| drop(running.until_state("fault")));
    }
}
