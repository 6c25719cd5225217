//! Banners, lost questions and late answers, and printers that are not what they seem.

use posdiag_codec::{ActionKind, Error, Model, Procedure};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, check, ms, rig, secs};
use crate::trouble::Trouble;

const STATES: [(&str, &str); 2] = [("", "ready"), (",paper-out", "fault paper-out")];

fn probing(spec: &str) -> Rig {
    let mut rig = rig(spec).unknown();
    rig.settings.intrusive = true;
    rig
}

/// Reads every model in both states, with its model given and found, and lists what went wrong.
fn wrong_readings(words: &str, adjust: impl Fn(Rig) -> Rig) -> Vec<String> {
    let mut wrong = Vec::new();
    for model in crate::rig::distinct_models() {
        for (state, expected) in STATES {
            let spec = format!("{model},{words}{state}");
            for (how, rig) in [("given", rig(&spec)), ("found", probing(&spec))] {
                let mut rig = adjust(rig);
                let expected = if rig.has_usable_link() {
                    expected
                } else {
                    "Unsupported"
                };
                let reading = rig.status().reading();
                let is_spared = !rig.has_sent("05 04")
                    || !["ncr", "axiohm", "escpos"]
                        .iter()
                        .any(|kind| model.starts_with(kind));
                let is_cable = !rig.info.blocks_others;
                // On a cable, the next family is asked after a time-out and a quarter.
                let may_move_on = is_cable && ["1500ms", "2s"].iter().any(|t| words.contains(t));
                // Two requests that a late packet brings together break only Toshiba's 20 ms gap.
                let is_harmless = |effect: &Effect| {
                    *effect == Effect::QuietPeriodBroken && words.contains("late-first")
                };
                let is_unharmed =
                    may_move_on || (is_spared && rig.effects().iter().all(is_harmless));
                if reading != expected || !is_unharmed || rig.had(Effect::Cut) {
                    let (effects, sent) = (rig.effects(), rig.sent());
                    wrong.push(format!("{spec} {how}: {reading} {effects:?} {sent:?}"));
                }
            }
        }
    }
    wrong
}

