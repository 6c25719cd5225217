use crate::bench::{Bench, hex};
use posdiag_sim::Effect::*;

const STATUS: &str = "02 00 00 05 1B 46 4D 0A 00 0C 3D";
const RESET: &str = "02 00 00 05 1B 57 52 0A 00 44 2D";

fn linked(words: &str) -> Bench {
    let mut bench = Bench::new(&format!("toshiba-bep,link=irtec{words}"));
    bench.ask("FF", "").wait(5).says("15");
    bench
}

#[test]
fn both_packet_forms_get_a_status_packet() {
    for request in [STATUS, "02 00 00 07 59 00 1B 46 4D 0A 00 78 66"] {
        let mut bench = linked("");
        let reply = bench.send(request).wait(5).output();
        assert_eq!(
            (hex(&reply[..10]).as_str(), reply.len()),
            ("02 03 51 30 30 31 30 30 30 30", 12)
        );
        bench.send("04").wait(5).says("").did(&[]);
    }
    assert_eq!(
        linked(",mode=label").send(STATUS).wait(5).output().len(),
        27
    );
}

#[test]
fn a_bad_crc_gets_nak_and_can_be_resent() {
    linked("")
        .send("02 00 00 05 1B 57 52 0A 00 44 2E")
        .wait(5)
        .says("15")
        .send(RESET)
        .wait(5)
        .says("06");
}

#[test]
fn a_link_lasts_one_second() {
    linked("").wait(1000).send(STATUS).wait(5).says("");
}

#[test]
fn a_reset_runs_after_eot_and_ends_with_ack() {
    for packet in [RESET, "02 00 00 07 59 00 1B 57 52 0A 00 30 76"] {
        linked("")
            .send(packet)
            .wait(5)
            .says("06")
            .did(&[])
            .ask("04", "")
            .did(&[Reset])
            .wait(3000)
            .says("06");
    }
}

#[test]
fn in_an_error_nothing_runs_and_eot_clears_it() {
    let mut bench = linked(",command-error");
    assert_eq!(hex(&bench.send(RESET).wait(5).output()[3..5]), "30 36");
    bench.send("04").can_print(true).did(&[ErrorCleared]);
    linked(",command-error")
        .send(STATUS)
        .wait(2000)
        .can_print(false)
        .did(&[]);
}
