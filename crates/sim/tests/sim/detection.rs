//! The order in which posdiag asks for the family must leave every printer untouched.

use crate::bench::Bench;
use posdiag_sim::{conditions, models};

const GENTLE_STEPS: [&str; 5] = ["10 04 04", "10 04 03", "05 04", "1B 06 01", "00"];

#[test]
fn the_gentle_steps_have_no_effect_on_any_printer() {
    let modes = ["label", "receipt", "escpos"].map(|mode| format!("toshiba-bep,mode={mode}"));
    for base in models().map(String::from).chain(modes) {
        let model = base.split(',').next().unwrap();
        for state in conditions(model).into_iter().chain(["no-mute", "mute"]) {
            let mut bench = Bench::new(&format!("{base},{state}"));
            for step in GENTLE_STEPS {
                bench.send(step).wait(300);
            }
            bench.apply("fix").did(&[]);
        }
    }
}
