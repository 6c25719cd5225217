//! Seeded runs on a hostile line. `POSDIAG_CAMPAIGN_RUNS=100000` runs the whole campaign.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use posdiag_codec::ActionKind::{self, HardReset, Recover, RecoverAndClear, Reset};
use posdiag_codec::{Outcome, QueuedData, Report, State};
use posdiag_sim::Effect;

use crate::rig::{Rig, Words, ms, rig, secs};
use crate::trouble::Trouble;

const SLICE: u64 = 1500;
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

#[derive(Debug, Clone, Copy)]
enum Command {
    Status,
    Probe,
    Watch,
    Act(ActionKind),
}

const COMMANDS: [Command; 7] = [
    Command::Status,
    Command::Probe,
    Command::Watch,
    Command::Act(Recover),
    Command::Act(RecoverAndClear),
    Command::Act(Reset),
    Command::Act(HardReset),
];

/// Runs the command, and names the promise that it broke.
fn judge(rig: &mut Rig, command: Command) -> Result<Report, String> {
    let (report, limit) = match command {
        Command::Status => (rig.status(), secs(12)),
        Command::Probe => (rig.probe(), secs(20)),
        Command::Watch => {
            let mut readings = rig.watch(secs(1), secs(8));
            readings.sort_by_key(|(_, report)| says_it_prints(report));
            (
                readings.pop().map(|reading| reading.1).unwrap_or_default(),
                secs(8),
            )
        }
        Command::Act(Recover) => (rig.act(Recover), secs(20)),
        // The longest quiet period, the 15 s after it, and the readings before and after.
        Command::Act(kind) => (rig.act(kind), secs(30 + 15 + 20)),
    };
    let is_done = report
        .action
        .as_ref()
        .is_some_and(|action| action.outcome == Outcome::Done);
    let happened = |effects: &[Effect]| effects.iter().any(|&effect| rig.had(effect));
    let has_happened = match command {
        Command::Act(HardReset) => happened(&[Effect::Reset]),
        Command::Act(Reset) => happened(&[Effect::Reset, Effect::Initialised]),
        _ => happened(&[
            Effect::Reset,
            Effect::Initialised,
            Effect::ErrorCleared,
            Effect::Resumed,
        ]),
    };
    let admits_loss = report
        .action
        .as_ref()
        .is_some_and(|action| action.queued_data != QueuedData::Kept);
    let may_lose = matches!(command, Command::Act(kind) if kind.discards());
    let broke = |promise| {
        Err(format!(
            "{promise}: {:?} {}",
            report.model,
            report.account()
        ))
    };
    if says_it_prints(&report) && !rig.printer.can_print(rig.now) {
        broke("a faulted printer was reported ready")
    } else if is_done && !has_happened {
        broke("an action that did not happen was reported done")
    } else if rig.had(Effect::JobLost) && !(may_lose && admits_loss) {
        broke("a job was lost unasked or untold")
    } else if rig.now > limit {
        broke("it ran past its deadline")
    } else if rig.printer.bytes_while_stalled() > 200
        && rig
            .settings
            .model
            .is_some_and(|model| ["NCR", "Axiohm", "TransAct"].contains(&model.maker))
    {
        broke("a stalled printer got more than 200 bytes")
    } else {
        Ok(report)
    }
}

