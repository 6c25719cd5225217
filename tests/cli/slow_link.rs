//! Finding and reading a printer behind a banner or a slow link, and with the wrong `--model`.

use std::sync::{Arc, Mutex};

use crate::peers::{answering, on_pty, on_tcp, on_udp};
use crate::program::{each, gist, json, posdiag};

const STAR_FRAME: &[u8] = b"\x23\x86\0\0\0\0\0\x04\0\0\0";

fn causes(line: &str) -> Vec<String> {
    let causes = json(line)["error"]["causes"].take();
    serde_json::from_value(causes).unwrap()
}

#[test]
fn a_printer_is_found_unharmed_behind_a_banner_or_a_late_packet() {
    let specs = [
        "ncr-7197,late-greeting",
        "ncr-7197,late-first",
        "escpos,greeting",
        "ithaca-90plus,late-greeting",
        "ithaca-90plus,round-trip=1500ms",
    ];
    each(&specs, |spec| {
        let printer = on_tcp(spec);
        let object = json(&format!("status {}", printer.target));
        assert_eq!(gist(&object), "ready 0", "{spec}");
        assert!(spec.starts_with(object["model"].as_str().unwrap()));
        assert_eq!(printer.effects(), [], "{spec}");
    });
}

#[test]
fn a_slow_ncr_is_read_over_udp() {
    let printer = on_udp("ncr-7197,rtc=udp,paper-out,round-trip=350ms");
    let beside_tcp = "sim:ncr-7197,link=network,rtc=udp,paper-out,round-trip=350ms";
    each(&[printer.target.as_str(), beside_tcp], |target| {
        assert_eq!(
            gist(&json(&format!("status {target}"))),
            "fault paper-out 1"
        );
    });
}

#[test]
fn scan_baud_credits_the_right_speed_on_a_slow_link() {
    let rows = [
        ("ncr-7197,round-trip=100ms", ""),
        ("ithaca-90plus,round-trip=100ms", ""),
        ("star,round-trip=100ms", ""),
        ("escpos,round-trip=100ms", "--model escpos"),
        ("escpos,round-trip=400ms", "--model escpos"),
    ];
    each(&rows, |(spec, model)| {
        posdiag(&format!("probe sim:{spec},baud=19200 --scan-baud {model}"))
            .gave(0, &["--baud 19200\n"]);
    });
}

#[test]
fn a_wrong_model_is_a_cause_and_the_first_when_the_maker_shows() {
    let epson = on_pty("escpos");
    let line = format!("status {} --model ncr-7197 --timeout 100ms", epson.target);
    assert!(
        causes(&line)
            .iter()
            .any(|cause| cause.contains("--model is wrong"))
    );

    let star = answering(STAR_FRAME, |request| match request {
        [0x1B, 0x06, 0x01, ..] => STAR_FRAME.to_vec(),
        _ => Vec::new(),
    });
    let first = causes(&format!("status {star} --model escpos")).remove(0);
    assert!(first.contains("--model is wrong") && first.contains("Star"));

    let ended = posdiag("status sim:ithaca-90plus,link=usb --model toshiba-bep --json");
    let object = ended.gave(3, &["--model is wrong"]).object();
    assert_eq!(object["exchanges"].as_array().unwrap().len(), 1);
}

#[test]
fn probe_sends_nothing_more_once_a_clone_has_answered() {
    let received = Arc::new(Mutex::new(Vec::new()));
    let kept = Arc::clone(&received);
    let clone = answering(b"", move |request| {
        kept.lock().unwrap().extend(request);
        match request.ends_with(b"\x1B\x76\x00") {
            true => vec![0x00],
            false => Vec::new(),
        }
    });
    posdiag(&format!("probe {clone} --timeout 500ms")).gave(3, &["00 came back"]);
    assert!(received.lock().unwrap().ends_with(b"\x1B\x76\x00"));
}

#[test]
fn a_banner_alone_is_a_silent_printer() {
    let printer = on_tcp("escpos,mute,late-greeting");
    let object = json(&format!("status {} --timeout 200ms", printer.target));
    assert_eq!(gist(&object), "unknown silent 3");
}
