use std::fmt::Write;
use std::fs::{self, File};

use super::{error, gists, parse, utf16};
use crate::inventory::Inventory;

const CLEAN: &str = "name,target,model,baud,framing,tags\n\
                     café 1,COM3,ncr-7197,19200,7E1,front food\n\
                     dock,192.0.2.7,,,,\n";

#[test]
fn every_way_of_saving_gives_the_same_rows() {
    let marked = format!("\u{feff}{CLEAN}");
    let texts = [
        CLEAN.into(),
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " ,\u{a0}").replace("é ", "é\u{a0}"),
        CLEAN.replace(",,,,", ""),
        CLEAN.replace(",,,,", ",,,,,,,\n,,\n\n\u{1a}"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        format!("\"Our\" printers; name, place\n\n{CLEAN}"),
        "TAGS;Baud Rate;Note;Target;Framing;Model;Name\n\
         \"front;food\";19200,0; \"a\n\"\"b\"\"\" ;com3;7-e-1;NCR 7197;café 1\n\
         ;;3\" roll;192.0.2.7;;;dock"
            .into(),
    ];
    let encoded = [
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let inventory = parse(&bytes);
        assert!(inventory.rows()[0].tags.words().eq(["front", "food"]));
        assert_eq!(
            gists(&bytes),
            ["café 1 COM3 ncr-7197 19200 7E1", "dock 192.0.2.7:9100"],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_speed_may_be_formatted_as_any_number() {
    for baud in [
        "9600.0", "9600.000", "9,600", "9.600,00", "9 600", "9'600", "9.60E+03",
    ] {
        assert_eq!(
            gists(format!("name;target;baud\na;COM1;{baud}")),
            ["a COM1 9600"]
        );
    }
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    let above = "name,target,model,baud,framing,note\r\na,COM1,,,,\"two\r\nlines\"\r\n";
    for (row, start) in [
        (
            "=b,COM2",
            r#"the name "=b" starts like a spreadsheet formula."#,
        ),
        (
            "COM3,COM2",
            r#"the name "COM3" could be mistaken for a port"#,
        ),
        ("b,,zebra", "the target is empty."),
        ("b,CO\u{1b}M2", r#""CO?M2" is not a target."#),
        ("b,192.0.2.777", r#""192.0.2.777" is not a host name"#),
        (
            "b,COM2,,96O0",
            r#""96O0" is not a baud rate. Did you mean 9600?"#,
        ),
        ("b,COM2,,9600.5", r#""9600.5" is not a baud rate."#),
        ("b,COM2,,1.15E+05", r#""1.15E+05" is not a baud rate."#),
        ("b,COM2,,0", r#""0" is not a baud rate."#),
        (
            "b,COM2,,,8.00E+01",
            r#""8.00E+01" is not a framing. A spreadsheet takes 8E1"#,
        ),
        (
            "b,COM2,,,70",
            r#""70" is not a framing. A spreadsheet takes 7E1"#,
        ),
        ("b,COM2,,,,x,y", r#""y" is beyond the last column."#),
        ("b,COM2,,,,\"x\nc,COM3", "a quote is never closed."),
        ("b,COM2,,,,\"x\nc,COM3,,,,\"y\"", "a quote is never closed."),
        ("b,\0", "this is not UTF-8 text."),
    ] {
        let error = error(format!("{above}{row}"));
        assert!(error.starts_with(&format!("line 4: {start}")), "{error}");
    }
}

#[test]
fn a_bad_header_or_format_is_explained() {
    assert_eq!(
        error("Printers\nname;Targt\n"),
        r#"line 2: the header has no "target" column. If that is the column "Targt", rename it."#
    );
    assert!(
        error(b"name,target\n\xC3\xA9,COM1\n\xE9,COM2").starts_with("line 3: this is not UTF-8")
    );
    assert!(error("buy paper").starts_with("there is no header row"));
    assert!(error("name,target,Name").contains(r#"two "name" columns"#));
    assert!(error(",".repeat(20_000)).contains("more than 16384 columns"));
    assert_eq!(parse("\u{feff}\r\n").rows(), []);
}

#[test]
fn a_hundred_thousand_rows_are_the_limit() {
    let mut text = String::from("name,target\n");
    for number in 0..100_000 {
        writeln!(text, "lane{number},COM1").unwrap();
    }
    assert_eq!(parse(&text).named("lane99999")[0].line.number, 100_001);
    assert!(error(text + "more,COM1").starts_with("line 100002: there are more than 100,000"));
}

#[test]
fn only_a_regular_file_of_bounded_size_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path: &_| Inventory::read(path).unwrap_err().message;
    assert!(message(folder.path()).ends_with("it is a folder"));
    #[cfg(unix)]
    assert!(message("/dev/zero".as_ref()).ends_with("a device or a pipe, not a file"));
    let path = folder.path().join("lanes.csv");
    File::create(&path).unwrap().set_len(33 << 20).unwrap();
    assert!(message(&path).ends_with("it is larger than 32 MiB"));
    fs::write(&path, "name,model\na").unwrap();
    assert!(message(&path).ends_with(r#"lanes.csv: line 1: the header has no "target" column"#));
}

#[test]
fn an_open_quote_spoils_only_its_own_row() {
    let rows = gists("name,target,note\na,COM1,\"x\nb,COM2,\"y\"");
    assert!(rows[0].starts_with("line 2: a quote is never closed"));
    assert_eq!(rows[1], "b COM2");
}
