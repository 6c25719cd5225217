use std::fs;
use std::process::Command;
use std::sync::Mutex;

use crate::peers::{Served, on_pty, on_tcp, on_udp};
use crate::program::{PROGRAM, Running, command, each, gist, isolate, json, posdiag};

#[test]
fn a_recording_plays_back_to_the_same_result() {
    type Case = (fn(&str) -> Served, &'static str, &'static str);
    let cases: [Case; 8] = [
        (on_pty, "ncr-7197,cutter-error", "recover"),
        (
            on_pty,
            "ithaca-90plus,power-cycled",
            "reset --model ithaca-90plus",
        ),
        (
            on_pty,
            "toshiba-bep,mode=label",
            "probe --model toshiba-bep",
        ),
        (on_pty, "escpos,baud=19200", "status"),
        (on_tcp, "star,cover-open", "status"),
        (on_tcp, "zebra,paused", "recover --model zebra"),
        (
            on_tcp,
            "escpos,mute",
            "status --model escpos --timeout 200ms",
        ),
        (on_udp, "ncr-7197,cutter-error", "recover"),
    ];
    each(&cases, |(serve, spec, command)| {
        let (printer, file) = (serve(spec), tempfile::NamedTempFile::new().unwrap());
        let live = json(&format!(
            "{command} {} --trace {}",
            printer.target,
            file.path().display()
        ));
        drop(printer);
        let replayed = json(&format!("{command} replay:{}", file.path().display()));
        assert_eq!(
            (gist(&replayed), &replayed["model"], &replayed["identity"]),
            (gist(&live), &live["model"], &live["identity"]),
            "{spec}"
        );
    });
}

/// Every release must open this file as it is.
#[test]
fn a_version_1_trace_replays_and_decodes() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version-1.trace");
    let run = |line: &str, argument: &str| Running::start(&mut command(line, &[argument])).wait();
    assert_eq!(
        gist(&run("recover --json", &format!("replay:{path}")).object()),
        "ready done 0"
    );
    run("decode --file", path).gave(0, &["> 1D 04 03\n< 1A  reply: cutter-error"]);
}

/// Neither the traces nor their verdicts may change, whatever later releases ask a printer.
#[test]
fn what_the_first_release_recorded_keeps_its_verdict() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/traces-0.1.0");
    let table = fs::read_to_string(format!("{folder}/verdicts.txt")).unwrap();
    let rows: Vec<_> = table.lines().filter(|row| !row.starts_with('#')).collect();
    assert_eq!(rows.len() + 1, fs::read_dir(folder).unwrap().count());
    let changed = Mutex::new(Vec::new());
    each(&rows, |row| {
        let [name, line, verdict] = row.splitn(3, " | ").collect::<Vec<_>>()[..] else {
            panic!("not three columns: {row}")
        };
        let target = format!("replay:{folder}/{name}.trace");
        let ended = Running::start(&mut command(line, &[&target, "--json"])).wait();
        let gists: Vec<_> = ended.objects().iter().map(gist).collect();
        let now = format!("{} | {}", gists.join(" > "), ended.code);
        if now != verdict {
            let change = format!("{row}\n    now: {now}");
            changed.lock().unwrap().push(change);
        }
    });
    let changed = changed.into_inner().unwrap();
    assert!(changed.is_empty(), "\n{}", changed.join("\n"));
}

/// The time-out is longer than the test's patience, so waiting it out fails the test.
#[test]
fn a_question_that_the_trace_lacks_costs_no_time_and_earns_no_ready() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let events = "0 open serial\n0 send main 10 04 01\n0 receive main 16";
    fs::write(file.path(), format!("posdiag-trace 1\n{events}")).unwrap();
    let target = format!("replay:{}", file.path().display());
    let object = json(&format!("status {target} --model escpos --timeout 10m"));
    assert_eq!(object["state"], "unknown");
    assert!(object["exchanges"].to_string().contains("not in the trace"));
}

/// A list of the parsed events would not fit under the limit.
#[test]
fn a_trace_of_many_small_events_needs_little_memory() {
    let cases = [
        ("0 close\n", "decode --file ", 0),
        ("0 open usb\n", "status replay:", 3),
        ("9 receive main 12\n", "status --timeout 1ms replay:", 3),
    ];
    each(&cases, |(event, line, code)| {
        let file = tempfile::NamedTempFile::new().unwrap();
        let head = "posdiag-trace 1\nmodel escpos\n0 open usb\n0 send main 10 04 01\n";
        fs::write(file.path(), head.to_owned() + &event.repeat(140_000)).unwrap();
        let script = format!(
            "ulimit -d 49152; exec \"$0\" {line}{}",
            file.path().display()
        );
        let mut shell = Command::new("sh");
        isolate(shell.args(["-c", &script, PROGRAM]));
        Running::start(&mut shell).wait().gave(*code, &[]);
    });
}

#[test]
fn a_bad_trace_is_refused_with_the_place() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (content, phrase) in [
        (
            "posdiag-trace 1\n0.1 open serial\n0.2 send main 1G\n",
            "line 3",
        ),
        ("posdiag-trace 2\n", "newer"),
    ] {
        fs::write(file.path(), content).unwrap();
        posdiag(&format!("status replay:{}", file.path().display())).gave(2, &[phrase]);
        posdiag(&format!("decode --file {}", file.path().display())).gave(2, &[phrase]);
    }
}

#[test]
fn decode_takes_hex_as_people_write_it() {
    for (sent, received) in [
        ("1D 04 03", "1A"),
        ("0x1D,0x04,0x03", "0x1A"),
        ("1Dh 04h 03h", "1Ah"),
        (r"\x1d\x04\x03", r"\x1a"),
        ("1d0403", "13,1a"),
    ] {
        Running::start(&mut command(
            "decode --model ncr-7197 --sent",
            &[sent, received],
        ))
        .wait()
        .gave(0, &["1A  reply: cutter-error", "clear the cutter"]);
    }
    posdiag("decode --model escpos 12").gave(0, &["Give it with --sent"]);
    posdiag("decode --model escpos 12 1G").gave(2, &["column", "1G"]);
    let decoded =
        &posdiag("decode --model escpos --sent 100404 14 00 00 0F 72 --json").objects()[0];
    assert_eq!(
        (
            &decoded["frames"][0]["kind"],
            &decoded["frames"][1]["conditions"][0]["id"]
        ),
        (&"pushed".into(), &"paper-out".into())
    );
}

#[test]
fn decode_pairs_several_questions_with_their_replies_in_order() {
    posdiag("decode --model escpos --sent 100404100401 72 16")
        .gave(0, &["72  reply: paper-out", "16  reply: nothing to report"]);
    posdiag("decode --model ithaca-90plus --sent 05040508 0604 1508").gave(
        0,
        &["06 04  reply: paper present", "15 08  reply: cover-open"],
    );
}
