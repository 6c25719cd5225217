//! Replaces a file all at once, so that a reader never sees half of it.

use std::fs::{self, File};
use std::io::Write;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

const MOST_SYMLINKS: usize = 40;
/// The file itself may well be writable, so the bare error would mislead.
const NO_NEW_FILE: &str = "no new file can be made in its folder";

pub fn is_missing(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
pub fn follow_symlinks(path: &Path) -> Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_SYMLINKS {
        match fs::read_link(&path) {
            Ok(destination) => path = folder_of(&path).join(destination),
            Err(_) => return Ok(path),
        }
    }
    bail!("its symlinks form a loop")
}

pub fn check_writable(path: &Path) -> Result<()> {
    let file = follow_symlinks(path)?;
    if let Ok(metadata) = fs::metadata(&file) {
        // A rename would get round the file's own protection.
        ensure!(!metadata.permissions().readonly(), "it is read-only");
        File::options().append(true).open(&file)?;
    }
    let mut folders = file.ancestors().skip(1);
    let folder = folders.find(|folder| !is_missing(folder));
    let folder = folder.context("its folder does not exist")?;
    tempfile::tempfile_in(folder).context(NO_NEW_FILE).map(drop)
}

pub fn replace(file: &Path, bytes: &[u8]) -> Result<()> {
    // Created like any other file, since tempfile's own are private to their owner.
    let mut new = tempfile::Builder::new()
        .make_in(folder_of(file), |at| File::create_new(at))
        .context(NO_NEW_FILE)?;
    if let Ok(old) = fs::metadata(file) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; others can at least keep its group.
            let _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(new.as_file(), None, Some(old.gid())));
        }
        let kept = new.as_file().set_permissions(old.permissions());
        kept.context("its permissions cannot be kept")?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    let renamed = new.persist(file).map_err(|failed| failed.error);
    renamed.context("the old file cannot be replaced")?;
    Ok(())
}
