//! Runs the program, always with a time-out, and away from the user's own inventory, state and CUPS.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

pub const PATIENCE: Duration = Duration::from_secs(90);
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_posdiag");

#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// `line` is split at spaces; `more` is passed as it is.
pub fn command(line: &str, more: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(line.split_whitespace()).args(more);
    isolate(&mut command);
    command
}

pub fn isolate(command: &mut Command) {
    for variable in [
        "POSDIAG_INVENTORY",
        "POSDIAG_COMMUNITY",
        "COLUMNS",
        "CLICOLOR_FORCE",
    ] {
        command.env_remove(variable);
    }
    // Ports are reused, so no run may find what an unrelated one remembered.
    let nanoseconds = std::time::UNIX_EPOCH.elapsed().unwrap().as_nanos();
    let state = format!("{}/state/{nanoseconds}", env!("CARGO_TARGET_TMPDIR"));
    command
        .env("POSDIAG_STATE", state)
        .env("XDG_CONFIG_HOME", "/nonexistent")
        .env("CUPS_SERVER", "/nonexistent/cups.sock")
        .stdin(Stdio::null());
}

pub fn posdiag(line: &str) -> Ended {
    Running::start(&mut command(line, &[])).wait()
}

pub fn json(line: &str) -> Value {
    posdiag(&format!("{line} --json")).object()
}

impl Ended {
    pub fn objects(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).expect(line))
            .collect()
    }

    #[track_caller]
    pub fn object(&self) -> Value {
        let [object] = &self.objects()[..] else {
            panic!("not one object: {self:?}")
        };
        assert_eq!(object["exit_code"], self.code, "{self:?}");
        object.clone()
    }

    /// Checks the exit code, and that each phrase is on stdout or stderr.
    #[track_caller]
    pub fn gave(&self, code: i32, phrases: &[&str]) -> &Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.code, code, "{all}");
        for phrase in phrases {
            assert!(all.contains(phrase), "no {phrase:?} in:\n{all}");
        }
        self
    }
}

/// The state, the conditions or the error, the outcome and the exit code, in one line.
pub fn gist(object: &Value) -> String {
    let ids = object["conditions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| &found["id"]);
    let words = [&object["state"]]
        .into_iter()
        .chain(ids)
        .chain([&object["error"]["kind"], &object["outcome"]]);
    let words: Vec<_> = words.filter_map(Value::as_str).collect();
    format!("{} {}", words.join(" "), object["exit_code"])
}

/// Whether it would run `find`, itself or through a shell, and so broadcast on this machine's network.
pub fn would_search(command: &Command) -> bool {
    let parts = [command.get_program()]
        .into_iter()
        .chain(command.get_args());
    let line: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
    let line = line.join(" ");
    let words: Vec<_> = line
        .split([' ', '\n', ';', '"', '\''])
        .filter(|word| !word.is_empty())
        .collect();
    words.contains(&"find") && !words.ends_with(&["find", "--help"])
}

/// A process that ends with the test.
pub struct Running {
    pub child: Child,
    lines: Receiver<String>,
    stderr: Receiver<String>,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        assert!(!would_search(command), "only rigs/network.sh may run find");
        let child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn();
        let mut child =
            child.unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
        let (stdout, mut errors) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        let ((line, lines), (text, stderr)) = (mpsc::channel(), mpsc::channel());
        thread::spawn(move || {
            BufReader::new(stdout)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|read| line.send(read))
        });
        thread::spawn(move || {
            let mut all = String::new();
            let _ = errors.read_to_string(&mut all);
            text.send(all)
        });
        Self {
            child,
            lines,
            stderr,
        }
    }

    #[track_caller]
    pub fn line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).expect("no line came")
    }

    /// Reads JSON lines up to the first with this state.
    #[track_caller]
    pub fn until_state(&self, state: &str) -> Value {
        loop {
            let object: Value = serde_json::from_str(&self.line()).unwrap();
            if object["state"] == state {
                return object;
            }
        }
    }

    pub fn interrupt(self) -> Ended {
        kill_process(Pid::from_child(&self.child), Signal::INT).unwrap();
        self.wait()
    }

    #[track_caller]
    pub fn wait(mut self) -> Ended {
        let status = eventually(|| self.child.try_wait().unwrap());
        let stdout = std::iter::from_fn(|| self.lines.recv_timeout(PATIENCE).ok())
            .map(|line| line + "\n")
            .collect();
        Ended {
            code: status.code().expect("it was killed"),
            stdout,
            stderr: self.stderr.recv_timeout(PATIENCE).unwrap(),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "it never happened");
        thread::sleep(Duration::from_millis(5));
    }
}

/// Runs the cases side by side, since they mostly wait.
pub fn each<T: Sync>(cases: &[T], check: impl Fn(&T) + Sync) {
    const AT_ONCE: usize = 6;
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        for _ in 0..AT_ONCE {
            scope.spawn(|| {
                std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)))
                    .for_each(&check)
            });
        }
    });
}
