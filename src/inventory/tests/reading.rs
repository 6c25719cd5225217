use std::fmt::Write;
use std::fs::{self, File};

use super::{MODELS, utf16};
use crate::inventory::{Inventory, check_name};
use crate::support::failure::Kind;

const CLEAN: &str = "name,target,model,baud,framing,tags\n\
                     café 1,COM3,ncr-7197,19200,7E1,front food\n\
                     dock,192.0.2.7,,,,\n";

fn parse(bytes: impl AsRef<[u8]>) -> Inventory {
    Inventory::parse(bytes.as_ref(), MODELS).unwrap()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    let failure = Inventory::parse(bytes.as_ref(), MODELS).unwrap_err();
    assert_eq!(failure.kind, Kind::Usage);
    failure.to_string()
}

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
        let rows = inventory.rows().iter().map(|row| {
            let framing = row.framing.map(|framing| framing.to_string());
            let settings = (&row.model, row.baud, framing, &row.tags);
            format!("{} {} {settings:?}", row.name, row.target)
        });
        assert_eq!(
            rows.collect::<Vec<_>>(),
            [
                r#"café 1 COM3 (Some("ncr-7197"), Some(19200), Some("7E1"), ["front", "food"])"#,
                "dock tcp://192.0.2.7:9100 (None, None, None, [])",
            ],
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
        let inventory = parse(format!("name;target;baud\na;COM1;{baud}"));
        assert_eq!(inventory.rows()[0].baud, Some(9600), "{baud}");
    }
}

#[test]
fn names_and_tags_are_found_in_any_case_or_guessed() {
    let inventory = parse(CLEAN);
    assert!(inventory.find("CAFÉ 1").unwrap().has_tag("Food"));
    assert!(!inventory.find("dock").unwrap().has_tag("food"));
    assert_eq!(inventory.find("dok"), None);
    assert_eq!(inventory.nearest_name("dok"), Some("dock"));
    assert_eq!(inventory.nearest_name("xyz"), None);
    assert_eq!(inventory.nearest_tag("frnt"), Some("front"));
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    let above = "name,target,model,baud,framing,note\r\na,COM1,,,,\"two\r\nlines\"\r\n";
    for (row, start) in [
        ("A,COM2", r#"the name "A" is already used on line 2."#),
        (",COM2", r#"the name "" is empty."#),
        ("b", "the target is empty."),
        ("b,CO\u{1b}M2", r#""CO?M2" is not a target."#),
        ("b,192.0.2.777", r#""192.0.2.777" is not a host name"#),
        (
            "b,COM2,zebr",
            r#""zebr" is not a model. Did you mean zebra?"#,
        ),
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
    assert!(error("lane3,COM1").starts_with("there is no header row."));
    assert!(error("name,target,Name").contains(r#"two "name" columns"#));
    assert!(error("PK\x03\x04\0").contains("(xlsx, xls or ods), not CSV"));
    assert!(error(",".repeat(20_000)).contains("more than 16384 columns"));
    assert_eq!(parse("\u{feff}\r\n").rows(), []);
}

#[test]
fn a_hundred_thousand_rows_are_the_limit() {
    let mut text = String::from("name,target\n");
    for number in 0..100_000 {
        writeln!(text, "lane{number},COM1").unwrap();
    }
    assert_eq!(parse(&text).find("lane99999").unwrap().line, 100_001);
    assert!(error(text + "more,COM1").starts_with("line 100002: there are more than 100,000"));
}

#[test]
fn only_a_regular_file_of_bounded_size_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path: &_| Inventory::read(path, MODELS).unwrap_err().message;
    assert!(message(folder.path()).ends_with("it is a folder"));
    #[cfg(unix)]
    assert!(message("/dev/zero".as_ref()).ends_with("a device or a pipe, not a file"));
    let path = folder.path().join("lanes.csv");
    File::create(&path).unwrap().set_len(33 << 20).unwrap();
    assert!(message(&path).ends_with("it is larger than 32 MiB"));
    fs::write(&path, "name,target\na").unwrap();
    assert!(message(&path).ends_with("lanes.csv: line 2: the target is empty"));
}

#[test]
fn a_name_cannot_pass_for_anything_else() {
    for name in ["lane3", "Kasse Süd", "No. 3", "3.1", "com", "comet3", "12"] {
        assert_eq!(check_name(name), Ok(()));
    }
    let targets = [
        "com3",
        "192.0.2.7",
        "a.example",
        "localhost",
        "sim:x",
        "a/b",
    ];
    let others = ["", " a", "a\nb", "a\u{202e}b", "=1", "-v", "@a", "+1", "#3"];
    for name in targets.into_iter().chain(others) {
        assert!(check_name(name).is_err(), "{name}");
    }
}
