//! Readings of one question at a time: on Axiohm's USB path, and after a group has failed.

use posdiag_codec::ActionKind::Recover;
use posdiag_codec::Model;

use crate::rig::{Rig, Words, ms, rig};
use crate::trouble::Trouble;

/// The n of each status question that went out alone.
fn numbers_asked(rig: &Rig) -> Vec<u8> {
    let number = |bytes: &[u8]| match *bytes {
        [_, 0x04, n] => Some(n),
        _ => None,
    };
    let writes = rig.writes.iter();
    writes.filter_map(|write| number(&write.2)).collect()
}

fn on_usb(words: &str, troubles: &[Trouble]) -> Rig {
    let mut rig = rig(&format!("axiohm-apos,link=usb{words}"));
    rig.troubles = troubles.into();
    rig
}

#[test]
fn a_lost_answer_is_asked_for_again_and_any_other_trouble_repeats_the_reading() {
    const WHOLE: [u8; 5] = [1, 4, 2, 3, 1];
    const NOISE: &[u8] = &[0xFF];
    let twice = |first: &[u8]| [first, &WHOLE].concat();
    for (troubles, expected) in [
        (vec![], WHOLE.into()),
        (vec![Trouble::LoseReply(2)], vec![1, 4, 2, 2, 3, 1]),
        (vec![Trouble::Replace(2, NOISE)], twice(&[1, 4, 2, 2])),
        (
            vec![Trouble::Replace(2, NOISE), Trouble::LoseReply(3)],
            twice(&[1, 4, 2, 2]),
        ),
        // The drawer is open in the first answer and closed in the last.
        (vec![Trouble::Replace(0, &[0x12])], twice(&WHOLE)),
        // A knife error that no other answer shows.
        (vec![Trouble::Replace(3, &[0x1A])], twice(&WHOLE)),
    ] {
        let mut rig = on_usb("", &troubles);
        assert_eq!(rig.status().reading(), "ready", "{troubles:?}");
        assert_eq!(numbers_asked(&rig), expected, "{troubles:?}");
    }
}

#[test]
fn noise_says_more_than_the_silence_before_it() {
    let noisy = (0..3).flat_map(|pass| {
        [
            Trouble::LoseReply(pass * 3 + 1),
            Trouble::Replace(pass * 3 + 2, &[0xFF]),
        ]
    });
    let mut rig = on_usb("", &noisy.collect::<Vec<_>>());
    assert_eq!(rig.status().reading(), "Junk");
}

#[test]
fn a_question_that_the_printer_lacks_costs_one_whole_time_out_in_a_reading() {
    let mut rig = on_usb(",paper-out,lacks=2,lacks=3", &[]);
    assert_eq!(rig.status().reading(), "fault paper-out");
    assert!(rig.now < rig.settings.timeout * 2, "{:?}", rig.now);
}

#[test]
fn a_link_that_fails_in_a_reading_gives_no_verdict() {
    let mut whole = on_usb(",paper-out", &[]);
    whole.status();
    for at in 1..whole.requests - 2 {
        let mut cut = on_usb(",paper-out", &[Trouble::Cut(at, false)]);
        assert_eq!(cut.status().reading(), "Link", "{at}");
    }
}

#[test]
fn a_late_or_doubled_answer_does_not_hide_a_fault_that_only_one_answer_shows() {
    for (spec, model) in [
        ("escpos-slip,waiting-for-form,one-at-a-time", "escpos"),
        ("ncr-7167,waiting-for-form,one-at-a-time", "axiohm-apos"),
        ("ncr-7167,waiting-for-form,one-at-a-time", "ncr-7167"),
        ("ncr-7197,lazy-busy,paper-out,one-at-a-time", "ncr-7197"),
    ] {
        for at in 0..16 {
            for trouble in [
                Trouble::DelayReply(at, ms(150)),
                Trouble::DelayReply(at, ms(250)),
                Trouble::DoubleReply(at, ms(1)),
                Trouble::DoubleReply(at, ms(3)),
            ] {
                let mut rig = rig(spec).with(trouble.clone());
                (rig.settings.model, rig.latency) = (Model::find(model), ms(4));
                let reading = rig.status().reading();
                assert!(
                    reading.starts_with("fault"),
                    "{spec} {trouble:?}: {reading}"
                );
            }
        }
    }
}

#[test]
fn a_hybrid_that_answers_nonsense_about_its_slip_is_not_ready() {
    let mut hybrid = rig("ncr-7167,one-at-a-time,lacks=5");
    hybrid.troubles = vec![Trouble::Follow(&[0x04, 0x05], &[0xFF])];
    assert_eq!(hybrid.status().reading(), "Junk");
}

#[test]
fn only_a_hybrid_is_expected_to_answer_about_a_slip() {
    for (spec, is_noted) in [
        ("ncr-7167,one-at-a-time,lacks=5", true),
        ("ncr-7167,one-at-a-time", false),
        ("ncr-7197,one-at-a-time", false),
    ] {
        let is_told = rig(spec).status().mentions("about a slip station");
        assert_eq!(is_told, is_noted, "{spec}");
    }
}

#[test]
fn two_different_answers_about_a_slip_are_not_believed() {
    for answers in [&[0x12, 0x76, 0x7A, 0x12], &[0x16, 0x76, 0x7A, 0x16]] {
        let mut rig = rig("escpos-slip,waiting-for-form").with(Trouble::Replace(1, answers));
        rig.settings.model = Model::find("escpos");
        assert_eq!(rig.status().reading(), "fault waiting-for-form");
    }
}

#[test]
fn a_printer_that_ignores_every_group_is_not_acted_on_as_a_silent_one() {
    let mut rig = rig("escpos,cutter-error");
    rig.troubles = vec![
        Trouble::Ignore(&[0x10, 4, 1, 0x10, 4, 4, 0x10, 4, 2, 0x10, 4, 3]),
        Trouble::Ignore(&[0x10, 4, 4, 0x10, 4, 2, 0x10, 4, 3]),
    ];
    assert_eq!(rig.act(Recover).account(), "done, kept: ready");
}
