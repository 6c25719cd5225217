use std::{fs, thread};

use super::{parse, utf16};
use crate::inventory::save::{with_new_rows, with_row};
use crate::inventory::{Inventory, NewRow, Saved, check_saveable, save};

fn row(cells: &str) -> NewRow {
    let text = format!("name;target;model;baud;framing;tags\n{cells}");
    let row = parse(text).rows()[0].clone();
    NewRow {
        name: row.label(),
        connection: row.connection.unwrap(),
    }
}

fn after(before: &str, cells: &str) -> String {
    String::from_utf8(with_row(before.as_bytes(), &row(cells)).unwrap().0).unwrap()
}

#[test]
fn an_update_touches_only_the_cells_that_differ() {
    assert_eq!(
        after(
            "Shop\rName; Target ;baud;tags;note\rA; \"COM1\" ;9600.0;x;'é'\rb;COM2",
            "a;COM7;;9600;;y"
        ),
        "Shop\rName; Target ;baud;tags;note\rA; \"COM7\" ;9600.0;x;'é'\rb;COM2"
    );
    assert_eq!(
        after("name,baud,target\na,9600,COM1\n", "a;192.0.2.7"),
        "name,baud,target\na,,tcp://192.0.2.7:9100\n"
    );
}

#[test]
fn a_column_is_added_only_for_a_value() {
    assert_eq!(
        after("name,target,note\na,COM1\nb,COM2,x\n", "a;COM1;zebra;;8E1"),
        "name,target,note,model,framing\na,COM1,,zebra,8-E-1\nb,COM2,x\n"
    );
    assert_eq!(
        after("name,target,model\na,COM1,", "a;COM1;zebra;9600"),
        "name,target,model,baud\na,COM1,zebra,9600"
    );
    assert_eq!(
        after("name,target", "a;COM1;;9600"),
        "name,target,baud\na,COM1,9600"
    );
}

#[test]
fn a_new_row_looks_like_its_neighbours() {
    assert_eq!(
        after("target,note,name\r\nCOM1,,a\r\n,,\r\n", "b\"2;sim:x,y"),
        "target,note,name\r\nCOM1,,a\r\n\"sim:x,y\",,\"b\"\"2\"\r\n,,\r\n"
    );
    assert_eq!(
        after("\"name\"\t\"target\"\n", "a;COM1"),
        "\"name\"\t\"target\"\n\"a\"\t\"COM1\"\n"
    );
}

#[test]
fn a_stores_list_keeps_its_columns_and_its_other_rows() {
    let list = |first: &str, last: &str| {
        format!(
            "Printer Name,IP Address,Port,Make,Model\n{first}\nbad,192.0.2.300\nb,192.0.2.7,4002,,\n{last}Total,3\n"
        )
    };
    let (a, before) = (
        "a,192.0.2.7,4001,Acme,Z9",
        list("a,192.0.2.7,4001,Acme,Z9", ""),
    );
    assert_eq!(
        after(&before, "c;192.0.2.9:4003;star"),
        list(a, "c,192.0.2.9,4003,,star\n")
    );
    assert_eq!(after(&before, "a;192.0.2.7:4001"), before);
    assert_eq!(
        after(&before, "a;192.0.2.8:4005;zebra"),
        list("a,192.0.2.8,4005,Acme,Z9 (zebra)", "")
    );
    assert_eq!(
        after(&before, "a;COM3;zebra"),
        list("a,COM3,,Acme,Z9 (zebra)", "")
    );
    assert!(after(&before, "bad;192.0.2.30").contains("\nbad,192.0.2.30:9100\n"));
    assert_eq!(
        after(
            "Name,Port,Baud,Data Bits,Parity,Stop Bits\na,COM1,9600.0,8,N,1",
            "a;COM1;;9600;8E1"
        ),
        "Name,Port,Baud,Data Bits,Parity,Stop Bits\na,COM1,9600.0,8,Even,1"
    );
    assert_eq!(
        after("192.0.2.7\n", "a;192.0.2.8;star"),
        "192.0.2.7\n192.0.2.8:9100,a,star\n"
    );
    assert_eq!(
        after("IP\n192.0.2.7\n", "a;192.0.2.8"),
        "IP,name\n192.0.2.7\n192.0.2.8:9100,a\n"
    );
}

#[test]
fn several_are_added_at_once_and_listed_ones_keep_their_rows() {
    let rows = ["x;192.0.2.7;star", "a;192.0.2.8;star", "a;COM1;;9600"].map(row);
    let (after, saved) = with_new_rows(b"name,target\na,192.0.2.7\n", &rows).unwrap();
    assert_eq!(
        String::from_utf8(after).unwrap(),
        "name,target,model,baud\na,192.0.2.7\na-2,tcp://192.0.2.8:9100,star,\na-3,COM1,,9600\n"
    );
    let added = |name: &str| Saved::Added(name.into());
    assert_eq!(
        saved,
        [Saved::Listed("a".into()), added("a-2"), added("a-3")]
    );
}

#[test]
fn the_encoding_is_kept() {
    let add = |bytes: &[u8], cells| with_row(bytes, &row(cells)).map(|(bytes, _)| bytes);
    for mark in ["", "\u{feff}"] {
        let before = format!("{mark}name,target\n");
        let expected = format!("{mark}name,target\né,COM1\n");
        assert_eq!(after(&before, "é;COM1"), expected);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = add(&utf16(&before, order), "é;COM1");
            assert_eq!(bytes, Ok(utf16(&expected, order)));
        }
    }
    let legacy = b"\x80\nname,target\n";
    assert_eq!(
        add(legacy, "é;COM1").unwrap(),
        b"\x80\nname,target\n\xE9,COM1\n"
    );
    assert_eq!(
        add(legacy, "Łódź;COM1").unwrap_err().message,
        "the row \"Łódź\" cannot be written in this file's encoding, Windows-1252"
    );
}

#[test]
fn a_missing_file_and_folder_are_made_only_by_saving() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/lanes.csv");
    assert_eq!(check_saveable(&path, None), Ok(()));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    assert_eq!(save(&path, &row("a;COM1")), Ok(Saved::Added("a".into())));
    assert_eq!(save(&path, &row("A;COM2")), Ok(Saved::Updated));
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        "name,target,model,baud,framing,tags\na,COM2,,,,\n"
    );
}

#[test]
fn a_file_that_is_no_inventory_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.txt");
    fs::write(&path, "buy paper").unwrap();
    assert!(check_saveable(&path, None).is_err());
    assert!(save(&path, &row("a;COM1")).is_err());
    assert_eq!(fs::read_to_string(path).unwrap(), "buy paper");
}

#[test]
fn concurrent_saves_lose_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("lanes.csv");
    thread::scope(|scope| {
        for lane in 0..8 {
            scope.spawn(move || save(path, &row(&format!("lane{lane};COM1"))).unwrap());
        }
    });
    assert_eq!(Inventory::read(path).unwrap().rows().len(), 8);
}

#[cfg(unix)]
#[test]
fn symlinks_and_permissions_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, file) = (folder.path().join("link"), folder.path().join("file"));
    symlink("file", &link).unwrap();
    save(&link, &row("a;COM1")).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    save(&link, &row("b;COM2")).unwrap();
    assert!(link.is_symlink());
    assert_eq!(file.metadata().unwrap().permissions().mode(), 0o100_640);
    assert_eq!(Inventory::read(&file).unwrap().rows().len(), 2);

    fs::set_permissions(&file, fs::Permissions::from_mode(0o440)).unwrap();
    let failure = check_saveable(&link, None).unwrap_err();
    assert!(failure.message.ends_with("it is read-only"));
}
