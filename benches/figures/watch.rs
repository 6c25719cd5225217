//! What a `watch` that runs for ever costs.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use crate::chain::Chain;
use crate::fleet::ANSWERING;
use crate::process::{Run, posdiag, with_cpu_time};
use crate::rig::{Link, Rig, side_by_side};
use crate::{Figure, Target};

/// A socket is open for only part of a poll, so files are counted during this many polls.
const LOOKS: usize = 500;

pub fn idle() -> Vec<Figure> {
    side_by_side(&Link::BOTH, |&link| {
        let rig = match link {
            Link::Pty => Rig::paced("escpos"),
            Link::Tcp => Rig::new("escpos", link),
        };
        let command = posdiag(&["watch", &rig.target, "--for", "60s"]);
        let run = Run::expecting(0, &mut with_cpu_time(&command));
        Figure::of_times(
            format!("{}: processor time / 0.1% of the time watched", link.name()),
            run.cpu_time(),
            run.time / 1000,
            Target::Under(1.0),
        )
    })
}

/// Starting is left out, so the figures are those of a watch that runs for ever.
pub fn thousand() -> Vec<Figure> {
    const WARMING_UP: Duration = Duration::from_secs(10);
    const MEASURED: Duration = Duration::from_secs(30);
    let inventory = Chain::open(&ANSWERING.map(String::from)).inventory(1000, true);
    let mut watch = posdiag(&["watch", "--all", "--for", "45s", "--quiet", "--inventory"])
        .arg(inventory.path())
        .spawn()
        .expect("posdiag starts");
    let [early, late] = [WARMING_UP, MEASURED].map(|time| {
        thread::sleep(time);
        (cpu_time(watch.id()), resident_kib(watch.id()))
    });
    assert!(
        watch.wait().expect("posdiag ends").success(),
        "all are ready"
    );
    vec![
        Figure::of_times(
            "processor time / the time watched".into(),
            late.0 - early.0,
            MEASURED,
            Target::Under(0.05),
        ),
        Figure::of_counts(
            "resident memory after 40 s / after 10 s".into(),
            late.1,
            early.1,
            "KiB",
            Target::AtMost(1.02),
        ),
    ]
}

fn cpu_time(process: u32) -> Duration {
    let threads = fs::read_dir(format!("/proc/{process}/task")).expect("a running process");
    let nanoseconds = |thread: fs::DirEntry| {
        let counts = fs::read_to_string(thread.path().join("schedstat")).ok()?;
        counts.split(' ').next()?.parse::<u64>().ok()
    };
    Duration::from_nanos(threads.flatten().filter_map(nanoseconds).sum())
}

pub fn growth() -> Vec<Figure> {
    let figures = side_by_side(&Link::BOTH, |&link| {
        let [early, late] = footprints(link, [1000, 100_000]);
        let figure = |what, late, early, unit| {
            let what = format!("{}: {what} after 100,000 polls / 1,000", link.name());
            Figure::of_counts(what, late, early, unit, Target::AtMost(1.0))
        };
        [
            figure("resident memory", late.kib, early.kib, "KiB"),
            figure("open files", late.files, early.files, "files"),
        ]
    });
    figures.into_iter().flatten().collect()
}

struct Footprint {
    kib: u64,
    files: u64,
}

fn footprints(link: Link, marks: [usize; 2]) -> [Footprint; 2] {
    let rig = Rig::new("escpos", link);
    // This format is written after every poll, so the polls can be counted.
    let mut watch = posdiag(&["watch", &rig.target, "--interval", "1ms"])
        .args(["--format", "prometheus"])
        .stdout(Stdio::piped())
        .spawn()
        .expect("posdiag starts");
    let mut polls = BufReader::new(watch.stdout.take().expect("a pipe"))
        .lines()
        .map_while(Result::ok)
        .filter(|line| line.starts_with("posdiag_up{") && line.ends_with(" 1"))
        .zip(1..);
    let footprints = marks.map(|mark| {
        let mut files = 0;
        loop {
            let (_, count) = polls.next().expect("the watch goes on");
            if count + LOOKS > mark {
                files = files.max(open_files(watch.id()));
            }
            if count == mark {
                let kib = resident_kib(watch.id());
                break Footprint { kib, files };
            }
        }
    });
    // A closed pipe ends the watch.
    drop(polls);
    watch.wait().expect("posdiag ends");
    footprints
}

/// The most in a burst of looks, long enough to span a poll.
fn open_files(process: u32) -> u64 {
    let look = |_| {
        let files = fs::read_dir(format!("/proc/{process}/fd"));
        files.expect("a running process").count() as u64
    };
    (0..50).map(look).max().unwrap_or_default()
}

fn resident_kib(process: u32) -> u64 {
    let memory = fs::read_to_string(format!("/proc/{process}/smaps_rollup"));
    let memory = memory.expect("a running process");
    let size = memory.lines().find_map(|line| line.strip_prefix("Rss:"));
    size.and_then(|size| size.trim_end_matches("kB").trim().parse().ok())
        .expect("a size in kB")
}
