//! Rows that share a name, and rows that share a target by our own guess.

use std::collections::{HashMap, HashSet};

use super::name::key;
use super::row::{Line, Row};
use crate::support::failure::Failure;

const STORES: [&str; 4] = ["store", "shop", "site", "branch"];

/// The rows of each name's key. A shared name gets what tells its rows apart in front of it.
pub fn index_names(rows: &mut [Row]) -> HashMap<String, Vec<usize>> {
    let mut index: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, row) in rows.iter().enumerate() {
        if let Some(name) = &row.name {
            index.entry(key(name)).or_default().push(at);
        }
    }
    let mut shared: Vec<_> = index
        .values()
        .filter(|all| all.len() > 1)
        .cloned()
        .collect();
    shared.sort_unstable();
    for group in shared {
        let all: Vec<_> = group.iter().map(|&at| &rows[at]).collect();
        let told_apart =
            prefixes(&all).map(|all| all.into_iter().map(|prefix| (prefix, None)).collect());
        let told_apart = told_apart.unwrap_or_else(|| by_line(&all));
        for (&at, (prefix, repeats)) in group.iter().zip(told_apart) {
            let row = &mut rows[at];
            let mut name = format!("{prefix}/{}", row.name.take().unwrap_or_default());
            while index.contains_key(&key(&name)) {
                name = format!("{at}/{name}");
            }
            index.insert(key(&name), vec![at]);
            row.name = Some(name);
            row.repeats = repeats;
        }
    }
    index
}

fn store(row: &Row) -> Option<String> {
    STORES
        .iter()
        .find_map(|kind| row.tags.place(kind))
        .map(String::from)
}

/// The prefix of each row, and the earlier row of its store that has another target.
fn by_line(rows: &[&Row]) -> Vec<(String, Option<Line>)> {
    let mut stores: HashMap<_, Vec<&Row>> = HashMap::new();
    for row in rows {
        stores.entry(store(row)).or_default().push(row);
    }
    let tell_apart = |row: &&Row| {
        let (own, line) = (store(row), format!("line{}", row.line.number));
        let (first, count) = (stores[&own][0], stores[&own].len());
        let repeats = (first.target() != row.target()).then(|| first.line.clone());
        (own.filter(|_| count == 1).unwrap_or(line), repeats)
    };
    rows.iter().map(tell_apart).collect()
}

/// The first thing that all of the rows have, and no two have alike.
fn prefixes(rows: &[&Row]) -> Option<Vec<String>> {
    type Way<'a> = &'a dyn Fn(&Row) -> Option<String>;
    let joined = |parts: Vec<&str>| Some(parts.join("/")).filter(|text| !text.is_empty());
    let ways: [Way; 6] = [
        &store,
        &|row| row.line.sheet.as_deref().map(String::from),
        &|row| row.section.as_deref().map(String::from),
        &|row| joined(row.tags.places().collect()),
        &|row| row.tags.words().next().map(String::from),
        &|row| joined(row.tags.words().take(5).collect()),
    ];
    ways.iter().find_map(|way| {
        let all: Vec<_> = rows.iter().map(|row| way(row)).collect::<Option<_>>()?;
        let distinct: HashSet<_> = all.iter().map(|prefix| key(prefix)).collect();
        (distinct.len() == all.len()).then_some(all)
    })
}

/// Two rows that differ only in a port or an address that we passed over are two printers.
pub fn refuse_merged_printers(rows: &mut [Row]) {
    let mut by_target: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, row) in rows.iter().enumerate() {
        if let Some(target) = row.target().filter(|_| !row.unused.is_empty()) {
            by_target.entry(target.to_string()).or_default().push(at);
        }
    }
    for (target, group) in by_target {
        let first = group[0];
        let differs = |&&at: &&usize| rows[at].unused != rows[first].unused;
        let Some(&second) = group
            .iter()
            .find(differs)
            .filter(|_| !target.starts_with("sim:"))
        else {
            continue;
        };
        for &at in &group {
            let other = if rows[at].unused == rows[first].unused {
                second
            } else {
                first
            };
            let message = format!(
                "this row and {} both lead to {target}, though their ports or addresses differ",
                rows[other].line
            );
            let hint =
                "Give each its whole target, as in 192.0.2.7:4001, in a column titled \"target\".";
            rows[at].connection = Err(Failure::usage(message, hint));
        }
    }
}