#[track_caller]
fn check_every_model(troubles: &[&str], adjust: impl Fn(Rig) -> Rig) {
    let mut wrong = Vec::new();
    for link in ["serial", "network"] {
        for trouble in troubles {
            wrong.extend(wrong_readings(&format!("link={link}{trouble}"), &adjust));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_banner_before_or_after_the_first_question_only_costs_time() {
    let troubles = [
        ",greeting",
        ",late-greeting",
        ",greeting,greeting-delay=300ms",
        ",greeting,round-trip=750ms",
        ",late-greeting,round-trip=300ms",
        ",late-greeting,round-trip=2s",
    ];
    check_every_model(&troubles, |rig| rig);
}

#[test]
fn a_late_first_packet_only_costs_time() {
    check_every_model(&[",late-first"], |rig| rig);
}

#[test]
fn a_lost_first_question_is_asked_again() {
    check_every_model(&["", ",round-trip=350ms"], |rig| {
        rig.with(Trouble::LoseWrite(0))
    });
    let wrong = wrong_readings("link=usb", |rig| rig.with(Trouble::LoseWrite(0)));
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn every_round_trip_up_to_two_seconds_gives_the_right_reading() {
    let troubles = [
        ",round-trip=350ms",
        ",round-trip=750ms",
        ",round-trip=1s",
        ",round-trip=1200ms",
        ",round-trip=1500ms",
        ",round-trip=2s",
    ];
    check_every_model(&troubles, |rig| rig);
}

#[test]
fn an_action_reads_the_state_first_however_slow_the_link() {
    for model in crate::rig::distinct_models() {
        let account = |trip| {
            let mut rig = rig(&format!("{model},paper-out,round-trip={trip}"));
            rig.act(ActionKind::Recover).account()
        };
        assert_eq!(account("2s"), account("10ms"), "{model}");
    }
}

#[test]
fn udp_follows_the_round_trip() {
    for trip in ["80ms", "350ms", "750ms", "1200ms"] {
        let spec = format!("ncr-7197,link=network,rtc=udp,paper-out,round-trip={trip}");
        for mut rig in [rig(&spec), rig(&spec).unknown()] {
            assert_eq!(rig.status().reading(), "fault paper-out", "{trip}");
            assert!(!rig.has_sent("05 04"), "{trip}");
        }
    }
    let mut slowest = rig("ncr-7197,link=network,rtc=udp,round-trip=2s").over_udp();
    assert_eq!(slowest.status().reading(), "ready");
    assert_eq!(
        slowest.times_sent("1D 04 04"),
        1,
        "no retry comes before its answer can"
    );
}

#[test]
fn a_short_time_out_shortens_the_wait_for_a_first_answer() {
    let rows = [
        ("escpos,round-trip=190ms", "ready"),
        ("escpos,round-trip=250ms", "Silent"),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        rig.settings.timeout = ms(100);
        rig.status().reading()
    });
}

#[test]
fn a_silent_printer_of_unknown_make_costs_little_time_and_few_bytes() {
    for (link, limit) in [("serial", ms(4200)), ("network", ms(5600))] {
        let mut rig = rig(&format!("ncr-7197,mute,paper-out,job,link={link}")).unknown();
        assert_eq!(rig.status().error, Some(Error::Silent));
        assert!(rig.now < limit, "{link} took {:?}", rig.now);
        assert!(rig.printer.bytes_while_stalled() <= 27, "{link}");
    }
}

#[test]
fn whatever_answers_an_intrusive_question_is_sent_nothing_more() {
    let suremark = b"\x00\x0A\x00\x4F\x00\x20\x22\x00\x28\x80";
    for (answer, delay) in [(&b"\x00"[..], 5), (b"\x00", 900), (suremark, 5)] {
        for sent in [&["1D 49 01"][..], &["1D 49 01", "1D 49 01", "1B 76 00"]] {
            if answer == suremark && sent.len() == 1 {
                continue;
            }
            let trouble = Trouble::FollowWrite(5 + sent.len(), ms(delay), answer);
            let mut rig = probing("escpos,mute").with(trouble);
            assert_eq!(rig.status().error, Some(Error::Junk(answer.to_vec())));
            assert_eq!(rig.sent()[6..], *sent);
        }
    }
}

#[test]
fn whatever_responds_to_the_first_question_is_not_sent_ithacas() {
    let mut partial = probing("escpos").with(Trouble::Ignore(
        b"\x1D\x05\x1D\x05\x1D\x04\x06\x1D\x05\x1D\x04\x05\x1D\x05\x10\x04\x03",
    ));
    assert_eq!(partial.status().reading(), "ready");
    assert!(!partial.has_sent("05 04") && !partial.has_sent("1B 76 00"));
}

#[test]
fn zeros_are_given_up_as_quickly_as_other_junk() {
    let given = Model::all().map(Some);
    for model in given.chain([None]) {
        let [zero, other] = [&b"\x00"[..], b"\xFE"].map(|junk| {
            let mut rig = rig("escpos,mute");
            rig.settings.model = model;
            rig.troubles = (0..20)
                .map(|at| Trouble::FollowWrite(at, ms(1), junk))
                .collect();
            assert_eq!(rig.status().error, Some(Error::Junk(junk.to_vec())));
            rig.now
        });
        assert!(zero <= other && zero < secs(1), "{model:?}: {zero:?}");
    }
}

#[test]
fn a_wrong_model_is_not_spoken_when_the_printer_shows_its_maker() {
    let as_toshiba = |spec| {
        let mut rig = rig(spec);
        rig.settings.model = Model::find("toshiba-bep");
        rig
    };
    let mut labelled = as_toshiba("ithaca-90plus,link=usb");
    assert_eq!(labelled.act(ActionKind::Reset).account(), "not sent: Junk");
    assert_eq!(labelled.sent(), ["05 04"]);

    let mut pushing = as_toshiba("ithaca-90plus");
    pushing.push(ms(0), b"\x06\x14\x2C\x40\x47\x41\x4B");
    let Some(Error::Junk(bytes)) = pushing.status().error else {
        panic!("no junk")
    };
    assert_eq!(Model::recognised_in(&bytes), Model::find("ithaca-relative"));
    assert_eq!(pushing.sent(), ["05 04"]);
}

#[test]
fn a_label_that_the_printer_does_not_bear_out_leaves_the_model_in_force() {
    let mut bridged = rig("toshiba-bep,link=usb");
    bridged.info.device_id = Some("CMD:ESC/POS;".into());
    assert_eq!(bridged.status().reading(), "ready");
}

#[test]
fn a_given_model_is_confirmed_despite_a_lost_question() {
    let mut rig = rig("star").with(Trouble::LoseWrite(0));
    assert_eq!(rig.run(Procedure::detect(rig.settings)).error, None);
}
