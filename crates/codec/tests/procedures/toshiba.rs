use posdiag_codec::ActionKind::Reset;
use posdiag_codec::{Model, Via};
use posdiag_sim::Effect;

use crate::rig::{Words, check, ms, rig, secs};
use crate::trouble::Trouble;

#[test]
fn a_reset_keeps_its_quiet_period_and_no_more() {
    // The simulator signals after three fifths of the period.
    for (spec, expected, may_ask_at) in [
        ("toshiba-bep", "done, discarded: ready", 2970),
        ("toshiba-bep,mode=receipt", "done, discarded: ready", 2970),
        (
            "toshiba-bep,paper-out",
            "done, discarded: fault paper-out",
            2970,
        ),
        (
            "toshiba-bep,printing=2s,auto-status",
            "done, discarded: ready",
            4970,
        ),
        (
            "toshiba-bep,no-ready-signal",
            "unverified, maybe-discarded: ready",
            5000,
        ),
        (
            "toshiba-bep,no-ready-signal,printing=2s",
            "unverified, maybe-discarded: ready",
            7000,
        ),
        (
            "toshiba-bep,no-ready-signal,printing=8s",
            "unverified, maybe-discarded: ready",
            15_000,
        ),
        (
            "toshiba-bep,link=bluetooth,command-error",
            "done, discarded: ready",
            5000,
        ),
        (
            "toshiba-bep,link=usb,paper-out",
            "needs-operator, maybe-discarded: fault paper-out",
            5000,
        ),
        (
            "toshiba-bep,link=ircomm",
            "unverified, maybe-discarded: ready",
            5000,
        ),
        ("toshiba-bep,link=irtec", "done, discarded: ready", 2970),
        (
            "toshiba-bep,link=irtec,mode=label",
            "done, discarded: ready",
            2970,
        ),
        (
            "toshiba-bep,link=irtec,mode=receipt",
            "done, discarded: ready",
            2970,
        ),
        (
            "toshiba-bep,link=network",
            "unverified, maybe-discarded: ready",
            30_000,
        ),
        (
            "toshiba-bep-wlan,link=usb",
            "unverified, maybe-discarded: ready",
            30_000,
        ),
        (
            "toshiba-tpcl,link=network,command-error",
            "done, discarded: ready",
            3000,
        ),
    ] {
        let mut rig = rig(spec);
        assert_eq!(rig.act(Reset).account(), expected, "{spec}");
        assert!(
            rig.had(Effect::Reset) && !rig.had(Effect::QuietPeriodBroken),
            "{spec}: {:?}",
            rig.effects()
        );
        assert!(
            (ms(may_ask_at)..ms(may_ask_at + 300)).contains(&rig.now),
            "{spec} took {:?}",
            rig.now
        );
    }
}

#[test]
fn the_end_of_a_job_is_not_taken_for_the_ready_signal() {
    let mut rig = rig("toshiba-bep,printing=7s,auto-status,no-ready-signal");
    assert_eq!(
        rig.act(Reset).account(),
        "unverified, maybe-discarded: ready"
    );
    assert!(!rig.had(Effect::QuietPeriodBroken));
}

#[test]
fn no_wait_names_the_quiet_period() {
    let mut rig = rig("toshiba-bep,printing=7s");
    assert!(
        rig.act_with(Reset, |action| action.no_wait = true)
            .mentions("nothing for 5 s")
    );
    assert!(rig.has_sent("1B 57 52 0A 00") && rig.now < ms(100));
}

#[test]
fn esc_at_resets_only_in_receipt_mode() {
    let rows = [
        ("toshiba-bep,mode=receipt", "done, discarded: ready"),
        ("toshiba-bep", "unverified, maybe-discarded: ready"),
        (
            "toshiba-bep,mode=receipt,no-ready-signal",
            "unverified, maybe-discarded: ready",
        ),
        (
            "toshiba-bep,link=ircomm",
            "unverified, maybe-discarded: ready",
        ),
        ("toshiba-bep,code=55", "not sent: Unsupported"),
    ];
    check(&rows, |spec| {
        let mut rig = rig(spec);
        let report = rig.act_with(Reset, |action| action.via = Some(Via::EscAt));
        assert!(
            !rig.had(Effect::InputSwallowed) && !rig.had(Effect::SettingChanged),
            "{spec}"
        );
        assert_eq!(
            rig.has_sent("00"),
            ["toshiba-bep", "toshiba-bep,link=ircomm"].contains(&spec)
        );
        assert_eq!(
            report.mentions("only in RECEIPT and SYSTEM"),
            report.account().starts_with("unverified")
        );
        report.account()
    });
}

#[test]
fn requests_are_20_ms_apart() {
    let mut rig = rig("toshiba-bep,mode=label");
    rig.probe();
    assert!(
        rig.writes.len() > 4
            && rig
                .writes
                .windows(2)
                .all(|pair| pair[1].0 - pair[0].0 == ms(21))
    );
}

#[test]
fn a_braces_only_printer_has_a_row_of_its_own() {
    let mut rig = rig("toshiba-bep,braces-only");
    assert_eq!(rig.status().reading(), "Silent");
    rig.settings.model = Model::find("toshiba-bep-braces");
    assert_eq!(rig.act(Reset).account(), "done, discarded: ready");
}

#[test]
fn on_ircomm_the_reset_is_alone_on_its_link() {
    let mut rig = rig("toshiba-bep,link=ircomm");
    rig.act(Reset);
    let sent = rig.time_of("1B 57 52 0A 00");
    let opens: Vec<_> = rig.connections.iter().map(|change| change.1).collect();
    assert_eq!(opens, [true, false, true, false, true]);
    assert_eq!(
        (rig.connections[3].0, rig.connections[4].0),
        (sent, sent + secs(5) + rig.latency)
    );
}

