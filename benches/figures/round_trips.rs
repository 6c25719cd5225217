//! How many round trips `status` takes once it has connected.

use std::time::Duration;

use crate::fleet::ANSWERING;
use crate::process::{Run, posdiag};
use crate::rig::{Link, MODELS, Rig};
use crate::{Figure, Target};

const ROUND_TRIP: Duration = Duration::from_millis(250);

pub fn status() -> Vec<Figure> {
    let given = MODELS.map(|model| (model, true));
    let cases: Vec<_> = given
        .into_iter()
        .chain(ANSWERING.map(|model| (model, false)))
        .collect();
    let figures = cases.iter().flat_map(|&(model, names_model)| {
        [("healthy", "", 0), ("out of paper", ",paper-out", 1)].map(|(state, words, exit_code)| {
            let rig = Rig::new(&format!("{model}{words},round-trip=250ms"), Link::Tcp);
            let mut command = posdiag(&["status", &rig.target]);
            command.args(names_model.then_some(["--model", model]).iter().flatten());
            let time = Run::expecting(exit_code, &mut command).time;
            let (how, most) = if names_model {
                ("with", fewest(model))
            } else {
                ("without", 4.0)
            };
            let what = format!("{model}, {state}, {how} --model");
            Figure::of_times(what, time, ROUND_TRIP, Target::AtMost(most)).in_quarters()
        })
    });
    figures.collect()
}

/// An Ithaca must answer each inquiry before it gets the next, and the 90PLUS needs three.
fn fewest(model: &str) -> f64 {
    match model {
        "ithaca-90plus" => 3.0,
        "toshiba-bep" | "zebra" | "suremark-4610" => 1.0,
        _ => 2.0,
    }
}
