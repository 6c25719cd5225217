//! Watching through faults, power cycles and dropped links.

use std::time::Duration;

use posdiag_codec::Report;

use crate::rig::{Words, ms, rig, secs};
use crate::trouble::Trouble;

const HOUR: Duration = secs(3600);

fn changes(mut readings: Vec<(Duration, Report)>) -> Vec<(Duration, String)> {
    readings.dedup_by_key(|(_, report)| report.reading());
    readings
        .into_iter()
        .map(|(time, report)| (time, report.reading()))
        .collect()
}

fn states(readings: Vec<(Duration, Report)>) -> Vec<String> {
    changes(readings)
        .into_iter()
        .map(|change| change.1)
        .collect()
}

#[test]
fn polls_keep_their_beat() {
    let readings = rig("escpos").watch(secs(2), secs(9));
    let times: Vec<_> = readings.iter().map(|reading| reading.0.as_secs()).collect();
    assert_eq!(times, [0, 2, 4, 6, 8]);
    assert!(readings[4].0 < ms(8020));
}

#[test]
fn a_weekend_of_fault_stays_within_the_budget() {
    for model in [
        "ncr-7197",
        "axiohm-apos",
        "ithaca-90plus",
        "ithaca-90plus-epos",
    ] {
        for link in ["serial", "network"] {
            let mut rig = rig(&format!(
                "{model},link={link},paper-out@30s{}",
                if model == "ncr-7197" { ",rtc=tcp" } else { "" }
            ));
            rig.has_lines = false;
            assert_eq!(
                states(rig.watch(secs(120), HOUR * 48)),
                ["ready", "fault paper-out"],
                "{model} {link}"
            );
            assert!(
                (120..=200).contains(&rig.printer.bytes_while_stalled()),
                "{model} {link}: {}",
                rig.printer.bytes_while_stalled()
            );
        }
    }
}

#[test]
fn a_short_interval_does_not_use_the_budget_up() {
    let mut rig = rig("ncr-7197,link=network,rtc=tcp,paper-out,fix@60s");
    let seen = changes(rig.watch(ms(20), secs(90)));
    assert_eq!(seen.last().unwrap().1, "ready");
    assert!(rig.printer.bytes_while_stalled() < 100);
}

#[test]
fn what_costs_nothing_shows_the_end_of_a_long_fault_at_once() {
    // In turn: the buffered query, XON, DSR and a pushed frame.
    for (spec, has_lines) in [
        ("ncr-7197", false),
        ("ithaca-90plus,xonxoff", false),
        ("ithaca-90plus", true),
        ("ithaca-90plus,auto-status", false),
    ] {
        let mut rig = rig(&format!("{spec},paper-out,fix@1h"));
        rig.has_lines = has_lines;
        let seen = changes(rig.watch(secs(2), HOUR + secs(60)));
        assert_eq!(seen.len(), 2, "{spec}: {seen:?}");
        assert!(
            seen[1].1 == "ready" && (HOUR..HOUR + ms(2100)).contains(&seen[1].0),
            "{spec}: {seen:?}"
        );
        assert_eq!(rig.effects(), []);
    }
}

#[test]
fn without_a_free_sign_the_delay_is_a_fraction_of_the_fault() {
    for length in [secs(20), secs(600), HOUR * 10] {
        let mut rig = rig(&format!(
            "ncr-7197,link=network,rtc=tcp,paper-out,fix@{}s",
            length.as_secs()
        ));
        let seen = changes(rig.watch(secs(2), length.mul_f32(1.4)));
        assert!(
            seen[1].0 < length.mul_f32(1.3) + secs(2),
            "{length:?}: {seen:?}"
        );
    }
}

#[test]
fn a_spent_budget_is_reported_and_not_hidden_behind_old_data() {
    let mut rig = rig("ncr-7197,link=network,rtc=tcp,paper-out");
    assert_eq!(
        states(rig.watch(HOUR, HOUR * 24 * 60)),
        ["fault paper-out", "BudgetSpent"]
    );
    assert!(rig.printer.bytes_while_stalled() <= 200);
}

#[test]
fn a_printer_that_is_faulted_and_mute_gets_no_more_than_the_budget_either() {
    for model in [
        "ncr-7197",
        "axiohm-apos",
        "ithaca-90plus",
        "ithaca-90plus-epos",
    ] {
        for words in [
            "cover-open,silent-when-open",
            "silent-when-open,cover-open@5s",
        ] {
            let mut rig = rig(&format!("{model},{words},fix@10m"));
            let seen = changes(rig.watch(secs(2), secs(900)));
            assert!(
                rig.printer.bytes_while_stalled() <= 200,
                "{model} {words}: {}",
                rig.printer.bytes_while_stalled()
            );
            assert!(
                seen.last()
                    .unwrap()
                    .1
                    .starts_with(if model == "axiohm-apos" {
                        "fault"
                    } else {
                        "ready"
                    }),
                "{model} {words}: {seen:?}"
            );
        }
    }
}

