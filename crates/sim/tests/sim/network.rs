//! Delay and greetings between the host and the printer.

use crate::bench::{Bench, hex};
use posdiag_sim::{Channel, Effect};

fn connected(spec: &str) -> Bench {
    let mut bench = Bench::new(spec);
    bench.printer.connect(bench.now);
    bench
}

fn datagram(bench: &mut Bench) -> String {
    hex(&bench.printer.take_output(bench.now, Channel::Datagram))
}

#[test]
fn questions_overlap_and_are_answered_half_way() {
    let mut bench = connected("escpos,round-trip=2s,paper-out@1200ms");
    bench.send("10 04 04").wait(500).send("10 04 04");
    bench.wait(1499).says("").wait(1).says("12");
    bench.wait(499).says("").wait(1).says("72");
}

#[test]
fn datagrams_take_the_round_trip_and_overtake_a_late_one() {
    let mut bench = connected("ncr-7197,link=network,round-trip=350ms,late-first");
    bench.send_on(Channel::Datagram, "00 00 00 01 1D 04 03");
    bench.send_on(Channel::Datagram, "00 00 00 02 1D 04 03");
    assert_eq!(datagram(bench.wait(349)), "");
    assert_eq!(datagram(bench.wait(1)), "00 00 00 02 12");
    assert_eq!(datagram(bench.wait(1199)), "");
    assert_eq!(datagram(bench.wait(1)), "00 00 00 01 12");
}

#[test]
fn writes_wait_behind_a_late_first_one() {
    let mut bench = connected("escpos,paper-low,late-first");
    bench.send("10 04 04").wait(1000).send("10 04 03");
    bench.wait(199).says("").wait(1).says("1E 12");
    bench.ask("10 04 03", "12");
}

#[test]
fn what_was_sent_before_a_close_runs_and_is_not_answered_on_the_next_connection() {
    let mut bench = connected("ncr-7197,link=network,cutter-error,round-trip=1s");
    bench.send("1D 04 03 1D 03 01").wait(100);
    bench.printer.disconnect(bench.now);
    bench.printer.connect(bench.now);
    bench.send("1D 04 03").did(&[]).wait(1000).says("12");
    bench.did(&[Effect::ErrorCleared]);
}

#[test]
fn the_end_of_a_connection_follows_the_last_answer() {
    let mut bench = connected("ncr-7197,link=network,round-trip=1s");
    bench.send("1D 04 03 1D FF").wait(999);
    assert!(!bench.printer.wants_close(bench.now));
    bench.wait(1).says("12");
    assert!(bench.printer.wants_close(bench.now));
}

#[test]
fn a_greeting_comes_once_before_or_after_the_first_question() {
    connected("escpos,mute,greeting=Hi").says("48 69");
    let mut late = connected("escpos,late-greeting=Hi");
    late.says("")
        .ask("10 04 04", "48 69 12")
        .ask("10 04 04", "12");
    let mut later = connected("escpos,greeting=Hi,greeting-delay=20ms");
    later.ask("10 04 04", "12").wait(20).says("48 69");
    assert!(connected("star,greeting").text("").contains("ser2net"));
}
