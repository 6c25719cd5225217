use std::time::Duration;

use posdiag_codec::{Route, VendorRequest, hex};

use super::{PATIENT, replay};
use crate::link::LineSettings;
use crate::support::failure::Kind;
use crate::trace::{Header, Recorder, Replay, Trace};

fn record(run: impl FnOnce(&Recorder)) -> Trace {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.trace");
    let recorder = Recorder::create(&path, &Header::default()).unwrap();
    run(&recorder);
    // Read before `finish`, as after a kill.
    let trace = Trace::read(&path).unwrap();
    assert_eq!(recorder.finish(), Ok(()));
    trace
}

#[test]
fn recording_a_replay_gives_the_same_events() {
    let original = Trace::parse(include_bytes!("version-1.trace")).unwrap();
    let printer = Replay::new(original.clone());
    let copy = record(|recorder| {
        let refused = recorder.wrap(printer.open()).err().unwrap();
        assert_eq!(refused.message, "café holds \"COM3\" # 1");
        let mut link = recorder.wrap(printer.open()).unwrap();
        assert_eq!(
            [link.lines().dsr, link.lines().cts],
            [Some(true), Some(false)]
        );
        assert_eq!(link.receive(Route::Main, Duration::ZERO), Ok(vec![0x11]));
        assert_eq!(link.receive(Route::Main, Duration::ZERO), Ok(vec![]));
        link.send(Route::Interrupt, &[0x1D, 4, 3], PATIENT).unwrap();
        link.receive(Route::Main, PATIENT).unwrap();
        let udp = Route::Udp(3000);
        link.send(udp, &[0, 0, 0, 1, 0x1D, 5], PATIENT).unwrap();
        link.receive(udp, PATIENT).unwrap();
        link.hold_init(Duration::from_millis(100)).unwrap();
        assert!(link.lines().port.unwrap().paper_end);
        let request = VendorRequest {
            request: 15,
            value: 0x0201,
            index: 0,
            reply_length: 1,
        };
        assert_eq!(link.vendor_request(request, PATIENT), Ok(vec![0x12]));
        assert!(link.set_line(LineSettings::default()).is_err());
        let gone = link.receive(Route::Main, PATIENT).unwrap_err();
        assert_eq!(gone.kind, Kind::Closed);
    });
    let events = |trace: Trace| Vec::from_iter(trace.entries().map(|(_, entry)| entry.event));
    assert_eq!(events(copy), events(original));
}

#[test]
fn a_zebra_password_is_never_recorded() {
    let second_string = "\x02001,0,0,1,1,2,6,0,00000100,1,000\x03\r\n";
    for start in [second_string, "000\x03\r\n", ""] {
        let reply = format!("{start}\x021234,0\x03\r\n");
        for size in 1..=reply.len() {
            let pieces = reply.as_bytes().chunks(size);
            let reads = pieces
                .clone()
                .map(|piece| format!("0 receive main {}", hex(piece)));
            let printer = replay(&format!(
                "0 open serial\n{}",
                Vec::from_iter(reads).join("\n")
            ));
            let trace = record(|recorder| {
                let mut link = recorder.wrap(printer.open()).unwrap();
                for piece in pieces {
                    assert_eq!(link.receive(Route::Main, PATIENT).unwrap(), piece);
                }
            });
            let (_, received) = trace.exchanges().next().unwrap();
            assert_eq!(received, format!("{start}\x02****,0\x03\r\n").as_bytes());
        }
    }
}

#[test]
fn a_recording_stops_at_its_limit_and_still_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.trace");
    let recorder = Recorder::create(&path, &Header::default()).unwrap();
    let mut link = recorder.wrap(replay("0 open serial").open()).unwrap();
    link.send(Route::Main, &[1], PATIENT).unwrap();
    link.send(Route::Main, &vec![0; 5 << 20], PATIENT).unwrap();
    let failure = recorder.finish().unwrap_err();
    assert!(failure.message.ends_with("at its limit of 16 MiB"));
    assert_eq!(Trace::read(&path).unwrap().exchanges().count(), 1);
}

#[test]
fn only_a_regular_file_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let failure = Recorder::create(folder.path(), &Header::default()).err();
    assert!(failure.unwrap().message.ends_with("it is a folder"));
}
