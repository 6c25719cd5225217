//! xlsx and ods files.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{error, gists, parse};
use crate::inventory::save::with_row;
use crate::inventory::{NewRow, Saved};

/// Each has a cover sheet, two stores and a hidden sheet, with numbers stored as numbers.
const XLSX: &[u8] = include_bytes!("stores.xlsx");
const ODS: &[u8] = include_bytes!("stores.ods");

fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn every_visible_sheet_is_read() {
    for book in [XLSX, ODS] {
        assert_eq!(
            gists(book),
            [
                "12/Lane 1 192.0.2.7:4001 ncr-7197",
                "Bar/Patio 192.0.2.7:4002",
                "14/Lane 1 192.0.2.8:9100 zebra",
            ]
        );
        let inventory = parse(book);
        assert_eq!(
            inventory.rows()[1].line.to_string(),
            r#"line 5 of sheet "North""#
        );
        assert_eq!(inventory.tagged("12").len(), 2);
        assert_eq!(
            inventory.passed_over(),
            [
                r#"1 row of the inventory is not a printer: line 7 of sheet "North" "Total"."#,
                r#"Sheets passed over: "Cover" (no table of printers), "Old" (hidden)."#,
            ]
        );
    }
}

#[test]
fn saving_gives_the_row_and_leaves_the_workbook() {
    let connection = parse("192.0.2.9,4003,star").rows()[0]
        .connection
        .clone()
        .unwrap();
    let row = NewRow {
        name: "Deli".into(),
        connection,
    };
    let lines = "Printer Name,IP Address,Port,Store #,Make,Model\nDeli,192.0.2.9,4003,,,star";
    assert_eq!(
        with_row(XLSX, &row),
        Ok((XLSX.into(), Saved::ByHand(lines.into())))
    );
}

#[test]
fn a_damaged_workbook_or_another_archive_is_refused() {
    for bytes in [
        &XLSX[..XLSX.len() / 2],
        &archive(&[("word/document.xml", b"<a/>")]),
    ] {
        assert!(error(bytes).starts_with("this is not an xlsx or ods workbook"));
    }
    assert!(error(b"\xD0\xCF\x11\xE0\xA1").starts_with("this is an old xls file"));
}

#[test]
fn a_workbook_that_unpacks_or_repeats_without_end_is_refused() {
    let mut large = archive(&[("xl/workbook.xml", b"<a/>")]);
    let directory = large.windows(4).position(|at| at == b"PK\x01\x02").unwrap();
    large[directory + 24..directory + 28].copy_from_slice(&(65_u32 << 20).to_le_bytes());
    assert!(error(large).starts_with("the workbook unpacks to more than 64 MiB"));

    let content = r#"<table:table table:name="a"><table:table-row table:number-rows-repeated="9000">
        <table:table-cell table:number-columns-repeated="9000" office:value="1"/>
        </table:table-row></table:table>"#;
    let repeated = archive(&[("content.xml", content.as_bytes())]);
    assert!(error(repeated).starts_with("the workbook has more than a million cells"));
}
