//! `test`.

use std::fs;

use crate::peers::{on_pty, on_tcp};
use crate::program::{each, gist, json, posdiag};

const SIZE: &str = "--label 50x30";

#[test]
fn every_family_prints_on_a_real_link_and_its_trace_replays() {
    let cases = [
        ("escpos", "", "ready done 0"),
        ("ncr-7197", "", "ready done 0"),
        ("axiohm-apos", "", "ready done 0"),
        ("ithaca-90plus", "", "ready done 0"),
        ("star", "", "ready done 0"),
        ("suremark-4610", "", "ready done 0"),
        ("zebra", "", "ready done 0"),
        ("toshiba-bep", "", "ready done 0"),
        ("escpos", ",paper-out", "fault paper-out needs-operator 1"),
        (
            "ncr-7197",
            ",mid-print=cutter-error",
            "fault cutter-error needs-operator 1",
        ),
        (
            "star",
            ",mid-print=paper-out",
            "fault paper-out needs-operator 1",
        ),
        ("zebra", ",no-hq", "ready unverified 6"),
    ];
    each(&cases, |(model, words, expected)| {
        let spec = format!("{model}{words}");
        for printer in [on_tcp(&spec), on_pty(&spec)] {
            let folder = tempfile::tempdir().unwrap();
            let trace = folder.path().join("trace").display().to_string();
            let object = json(&format!(
                "test {} --model {model} {SIZE} --trace {trace}",
                printer.target
            ));
            assert_eq!(gist(&object), *expected, "{spec} at {}", printer.target);
            assert_eq!(
                gist(&json(&format!("test replay:{trace} {SIZE}"))),
                *expected,
                "replay of {spec}"
            );
        }
    });
}

#[test]
fn several_printers_need_consent_and_each_slip_bears_its_name() {
    let printers = [on_tcp("escpos"), on_tcp("star")];
    let paper = |at: usize| {
        let bytes = printers[at]
            .server
            .with_printer(|printer, _| printer.paper().to_vec());
        String::from_utf8(bytes).unwrap()
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    let rows = format!(
        "name,target,model\nlane1,{},escpos\nbar,{},star\n",
        printers[0].target, printers[1].target
    );
    fs::write(file.path(), rows).unwrap();
    let line = format!("test --all --inventory {}", file.path().display());
    posdiag(&format!("{line} --drawer")).gave(2, &["opens their drawers", "--yes"]);
    posdiag(&format!("{line} --dry-run")).gave(0, &["DRY RUN", "1D 56 42 00", "1B 64 33"]);
    assert_eq!(paper(0) + &paper(1), "");
    posdiag(&format!("{line} --yes --format csv"))
        .gave(0, &[",escpos,ready,,done,", ",star,ready,,done,"]);
    assert!(
        paper(0).contains("\nlane1 at tcp://127.0.0.1")
            && paper(0).contains("\nTM-T90\nFirmware 1.01\n")
    );
    assert!(paper(1).contains("\nbar at "));
}

#[test]
fn what_cannot_be_printed_gets_exit_2() {
    for (arguments, phrase) in [
        ("sim:toshiba-bep", "--label 50x30"),
        ("sim:toshiba-bep --label 4x6", "4x6in"),
        ("sim:zebra --drawer", "Leave out --drawer"),
        ("udp://127.0.0.1:9", "without udp://"),
        ("snmp://127.0.0.1:9", "snmp://"),
        ("sim:escpos --dry-run --format csv", "--json"),
        (
            "replay:src/trace/tests/version-1.trace",
            "not the trace of a test",
        ),
    ] {
        posdiag(&format!("test {arguments}")).gave(2, &[phrase]);
    }
}
