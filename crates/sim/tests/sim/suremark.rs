use crate::bench::{Bench, examples, hazards};
use posdiag_sim::Effect::*;

/// The line count is 11 throughout.
#[test]
fn frames_in_both_lengths_and_both_handshake_modes() {
    examples(
        "suremark-4610",
        &[
            (
                "short-status",
                "1D 49 01",
                "00 0F 08 4F 00 44 21 11 28 00 30 03 08 00 44",
            ),
            ("short-status", "10 05 34", "00 0A 08 4F 00 44 22 11 28 00"),
            (
                "short-status",
                "10 04 04 10 05 34",
                "00 0A 88 4F 00 44 22 11 28 00",
            ),
            (
                "short-status,xonxoff,paper-out,job",
                "10 05 34",
                "13 00 0A 48 1F 00 44 22 10 30 28 00",
            ),
            (
                "paper-out",
                "10 05 34",
                "00 12 00 4F 00 19 22 11 28 20 00 00 C0 00 00 00 00 00",
            ),
            ("paper-out", "1B 76", ""),
        ],
    );
}

#[test]
fn other_makers_commands_do_harm() {
    hazards(
        "suremark-4610",
        &[
            ("1B 57 53 0A 00", &[SettingChanged, Fed]),
            ("7E 48 49", &[TextLeftInBuffer]),
            ("1B 3D 01", &[SettingChanged]),
            ("10 05 41", &[SettingChanged]),
        ],
    );
}

#[test]
fn a_held_buffer_is_released_or_discarded() {
    let held = || {
        let mut bench = Bench::new("suremark-4610,short-status,waits-for-release,paper-out,job");
        bench.apply("fix").can_print(false);
        bench
    };
    held().ask("10 05 31", "").did(&[Resumed, Printed]);
    held()
        .ask("10 05 32", "00 0A 08 4F 00 44 20 11 28 00")
        .did(&[JobLost, Resumed]);
    held().ask("10 05 40", "").did(&[JobLost, Reset]);
}

#[test]
fn after_power_on_xon_comes_until_the_host_speaks() {
    let mut bench = Bench::new("suremark-4610,xonxoff,power-cycle");
    bench.wait(1500).output();
    bench
        .wait(6000)
        .says("11 11")
        .send("00")
        .wait(6000)
        .says("");
}