#[test]
fn tec_packets_are_those_of_the_manual() {
    let mut label = rig("toshiba-bep,link=irtec,mode=label");
    label.act(Reset);
    assert!(label.has_sent("02 00 00 05 1B 57 52 0A 00 44 2D"));
    let mut tpcl = rig("toshiba-bep,link=irtec");
    tpcl.act(Reset);
    assert_eq!(
        tpcl.sent()[2..6],
        ["04", "FF", "02 00 00 07 59 00 1B 57 52 0A 00 30 76", "04"]
    );
}

#[test]
fn tec_resends_on_nak_and_repeats_its_link_request() {
    let mut damaged = rig("toshiba-bep,link=irtec").with(Trouble::Replace(1, b"\x15"));
    assert_eq!(damaged.status().reading(), "ready");
    assert!(damaged.writes[1].2 == damaged.writes[2].2 && damaged.now < ms(50));

    let mut asleep = rig("toshiba-bep,link=irtec")
        .with(Trouble::LoseWrite(0))
        .with(Trouble::LoseWrite(1));
    assert_eq!(asleep.status().reading(), "ready");
    assert_eq!(
        asleep.writes[..3]
            .iter()
            .map(|write| write.0)
            .collect::<Vec<_>>(),
        [ms(0), ms(50), ms(100)]
    );

    let mut bad_crc = rig("toshiba-bep,link=irtec,paper-out")
        .with(Trouble::Replace(1, b"\x02\x03\x510010000\x00\x00"));
    assert_eq!(bad_crc.status().reading(), "fault paper-out");
    assert_eq!(
        rig("toshiba-bep,link=irtec,mute").status().reading(),
        "Silent"
    );
}

#[test]
fn looking_over_tec_does_not_clear_an_error_but_a_reset_does() {
    let mut rig = rig("toshiba-bep,link=irtec,command-error");
    let report = rig.status();
    assert!(report.reading() == "fault command-error" && report.mentions("clears an error"));
    assert!(
        rig.watch(ms(200), secs(5))
            .iter()
            .all(|(_, report)| report.reading() == "fault command-error")
    );
    assert_eq!(rig.effects(), []);
    rig.cancel_at = secs(100);
    assert_eq!(rig.act(Reset).account(), "done, discarded: ready");

    let mut physical = crate::rig::rig("toshiba-bep,link=irtec,paper-out");
    assert!(physical.act(Reset).account().starts_with("needs-operator"));
    assert!(!physical.had(Effect::Reset));
}

#[test]
fn only_rs_232_carries_a_ready_signal() {
    let mut rig = rig("toshiba-bep,link=usb");
    // The status, and a second later the same frame again as the end of a job.
    rig.troubles = vec![
        Trouble::Replace(0, b"\x01\x024010000\x03\x04\r\n"),
        Trouble::DoubleReply(0, secs(1)),
    ];
    assert_eq!(
        rig.act(Reset).account(),
        "unverified, maybe-discarded: ready"
    );
    assert!(!rig.had(Effect::QuietPeriodBroken));
}

#[test]
fn a_probe_never_ends_on_an_unanswered_mode_request() {
    let mut rig = rig("toshiba-bep,mode=escpos").with(Trouble::LoseReply(4));
    rig.probe();
    assert_eq!(rig.sent()[4..], ["1B 57 58 0A 00", "1B 57 53 0A 00"]);
}

#[test]
fn a_tec_packet_without_a_status_is_never_ready() {
    let address = b"\x020015b5aa0005\x36\x28";
    let mut rig = rig("toshiba-bep,link=irtec,paper-out").with(Trouble::Replace(1, address));
    assert_eq!(rig.status().reading(), "fault paper-out");
    assert!(
        rig.exchanges()[1].meaning.contains("0015b5aa0005"),
        "its CRC is good"
    );
}

#[test]
fn no_tec_packet_is_sent_without_a_link() {
    let mut rig = rig("toshiba-bep,link=irtec,mute");
    rig.status();
    assert!(rig.sent().iter().all(|write| write == "FF"));
}

#[test]
fn neither_a_repeated_ack_nor_noise_ends_the_tec_quiet_period() {
    for (words, trouble) in [
        (",no-ready-signal", Trouble::DoubleReply(3, ms(50))),
        ("", Trouble::Replace(4, b"z")),
    ] {
        let mut rig = rig(&format!("toshiba-bep,link=irtec{words}")).with(trouble);
        assert_eq!(
            rig.act(Reset).account(),
            "unverified, maybe-discarded: ready"
        );
        assert!(!rig.had(Effect::QuietPeriodBroken));
    }
}

#[test]
fn the_wireless_quiet_period_is_named_only_where_it_may_apply() {
    for (spec, words) in [
        (
            "toshiba-bep",
            "for 5 s (30 s if it is the wireless LAN model).",
        ),
        ("toshiba-bep-wlan", "for 30 s."),
        ("toshiba-tpcl", "for 3 s."),
    ] {
        let report = rig(spec).act_with(Reset, |action| action.no_wait = true);
        assert!(report.mentions(words), "{spec}: {:?}", report.notes);
    }
}

#[test]
fn a_reset_may_run_later_only_behind_printing_or_silence() {
    for (words, no_wait, warns) in [
        ("", true, false),
        (",printing=7s", true, true),
        (",printing=2s,link=usb", false, false),
        (",link=usb,hung@1s", false, true),
    ] {
        let mut rig = rig(&format!("toshiba-bep{words}"));
        let report = rig.act_with(Reset, |action| action.no_wait = no_wait);
        assert_eq!(report.mentions("may still run later"), warns, "{words}");
    }
}
