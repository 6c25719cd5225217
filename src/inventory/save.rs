//! Replaces the inventory file safely: one writer at a time, and all or nothing.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use super::{Inventory, Row, check_name, decode, edit, read_bytes};
use crate::support::atomic::{check_writable, folder_of, follow_symlinks, is_missing, replace};
use crate::support::failure::Failure;
use crate::support::interrupt;
use crate::support::safe_text::{quoted, shown};
use crate::support::text_file::in_file;

const LOCK_PATIENCE: Duration = Duration::from_secs(10);
const LOCK_RETRY: Duration = Duration::from_millis(10);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Saved {
    Added,
    Updated,
}

/// Finds what would stop [`save`], while nothing has been sent. A missing file is fine.
pub fn check_saveable(path: &Path, models: &[&str]) -> Result<(), Failure> {
    if !is_missing(path) {
        Inventory::read(path, models)?;
    }
    check_writable(path).map_err(|error| cannot_write(path, &error))
}

/// Adds `row`, or gives the row of that name its target, model, baud and framing. A value that
/// `row` lacks is cleared, since it described what used to be there.
pub fn save(path: &Path, row: &Row, models: &[&str]) -> Result<Saved, Failure> {
    check_name(&row.name)?;
    check_saveable(path, models)?;
    let failed = |error| cannot_write(path, &error);
    let file = follow_symlinks(path).map_err(failed)?;
    fs::create_dir_all(folder_of(&file)).map_err(failed)?;
    let _lock = lock(&file).map_err(failed)?;
    let before = if is_missing(&file) {
        Vec::new()
    } else {
        read_bytes(&file)?
    };
    let (after, saved) = edited(&before, row, models).map_err(|failure| in_file(path, failure))?;
    if after != before {
        replace(&file, &after).map_err(failed)?;
    }
    Ok(saved)
}

pub(super) fn edited(
    bytes: &[u8],
    row: &Row,
    models: &[&str],
) -> Result<(Vec<u8>, Saved), Failure> {
    let inventory = Inventory::parse(bytes, models)?;
    let old = inventory.find(&row.name);
    let text = decode(bytes)?;
    let content = edit::with_row(&text.content, row, old)?;
    let bytes = text.encode(&content).ok_or_else(|| {
        let name = quoted(&row.name);
        Failure::usage(
            format!("the row {name} cannot be written in this file's encoding, Windows-1252"),
            "Choose another name, or save the sheet as \"CSV UTF-8\" first.",
        )
    })?;
    // Never leave a file that the next command would refuse.
    Inventory::parse(&bytes, models)?;
    Ok((bytes, old.map_or(Saved::Added, |_| Saved::Updated)))
}

/// Locks a file beside the inventory, because a lock on the inventory would be renamed away.
fn lock(file: &Path) -> io::Result<File> {
    let mut name = OsString::from(".");
    name.push(file.file_name().unwrap_or_default());
    name.push(".lock");
    let path = file.with_file_name(name);
    let mut options = File::options();
    let lock = options.read(true).append(true).create(true).open(&path);
    // Another user's lock file can be locked without being writable.
    let lock = lock.or_else(|error| File::open(&path).map_err(|_| error))?;
    let start = Instant::now();
    loop {
        match lock.try_lock() {
            Ok(()) => return Ok(lock),
            Err(TryLockError::Error(error)) => return Err(error),
            Err(_) if start.elapsed() > LOCK_PATIENCE || interrupt::requested() => {
                return Err(io::Error::other("another posdiag is still saving it"));
            }
            Err(TryLockError::WouldBlock) => interrupt::sleep(LOCK_RETRY),
        }
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::usage(
        format!("cannot write the inventory {}: {error}", shown(path)),
        "Close it in the spreadsheet, check its permissions, or name another with --inventory.",
    )
}
