use std::io::{Read, Write};
use std::process::Command;

use rustix::event::PollFlags;
use rustix::termios::{ControlModes, InputModes, OptionalActions, tcsetattr};

use super::*;
use crate::link::stream::is_ready;
use crate::link::testing::*;

const FAST: LineSettings = LineSettings {
    baud: 4_000_000,
    framing: crate::link::Framing::new(8, crate::link::Parity::None, 2),
};

/// Runs `sleep` under another name, with the pty open and no lock on it.
fn holder(pty: &Pty, name: &str, seconds: &str) -> (Process, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join(name);
    std::os::unix::fs::symlink("/bin/sleep", &program).unwrap();
    let slave = pty.slave.try_clone().unwrap();
    (
        Process::start(Command::new(program).arg(seconds).stdin(slave)),
        folder,
    )
}

/// All that the far end can read until the port has been quiet for a while.
fn drain(pty: &mut Pty) -> Vec<u8> {
    let (mut all, mut piece) = (Vec::new(), [0; 4096]);
    while is_ready(&pty.master, PollFlags::IN, 10 * BRIEF).unwrap() {
        let count = pty.read(&mut piece).unwrap();
        all.extend(&piece[..count]);
    }
    all
}

/// Writes as a till does until the port takes no more, and returns what it took.
fn fill(pty: &mut Pty) -> Vec<u8> {
    rustix::io::ioctl_fionbio(&pty.slave, true).unwrap();
    let mut job = Vec::new();
    while is_ready(&pty.slave, PollFlags::OUT, 10 * BRIEF).unwrap() {
        let line = format!("line {}.", job.len());
        let count = pty.slave.write(line.as_bytes()).unwrap();
        job.extend(&line.as_bytes()[..count]);
    }
    job
}

#[test]
fn a_job_that_begins_while_we_have_the_port_stops_us_and_arrives_whole() {
    type Step = fn(&mut dyn Link) -> Result<(), Failure>;
    let steps: [Step; 3] = [
        |link| link.send(Route::Main, b"\x10\x04\x01", BRIEF),
        |link| link.receive(Route::Main, BRIEF).map(drop),
        |link| link.set_line(FAST),
    ];
    for step in steps {
        let mut pty = Pty::raw();
        let mut link = open(&pty.path).unwrap();
        let job = fill(&mut pty);
        assert_fails_at_once(Kind::InUse, || step(&mut *link));
        drop(link);
        assert!(drain(&mut pty) == job);
    }
}

#[test]
fn a_job_too_short_to_show_survives_a_new_speed_a_stuck_write_and_the_close() {
    let mut pty = Pty::raw();
    let job = [b'j'; 6000];
    pty.slave.write_all(&job).unwrap();
    let mut link = open(&pty.path).unwrap();
    link.set_line(FAST).unwrap();
    assert!(link.send(Route::Main, &[0; 200_000], BRIEF).is_err());
    drop(link);
    assert!(drain(&mut pty).starts_with(&job));
}

#[test]
fn settings_that_the_till_makes_meanwhile_are_kept() {
    let pty = Pty::raw();
    let mut link = open(&pty.path).unwrap();
    let mut settings = pty.settings();
    settings.set_speed(19200).unwrap();
    tcsetattr(&pty.slave, OptionalActions::Now, &settings).unwrap();
    assert_fails_at_once(Kind::InUse, || link.send(Route::Main, b"\0", PATIENT));
    drop(link);
    assert_eq!(pty.settings().output_speed(), 19200);
}

#[test]
fn every_byte_passes_both_ways_on_a_port_left_in_cooked_mode() {
    let mut pty = Pty::new();
    let mut link = open(&pty.path).unwrap();
    assert_binary_clean(&mut *link, &mut pty);
    assert_silence_is_empty(&mut *link);
    assert_eq!(link.lines(), Lines::default());
    assert_eq!(link.info().byte_time, LineSettings::default().byte_time());
}

#[test]
fn infrared_targets_differ_only_in_their_medium() {
    let pty = Pty::new();
    for (prefix, medium) in [("ircomm", Medium::IrComm), ("irtec", Medium::IrTec)] {
        let link = open(format!("{prefix}:{}", pty.path)).unwrap();
        assert_eq!(link.info().medium, medium);
    }
}

#[test]
fn waiting_input_survives_the_open() {
    let mut pty = Pty::raw();
    pty.write_all(b"\x12").unwrap();
    assert_eq!(receive_exactly(&mut *open(&pty.path).unwrap(), 1), b"\x12");
}

#[test]
fn xoff_is_data_and_stops_nothing() {
    let mut pty = Pty::new();
    let mut link = open(&pty.path).unwrap();
    pty.write_all(b"\x13").unwrap();
    assert_eq!(receive_exactly(&mut *link, 1), b"\x13");
    assert_binary_clean(&mut *link, &mut pty);
}

