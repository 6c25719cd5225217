//! An inventory is refused in plain text, or each row can be found by its name.
#![no_main]

use posdiag::inventory::Inventory;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    match Inventory::parse(data, &["escpos", "ncr-7197"]) {
        Ok(inventory) => assert!(
            inventory
                .rows()
                .iter()
                .all(|row| inventory.find(&row.name) == Some(row))
        ),
        Err(failure) => assert!(!failure.to_string().contains(char::is_control)),
    }
});
