//! What is remembered between runs: a small file for each printer that is stalled.

mod lock;

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, fs};

use anyhow::Context;
use posdiag_codec::StallRecord;

use crate::support::atomic;
use crate::support::safe_text::shown;
use crate::support::{text_file, wait};
use lock::PrinterLock;

/// Tells a posdiag that `watch --exec` runs which folder the watch uses.
pub const FOLDER_FOR_HOOKS: &str = "POSDIAG_STATE_FOLDER";
const LARGEST_RECORD: usize = 64 * 1024;

/// One printer's file. No trouble with it ever stops a run.
pub struct StallFile {
    /// `None` if the user has no state folder.
    path: Option<PathBuf>,
    name: String,
    /// The pty that stands for the printer, if one does.
    pty: Option<PathBuf>,
    /// What the file holds, as far as this run knows. An empty text stands for a useless file.
    stored: Option<String>,
    lock: Option<PrinterLock>,
    /// Set once the file has proved unwritable, after which it is left alone.
    warning: Option<String>,
}

impl StallFile {
    /// Touches nothing yet.
    pub fn of(device_key: &str) -> Self {
        let name = file_name(device_key);
        let device = device_key.strip_prefix("device:").map(Path::new);
        Self {
            path: folder().map(|folder| folder.join(&name)),
            name,
            pty: (device.filter(|path| path.starts_with("/dev/pts"))).map(Into::into),
            stored: None,
            lock: None,
            warning: None,
        }
    }

    /// What is stored, and the present time; `None` if nothing can be. Other runs on this
    /// printer wait until [`Self::remember`].
    pub async fn recall(&mut self) -> Option<(Option<StallRecord>, Duration)> {
        let path = self.path.as_ref().filter(|_| self.warning.is_none())?;
        self.lock = PrinterLock::take(&self.name, path).await;
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        self.stored = None;
        if !path.is_file() {
            return Some((None, time));
        }
        // A record that we could not replace would go on saying fault after the cure.
        if let Err(error) = atomic::check_writable(path) {
            self.warning = Some(warning(Some(path), &error));
            return None;
        }
        let is_current = !self.pty.as_ref().is_some_and(|pty| is_newer(pty, path));
        let bytes = text_file::read(path, LARGEST_RECORD).unwrap_or_default();
        let record: Option<StallRecord> =
            (String::from_utf8_lossy(&bytes).parse().ok()).filter(|_| is_current);
        self.stored = Some(record.as_ref().map(ToString::to_string).unwrap_or_default());
        Some((record, time))
    }

    /// Writes only what differs from the file, so a healthy printer causes no write.
    pub async fn remember(&mut self, record: Option<&StallRecord>) {
        let text = record.map(ToString::to_string);
        if text != self.stored && self.warning.is_none() {
            let (path, copy) = (self.path.clone(), text.clone());
            let written = wait::blocking(move || store(path.as_deref(), copy.as_deref())).await;
            // Holding up the other printers is better than forgetting a stall.
            let written = written.unwrap_or_else(|_| store(self.path.as_deref(), text.as_deref()));
            self.warning = (written.err()).map(|error| warning(self.path.as_deref(), &error));
            self.stored = text;
        }
        self.lock = None;
    }

    /// Says that this run's bytes will not count in later runs, if that is so.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

/// No text removes the file.
fn store(path: Option<&Path>, text: Option<&str>) -> anyhow::Result<()> {
    let path = path.context("this user has no home folder")?;
    match text {
        Some(text) => {
            fs::create_dir_all(atomic::folder_of(path)).context("the folder cannot be made")?;
            atomic::replace(path, text.as_bytes())
        }
        None if atomic::is_missing(path) => Ok(()),
        None => fs::remove_file(path).context("the old record cannot be removed"),
    }
}

fn warning(file: Option<&Path>, error: &anyhow::Error) -> String {
    let place = file.map(|file| format!(" in {}", shown(atomic::folder_of(file))));
    format!(
        "This run cannot be remembered{} ({error:#}). Runs in a row can overfill a stalled printer, so set POSDIAG_STATE to a folder that you may write to.",
        place.unwrap_or_default()
    )
}

pub fn folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|path| !path.is_empty());
    let named = match variable("POSDIAG_STATE") {
        Some(value) if is_hook_variable(&value) => variable(FOLDER_FOR_HOOKS),
        named => named,
    };
    if let Some(folder) = named {
        return Some(folder.into());
    }
    let standard = variable("XDG_STATE_HOME").map(PathBuf::from);
    let folder = if cfg!(windows) {
        variable("LOCALAPPDATA")?.into()
    } else if let Some(folder) = standard.filter(|path| path.is_absolute()) {
        folder
    } else if cfg!(target_os = "macos") {
        env::home_dir()?.join("Library/Application Support")
    } else {
        env::home_dir()?.join(".local/state")
    };
    Some(folder.join("posdiag"))
}

/// `watch --exec` gives its command the printer's state under the same name.
fn is_hook_variable(value: &std::ffi::OsStr) -> bool {
    ["ready", "warning", "busy", "fault", "unknown"]
        .map(AsRef::as_ref)
        .contains(&value)
}

/// Readable, and told from its neighbours by an FNV-1a hash, which no release may change.
fn file_name(device_key: &str) -> String {
    let hash = device_key
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    let words = device_key.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let mut readable = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    readable.truncate(60);
    format!("{readable}-{hash:016x}.stall")
}

/// A pty's number passes to unrelated programs, so a record from before it was made is not its own.
fn is_newer(pty: &Path, record: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(pty), Ok(record)) = (fs::metadata(pty), fs::metadata(record)) {
        use std::os::unix::fs::MetadataExt;
        return (pty.ctime(), pty.ctime_nsec()) > (record.mtime(), record.mtime_nsec());
    }
    let _ = (pty, record);
    false
}

#[cfg(test)]
mod tests {
    use super::file_name;

    #[test]
    fn a_file_name_stays_in_its_folder_and_keeps_its_hash() {
        assert_eq!(file_name("a"), "a-af63dc4c8601ec8c.stall");
        assert!(file_name("device:/dev/../x y").starts_with("device-dev-..-x-y-"));
    }
}
