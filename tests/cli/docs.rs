//! Runs every `console` block of the manual, and of the snapshots of the main screens. Only times
//! may differ. `POSDIAG_REGENERATE=1` rewrites the output that does.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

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

/// Lines without a time in them must also break at the same places.
fn is_same_screen(shown: &str, expected: &str) -> bool {
    let is_fixed = |line: &&str| timeless(line).iter().eq(line.split_whitespace());
    let first_fixed = |text| str::lines(text).take_while(is_fixed).collect::<Vec<_>>();
    timeless(shown) == timeless(expected) && first_fixed(shown) == first_fixed(expected)
}

fn run_at_80_columns(line: &str, folder: &Path) -> String {
    let programs = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    isolate(
        shell
            .args(["-c", &format!("exec 2>&1; {line}")])
            .current_dir(folder),
    );
    Running::start(shell.env("PATH", path).env("COLUMNS", "80"))
        .wait()
        .stdout
}

/// Returns how many blocks there were.
fn check(pages: &[PathBuf]) -> usize {
    let texts: Vec<_> = pages
        .iter()
        .map(|page| (page, fs::read_to_string(page).unwrap()))
        .collect();
    let blocks: Vec<_> = texts
        .iter()
        .flat_map(|(page, text)| {
            text.split("```console")
                .skip(1)
                .map(move |rest| (page, rest))
        })
        .map(|(page, rest)| (page, rest.split("\n```").next().unwrap()))
        .collect();
    let rewriting = Mutex::new(());
    each(&blocks, |(page, block)| {
        let folder = tempfile::tempdir().unwrap();
        for example in block.split("\n$ ").skip(1) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let shown = run_at_80_columns(line, folder.path());
            if is_same_screen(shown.trim_end(), expected.trim_end()) {
                continue;
            }
            assert!(
                std::env::var_os("POSDIAG_REGENERATE").is_some(),
                "$ {line}\n{shown}\nbut {} shows:\n{expected}",
                page.display()
            );
            let _alone = rewriting.lock().unwrap();
            let new = format!("$ {line}\n{shown}");
            let text = fs::read_to_string(page).unwrap();
            fs::write(page, text.replacen(&format!("$ {example}\n"), &new, 1)).unwrap();
        }
    });
    blocks.len()
}

#[test]
fn the_examples_give_the_output_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = [pages(&root.join("docs")), vec![root.join("README.md")]].concat();
    assert!(check(&pages) >= 10);
}

#[test]
fn the_main_screens_are_as_their_snapshots() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/screens.md");
    assert!(check(std::slice::from_ref(&page)) >= 10);
    for line in fs::read_to_string(page).unwrap().lines() {
        let is_command = line.trim_start_matches(['$', ' ']).starts_with("posdiag ");
        assert!(is_command || line.chars().count() <= 80, "{line}");
        assert!(
            !line.contains("TARGET") || line.starts_with("Usage"),
            "{line}"
        );
    }
}
