//! Identity, counters and the link's quality.

use posdiag_codec::{Procedure, Report};

use crate::rig::{Words, check, ms, rig};
use crate::trouble::Trouble;

fn profile(report: Report) -> String {
    let profile = report.profile.unwrap();
    let identity = [
        profile.maker,
        profile.model,
        profile.firmware,
        profile.serial,
    ]
    .map(|text| text.unwrap_or("-".into()));
    let details = profile
        .details
        .iter()
        .map(|detail| format!(" {}={}", detail.id, detail.value));
    let counters = profile.counters.iter().map(|counter| {
        format!(
            " {}{}{}",
            counter.id,
            if counter.only_grows { "+" } else { "~" },
            counter.value
        )
    });
    identity.join("|") + &details.chain(counters).collect::<String>()
}

#[test]
fn each_family_tells_what_it_has() {
    let rows = [
        (
            "escpos",
            "EPSON|TM-T90|1.01|SIM0000001 model-id=2E cutter=fitted cuts+120 lines+10000 head-firings+240000 hours+750",
        ),
        (
            "escpos,clone,link=usb",
            "EPSON|TM-T88III|7.03 ESC/POS|- model-id=20 cutter=fitted usb-ids=0483:070b",
        ),
        ("escpos,paper-out", "-|-|-|-"),
        (
            "ncr-7197",
            "-|7197-2001-9001|4.56|1234567890 mode=7197 Series II boot-firmware=1.23 firmware-part=189-0000002A cuts+120 lines+10000 hours+750 cutter-jams+4 cover-openings+56 flash-cycles+3 highest-temperature+48 dot-failures-level-minus-1+0 dot-failures-level-0+2",
        ),
        (
            "axiohm-apos",
            "-|APOS PREMIUM|1.15|1234567890 boot-firmware=1.07 firmware-part=189-0000002A cuts+120 lines+10000 hours+750 cutter-jams+4 cover-openings+56 flash-cycles+3 highest-temperature+48 supply-volts~24 head-celsius~31",
        ),
        (
            "ithaca-90plus,paper-out",
            "Ithaca-Periph.|S90 PcOS|02.20|- mode=native fitted=receipts, forms, cutter",
        ),
        (
            "ithaca-itherm280",
            "Ithaca-Periph.|1000 PcOS|PE1200-01.16|- mode=native fitted=receipts, cutter, partial cut",
        ),
        ("ithaca-90plus-epos", "-|-|-|- mode=EPOS"),
        (
            "toshiba-bep",
            "-|B-EP2DG|V1.0A|- radio-address=0015b5aa0005 mode=TPCL firmware-date=04APR2008 buffer-free-kilobytes~512 buffer-size-kilobytes~512",
        ),
        (
            "toshiba-bep,link=irtec",
            "-|B-EP2DG|V1.0A|- radio-address=0015b5aa0005 mode=TPCL firmware-date=04APR2008 buffer-free-kilobytes~512 buffer-size-kilobytes~512",
        ),
        ("toshiba-bep,link=irtec,paper-out", "-|-|-|-"),
        (
            "toshiba-bep,link=irtec,mode=label",
            "-|-|-|- printer-id=849 battery-byte=05",
        ),
        (
            "toshiba-bep,mode=escpos",
            "-|-|-|- printer-id=849 battery-byte=05 radio-address=0015b5aa0005 mode=ESC/POS buffer-free-kilobytes~512 buffer-size-kilobytes~512",
        ),
        (
            "toshiba-bep,mode=label",
            "-|B-EP2DG|V1.0A|- printer-id=849 battery-byte=05 radio-address=0015b5aa0005 mode=LABEL firmware-date=04APR2008 buffer-free-kilobytes~512 buffer-size-kilobytes~512",
        ),
        (
            "toshiba-bep,code=55",
            "-|-|-|- radio-address=0015b5aa0005 mode=TPCL",
        ),
        (
            "toshiba-tpcl",
            "-|B-EV4D|V1.0A|- firmware-date=04APR2008 buffer-free-kilobytes~512 buffer-size-kilobytes~512",
        ),
        ("star", "-|-|-|- mode=Line Mode status-format=3"),
        (
            "zebra",
            "-|ZT230-200dpi|V72.20.01Z|41A06440023 mode=tear-off method=thermal transfer dots-per-mm=8 memory=4096KB printed-metres+217.44",
        ),
        (
            "zebra,no-hq",
            "-|ZT230-200dpi|V72.20.01Z|- mode=tear-off method=thermal transfer dots-per-mm=8 memory=4096KB",
        ),
        (
            "escpos,name=\\x1b[2JTM",
            "EPSON|\\x1B[2JTM|1.01|SIM0000001 model-id=2E cutter=fitted",
        ),
    ];
    for byte_gap in [ms(0), ms(1)] {
        check(&rows, |spec| {
            let mut rig = rig(spec);
            rig.byte_gap = byte_gap;
            profile(rig.probe())
        });
    }
    let mut tear_bar = rig("escpos").with(Trouble::Replace(3, b"\x01"));
    assert!(profile(tear_bar.probe()).contains("cutter=none"));
}

