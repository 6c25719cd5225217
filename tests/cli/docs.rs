//! Runs every `console` block of the manual. Only times may differ.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::program::{PROGRAM, Running, each, isolate};

fn pages(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                pages(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// The words, with each time, and each number that depends on one, made alike.
fn timeless(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split_whitespace().collect();
    let is_unit =
        |word: &str| matches!(word.trim_end_matches([',', ';', ':', '.', ')']), "ms" | "s");
    let has_time = |word: &str| {
        word.contains('%')
            || word.ends_with('Z')
            || ["_ms\"", "\"ms\"", "\"time\"", "round_trip="]
                .iter()
                .any(|mark| word.contains(mark))
    };
    let shape = |word: &str| {
        word.split(|c: char| c.is_ascii_digit() || c == '.')
            .filter(|piece| !piece.is_empty())
            .collect::<Vec<_>>()
            .join("#")
    };
    (0..words.len())
        .map(|at| match words[at] {
            word if is_unit(word) => "unit".into(),
            word if has_time(word)
                || words
                    .get(at + 1)
                    .is_some_and(|next| is_unit(next) || *next == "polls") =>
            {
                shape(word)
            }
            word => word.into(),
        })
        .collect()
}

#[test]
fn the_examples_give_the_output_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let texts: Vec<_> = pages(&root.join("docs"))
        .into_iter()
        .chain([root.join("README.md")])
        .map(|page| fs::read_to_string(page).unwrap())
        .collect();
    let blocks: Vec<_> = texts
        .iter()
        .flat_map(|text| text.split("```console").skip(1))
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(blocks.len() >= 10);
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    each(&blocks, |block| {
        let folder = tempfile::tempdir().unwrap();
        for example in block.split("\n$ ").skip(1) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            isolate(
                shell
                    .args(["-c", &format!("exec 2>&1; {line}")])
                    .current_dir(folder.path()),
            );
            let shown = Running::start(shell.env("PATH", &path).env("COLUMNS", "80"))
                .wait()
                .stdout;
            assert!(
                timeless(&shown) == timeless(expected),
                "$ {line}\n{shown}\nbut the page shows:\n{expected}"
            );
        }
    });
}