#[test]
fn a_power_cycle_and_a_cut_link_are_survived() {
    for model in ["escpos", "ncr-7197", "star", "zebra", "toshiba-tpcl"] {
        let cycled = states(rig(&format!("{model},off@3s,on@12s")).watch(secs(1), secs(25)));
        assert_eq!(cycled, ["ready", "Silent", "ready"], "{model}");
        let networked = states(
            rig(&format!(
                "{model},link=network,paper-out,off@3500ms,fix@5s,on@12s"
            ))
            .watch(secs(1), secs(16)),
        );
        assert_eq!(networked, ["fault paper-out", "Link", "ready"], "{model}");
        assert_eq!(
            states(
                rig(model)
                    .with(Trouble::Cut(40, true))
                    .watch(secs(1), secs(25))
            ),
            ["ready", "Link", "ready"],
            "{model}"
        );
    }
}

#[test]
fn a_network_printer_is_let_go_between_polls_and_a_serial_one_is_not() {
    let mut network = rig("ncr-7197,link=network,paper-out@5s");
    network.watch(secs(2), secs(20));
    assert!(
        network.connections.len() >= 20
            && network
                .connections
                .chunks(2)
                .all(|pair| pair[1].0 - pair[0].0 < ms(50))
    );
    assert_eq!(network.printer.queued_queries(), 0);

    let mut serial = rig("ncr-7197");
    serial.watch(secs(2), secs(20));
    assert_eq!(serial.connections.len(), 1);
}

#[test]
fn an_escpos_printer_that_may_be_an_ithaca_is_spared_until_that_is_ruled_out() {
    for spec in [
        "ithaca-90plus-epos,paper-out",
        "ithaca-90plus-epos,paper-out@5s",
    ] {
        let mut ithaca = rig(spec).unknown();
        assert_eq!(
            states(ithaca.watch(secs(2), HOUR)).last().unwrap(),
            "fault paper-out"
        );
        assert!(ithaca.printer.bytes_while_stalled() <= 200, "{spec}");
    }
    let mut epson = rig("escpos,link=network,paper-out@5s,fix@10m").unknown();
    assert!(changes(epson.watch(secs(2), secs(620)))[2].0 < secs(603));
    assert_eq!(
        epson
            .sent()
            .iter()
            .filter(|write| *write == "1D 49 01")
            .count(),
        1
    );
}

#[test]
fn a_printer_that_was_off_all_night_is_seen_again_within_minutes() {
    let mut rig = rig("ncr-7197,off@1s,on@12h");
    rig.has_lines = false;
    let seen = changes(rig.watch(secs(10), HOUR * 13));
    assert!(
        seen.len() == 3 && seen[2].0 < HOUR * 12 + secs(600),
        "{seen:?}"
    );
}

#[test]
fn a_printer_that_polls_cannot_fill_is_asked_on_every_beat_while_silent() {
    let mut rig = rig("escpos,off@1s,on@10m");
    rig.has_lines = false;
    let readings = rig.watch(secs(10), secs(615));
    assert_eq!(readings.len(), 62);
    assert_eq!(states(readings), ["ready", "Silent", "ready"]);
}

#[test]
fn a_spent_budget_is_renewed_by_a_sign_that_the_buffer_has_emptied() {
    // In turn: the buffered query, XON, DSR and a restart.
    for (spec, has_lines, expected) in [
        ("ncr-7197", false, "ready"),
        ("ithaca-90plus,xonxoff", false, "ready"),
        ("ithaca-90plus", true, "ready"),
        (
            "ncr-7197,link=network,rtc=tcp,off@295d,on@305d",
            false,
            "Link, ready",
        ),
    ] {
        let mut rig = rig(&format!("{spec},paper-out,fix@300d"));
        rig.has_lines = has_lines;
        assert_eq!(
            states(rig.watch(HOUR * 24, HOUR * 24 * 310)).join(", "),
            format!("fault paper-out, BudgetSpent, {expected}"),
            "{spec}"
        );
    }
}

#[test]
fn the_end_of_a_stall_does_not_wait_for_the_next_poll() {
    let seen = changes(rig("ncr-7197,paper-out,fix@90s").watch(secs(60), secs(150)));
    assert!(seen[1].0 < secs(91), "{seen:?}");
}

#[test]
fn a_clone_that_answers_the_question_before_last_is_not_misread() {
    // With the drawer open, the answers that begin and end a pass agree even when shifted.
    let mut rig = rig("escpos,lagging,drawer-open,paper-low@5s");
    assert_eq!(
        states(rig.watch(secs(2), secs(12))),
        ["ready", "warning paper-low"]
    );
}

#[test]
fn a_lagging_clone_of_unknown_model_is_asked_twice_while_the_budget_allows() {
    let mut rig = rig("escpos,lagging,cutter-error").unknown();
    // An earlier client's last question, whose answer it still owes.
    rig.printer
        .receive(ms(0), posdiag_sim::Channel::Stream, b"\x10\x04\x01");
    assert_eq!(states(rig.watch(secs(2), secs(4))), ["fault cutter-error"]);
}
