//! Runs a program, and measures it from the outside.

use std::ffi::OsStr;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde_json::Value;

pub fn posdiag(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_posdiag"));
    command.args(arguments);
    // Cargo's library path would send the loader through folders that no user has.
    command.env_remove("LD_LIBRARY_PATH");
    // No run may find the user's records of stalls, or those of an earlier benchmark.
    let folder = format!(
        "{}/state-{}",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id()
    );
    command.env("POSDIAG_STATE", folder);
    command
}

pub struct Run {
    /// From before the process starts until after it has ended.
    pub time: Duration,
    output: Output,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let started = Instant::now();
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let time = started.elapsed();
        Self { time, output }
    }

    /// Panics on any other exit code, since the time of a wrong answer means nothing.
    pub fn expecting(exit_code: i32, command: &mut Command) -> Self {
        let run = Self::of(command);
        assert_eq!(
            run.output.status.code(),
            Some(exit_code),
            "{command:?}\n{}{}",
            run.stdout(),
            String::from_utf8_lossy(&run.output.stderr)
        );
        run
    }

    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.output.stdout).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.output.stdout).expect("one JSON object")
    }

    /// Of a command that ran under [`with_peak_memory`].
    pub fn peak_kib(&self) -> u64 {
        self.last_remark().parse().expect("a size from GNU time")
    }

    /// Of a command that ran under [`with_cpu_time`].
    pub fn cpu_time(&self) -> Duration {
        let seconds = |text: &str| text.parse().expect("a time from bash");
        self.last_remark()
            .split(' ')
            .map(|text| Duration::from_secs_f64(seconds(&text.replace(',', "."))))
            .sum()
    }

    fn last_remark(&self) -> String {
        let stderr = String::from_utf8_lossy(&self.output.stderr);
        stderr.lines().last().unwrap_or_default().into()
    }
}

pub fn median(runs: impl IntoIterator<Item = Run>) -> Run {
    let mut runs: Vec<_> = runs.into_iter().collect();
    runs.sort_by_key(|run| run.time);
    runs.swap_remove(runs.len() / 2)
}

/// Through GNU time, because a direct child's peak starts at that of this large process.
pub fn with_peak_memory(command: &Command) -> Command {
    wrapped(&["time", "--format=%M"], command)
}

/// Through bash, which counts milliseconds where GNU time counts hundredths.
pub fn with_cpu_time(command: &Command) -> Command {
    let script = r#"TIMEFORMAT='%3U %3S'; time "$@""#;
    wrapped(&["bash", "-c", script, "bash"], command)
}

/// `limit` is the arguments of `ulimit`.
pub fn with_file_limit(limit: &str, command: &Command) -> Command {
    let script = format!(r#"ulimit {limit} && exec "$@""#);
    wrapped(&["sh", "-c", &script, "sh"], command)
}

fn wrapped(wrapper: &[&str], command: &Command) -> Command {
    let mut outer = Command::new(wrapper[0]);
    outer.args(wrapper[1..].iter().map(OsStr::new));
    outer.arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => outer.env(name, value),
            None => outer.env_remove(name),
        };
    }
    outer
}
