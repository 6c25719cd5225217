//! `--exec`: runs the user's command for each change, in order, away from the watch.

use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::history::Previous;
use crate::report::finding::Finding;
use crate::report::output;
use crate::run::state;

/// The next command starts when this one ends, or has run this long.
const TURN: Duration = Duration::from_secs(5);
/// Past this many at once, the oldest command is killed.
const MOST_RUNNING: usize = 32;
const LAST_CALL: Duration = Duration::from_secs(2);
const GLANCE: Duration = Duration::from_millis(5);

type Variables = [(&'static str, String); 10];

pub struct Hook {
    queue: SyncSender<Variables>,
    ended: Receiver<()>,
}

impl Hook {
    pub fn start(script: &str, printers: usize) -> Self {
        let (queue, changes) = mpsc::sync_channel(printers * 2 + 100);
        let (end, ended) = mpsc::channel();
        let script = script.to_owned();
        thread::spawn(move || {
            let mut running = Vec::new();
            for variables in changes {
                run(&script, variables, &mut running);
            }
            end.send(())
        });
        Self { queue, ended }
    }

    pub fn call(&self, finding: &Finding, previous: Option<&Previous>) {
        let variables = [
            ("POSDIAG_NAME", finding.label().into()),
            ("POSDIAG_TARGET", finding.target.clone()),
            (
                "POSDIAG_MODEL",
                finding
                    .report
                    .model
                    .map(|model| model.id)
                    .unwrap_or_default()
                    .into(),
            ),
            ("POSDIAG_STATE", finding.state_id().into()),
            ("POSDIAG_CONDITIONS", finding.condition_ids().join(" ")),
            (
                "POSDIAG_ERROR",
                finding
                    .failure
                    .as_ref()
                    .map(|failure| failure.kind.id())
                    .unwrap_or_default()
                    .into(),
            ),
            ("POSDIAG_ADVICE", finding.advice().into()),
            (
                "POSDIAG_TIME",
                humantime::format_rfc3339_seconds(finding.time).to_string(),
            ),
            (
                "POSDIAG_PREVIOUS_STATE",
                previous
                    .map(|previous| previous.state)
                    .unwrap_or_default()
                    .into(),
            ),
            (
                "POSDIAG_PREVIOUS_SECONDS",
                previous
                    .map(|previous| previous.lasted.as_secs().to_string())
                    .unwrap_or_default(),
            ),
        ];
        if self.queue.try_send(variables).is_err() {
            output::warn("--exec has fallen behind, so one change was not passed to it.");
        }
    }

    /// Gives the last commands a moment. One that is still running is left to finish.
    pub fn finish(self) {
        drop(self.queue);
        if self.ended.recv_timeout(LAST_CALL).is_err() {
            output::warn(
                "--exec is still running. Changes that wait behind it are not passed to it.",
            );
        }
    }
}

fn run(script: &str, variables: Variables, running: &mut Vec<Child>) {
    if running.len() == MOST_RUNNING {
        let mut oldest = running.remove(0);
        let _ = oldest.kill().and_then(|()| oldest.wait());
        output::warn("too many --exec commands are running, so the oldest was killed.");
    }
    // Its output goes to stderr, which keeps ours fit to parse.
    let child = match shell(script)
        .envs(variables)
        .envs(state::folder().map(|folder| (state::FOLDER_FOR_HOOKS, folder)))
        .stdin(Stdio::null())
        .stdout(io::stderr())
        .spawn()
    {
        Ok(child) => child,
        Err(error) => return output::warn(&format!("--exec could not start: {error}.")),
    };
    let (id, started) = (child.id(), Instant::now());
    running.push(child);
    while running.iter().any(|child| child.id() == id) && started.elapsed() < TURN {
        thread::sleep(GLANCE);
        running.retain_mut(|child| match child.try_wait() {
            Ok(Some(status)) if !status.success() => {
                output::warn(&format!("--exec failed ({status}). The watch goes on."));
                false
            }
            waited => matches!(waited, Ok(None)),
        });
    }
}

#[cfg(windows)]
fn shell(script: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    // /V lets the script write !NAME!, which unlike %NAME% is not parsed again.
    command.args(["/V:ON", "/C"]).raw_arg(script);
    command
}

#[cfg(not(windows))]
fn shell(script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    command
}
