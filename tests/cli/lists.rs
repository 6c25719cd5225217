//! Lists as stores keep them, and arguments as people type them.

use std::fs;
use std::process::Command;

use posdiag_sim::Effect;

use crate::peers::{on_pty, on_tcp};
use crate::program::{Ended, PROGRAM, Running, command, gist, isolate, json, posdiag};

fn with_list(list: &str, line: &str, more: &[&str]) -> Ended {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), list).unwrap();
    Running::start(command(line, more).env("POSDIAG_INVENTORY", file.path())).wait()
}

fn port_of(target: &str) -> &str {
    target.rsplit(':').next().unwrap()
}

#[test]
fn an_action_goes_to_the_port_of_its_row() {
    let lanes = [(); 2].map(|()| on_tcp("ncr-7197,cutter-error"));
    let [one, two] = [0, 1].map(|lane| port_of(&lanes[lane].target));
    let list = format!("Name,Target,Port\nlane1,127.0.0.1,{one}\nlane2,127.0.0.1,{two}\n");
    with_list(&list, "recover lane2", &[]).gave(0, &[]);
    assert_eq!(lanes[0].effects(), []);
    assert!(lanes[1].effects().contains(&Effect::ErrorCleared));
}

#[test]
fn an_action_on_two_names_of_one_printer_is_sent_once() {
    let (alone, shared) = (on_tcp("escpos"), on_tcp("escpos"));
    posdiag(&format!("reset {} --model escpos", alone.target)).gave(0, &[]);
    let port = port_of(&shared.target);
    let list = format!(
        "name,target,model\na,127.0.0.1:{port},\nb,localhost:{port},escpos\nc,127.0.0.1:{port},star"
    );
    with_list(&list, "reset --all --yes", &[]).gave(2, &["are one printer", "models differ"]);
    assert_eq!(shared.effects(), []);
    let ended = with_list(&list, "reset a b --json", &[]);
    let objects = ended.gave(0, &["a and b are one printer"]).objects();
    assert_eq!([&objects[0]["name"], &objects[1]["name"]], ["a", "b"]);
    assert!(!alone.effects().is_empty());
    assert_eq!(shared.effects(), alone.effects());
}

#[test]
fn a_bad_row_is_listed_by_looking_and_stops_an_action() {
    let printer = on_tcp("ncr-7197,cutter-error");
    let list = format!(
        "name,target,tags\na,{},x\nb,192.0.2.300\nSpare,,\n",
        printer.target
    );
    with_list(&list, "recover --all", &[]).gave(2, &["line 3", "Nothing was sent"]);
    with_list(&list, "status b", &[]).gave(2, &["line 3"]);
    assert_eq!(printer.effects(), []);

    let ended = with_list(&list, "status --all --json", &[]);
    let objects = ended
        .gave(4, &["1 row of the inventory is not a printer: line 4"])
        .objects();
    assert_eq!(gist(&objects[0]), "fault cutter-error 1");
    assert_eq!(gist(&objects[1]), "unknown open-failed 4");
    assert!(
        objects[1]["error"]["message"]
            .as_str()
            .unwrap()
            .starts_with("inventory line 3:")
    );
    with_list(&list, "status --all --format prometheus", &[])
        .gave(4, &["posdiag_up{printer=\"b\""]);
    with_list(&list, "watch --all --for 1s", &[]).gave(4, &["line 3"]);
    with_list(&list, "status Spare", &[]).gave(2, &["on line 4, has no address"]);
    with_list(&list, "recover --tag x", &[]).gave(0, &[]);
    with_list(&list, "status a", &[]).gave(0, &["READY"]);
}

#[test]
fn a_name_in_two_stores_is_checked_twice_and_picked_by_its_store() {
    let list = "Printer Name,Address,Store #,Model\nLane 1,sim:escpos,12,\nLane 1,sim:star,14,\nBar/Patio,sim:escpos,14,Acme Z9\n";
    assert_eq!(
        with_list(list, "status --all --json", &[]).objects().len(),
        3
    );
    assert_eq!(
        with_list(list, "status --tag 14 --json", &[])
            .objects()
            .len(),
        2
    );
    with_list(list, "reset", &["Lane 1"]).gave(2, &[r#""12/Lane 1", "14/Lane 1""#]);
    assert_eq!(
        with_list(list, "status 14/lane 1 --json", &[]).object()["model"],
        "star"
    );
    with_list(list, "status Bar/Patio", &[]).gave(0, &["\"Acme Z9\" is not a known model"]);
    with_list(list, "status Bar/Patio --format csv", &[]).gave(0, &["Acme Z9"]);
    with_list(list, "status Bar/Patoi", &[]).gave(2, &["Did you mean \"Bar/Patio\"?"]);
}

#[test]
fn saving_prints_the_row_for_a_workbook() {
    let book = include_bytes!("../../src/inventory/tests/stores.xlsx");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), book).unwrap();
    posdiag(&format!(
        "probe sim:star --save deli --inventory {}",
        file.path().display()
    ))
    .gave(0, &["was not changed", "deli,sim:star,"]);
    assert_eq!(fs::read(file.path()).unwrap(), book);
}

#[test]
fn a_huge_cell_of_tags_needs_little_memory() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let tags = "a ".repeat(15_000_000);
    fs::write(file.path(), format!("name,target,tags\nx,sim:star,{tags}")).unwrap();
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -d 200000 && exec \"$0\" \"$@\"", PROGRAM]);
    isolate(
        limited
            .args(["status", "x", "--inventory"])
            .arg(file.path()),
    );
    Running::start(&mut limited).wait().gave(0, &["READY"]);
}

#[test]
fn a_near_miss_with_one_meaning_works() {
    let printer = on_tcp("escpos");
    let port = port_of(&printer.target);
    for words in [
        format!("127.0.0.1 {port}"),
        format!("127.0.0.1 --port {port}"),
        format!("--host=127.0.0.1 -p {port}"),
        format!("http://127.0.0.1/ --port={port}"),
    ] {
        let object = json(&format!("status {words}"));
        assert_eq!(
            object["target"],
            format!("tcp://127.0.0.1:{port}"),
            "{words}"
        );
        assert_eq!(gist(&object), "ready 0");
    }
    let printer = on_pty("escpos");
    for (option, line) in [
        ("--baud 9600,N,8,2", "--baud 9600 --framing 8N2"),
        ("--baud 19.2k", "--baud 19200"),
    ] {
        posdiag(&format!(
            "probe --port {} --model escpos {option}",
            printer.target
        ))
        .gave(0, &[line]);
    }
}

#[test]
fn a_near_miss_with_several_gets_the_corrected_command() {
    posdiag("status --port 9100").gave(2, &["posdiag status 192.0.2.7:9100"]);
    posdiag("status 127.0.0.1:1 --port 2").gave(2, &["posdiag status 127.0.0.1:1\n"]);
    posdiag("status COM3 19200").gave(2, &["COM3 --baud 19200"]);
    posdiag("status http://127.0.0.1:8080/").gave(2, &["127.0.0.1:9100"]);
}

#[test]
fn an_argument_error_fits_the_screen() {
    for line in [
        "status --framing 9X1",
        "status --format yaml",
        "status --modle x",
        "decode",
    ] {
        let ended = Running::start(command(line, &[]).env("COLUMNS", "60")).wait();
        let mut lines = ended.gave(2, &["error: "]).stderr.lines();
        assert!(lines.all(|line| line.len() <= 60), "{ended:?}");
    }
}
