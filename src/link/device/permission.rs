//! Explaining "permission denied" in terms of groups.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use crate::support::failure::{Failure, Kind};

/// The text of /etc/passwd and /etc/group.
struct Accounts {
    users: String,
    groups: String,
}

/// The facts that decide the advice.
struct Access {
    uid: u32,
    gid: u32,
    mode: u32,
    /// Whether this process already has the device's group.
    has_group: bool,
}

pub fn denied(device: &Path, node: &Metadata) -> Failure {
    let mut own_groups = rustix::process::getgroups().unwrap_or_default();
    own_groups.push(rustix::process::getegid());
    let access = Access {
        uid: rustix::process::geteuid().as_raw(),
        gid: node.gid(),
        mode: node.mode(),
        has_group: own_groups.iter().any(|gid| gid.as_raw() == node.gid()),
    };
    let accounts = Accounts {
        users: fs::read_to_string("/etc/passwd").unwrap_or_default(),
        groups: fs::read_to_string("/etc/group").unwrap_or_default(),
    };
    explain(device, &access, &accounts)
}

pub fn folder_denied(device: &Path) -> Failure {
    Failure::new(
        Kind::Permission,
        format!("permission denied on a folder above {}", device.display()),
        "Name the device under /dev itself, or run posdiag with sudo.",
    )
}

fn explain(device: &Path, access: &Access, accounts: &Accounts) -> Failure {
    const GROUP_READ_WRITE: u32 = 0o060;
    let user_name = entry(&accounts.users, access.uid).map(|fields| fields[0]);
    let user = user_name.map_or_else(|| access.uid.to_string(), str::to_owned);
    let group_entry = entry(&accounts.groups, access.gid).unwrap_or_default();
    let group = group_entry
        .first()
        .map_or_else(|| access.gid.to_string(), |n| n.to_string());
    let has_joined = group_entry
        .get(3)
        .is_some_and(|all| all.split(',').any(|m| m == user));
    let group_may = access.mode & GROUP_READ_WRITE == GROUP_READ_WRITE;

    let hint = if access.uid == 0 || (access.has_group && group_may) {
        "The file's mode allows it, so a container or a security policy is in the way. \
         Allow the device there."
            .into()
    } else if access.gid == 0 || !group_may {
        format!(
            "Its mode is {:03o}, so joining that group is no cure. Run posdiag with sudo, or add \
             a udev rule that gives the device to a group such as lp or dialout.",
            access.mode & 0o777
        )
    } else if has_joined {
        format!("{user} has joined {group} since logging in. Log out and log in again.")
    } else {
        let command = join_command(user_name.unwrap_or("$USER"), &group);
        format!("Join the group with `{command}`, then log out and log in again.")
    };
    let device = device.display();
    let message = format!("permission denied on {device} (group {group}) for user {user}");
    Failure::new(Kind::Permission, message, hint)
}

fn join_command(user: &str, group: &str) -> String {
    if cfg!(target_os = "macos") {
        format!("sudo dseditgroup -o edit -a {user} -t user {group}")
    } else {
        format!("sudo usermod -aG {group} {user}")
    }
}

/// The fields of the line with this id. Both files keep it in the third field.
fn entry(table: &str, id: u32) -> Option<Vec<&str>> {
    let id = id.to_string();
    let mut lines = table
        .lines()
        .map(|line| line.split(':').collect::<Vec<_>>());
    lines.find(|fields| fields.get(2) == Some(&id.as_str()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(uid: u32, gid: u32, mode: u32) -> Failure {
        let accounts = Accounts {
            users: "root:x:0:0\nann:x:1000:1000\n".into(),
            groups: "root:x:0:\nlp:x:7:bob,ann\ndialout:x:20:anna\n".into(),
        };
        let access = Access {
            uid,
            gid,
            mode,
            has_group: false,
        };
        explain(Path::new("/dev/ttyUSB0"), &access, &accounts)
    }

    #[test]
    fn names_the_group_the_user_and_the_command() {
        let Failure { message, hint, .. } = failure(1000, 20, 0o660);
        assert_eq!(
            message,
            "permission denied on /dev/ttyUSB0 (group dialout) for user ann"
        );
        assert!(hint.contains(&join_command("ann", "dialout")), "{hint}");
        assert!(hint.ends_with("log in again."), "{hint}");
    }

    #[test]
    fn a_new_member_only_has_to_log_in_again() {
        assert!(
            failure(1000, 7, 0o660)
                .hint
                .starts_with("ann has joined lp")
        );
    }

    #[test]
    fn joining_is_not_advised_where_it_would_not_help() {
        assert!(failure(1000, 0, 0o660).hint.contains("udev rule"));
        assert!(failure(1000, 20, 0o600).hint.contains("udev rule"));
        assert!(failure(0, 20, 0o660).hint.contains("container"));
    }
}
