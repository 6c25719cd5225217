//! How long a technician waits, against the promised limits.

use std::time::Duration;

use crate::process::{Run, posdiag};
use crate::rig::{Link, MODELS, Rig, side_by_side};
use crate::{Figure, Target};

const NO_ANSWER: i32 = 3;

pub fn identify() -> Vec<Figure> {
    let measure = |model| {
        let rig = Rig::paced(model);
        let run = Run::expecting(0, &mut posdiag(&["probe", &rig.target, "--json"]));
        assert_eq!(run.json()["model"], model);
        Figure::of_times(
            format!("{model}: probe at 9600 baud / limit"),
            run.time,
            Duration::from_millis(1500),
            Target::Under(1.0),
        )
    };
    ["escpos", "ncr-7197", "axiohm-apos", "ithaca-90plus"]
        .map(measure)
        .into()
}

pub fn silent() -> Vec<Figure> {
    let measure = |link: Link| {
        let times = side_by_side(&MODELS, |&model| {
            let rig = Rig::new(&format!("{model},mute"), link);
            let mut command = posdiag(&["status", &rig.target, "--model", model]);
            (Run::expecting(NO_ANSWER, &mut command).time, model)
        });
        let (time, model) = times.into_iter().max().expect("a model");
        Figure::of_times(
            format!("{}: slowest model ({model}) / limit", link.name()),
            time,
            Duration::from_millis(2500),
            Target::AtMost(1.0),
        )
    };
    Link::BOTH.map(measure).into()
}

pub fn scan() -> Vec<Figure> {
    let rig = Rig::paced("escpos,mute");
    let mut command = posdiag(&["probe", &rig.target, "--scan-baud"]);
    vec![Figure::of_times(
        "probe --scan-baud on a mute printer / limit".into(),
        Run::expecting(NO_ANSWER, &mut command).time,
        Duration::from_secs(15),
        Target::AtMost(1.0),
    )]
}
