//! Finding a row by its name, its tags and its place.

use super::parse;
use crate::inventory::{Inventory, Row, check_name};

fn labels(rows: Vec<&Row>) -> Vec<String> {
    rows.into_iter().map(Row::label).collect()
}

fn all_labels(inventory: &Inventory) -> Vec<String> {
    labels(inventory.rows().iter().collect())
}

#[test]
fn a_name_is_found_in_any_case_width_and_form_of_accent() {
    let inventory = parse("name,target\nCafe\u{301} 1,COM1\nBar/Patio,COM2\n#3,COM3\nレジ１,COM4");
    for (name, line) in [
        ("CAFÉ 1", 2),
        ("cafe\u{301} 1", 2),
        ("bar/patio", 3),
        ("#3", 4),
        ("レジ1", 5),
    ] {
        assert_eq!(inventory.find(name).unwrap().unwrap().line.number, line);
    }
    assert_eq!(inventory.find("Bar/Patoi"), Ok(None));
    assert_eq!(inventory.nearest_name("Bar/Patoi"), Some("Bar/Patio"));
    assert_eq!(inventory.nearest_name("xyz"), None);
}

#[test]
fn a_name_in_two_stores_gets_the_store_in_front() {
    for (list, expected) in [
        (
            "Name,Port,Store #\nLane 1,COM1,12\nlane 1,COM2,14.0",
            ["12/Lane 1", "14/lane 1"],
        ),
        (
            "name,target,tags\na,COM1,east front\na,COM2,west",
            ["east/a", "west/a"],
        ),
        (
            "North\nname,target\na,COM1\nSouth,\na,COM2",
            ["North/a", "South/a"],
        ),
        ("name,target\na,COM1\na,COM2", ["line2/a", "line3/a"]),
    ] {
        let inventory = parse(list);
        assert_eq!(all_labels(&inventory), expected);
        for (name, row) in expected.iter().zip(inventory.rows()) {
            assert_eq!(inventory.find(name), Ok(Some(row)));
        }
        let hint = inventory
            .find(expected[0].split_once('/').unwrap().1)
            .unwrap_err()
            .hint;
        assert!(expected.iter().all(|name| hint.contains(name)), "{hint}");
    }
}

#[test]
fn stores_and_locations_select_as_tags() {
    let inventory = parse(
        "Name,Port,Store #,Location,Tags\na,COM1,0012,Front End,x\nb,COM2,120,Deli,\nc,COM3,12,-,Deli",
    );
    for tag in ["12", "store12", "Store #12", "store-0012"] {
        assert_eq!(labels(inventory.tagged(tag)), ["a", "c"], "{tag}");
    }
    assert_eq!(labels(inventory.tagged("front end")), ["a"]);
    assert_eq!(labels(inventory.tagged("deli")), ["c"]);
    assert!(inventory.tagged("-").is_empty());
    assert_eq!(labels(inventory.named("store12/A")), ["a"]);
    assert_eq!(inventory.nearest_tag("frnt end"), Some("Front End"));
}

#[test]
fn a_new_name_cannot_pass_for_anything_else() {
    for name in [
        "lane3",
        "Kasse Süd",
        "No. 3",
        "3.1",
        "com",
        "comet3",
        "12",
        "a/b",
        "Bar: left",
    ] {
        assert_eq!(check_name(name), Ok(()));
    }
    let targets = [
        "com3",
        "192.0.2.7",
        "a.example",
        "localhost",
        "sim:x",
        "/a",
        "./a",
        "a:9100",
    ];
    let others = ["", " a", "a\nb", "a\u{202e}b", "=1", "-v", "@a", "+1", "#3"];
    for name in targets.into_iter().chain(others) {
        assert!(check_name(name).is_err(), "{name}");
    }
}
