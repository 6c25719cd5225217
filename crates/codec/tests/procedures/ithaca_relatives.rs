//! Ithacas other than the one that was expected, and ones that answer only in part.

use posdiag_codec::ActionKind::Reset;
use posdiag_codec::{Model, Report, State, Via};

use crate::rig::{Words, rig, secs};
use crate::trouble::Trouble;

const LATER: [&str; 7] = [
    "ithaca-itherm280",
    "ithaca-8000",
    "ithaca-9000",
    "ithaca-epic630",
    "ithaca-epic880",
    "ithaca-epic3000",
    "ithaca-relative",
];

fn named(report: &Report) -> String {
    format!("{}: {}", report.model.unwrap().id, report.reading())
}

#[test]
fn a_jammed_epic_3000_is_jammed_and_is_no_90plus() {
    let mut found = rig("ithaca-epic3000,paper-jam").unknown();
    assert_eq!(named(&found.status()), "ithaca-epic3000: fault paper-jam");
    let jam = b"\x06\x14\x2F\x40\x47\x45\x59\x8C\x8C\x08";
    assert!(found.exchanges().iter().any(|one| one.received == jam));

    for given in ["ithaca-90plus", "ithaca-150", "ithaca-itherm280"] {
        let mut mistaken = rig("ithaca-epic3000,paper-jam");
        mistaken.settings.model = Model::find(given);
        let report = mistaken.status();
        assert_eq!(named(&report), "ithaca-relative: fault paper-jam");
        assert!(report.mentions("read as a relative"));
        assert!(report.status.unwrap().not_reported.is_empty());
    }
}

#[test]
fn a_script_that_calls_a_later_model_a_90plus_keeps_working() {
    for model in LATER {
        let as_90plus = |words| {
            let mut rig = rig(&format!("{model}{words}"));
            rig.settings.model = Model::find("ithaca-90plus");
            rig
        };
        assert_eq!(as_90plus("").status().reading(), "ready");
        assert_eq!(
            as_90plus(",paper-low").status().reading(),
            "warning paper-low"
        );
        let reset = as_90plus(",cutter-error").act(Reset);
        assert_eq!(reset.account(), "done, discarded: ready power-cycled");
    }
}

#[test]
fn a_90plus_keeps_its_name_unless_it_never_gives_it() {
    for link in ["serial", "network", "usb", "parallel"] {
        let mut rig = rig(&format!("ithaca-90plus,link={link}")).unknown();
        assert_eq!(named(&rig.status()), "ithaca-90plus: ready");
    }
    let with = |spec, trouble| rig(spec).unknown().with(trouble).status();
    let lost_once = with("ithaca-90plus", Trouble::LoseReply(1));
    assert_eq!(named(&lost_once), "ithaca-90plus: ready");
    let labelled = with("ithaca-90plus,link=usb", Trouble::Ignore(b"\x05\x15"));
    assert_eq!(named(&labelled), "ithaca-90plus: ready");
    let nameless = with("ithaca-90plus,paper-low", Trouble::Ignore(b"\x05\x15"));
    assert_eq!(named(&nameless), "ithaca-relative: warning paper-low");
    assert!(nameless.mentions("does not know"));
    assert_eq!(nameless.status.unwrap().not_reported, ["cutter-error"]);
}

#[test]
fn an_inquiry_that_is_never_answered_hides_no_fault_and_earns_no_ready() {
    for (spec, ignored, expected) in [
        ("ithaca-90plus,cover-open", b"\x05\x14", "fault cover-open"),
        ("ithaca-90plus,paper-out", b"\x05\x14", "fault paper-out"),
        ("ithaca-epic880,paper-jam", b"\x05\x14", "fault paper-jam"),
        ("ithaca-90plus", b"\x05\x14", "Silent"),
        ("ithaca-epic880,paper-jam", b"\x05\x16", "fault paper-jam"),
        (
            "ithaca-8000,cutter-error",
            b"\x05\x16",
            "fault unspecified-error",
        ),
    ] {
        let report = rig(spec).with(Trouble::Ignore(ignored)).status();
        assert_eq!(report.reading(), expected, "{spec}");
    }
}

#[test]
fn a_reply_that_is_always_malformed_costs_only_its_own_sensor() {
    for (spec, expected) in [
        ("ithaca-8000", "ready"),
        ("ithaca-8000,paper-out", "fault paper-out"),
    ] {
        let report = rig(spec)
            .with(Trouble::Replace(1, b"\x06\x16\x29\x00"))
            .with(Trouble::Replace(3, b"\x06\x16\x29\x00"))
            .status();
        assert_eq!(report.reading(), expected);
        assert_eq!(report.status.unwrap().not_reported, ["cutter-error"]);
    }
}

#[test]
fn the_budget_holds_for_every_later_model_under_any_name() {
    for model in LATER {
        let fault = ["paper-jam", "cutter-jammed"]
            .into_iter()
            .find(|fault| posdiag_sim::conditions(model).contains(fault));
        for given in [model, "ithaca-90plus", "none"] {
            let mut rig = rig(&format!("{model},{}", fault.unwrap())).remembering();
            for _ in 0..300 {
                rig.settings.model = Model::find(given);
                assert!(
                    rig.status().reading().starts_with("fault"),
                    "{model} {given}"
                );
                rig.pause(secs(600));
            }
            assert!(rig.printer.bytes_while_stalled() <= 200, "{model} {given}");
        }
    }
}

#[test]
fn no_fault_is_missed_under_a_neighbours_name() {
    for family in ["ithaca", "toshiba"] {
        let is_native = |id: &&str| id.starts_with(family) && !id.ends_with("epos");
        for model in posdiag_sim::models().filter(is_native) {
            for given in Model::all().filter(|given| is_native(&given.id)) {
                for condition in posdiag_sim::conditions(model) {
                    let mut rig = rig(&format!("{model},{condition}"));
                    rig.settings.model = Some(given);
                    let says_it_prints =
                        (rig.status().status).is_some_and(|status| status.state != State::Fault);
                    let case = format!("{model},{condition} as {given:?}");
                    assert!(!says_it_prints || rig.printer.can_print(rig.now), "{case}");
                    assert_eq!(rig.effects(), [], "{case}");
                }
            }
        }
    }
}

#[test]
fn a_series_150_takes_the_reset_inquiry_on_serial_but_not_on_parallel() {
    for (link, is_sent) in [("serial", true), ("parallel", false)] {
        let mut rig = rig(&format!("ithaca-150,link={link}"));
        rig.act_with(Reset, |action| action.via = Some(Via::Enq));
        assert_eq!(rig.has_sent("05 0A"), is_sent, "{link}");
    }
}
