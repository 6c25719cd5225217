//! Replaces the inventory file safely: one writer at a time, and all or nothing.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};

use super::values::is_one_of;
use super::{Inventory, NewRow, Row, check_name, decode, edit, name, read_bytes, workbook};
use crate::support::atomic::{check_writable, folder_of, follow_symlinks, is_missing, replace};
use crate::support::failure::Failure;
use crate::support::interrupt;
use crate::support::safe_text::{quoted, shown};
use crate::support::text_file::in_file;

const LOCK_PATIENCE: Duration = Duration::from_secs(10);
const LOCK_RETRY: Duration = Duration::from_millis(10);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Saved {
    /// Under this name.
    Added(String),
    Updated,
    /// The printer has a row already, with this label.
    Listed(String),
    /// A workbook is never rewritten. These are two lines of CSV: its titles, and the row.
    ByHand(String),
}

/// Finds what would stop a save under `name`, while nothing has been sent. A missing file is fine.
pub fn check_saveable(path: &Path, name: Option<&str>) -> Result<(), Failure> {
    let bytes = read_if_there(path)?;
    let inventory = Inventory::parse(&bytes).map_err(|failure| in_file(path, failure))?;
    if let Some(name) = name
        && inventory.find(name)?.is_none()
    {
        check_name(name)?;
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if workbook::is_one(&bytes) {
        Ok(())
    } else if bytes.is_empty() && is_one_of(&extension, "xlsx xlsm xls ods") {
        let message = format!(
            "there is no workbook {}, and --save makes none",
            shown(path)
        );
        Err(Failure::usage(message, "Name a file that ends in .csv."))
    } else {
        check_writable(path).map_err(|error| cannot_write(path, &error))
    }
}

/// Adds `row`, or gives the row of that name its target, model, baud and framing.
pub fn save(path: &Path, row: &NewRow) -> Result<Saved, Failure> {
    check_saveable(path, Some(&row.name))?;
    rewrite(path, |bytes| with_row(bytes, row))
}

/// Adds the printers that are not listed yet, and changes no row that is there. A name that is
/// taken gets a number. The results are in the order of `rows`.
pub fn add_all(path: &Path, rows: &[NewRow]) -> Result<Vec<Saved>, Failure> {
    rows.iter().try_for_each(|row| check_name(&row.name))?;
    check_saveable(path, None)?;
    rewrite(path, |bytes| with_new_rows(bytes, rows))
}

fn read_if_there(path: &Path) -> Result<Vec<u8>, Failure> {
    if is_missing(path) {
        return Ok(Vec::new());
    }
    read_bytes(path)
}

fn rewrite<T>(
    path: &Path,
    change: impl Fn(&[u8]) -> Result<(Vec<u8>, T), Failure>,
) -> Result<T, Failure> {
    let change = |bytes: &[u8]| change(bytes).map_err(|failure| in_file(path, failure));
    let failed = |error| cannot_write(path, &error);
    let file = follow_symlinks(path).map_err(failed)?;
    let first_look = read_if_there(&file)?;
    if workbook::is_one(&first_look) {
        return Ok(change(&first_look)?.1);
    }
    drop(first_look);
    let made = fs::create_dir_all(folder_of(&file));
    made.context("its folder cannot be made").map_err(failed)?;
    let _lock = lock(&file).map_err(failed)?;
    let before = read_if_there(&file)?;
    let (after, result) = change(&before)?;
    if after != before {
        replace(&file, &after).map_err(failed)?;
    }
    Ok(result)
}

pub(super) fn with_row(bytes: &[u8], row: &NewRow) -> Result<(Vec<u8>, Saved), Failure> {
    let inventory = Inventory::parse(bytes)?;
    let old = inventory.find(&row.name)?;
    if workbook::is_one(bytes) {
        return Ok((bytes.into(), by_hand(bytes, row)?));
    }
    let after = edited(bytes, &inventory, std::slice::from_ref(row), old)?;
    let added = || Saved::Added(row.name.clone());
    Ok((after, old.map_or_else(added, |_| Saved::Updated)))
}

pub(super) fn with_new_rows(
    bytes: &[u8],
    rows: &[NewRow],
) -> Result<(Vec<u8>, Vec<Saved>), Failure> {
    let inventory = Inventory::parse(bytes)?;
    let keyed = |row: &Row| Some((row.target()?.device_key(), row.label()));
    let mut listed: HashMap<_, _> = inventory.rows().iter().rev().filter_map(keyed).collect();
    let (mut new, mut results, mut names) = (Vec::new(), Vec::new(), HashSet::new());
    for row in rows {
        let device = row.connection.target.device_key();
        if let Some(label) = listed.get(&device) {
            results.push(Saved::Listed(label.clone()));
            continue;
        }
        let mut row = row.clone();
        let (stem, mut number) = (row.name.clone(), 1);
        while !inventory.named(&row.name).is_empty() || !names.insert(name::key(&row.name)) {
            number += 1;
            row.name = format!("{stem}-{number}");
        }
        listed.insert(device, row.name.clone());
        if workbook::is_one(bytes) {
            results.push(by_hand(bytes, &row)?);
        } else {
            results.push(Saved::Added(row.name.clone()));
            new.push(row);
        }
    }
    if new.is_empty() {
        return Ok((bytes.into(), results));
    }
    Ok((edited(bytes, &inventory, &new, None)?, results))
}

fn by_hand(bytes: &[u8], row: &NewRow) -> Result<Saved, Failure> {
    let sheets = workbook::read(bytes)?;
    let mut texts = sheets.iter().filter_map(|sheet| sheet.text.as_deref());
    let lines = texts.find_map(|text| edit::lines_for(text, row).ok());
    lines
        .map_or_else(|| edit::lines_for("", row), Ok)
        .map(Saved::ByHand)
}

/// `rows` are added, or the one of them takes the place of `old`.
fn edited(
    bytes: &[u8],
    before: &Inventory,
    rows: &[NewRow],
    old: Option<&Row>,
) -> Result<Vec<u8>, Failure> {
    let text = decode(bytes)?;
    let name = quoted(&rows[0].name);
    let content = edit::with_rows(&text.content, rows, old)?;
    // Some encodings have two codes for one character, and would not give the other rows back.
    let is_reversible = text.encode(&text.content).is_some_and(|same| same == bytes);
    let after = text
        .encode(&content)
        .filter(|_| is_reversible)
        .ok_or_else(|| {
            let encoding = text.encoding_name();
            Failure::usage(
                format!("the row {name} cannot be written in this file's encoding, {encoding}"),
                "Choose another name, or save the sheet as \"CSV UTF-8\" first.",
            )
        })?;
    if !Inventory::parse(&after).is_ok_and(|after| is_as_meant(before, &after, rows, old)) {
        let cells = edit::lines_for("", &rows[0])?.replace('\n', " = ");
        return Err(Failure::usage(
            format!("the row {name} does not fit this file's columns, so nothing was saved"),
            format!("Enter it by hand: {cells}"),
        ));
    }
    Ok(after)
}

/// The saved rows must read back as given, and every other as it did.
fn is_as_meant(before: &Inventory, after: &Inventory, rows: &[NewRow], old: Option<&Row>) -> bool {
    let is_saved = |row: &NewRow| {
        let found = after.find(&row.name).ok().flatten();
        let read = found.and_then(|found| found.connection.as_ref().ok());
        let given = &row.connection;
        read.is_some_and(|read| {
            read.target == given.target
                && (given.model.is_none() || read.model == given.model)
                && (given.baud.is_none() || read.baud == given.baud && !read.framing_differs(given))
        })
    };
    let is_kept = |(was, is): (&Row, &Row)| {
        let connections = [was, is].map(|row| row.connection.as_ref().ok());
        Some(was) == old || was.name == is.name && connections[0] == connections[1]
    };
    let added = if old.is_some() { 0 } else { rows.len() };
    after.rows().len() == before.rows().len() + added
        && before.rows().iter().zip(after.rows()).all(is_kept)
        && rows.iter().all(is_saved)
}

/// Locks a file beside the inventory, because a lock on the inventory would be renamed away.
fn lock(file: &Path) -> anyhow::Result<File> {
    let mut name = OsString::from(".");
    name.push(file.file_name().unwrap_or_default());
    name.push(".lock");
    let path = file.with_file_name(name);
    let mut options = File::options();
    let lock = options.read(true).append(true).create(true).open(&path);
    // Another user's lock file can be locked without being writable.
    let lock = lock.or_else(|error| File::open(&path).map_err(|_| error));
    let lock = lock.context("no lock file can be made beside it")?;
    let start = Instant::now();
    loop {
        match lock.try_lock() {
            Ok(()) => return Ok(lock),
            Err(TryLockError::Error(error)) => return Err(error).context("it cannot be locked"),
            Err(_) if start.elapsed() > LOCK_PATIENCE || interrupt::requested() => {
                bail!("another posdiag is still saving it");
            }
            Err(TryLockError::WouldBlock) => interrupt::sleep(LOCK_RETRY),
        }
    }
}

fn cannot_write(path: &Path, error: &anyhow::Error) -> Failure {
    Failure::usage(
        format!("cannot write the inventory {}: {error:#}", shown(path)),
        "Close it in the spreadsheet, check its permissions, or name another with --inventory.",
    )
}