#[test]
fn a_probe_is_quick_changes_nothing_and_leaves_no_query_queued() {
    for model in posdiag_sim::models() {
        for link in ["serial", "usb"] {
            for condition in ["no-paper-out"]
                .into_iter()
                .chain(posdiag_sim::conditions(model))
            {
                let mut rig = rig(&format!("{model},{condition},link={link}"));
                assert_eq!(rig.probe().error.is_none(), rig.has_usable_link());
                assert_eq!(
                    (rig.effects(), rig.printer.queued_queries()),
                    (&[][..], 0),
                    "{model} {condition}"
                );
                assert!(
                    rig.now < ms(200),
                    "{model} {condition} {link} took {:?}",
                    rig.now
                );
            }
        }
    }
}

#[test]
fn only_read_codes_reach_the_diagnostics() {
    let mut rig = rig("ncr-7197");
    rig.probe();
    let codes: Vec<_> = rig
        .sent()
        .iter()
        .filter_map(|write| Some(write.strip_prefix("1D 49 40 ")?[..2].to_owned()))
        .collect();
    assert_eq!(
        codes,
        [
            "27", "23", "33", "87", "83", "93", "AB", "AF", "A7", "B3", "BF", "C3"
        ]
    );
}

#[test]
fn a_probe_learns_what_status_cannot() {
    assert_eq!(
        rig("ncr-7197,head-failure").probe().reading(),
        "warning head-failure"
    );
    assert_eq!(
        rig("ithaca-90plus-epos")
            .unknown()
            .probe()
            .model
            .unwrap()
            .id,
        "ithaca-90plus-epos"
    );
    assert!(rig("ncr-7197,paper-out").probe().mentions("Probe again"));
    assert!(rig("ncr-7197").over_udp().probe().mentions("TCP address"));
    assert!(
        rig("escpos")
            .with(Trouble::LoseReply(3))
            .probe()
            .mentions("stopped answering")
    );
}

#[test]
fn the_apos_readings_are_asked_only_of_a_sure_apos() {
    for (spec, knows_model, is_asked) in [
        ("axiohm-apos,name=A794", false, false),
        ("axiohm-apos,name=A794", true, false),
        ("axiohm-apos,name=3107312", true, true),
        ("axiohm-apos,name=3107312", false, false),
        ("axiohm-apos", false, true),
        ("axiohm-apos,name=A794,link=usb", false, true),
    ] {
        let mut rig = if knows_model {
            rig(spec)
        } else {
            rig(spec).unknown()
        };
        rig.probe();
        assert_eq!(
            rig.has_sent("1F 0A 84 1D 72 01"),
            is_asked,
            "{spec} {knows_model}"
        );
    }
}

#[test]
fn count_measures_loss_and_round_trips() {
    let mut lossy = rig("star")
        .with(Trouble::LoseReply(3))
        .with(Trouble::DelayReply(5, ms(40)));
    let ping = lossy.run(Procedure::probe(lossy.settings, 5)).ping.unwrap();
    assert_eq!(
        (ping.sent, ping.round_trips),
        (5, vec![ms(1), ms(1), ms(1), ms(41)])
    );
    assert_eq!(rig("star").probe().ping, None);

    let mut stalled = rig("ncr-7197,paper-out");
    let report = stalled.run(Procedure::probe(stalled.settings, 1000));
    assert!(report.mentions("cut short"));
    // The rest of the 200 is kept for the runs that follow.
    assert_eq!(stalled.printer.bytes_while_stalled(), 150);
}

#[test]
fn a_printer_known_only_by_its_lines_is_asked_nothing_more() {
    let mut rig = rig("ithaca-90plus,link=usb,mute,paper-out");
    assert_eq!(rig.probe().reading(), "fault paper-out");
    assert!(!rig.has_sent("05 15"));
}

#[test]
fn an_ithaca_is_asked_for_its_long_id_once() {
    for mut rig in [rig("ithaca-90plus"), rig("ithaca-90plus").unknown()] {
        let profile = rig.probe().profile.unwrap();
        assert_eq!(profile.model.as_deref(), Some("S90 PcOS"));
        assert_eq!(rig.times_sent("05 15"), 1);
    }
}
