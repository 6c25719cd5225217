//! Replaces a file all at once, so that a reader never sees half of it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

const MOST_SYMLINKS: usize = 40;

pub fn is_missing(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
pub fn follow_symlinks(path: &Path) -> io::Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_SYMLINKS {
        match fs::read_link(&path) {
            Ok(destination) => path = folder_of(&path).join(destination),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symlinks form a loop"))
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    let file = follow_symlinks(path)?;
    if let Ok(metadata) = fs::metadata(&file) {
        // A rename would get round the file's own protection.
        if metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        File::options().append(true).open(&file)?;
    }
    let mut folders = file.ancestors().skip(1);
    let folder = folders.find(|folder| !is_missing(folder));
    tempfile::tempfile_in(folder.ok_or(ErrorKind::NotFound)?).map(drop)
}

pub fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    // Created like any other file, since tempfile's own are private to their owner.
    let mut new = tempfile::Builder::new().make_in(folder_of(file), |at| File::create_new(at))?;
    if let Ok(old) = fs::metadata(file) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; others can at least keep its group.
            let _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(new.as_file(), None, Some(old.gid())));
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(file)?;
    Ok(())
}
