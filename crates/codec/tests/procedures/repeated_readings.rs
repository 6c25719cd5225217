//! When a reading is repeated, and how often.

use crate::rig::{Words, ms, rig};
use crate::trouble::Trouble;

const BANNER: &[u8] = b"\r\nser2net port 2000 device /dev/ttyS0\r\n";
const NOISE: &[u8] = &[0xFF, 0xFE, 0xFD];

/// The reading of a healthy Star whose first replies are these instead.
fn star_after(replies: &[&'static [u8]]) -> String {
    let mut star = rig("star");
    let replaced = replies.iter().enumerate();
    star.troubles = replaced
        .map(|(at, bytes)| Trouble::Replace(at, bytes))
        .collect();
    star.status().reading()
}

#[test]
fn there_are_three_tries_and_a_banner_takes_none_of_the_last_two() {
    assert_eq!(star_after(&[NOISE, NOISE]), "ready");
    assert_eq!(star_after(&[NOISE, NOISE, NOISE]), "Junk");
    assert_eq!(star_after(&[NOISE, BANNER, NOISE]), "ready");
    assert_eq!(star_after(&[NOISE, NOISE, BANNER]), "ready");
    assert_eq!(star_after(&[BANNER, NOISE, NOISE]), "Junk");
    assert_eq!(star_after(&[NOISE, BANNER, BANNER, BANNER]), "Junk");
}

#[test]
fn a_link_that_has_failed_is_not_asked_again() {
    let mut star = rig("star").with(Trouble::Cut(2, false));
    assert_eq!(star.status().reading(), "Link");
    assert!(star.requests < 7, "{}", star.requests);
}

#[test]
fn a_byte_added_to_a_frame_does_not_change_the_fault_that_it_shows() {
    for spec in [
        "star,paper-out",
        "star,cover-open",
        "toshiba-bep,mode=receipt,paper-out",
        "ithaca-90plus,paper-out",
        "ithaca-90plus,cover-open",
    ] {
        let expected = rig(spec).status().reading();
        for byte in 0..11 {
            let mut rig = rig(spec).with(Trouble::DoubleByte(0, byte));
            (rig.byte_gap, rig.info.byte_time) = (ms(4), ms(4));
            assert_eq!(rig.status().reading(), expected, "{spec} {byte}");
        }
    }
}

#[test]
fn a_fault_that_stops_a_question_on_a_parallel_port_is_read_from_the_lines() {
    let mut stopped = rig("ithaca-90plus,link=parallel,paper-out@1ms");
    (stopped.info.can_read, stopped.latency) = (true, ms(2));
    let report = stopped.status();
    assert!(
        report.reading().starts_with("fault paper-out"),
        "{report:?}"
    );
    assert!(report.mentions("status lines"));
}
