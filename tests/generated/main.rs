//! `man/` and `completions/` come from the clap definition, and the udev rules from the table of
//! models. These tests fail when the checked-in files drift.
//!
//! `POSDIAG_REGENERATE=1 cargo test --test generated` writes them again.

mod completions;
mod man;
mod roff;
mod udev;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// The text of each file, by its name.
type Files = BTreeMap<String, String>;

#[test]
fn man_pages_match_the_definition() {
    check("man", &man::pages());
}

#[test]
fn completions_match_the_definition() {
    check("completions", &completions::scripts());
}

#[test]
fn udev_rules_match_the_models() {
    check("packaging/udev", &udev::rules());
}

fn check(folder: &str, wanted: &Files) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    if std::env::var_os("POSDIAG_REGENERATE").is_some_and(|value| !value.is_empty()) {
        fs::create_dir_all(&path).unwrap();
        for name in read(&path).keys() {
            fs::remove_file(path.join(name)).unwrap();
        }
        for (name, text) in wanted {
            fs::write(path.join(name), text).unwrap();
        }
    }
    let found = read(&path);
    let stale = found.keys().filter(|name| !wanted.contains_key(*name));
    let drifted: Vec<_> = wanted
        .keys()
        .filter(|name| found.get(*name) != wanted.get(*name))
        .chain(stale)
        .collect();
    assert!(
        drifted.is_empty(),
        "out of date in {folder}/: {drifted:?}\n\
         Run: POSDIAG_REGENERATE=1 cargo test --test generated"
    );
}

fn read(folder: &Path) -> Files {
    let file = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        // Git may have changed the line ends on Windows.
        let text = fs::read_to_string(entry.path()).unwrap().replace('\r', "");
        (entry.file_name().into_string().unwrap(), text)
    };
    fs::read_dir(folder).unwrap().map(file).collect()
}