#[test]
fn settings_reach_the_port_and_are_put_back() {
    let pty = Pty::new();
    let before = format!("{:?}", pty.settings());
    let mut link = open(&pty.path).unwrap();
    assert_eq!(pty.settings().output_speed(), 9600);
    assert!(!pty.settings().input_modes.contains(InputModes::IXON));
    link.set_line(FAST).unwrap();
    assert_eq!(pty.settings().output_speed(), FAST.baud);
    assert!(pty.settings().control_modes.contains(ControlModes::CSTOPB));
    assert_eq!(link.info().byte_time, FAST.byte_time());
    drop(link);
    assert_eq!(format!("{:?}", pty.settings()), before);
}

#[test]
fn a_new_speed_drops_what_came_at_the_old_one() {
    let mut pty = Pty::new();
    let mut link = open(&pty.path).unwrap();
    pty.write_all(b"junk").unwrap();
    link.set_line(FAST).unwrap();
    assert_silence_is_empty(&mut *link);
}

#[test]
fn a_command_written_just_before_the_close_arrives() {
    let mut pty = Pty::new();
    open(&pty.path)
        .unwrap()
        .send(Route::Main, b"\x05\x0a", PATIENT)
        .unwrap();
    let mut got = [0; 2];
    pty.read_exact(&mut got).unwrap();
    assert_eq!(&got, b"\x05\x0a");
}

#[test]
fn a_stuck_write_times_out_and_the_port_closes_and_opens_again() {
    let mut pty = Pty::new();
    let mut link = open(&pty.path).unwrap();
    link.set_line(FAST).unwrap();
    assert_fails_at_once(Kind::WriteTimeout, || {
        link.send(Route::Main, &[0; 200_000], BRIEF)
    });
    assert!(timed(|| drop(link)).1 < PATIENT / 4);
    // Nothing shows whose bytes a pty holds, so they stay until the far end takes them.
    drain(&mut pty);
    open(&pty.path).unwrap();
}

#[test]
fn a_vanished_port_is_closed_at_once() {
    let pty = Pty::new();
    let mut link = open(&pty.path).unwrap();
    drop(pty);
    assert_fails_at_once(Kind::Closed, || link.receive(Route::Main, PATIENT));
    assert_fails_at_once(Kind::Closed, || link.send(Route::Main, b"\0", PATIENT));
}

#[test]
fn only_terminals_are_opened() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let folder = tempfile::tempdir().unwrap();
    for path in [file.path(), folder.path(), Path::new("/dev/null")] {
        let failure = assert_fails_at_once(Kind::OpenFailed, || open(path.to_str().unwrap()));
        assert!(failure.message.contains("is not a serial"), "{failure}");
    }
    assert_eq!(std::fs::read(&file).unwrap(), b"");
}

#[test]
fn a_missing_device_lists_those_that_exist() {
    let failure = assert_fails_at_once(Kind::NoSuchDevice, || open("/dev/no-such-printer"));
    assert!(failure.hint.ends_with(&crate::ports::summary()));
}

#[test]
fn a_holder_without_a_lock_is_named_and_its_settings_are_left_alone() {
    let pty = Pty::new();
    let before = format!("{:?}", pty.settings());
    let (till, _folder) = holder(&pty, "till", "30");
    let failure = assert_fails_at_once(Kind::InUse, || open(&pty.path));
    assert!(
        failure
            .message
            .ends_with(&format!("till (pid {})", till.id())),
        "{failure}"
    );
    assert_eq!(format!("{:?}", pty.settings()), before);
}

#[test]
fn the_far_end_of_a_pty_is_not_a_holder() {
    let pty = Pty::new();
    let (master, slave) = (
        pty.master.try_clone().unwrap(),
        pty.slave.try_clone().unwrap(),
    );
    let _simulator = Process::start(Command::new("sleep").arg("30").stdin(master).stdout(slave));
    open(&pty.path).unwrap();
}

#[test]
fn another_posdiag_is_waited_for() {
    let pty = Pty::new();
    let _first = holder(&pty, "posdiag", "0.5");
    open(&pty.path).unwrap();
}

#[test]
fn another_posdiag_that_stays_is_named() {
    let pty = Pty::new();
    let (first, _folder) = holder(&pty, "posdiag", "30");
    let (result, took) = timed(|| open(&pty.path));
    let message = result.err().unwrap().message;
    assert!(
        message.ends_with(&format!("posdiag (pid {})", first.id())),
        "{message}"
    );
    assert!((3..6).contains(&took.as_secs()), "{took:?}");
}

#[test]
fn the_lock_keeps_out_a_holder_that_cannot_be_seen() {
    let pty = Pty::new();
    let _first = open(&pty.path).unwrap();
    let failure = open(&pty.path).err().unwrap();
    assert_eq!(failure.kind, Kind::InUse);
}