fn says_it_prints(report: &Report) -> bool {
    report
        .status
        .as_ref()
        .is_some_and(|status| status.state != State::Fault)
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn spec(rng: &mut Rng) -> String {
    let model = pick(rng, &posdiag_sim::models().collect::<Vec<_>>());
    let mut words = vec![model];
    if rng.u8(..5) > 0 {
        words.push(pick(
            rng,
            &posdiag_sim::conditions(model)
                .into_iter()
                .collect::<Vec<_>>(),
        ));
    }
    let quirks: &[&str] = match model {
        "toshiba-bep" => &[
            "mode=label",
            "mode=receipt",
            "mode=escpos",
            "link=irtec",
            "link=ircomm",
            "no-ready-signal",
            "auto-status",
        ],
        "ncr-7197" => &[
            "lazy-busy",
            "link=network",
            "link=network,rtc=udp",
            "auto-status",
            "link=usb",
        ],
        "axiohm-apos" => &["lazy-busy", "auto-status", "link=usb"],
        "escpos" => &[
            "clone",
            "lagging",
            "auto-status",
            "link=network",
            "ignore-reboot",
        ],
        "star" => &["link=network", "auto-status", "ignore-reboot"],
        "zebra" => &["hs-answers", "link=network", "ignore-reboot"],
        "ithaca-90plus" => &[
            "inhibit",
            "inhibit-silent",
            "refuse-reset",
            "power-cycled",
            "auto-status",
            "link=parallel",
        ],
        _ => &["xonxoff"],
    };
    words.extend(rng.bool().then(|| pick(rng, quirks)));
    words.extend(rng.bool().then_some("job"));
    words.extend(
        (rng.u8(..5) == 0 && !words.iter().any(|word| word.starts_with("link=")))
            .then_some("xonxoff"),
    );
    words.join(",")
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

#[test]
fn no_promise_breaks_on_a_hostile_line() {
    let runs = std::env::var("POSDIAG_CAMPAIGN_RUNS").map_or(SLICE, |runs| runs.parse().unwrap());
    let (mut tally, mut broken, mut longest) =
        (BTreeMap::<String, u64>::new(), Vec::new(), Duration::ZERO);
    for seed in 0..runs {
        let rng = &mut Rng::with_seed(seed);
        let (spec, command) = (spec(rng), pick(rng, &COMMANDS));
        let mut rig = rig(&spec);
        rig.troubles = (0..rng.u8(1..=3)).map(|_| trouble(rng, command)).collect();
        rig.byte_gap = pick(rng, &[Duration::ZERO, ms(1)]);
        rig.info.byte_time = rig.byte_gap;
        rig.has_lines = rng.bool() || spec.contains("parallel");
        if rng.u8(..4) == 0 {
            rig = rig.unknown();
            rig.settings.intrusive = matches!(command, Command::Probe);
        }
        match judge(&mut rig, command) {
            Ok(report) => {
                let state = report
                    .status
                    .as_ref()
                    .map_or("unknown", |status| status.state.id());
                for key in [Some(state), report.action.map(|action| action.outcome.id())]
                    .into_iter()
                    .flatten()
                {
                    *tally.entry(key.into()).or_default() += 1;
                }
            }
            Err(what) => broken.push(format!(
                "seed {seed}: {what}: {command:?} {spec} {:?}",
                rig.troubles
            )),
        }
        longest = longest.max(rig.now);
    }
    println!(
        "{runs} runs, {} broke a promise, the longest took {longest:.1?}: {tally:?}",
        broken.len()
    );
    assert!(
        broken.is_empty(),
        "{}",
        broken[..broken.len().min(40)].join("\n")
    );
    // A driver that never gave a verdict would keep every promise.
    for verdict in ["ready", "fault", "done"] {
        assert!(tally[verdict] > runs / 20, "{tally:?}");
    }
}

#[test]
fn no_promise_breaks_wherever_the_link_is_cut() {
    for model in posdiag_sim::models() {
        for spec in [model.into(), format!("{model},paper-out,job")] {
            for command in COMMANDS {
                let mut whole = rig(&spec);
                judge(&mut whole, command).unwrap();
                for step in 0..whole.requests {
                    let judged = judge(
                        &mut rig(&spec).with(Trouble::Cut(step, step % 2 == 0)),
                        command,
                    );
                    assert!(
                        judged.is_ok(),
                        "{spec} {command:?} cut at {step}: {judged:?}"
                    );
                }
            }
        }
    }
}
