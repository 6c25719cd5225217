//! Behaviour that all families share.

use crate::bench::Bench;
use posdiag_sim::{Channel, Effect::*, conditions, models, words};
use std::time::Duration;

fn all_status(model: &str) -> &'static str {
    match model.split('-').next().unwrap() {
        "ithaca" if !model.ends_with("epos") => "05 03 05 14 05 0F",
        "toshiba" => "1B 57 53 0A 00",
        "star" => "1B 06 01",
        "suremark" => "10 05 34",
        "zebra" => "7E 48 51 45 53 7E 48 53",
        _ => "10 04 01 10 04 02 10 04 03 10 04 04 10 04 05",
    }
}

#[test]
fn every_fault_shows_in_the_status_and_ends_with_a_fix_and_a_power_cycle() {
    for model in models() {
        let healthy = Bench::new(model)
            .can_print(true)
            .send(all_status(model))
            .output();
        for condition in conditions(model) {
            let mut bench = Bench::new(&format!("{model},{condition}"));
            let reply = bench.send(all_status(model)).did(&[]).output();
            assert!(
                bench.printer.can_print(bench.now) || reply != healthy,
                "{model},{condition}"
            );
            bench
                .apply("fix")
                .apply("power-cycle")
                .can_print(false)
                .wait(30_000)
                .can_print(true)
                .did(&[]);
        }
    }
}

#[test]
fn mute_hung_off_and_stuck_printers_are_silent() {
    for model in models() {
        for word in ["mute", "hung", "off", "stuck-in-image"] {
            Bench::new(&format!("{model},{word}"))
                .ask(all_status(model), "")
                .did(&[])
                .can_print(word == "mute");
        }
    }
}

#[test]
fn a_run_of_zeros_finishes_an_image() {
    Bench::new("escpos,stuck-in-image")
        .send(&"00 ".repeat(1800))
        .ask("10 04 01", "16")
        .did(&[]);
}

#[test]
fn printing_delays_buffered_queries_only() {
    let mut bench = Bench::new("escpos,printing");
    bench
        .can_print(true)
        .ask("1D 49 02 10 04 01", "16")
        .wait(2000)
        .says("02")
        .did(&[]);
}

#[test]
fn the_wrong_speed_or_framing_gives_junk() {
    for (baud, framing, understood) in [
        (19200, Some("8E1"), true),
        (19200, None, true),
        (9600, None, false),
        (19200, Some("8N1"), false),
    ] {
        let mut bench = Bench::new("escpos,baud=19200,framing=8E1");
        bench.printer.set_host_line(baud, framing);
        bench.ask("10 04 01", if understood { "16" } else { "F8 F8 FE" });
    }
}

#[test]
fn paced_bytes_take_their_wire_time_both_ways() {
    let mut bench = Bench::new("ithaca-90plus,paced,baud=1000");
    bench.send("05 04");
    assert_eq!(
        bench.printer.next_event(bench.now),
        Some(Duration::from_millis(10))
    );
    bench
        .wait(29)
        .says("")
        .wait(1)
        .says("06")
        .wait(10)
        .says("04")
        .did(&[]);
    assert_eq!(bench.printer.next_event(bench.now), None);
}

#[test]
fn dsr_is_low_while_stalled_off_or_starting() {
    let mut bench = Bench::new("ncr-7197,paper-out@1s,fix@2s,off@3s,on@4s");
    for dsr in [true, false, true, false, false, false, true] {
        assert_eq!(bench.printer.lines(bench.now).dsr, dsr, "{:?}", bench.now);
        bench.wait(1000);
    }
}

#[test]
fn output_is_lost_without_a_host() {
    let mut bench = Bench::new("escpos,auto-status");
    bench.send("10 04 01");
    bench.printer.disconnect(bench.now);
    bench.apply("paper-out");
    bench.printer.connect(bench.now);
    bench.says("");
}

#[test]
fn the_record_of_effects_is_bounded_and_misses_no_kind() {
    let mut bench = Bench::new("escpos");
    bench.send(&"0A ".repeat(5000)).send("1B 69");
    assert_eq!(bench.printer.effects().len(), 1025);
    assert_eq!(bench.printer.effects().last(), Some(&Cut));
}

#[test]
fn arbitrary_bytes_and_words_never_panic() {
    const LIKELY: &[u8] = b"\x00\x01\x02\x03\x04\x05\x0a\x10\x14\x1b\x1d\x1f\xff@IWRS(Ey~HQ{|}";
    let mut seed = 1u64;
    let mut random = |limit: usize| {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (seed >> 33) as usize % limit
    };
    let extras =
        ["link=irtec", "mode=receipt", "mode=escpos"].map(|word| format!("toshiba-bep,{word}"));
    for spec in models().map(String::from).chain(extras) {
        let words = words(spec.split(',').next().unwrap());
        for _ in 0..100 {
            let mut bench = Bench::new(&spec);
            for _ in 0..30 {
                let bytes: Vec<u8> = (0..random(12))
                    .map(|_| {
                        if random(5) == 0 {
                            random(256) as u8
                        } else {
                            LIKELY[random(LIKELY.len())]
                        }
                    })
                    .collect();
                let channel = [Channel::Datagram, Channel::UsbInterrupt]
                    .get(random(10))
                    .unwrap_or(&Channel::Stream);
                bench.printer.receive(bench.now, *channel, &bytes);
                let _ = bench.printer.apply(bench.now, words[random(words.len())].0);
                bench.wait(random(400) as u64);
            }
        }
    }
}
