//! `status` on a 9600 baud line, against the least time that its conversation can take.

use std::time::Duration;

use serde_json::Value;

use crate::process::{Run, median, posdiag};
use crate::rig::{MODELS, Rig};
use crate::{Figure, Target};

const RUNS: usize = 21;
/// Ten bits at 9600 baud.
const BYTE_TIME: Duration = Duration::from_nanos(10 * 1_000_000_000 / 9600);
const TOSHIBA_GAP: Duration = Duration::from_millis(20);
const FOUND_QUICKLY: [&str; 3] = ["escpos", "ncr-7197", "axiohm-apos"];

pub fn status() -> Vec<Figure> {
    let (mut given, mut detected) = (Vec::new(), Vec::new());
    for model in MODELS {
        let rig = Rig::paced(model);
        let typical = |options: &[&str]| {
            let mut command = posdiag(&["status", &rig.target, "--json"]);
            command.args(options);
            let run = median((0..RUNS).map(|_| Run::expecting(0, &mut command)));
            assert_eq!(run.json()["model"], model);
            run
        };
        let with_model = typical(&["--model", model]);
        given.push(Figure::of_times(
            format!("{model}: with --model / wire time and gaps"),
            with_model.time,
            least_time(model, &with_model.json()),
            Target::AtMost(1.25),
        ));
        if FOUND_QUICKLY.contains(&model) {
            detected.push(Figure::of_times(
                format!("{model}: without --model / with it"),
                typical(&[]).time,
                with_model.time,
                Target::AtMost(3.0),
            ));
        }
    }
    given.into_iter().chain(detected).collect()
}

fn least_time(model: &str, report: &Value) -> Duration {
    let exchanges = report["exchanges"].as_array().expect("a list");
    let bytes = |hex: &Value| hex.as_str().expect("hex").split_whitespace().count() as u32;
    let time = |exchange: &Value| {
        let (sent, received) = (bytes(&exchange["sent"]), bytes(&exchange["received"]));
        let has_gap = model.starts_with("toshiba") && sent > 0;
        BYTE_TIME * (sent + received) + TOSHIBA_GAP * u32::from(has_gap)
    };
    exchanges.iter().map(time).sum()
}
