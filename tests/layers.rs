//! Imports run one way, down the layers that `docs/architecture.md` shows.

use std::fs;
use std::path::{Path, PathBuf};

/// Each list reads from the top down. Modules on one line do not import each other.
const PROGRAM: &[&str] = &[
    "commands",
    "run",
    "report",
    "select",
    "cli discover",
    "inventory trace",
    "link queue",
    "target",
    "ports",
    "support",
];
const CODEC: &[&str] = &[
    "procedure",
    "network",
    "catalog",
    "family",
    "dialect",
    "steps",
    "session",
    "values",
];
const SIMULATOR: &[&str] = &[
    "serve", "printer", "card", "spec", "catalog", "family", "dialect", "firmware", "machine",
    "parts", "values",
];

#[test]
fn the_program_imports_downward() {
    assert_eq!(violations("src", PROGRAM), [""; 0]);
}

#[test]
fn the_codec_imports_downward() {
    assert_eq!(violations("crates/codec/src", CODEC), [""; 0]);
}

#[test]
fn the_simulator_imports_downward() {
    assert_eq!(violations("crates/sim/src", SIMULATOR), [""; 0]);
}

#[test]
fn an_upward_or_sideways_import_is_noticed() {
    let layers = ["top", "family", "left right", "bottom"];
    let allows = |file: &str, source: &str| {
        let module: Vec<&str> = file.split('/').collect();
        let paths = imports(&module, source);
        assert!(!paths.is_empty(), "{source}");
        paths.iter().all(|path| is_allowed(&module, path, &layers))
    };
    assert!(allows("top/a", "use crate::{left::A, bottom};"));
    assert!(allows("left/a", "use super::b::B;"));
    assert!(allows("family/ncr/udp", "use super::Table;"));
    assert!(!allows("bottom/a", "fn f() { crate::top::g() }"));
    assert!(!allows("left/a", "use crate::{bottom::{A, B}, right::C};"));
    assert!(!allows("left/a", "use super::super::top::A;"));
    assert!(!allows("left/a", "use crate::ReExported;"));
    assert!(!allows("family/ncr", "use super::axiohm::A;"));
}

fn violations(folder: &str, layers: &[&str]) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut found = Vec::new();
    for file in files_under(&root) {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let parts = name.iter().map(|part| part.to_str().unwrap());
        let module: Vec<&str> = parts.filter(|part| *part != "mod").collect();
        if matches!(module[..], ["lib" | "main"]) {
            continue;
        }
        assert!(rank(module[0], layers).is_some(), "{name:?} has no layer");
        for path in imports(&module, &fs::read_to_string(&file).unwrap()) {
            if !is_allowed(&module, &path, layers) {
                found.push(format!("{} imports {}", name.display(), path.join("::")));
            }
        }
    }
    found
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path());
    paths
        .flat_map(|path| match path.is_dir() {
            true => files_under(&path),
            false => vec![path],
        })
        .filter(|path| path.extension().is_some_and(|ending| ending == "rs"))
        .collect()
}

fn rank(module: &str, layers: &[&str]) -> Option<usize> {
    (layers.iter()).position(|line| line.split(' ').any(|name| name == module))
}

fn is_allowed(module: &[&str], path: &[String], layers: &[&str]) -> bool {
    match (module, path) {
        (["family", maker, ..], [first, other, ..]) if first == "family" => other == maker,
        (_, [first, ..]) => *first == module[0] || rank(first, layers) > rank(module[0], layers),
        (_, []) => false,
    }
}

/// Every path that starts with `crate::` or `super::`, as seen from the crate's root.
fn imports(module: &[&str], source: &str) -> Vec<Vec<String>> {
    let lines = source.lines().filter(|line| !line.trim().starts_with("//"));
    // In a module of tests at the end of a file, `super` is the file itself.
    let code: String = lines.take_while(|line| *line != "mod tests {").collect();
    let mut paths = Vec::new();
    for (start, _) in (code.match_indices("crate::")).chain(code.match_indices("super::")) {
        if code[..start].ends_with("::") {
            continue;
        }
        let (mut rest, mut base) = (&code[start..], module.to_vec());
        if let Some(after) = rest.strip_prefix("crate::") {
            (rest, base) = (after, Vec::new());
        }
        while let Some(after) = rest.strip_prefix("super::") {
            base.pop();
            rest = after;
        }
        let base: Vec<String> = base.into_iter().map(String::from).collect();
        expand(&mut rest, base, &mut paths);
    }
    paths
}

/// Reads one `a::b` or `a::{b, c::d}` off the front of `rest`.
fn expand(rest: &mut &str, mut path: Vec<String>, paths: &mut Vec<Vec<String>>) {
    if let Some(inside) = rest.strip_prefix('{') {
        *rest = inside.trim_start();
        while !rest.starts_with('}') {
            expand(rest, path.clone(), paths);
            *rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches([',', ' ']);
        }
        *rest = &rest[1..];
        return;
    }
    let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
    let (name, after) = rest.split_at(end.unwrap_or(rest.len()));
    path.push(name.into());
    *rest = after.strip_prefix("::").unwrap_or(after);
    match after.starts_with("::") {
        true => expand(rest, path, paths),
        false => paths.push(path),
    }
}
