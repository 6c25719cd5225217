//! A CUPS server of the test's own, which listens only on a socket in a scratch folder.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use crate::program::{Ended, Running, command, eventually};

/// No output and no trace may hold either.
pub const JOB_NAME: &str = "refund-for-4711";
pub const JOB_OWNER: &str = "cashier7";

const POLICY: &str = "
Browsing No
DefaultAuthType Basic
ErrorPolicy stop-printer
<Location />
  Order allow,deny
</Location>
<Policy default>
  <Limit CUPS-Add-Modify-Printer Pause-Printer Resume-Printer Hold-New-Jobs Release-Held-New-Jobs CUPS-Accept-Jobs CUPS-Reject-Jobs>
    AuthType Default
    Require user @SYSTEM
    Order deny,allow
  </Limit>
  <Limit Cancel-Job>
    Require user @OWNER @SYSTEM
    Order deny,allow
  </Limit>
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
";

pub struct Cupsd {
    pub process: Running,
    pub folder: tempfile::TempDir,
}

impl Cupsd {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        let root = folder.path().display();
        let mut files = "SystemGroup root\n".to_owned();
        for name in [
            "ServerRoot",
            "RequestRoot",
            "TempDir",
            "CacheDir",
            "StateDir",
        ] {
            fs::create_dir(folder.path().join(name)).unwrap();
            files += &format!("{name} {root}/{name}\n");
        }
        for name in ["Printcap", "AccessLog", "ErrorLog", "PageLog"] {
            files += &format!("{name} {root}/{name}\n");
        }
        let (settings, paths) = (
            format!("{root}/cupsd.conf"),
            format!("{root}/cups-files.conf"),
        );
        fs::write(&settings, format!("Listen {root}/cups.sock{POLICY}")).unwrap();
        fs::write(&paths, files).unwrap();
        let mut server = Command::new("/usr/sbin/cupsd");
        let process = Running::start(server.args(["-f", "-c", &settings, "-s", &paths]));
        let cupsd = Self { process, folder };
        eventually(|| UnixStream::connect(cupsd.socket()).ok());
        cupsd
    }

    /// With the queue `q`.
    pub fn printing_to(uri: &str) -> Self {
        let cupsd = Self::start();
        cupsd.run(&format!("lpadmin -p q -E -v {uri}"));
        cupsd
    }

    pub fn socket(&self) -> PathBuf {
        self.folder.path().join("cups.sock")
    }

    /// Runs one of the programs of CUPS.
    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).env("CUPS_SERVER", self.socket());
        let ended = Running::start(shell.env("PATH", "/usr/sbin:/usr/bin:/bin")).wait();
        ended.gave(0, &[]).stdout.clone()
    }

    pub fn submit(&self) {
        self.run(&format!(
            "echo receipt | lp -U {JOB_OWNER} -t {JOB_NAME} -d q -o raw"
        ));
    }

    pub fn jobs(&self) -> usize {
        self.run("lpstat -o").lines().count()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = command(line, &[]);
        command
            .env("CUPS_SERVER", self.socket())
            .current_dir(&self.folder);
        command
    }

    pub fn posdiag(&self, line: &str) -> Ended {
        let ended = Running::start(&mut self.command(line)).wait();
        let all = format!("{ended:?}");
        assert!(!all.contains(JOB_NAME) && !all.contains(JOB_OWNER), "{all}");
        ended
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.posdiag(&format!("{line} --json")).object()
    }
}

impl Drop for Cupsd {
    /// Unlike SIGKILL, this makes it end its backends too.
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process};
        let _ = kill_process(Pid::from_child(&self.process.child), Signal::TERM);
        eventually(|| self.process.child.try_wait().unwrap());
    }
}
