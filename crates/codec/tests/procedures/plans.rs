//! A plan is what the action really sends, for every model, link and form.

use std::collections::BTreeSet;

use posdiag_codec::ActionKind::{HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Action, Delivery, Medium, Model, PlannedStep, Procedure, Route, Via, hex};
use posdiag_sim::Spec;

use crate::rig::{Rig, rig};

const LINKS: [&str; 10] = [
    "link=serial",
    "link=network",
    "link=network,rtc=udp",
    "udp",
    "link=usb",
    "usb-file",
    "link=parallel",
    "link=ircomm",
    "link=irtec",
    "link=irtec,mode=label",
];
/// Between them these meet the condition of every step.
const STATES: [&str; 10] = [
    "",
    ",cutter-error",
    ",paper-out",
    ",paused",
    ",waiting-for-form",
    ",power-cycled",
    ",clone,deselected",
    ",deselected",
    ",slip-only,deselected",
    ",mode=receipt",
];

fn on_link(model: &'static Model, link: &str, state: &str) -> Option<Rig> {
    let words = match link {
        "udp" if model.maker == "NCR" => "link=network",
        "usb-file" => "link=usb",
        words => words,
    };
    let simulated = model.id.replace("-braces", ",braces-only");
    let spec = format!("{simulated},{words}{state}");
    spec.parse::<Spec>().ok()?;
    let mut rig = rig(&spec);
    rig.settings.model = Some(model);
    if link == "usb-file" {
        (rig.info.has_interrupt_out, rig.info.has_vendor_requests) = (false, false);
    }
    Some(if link == "udp" { rig.over_udp() } else { rig })
}

/// Each thing that went out, as its way and its bytes, with sequence numbers zeroed.
fn sent(rig: &Rig) -> Vec<(String, Vec<u8>)> {
    let writes = rig.writes.iter().map(|(_, route, bytes)| {
        let mut bytes = bytes.clone();
        if matches!(route, Route::Udp(_)) || rig.info.medium == Medium::Datagram {
            bytes[..4].fill(0);
        }
        (format!("{:?}", Delivery::Send(*route)), bytes)
    });
    let controls = rig.controls.iter().map(|request| {
        let [high, low] = request.value.to_be_bytes();
        let way = format!("{:?}", Delivery::Vendor(*request));
        (way, vec![request.request, high, low])
    });
    let pulses = rig.exchanges().into_iter();
    let pulses = pulses.filter(|exchange| exchange.meaning.contains("INIT"));
    let pulses = pulses.map(|pulse| (format!("{:?}", Delivery::HoldInit(pulse.elapsed)), vec![]));
    writes.chain(controls).chain(pulses).collect()
}

fn way(step: &PlannedStep) -> Option<String> {
    step.delivery.map(|delivery| format!("{delivery:?}"))
}

/// The steps that make up one write: a single one, or two that go out together.
fn steps_of(plan: &[PlannedStep], (by, bytes): &(String, Vec<u8>)) -> Vec<usize> {
    let mut found = Vec::new();
    for length in 1..=2 {
        for (at, steps) in plan.windows(length).enumerate() {
            let joined: Vec<u8> = steps.iter().flat_map(|step| step.bytes.clone()).collect();
            if joined == *bytes && steps.iter().all(|step| way(step).as_ref() == Some(by)) {
                found.extend(at..at + length);
            }
        }
    }
    found
}

fn actions(model: &Model) -> Vec<Action> {
    let mut actions = Vec::new();
    // The GS form is the one that is sent without a choice.
    let forms = model.forms.iter().copied().filter(|via| *via != Via::Gs);
    for via in forms.map(Some).chain([None]) {
        for (kind, no_wait) in [
            (Recover, false),
            (RecoverAndClear, false),
            (Reset, false),
            (Reset, true),
            (HardReset, false),
        ] {
            let mut action = Action::new(kind);
            (action.via, action.no_wait) = (via, no_wait);
            actions.push(action);
        }
    }
    actions
}

fn in_every_state(model: &'static Model, link: &str) -> impl Iterator<Item = Rig> {
    (STATES.iter()).filter_map(move |state| on_link(model, link, state))
}

