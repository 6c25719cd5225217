//! The scenario that each seed stands for.

use std::time::Duration;

use fastrand::Rng;
use posdiag_codec::ActionKind::{HardReset, RecoverAndClear, Reset};
use posdiag_codec::Urgency;

use super::printers::{PRINTERS, Printer};
use super::scenario::{COMMANDS, Command, Run, Scenario};
use crate::rig::{ms, secs};
use crate::trouble::Trouble;

const NOISE: [&[u8]; 9] = [
    b"Port already in use\r\n",
    b"HTTP/1.1 400 Bad Request\r\n",
    b"login: ",
    b"\r\nOK\r\n",
    b"  12.26 kg\r\n",
    b"4006381333931\r",
    b"RING",
    b"2",
    b"A",
];
const URGENCIES: [Urgency; 3] = [Urgency::Scheduled, Urgency::Attended, Urgency::Immediate];

pub fn scenario(seed: u64) -> Scenario {
    let rng = &mut Rng::with_seed(seed);
    let printer = &PRINTERS[rng.usize(..PRINTERS.len())];
    let spec = spec(rng, printer);
    let is_parallel = spec.contains("link=parallel");
    let is_cable = is_parallel || spec.contains("link=usb") || spec.contains("link=ir");
    let (network, round_trip) = if is_cable {
        Default::default()
    } else {
        network(rng)
    };
    let is_mistaken = !printer.neighbours.is_empty() && one_in(rng, 8);
    Scenario {
        printer,
        model: match is_mistaken {
            true => pick(rng, &printer.neighbours),
            false => printer.model,
        },
        runs: runs(rng, &printer.conditions),
        spec,
        network,
        // Half of the users on a slow link have raised the time-out.
        timeout: secs(1).max(round_trip * pick(rng, &[0, 2])),
        byte_gap: pick(rng, &[Duration::ZERO, ms(1)]),
        has_lines: rng.bool() || is_parallel,
        obeys_tcp_reset: rng.bool(),
    }
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn one_in(rng: &mut Rng, count: u8) -> bool {
    rng.u8(..count) == 0
}

fn spec(rng: &mut Rng, printer: &Printer) -> String {
    let mut words = vec![printer.name];
    if !one_in(rng, 4) {
        words.push(pick(rng, &printer.conditions));
    }
    if rng.bool() {
        words.push(&printer.quirks[rng.usize(..printer.quirks.len())]);
    }
    let till = [
        "job",
        "job",
        "till=queued",
        "till=xoff",
        "till=mid-job",
        "till=holding",
    ];
    let till = till.get(rng.usize(..8)).copied();
    if till == Some("till=holding") {
        let moments = [
            "till-lets-go@600ms",
            "till-lets-go@2500ms",
            "till-lets-go@20s",
        ];
        words.push("link=network");
        words.extend(rng.bool().then(|| pick(rng, &moments)));
    } else if till != Some("till=xoff") && one_in(rng, 3) {
        words.push(&printer.links[rng.usize(..printer.links.len())]);
    } else if one_in(rng, 5) {
        words.push("xonxoff");
    }
    words.extend(one_in(rng, 8).then_some("printing=3s"));
    words.extend(till);
    words.join(",")
}

/// The words of the link, and its round trip.
fn network(rng: &mut Rng) -> (String, Duration) {
    let round_trip = pick(rng, &[0..1, 0..1, 20..400, 400..2001]);
    let round_trip = rng.u64(round_trip);
    let mut words = format!(",round-trip={round_trip}ms");
    if one_in(rng, 6) {
        words += &format!(",late-first={}ms", rng.u64(200..1600));
    }
    if one_in(rng, 5) {
        words += pick(rng, &[",greeting", ",late-greeting"]);
        words += &format!(",greeting-delay={}ms", pick(rng, &[0, 0, 2, 30, 300]));
    }
    (words, ms(round_trip))
}

fn runs(rng: &mut Rng, conditions: &[&'static str]) -> Vec<Run> {
    let names_model = !one_in(rng, 4);
    // One seed in fifty is a script that cron starts again and again.
    let is_cron = one_in(rng, 50);
    let count = match is_cron {
        true => rng.usize(20..=150),
        false => pick(rng, &[1, 1, 1, 1, 1, 2, 3, 5]),
    };
    let run = |number| {
        let is_routine = is_cron && !one_in(rng, 40);
        let command = if is_routine {
            Command::Status
        } else {
            pick(rng, &COMMANDS)
        };
        let changes = ["fix", "till=queued", "till=mid-job", pick(rng, conditions)];
        let troubles = if is_routine { 0 } else { rng.u8(..4) };
        Run {
            change: (number > 0 && !is_routine && rng.bool()).then(|| pick(rng, &changes)),
            command,
            names_model: names_model != (!is_routine && one_in(rng, 10)),
            urgency: if is_routine {
                Urgency::Scheduled
            } else {
                pick(rng, &URGENCIES)
            },
            troubles: (0..troubles).map(|_| trouble(rng, command)).collect(),
            pause: secs(pick(rng, &[5, 60, 300, 3600])),
        }
    };
    (0..count).map(run).collect()
}

fn trouble(rng: &mut Rng, command: Command) -> Trouble {
    let span = pick(rng, &[2, 6, 16]);
    let (at, byte) = (rng.usize(..span), rng.usize(..200));
    match rng.u8(..11) {
        0 => Trouble::LoseWrite(at),
        // A reset and its proof are one write, and nothing shows a byte lost from inside it.
        1 if !matches!(command, Command::Act(Reset | HardReset | RecoverAndClear)) => {
            Trouble::LoseSentByte(at, byte)
        }
        1 | 2 => Trouble::LoseByte(at, byte),
        3 => Trouble::LoseReply(at),
        4 => Trouble::DoubleByte(at, byte),
        5 => Trouble::DoubleReply(at, ms(rng.u64(..4))),
        6 => Trouble::DelayReply(at, ms(rng.u64(1000..2600))),
        7 if byte < 20 => Trouble::Loopback,
        7 => Trouble::EchoWrite(at),
        8 | 9 => Trouble::Insert(at, byte, pick(rng, &NOISE)),
        _ => Trouble::Cut(rng.usize(..span * 4), rng.bool()),
    }
}
