//! An inventory is refused in plain text, or each row can be found by its name and is spoken of
//! in plain text.
#![no_main]

use posdiag::inventory::Inventory;

fn assert_plain(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let inventory = match Inventory::parse(data) {
        Ok(inventory) => inventory,
        Err(failure) => return assert_plain(&failure.to_string()),
    };
    assert_plain(&inventory.passed_over().concat());
    for row in inventory.rows() {
        assert_plain(&row.label());
        for note in row.note.iter().chain(&row.model_note) {
            assert_plain(note);
        }
        if let Err(failure) = &row.connection {
            assert_plain(&failure.to_string());
        }
        if let Some(name) = &row.name {
            assert_eq!(inventory.find(name), Ok(Some(row)));
        }
    }
});
