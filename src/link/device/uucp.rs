//! UUCP lock files, which minicom, ser2net and Java's serial libraries leave. They show a
//! holder even where its open files are hidden from us.

use std::fs::File;
use std::io::Read;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

use super::Node;
use crate::ports::Holder;

const FOLDERS: [&str; 4] = [
    "/run/lock",
    "/run/lock/lockdev",
    "/var/lock",
    "/var/spool/lock",
];

pub fn lock_holder(node: &Node) -> Option<Holder> {
    FOLDERS.iter().find_map(|folder| {
        let holder = |device| holder_in(Path::new(folder), device);
        holder(&node.path).or_else(|| holder(&node.name))
    })
}

fn holder_in(folder: &Path, device: &Path) -> Option<Holder> {
    // Programs differ on a device in a subfolder: LCK..pts_3 or LCK..3.
    let flattened = device
        .strip_prefix("/dev")
        .ok()?
        .to_str()?
        .replace('/', "_");
    [&flattened, device.file_name()?.to_str()?]
        .iter()
        .filter_map(|name| read_pid(&folder.join(format!("LCK..{name}"))))
        .find(|&pid| pid != std::process::id() && is_alive(pid))
        .map(Holder::of)
}

fn read_pid(lock: &Path) -> Option<u32> {
    // Anyone may write to these folders, so the file could be endless or a FIFO.
    let file = File::options()
        .read(true)
        .custom_flags(libc::O_NONBLOCK | libc::O_NOFOLLOW)
        .open(lock);
    let mut bytes = Vec::new();
    file.ok()?.take(64).read_to_end(&mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let as_text = text.split_whitespace().next().and_then(|w| w.parse().ok());
    as_text.or_else(|| Some(u32::from_ne_bytes(bytes.as_slice().try_into().ok()?)))
}

fn is_alive(pid: u32) -> bool {
    let pid = i32::try_from(pid).ok().and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) != Err(Errno::SRCH))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holder(lock: &str, content: impl AsRef<[u8]>, device: &str) -> Option<u32> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(lock), content).unwrap();
        holder_in(folder.path(), Path::new(device)).map(|holder| holder.pid)
    }

    #[test]
    fn a_live_lock_names_its_process_in_either_format() {
        let pid = std::os::unix::process::parent_id();
        let text = format!("{pid:10} minicom ann\n");
        assert_eq!(holder("LCK..ttyUSB0", &text, "/dev/ttyUSB0"), Some(pid));
        assert_eq!(
            holder("LCK..pts_3", pid.to_ne_bytes(), "/dev/pts/3"),
            Some(pid)
        );
        assert_eq!(holder("LCK..ttyUSB1", &text, "/dev/ttyUSB0"), None);
    }

    #[test]
    fn a_stale_or_broken_lock_is_ignored() {
        for content in ["2147483647\n", "0\n", "-1\n", "", "nonsense"] {
            assert_eq!(holder("LCK..ttyUSB0", content, "/dev/ttyUSB0"), None);
        }
    }
}
