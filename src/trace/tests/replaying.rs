use std::time::Duration;

use posdiag_codec::Route;

use super::{PATIENT, replay};
use crate::link::Link;
use crate::support::failure::Kind;

fn ask(link: &mut Box<dyn Link>, bytes: &[u8]) -> Vec<u8> {
    link.send(Route::Main, bytes, PATIENT).unwrap();
    link.receive(Route::Main, Duration::ZERO).unwrap()
}

#[test]
fn a_send_matches_forward_and_then_the_most_recent() {
    let printer = replay(
        "0 open serial
         0 send main 01\n0 receive main A1
         0 send main 02\n0 receive main B1
         0 send main 01\n0 receive main A2
         0 send main 03\n0 receive main C1
         0 send main 01\n0 receive main A3",
    );
    let mut link = printer.open().unwrap();
    let answers = [2, 1, 2, 9, 1, 1, 3].map(|question| ask(&mut link, &[question]));
    let expected: [&[u8]; 7] = [&[0xB1], &[0xA2], &[0xB1], &[], &[0xA3], &[0xA3], &[0xC1]];
    assert_eq!(answers, expected);
}

#[test]
fn a_late_reply_stays_late_and_keeps_its_place_in_the_stream() {
    let printer = replay(
        "0 open serial
         0 send main 01\n3600 receive main A1
         3601 send main 02\n3601 receive main B1",
    );
    let mut link = printer.open().unwrap();
    assert_eq!(ask(&mut link, &[1]), [0; 0]);
    assert_eq!(
        link.receive(Route::Main, Duration::from_millis(1)),
        Ok(vec![])
    );
    assert_eq!(ask(&mut link, &[2]), [0xA1]);
    assert_eq!(link.receive(Route::Main, PATIENT), Ok(vec![0xB1]));
}

#[test]
fn bytes_that_were_waiting_meet_an_early_sweep() {
    let printer = replay("0 open serial\n3600 receive main 12 waiting=yes");
    let mut link = printer.open().unwrap();
    assert_eq!(
        link.receive(Route::Main, Duration::from_millis(1)),
        Ok(vec![])
    );
    assert_eq!(link.receive(Route::Main, Duration::ZERO), Ok(vec![0x12]));
}

#[test]
fn datagrams_get_the_live_sequence_number_unless_they_were_stale() {
    let printer = replay(
        "0 open datagram
         0 send main 00 00 00 02 1D 05
         0 receive main 00 00 00 01 EE
         0 receive main 00 00 00 02 90",
    );
    let mut link = printer.open().unwrap();
    let stale = ask(&mut link, &[0, 0, 0, 1, 0x1D, 5]);
    assert_eq!(stale, [0xFF, 0xFF, 0xFF, 0xFE, 0xEE]);
    assert_eq!(
        link.receive(Route::Main, PATIENT),
        Ok(vec![0, 0, 0, 1, 0x90])
    );
}

#[test]
fn opens_and_failures_come_in_their_order() {
    let printer = replay(
        "0 open network\n0 receive-failed main closed\n0 close
         0 open-failed refused
         0 open network\n0 send main 01\n0 failed write-timeout
         0 receive-failed main interrupted",
    );
    let mut link = printer.open().unwrap();
    for _ in 0..2 {
        let failure = link.receive(Route::Main, PATIENT).unwrap_err();
        assert_eq!(failure.kind, Kind::Closed);
    }
    assert_eq!(printer.open().err().unwrap().kind, Kind::Refused);
    for _ in 0..2 {
        let mut link = printer.open().unwrap();
        let failure = link.send(Route::Main, &[1], PATIENT).unwrap_err();
        assert_eq!(failure.kind, Kind::WriteTimeout);
        assert_eq!(link.receive(Route::Main, Duration::ZERO), Ok(vec![]));
    }
    assert_eq!(replay("").open().err().unwrap().kind, Kind::OpenFailed);
}

#[test]
fn lines_follow_the_place_in_the_trace() {
    let printer = replay(
        "0 open serial
         0 send main 01\n1 lines dsr=no\n3600 lines dsr=yes
         3601 send main 02",
    );
    let mut link = printer.open().unwrap();
    assert_eq!(link.lines().dsr, Some(false));
    ask(&mut link, &[1]);
    assert_eq!(link.lines().dsr, Some(false));
    ask(&mut link, &[2]);
    assert_eq!(link.lines().dsr, Some(true));
}