/// What looking sends, which a plan leaves out.
fn status_questions(model: &'static Model, link: &str) -> BTreeSet<(String, Vec<u8>)> {
    let mut questions = BTreeSet::new();
    for mut rig in in_every_state(model, link) {
        rig.status();
        rig.run(Procedure::detect(rig.settings));
        questions.extend(sent(&rig));
    }
    questions
}

/// What is sent and not planned, or planned and never sent.
fn differences(
    model: &'static Model,
    link: &str,
    action: Action,
    questions: &BTreeSet<(String, Vec<u8>)>,
) -> Vec<String> {
    let rigs = || in_every_state(model, link);
    let Some(info) = rigs().next().map(|rig| rig.info) else {
        return Vec::new();
    };
    let by_udp = link.contains("rtc=udp");
    let answered_by = if by_udp {
        Route::Udp(3000)
    } else {
        Route::Main
    };
    let plan = model.plan_for(&action, &info, Some(answered_by));
    let (mut wrong, mut used) = (Vec::new(), BTreeSet::new());
    for mut rig in rigs() {
        let report = rig.run(Procedure::act(rig.settings, action));
        let Ok(plan) = &plan else {
            assert_eq!((report.error, sent(&rig)), (plan.clone().err(), vec![]));
            continue;
        };
        for write in sent(&rig) {
            let steps = steps_of(plan, &write);
            // An action groups its status questions in other ways, and checks a stall with fewer.
            let is_status = |one: &[u8]| matches!(one, [0x10 | 0x1D, 0x04, _]);
            let is_glance = write.1.ends_with(&[0x1D, 0x05]) || write.1.chunks(3).all(is_status);
            if steps.is_empty() && !questions.contains(&write) && !is_glance {
                wrong.push(format!("not planned: {} {}", write.0, hex(&write.1)));
            }
            used.extend(steps);
        }
    }
    // A Toshiba's mode picks one of its packets, and a Star's network card starts out counting.
    let is_optional = |step: &PlannedStep| {
        step.purpose.contains("TPCL mode") || (step.bytes == [0x17] && link == "link=network")
    };
    // Behind a device file the APOS is silent, so nothing that needs an answer is reached.
    let is_silent = link == "usb-file" && model.maker == "Axiohm";
    for (at, step) in plan.iter().flatten().enumerate() {
        if step.delivery.is_some() && !used.contains(&at) && !is_optional(step) && !is_silent {
            wrong.push(format!("never sent: {}", step.purpose));
        }
    }
    wrong
}

#[test]
fn every_plan_is_what_its_action_sends() {
    let mut wrong = BTreeSet::new();
    let is_twin = |id| {
        posdiag_sim::models().any(|one| one == id)
            && crate::rig::distinct_models().all(|one| one != id)
    };
    for model in Model::all().filter(|model| !is_twin(model.id)) {
        assert!(on_link(model, LINKS[0], "").is_some(), "{model:?}");
        for link in LINKS {
            let questions = status_questions(model, link);
            for action in actions(model) {
                let Action {
                    kind, via, no_wait, ..
                } = action;
                let case = format!("{model:?} {link} {kind:?} {via:?} {no_wait}");
                let found = differences(model, link, action, &questions);
                wrong.extend(found.iter().map(|what| format!("{case}: {what}")));
            }
        }
    }
    let first: Vec<_> = wrong.iter().take(20).collect();
    assert!(wrong.is_empty(), "{} differ: {first:#?}", wrong.len());
}

#[test]
fn a_plan_holds_the_header_or_the_packet() {
    let plan = |id, kind, medium| {
        let steps = Model::find(id).unwrap().plan(&Action::new(kind), medium);
        Vec::from_iter(steps.unwrap().iter().map(|step| hex(&step.bytes))).join(",")
    };
    let datagram = "00 00 00 00 1D 03 01";
    assert_eq!(plan("ncr-7197", Recover, Medium::Datagram), datagram);
    assert_eq!(
        plan("ncr-7197", Recover, Medium::Network),
        format!("1D 03 01,{datagram}")
    );
    assert_eq!(
        plan("toshiba-bep", Reset, Medium::IrTec),
        "FF,02 00 00 05 1B 57 52 0A 00 44 2D,02 00 00 07 59 00 1B 57 52 0A 00 30 76,04,"
    );
}
