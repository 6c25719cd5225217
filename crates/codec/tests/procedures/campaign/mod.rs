//! Seeded runs beside a till and on a hostile line.
//!
//! `POSDIAG_CAMPAIGN_RUNS` is a count of seeds, such as `100000`, or a range, such as `500..600`.
//! A range of one seed shows its exchanges.

mod draw;
mod judge;
mod limits;
mod play;
mod printers;
mod promises;
mod scenario;

use std::collections::BTreeMap;
use std::ops::Range;
use std::{env, panic, thread};

use crate::rig::rig;
use crate::trouble::Trouble;
use play::{Broken, perform, play};
use scenario::{COMMANDS, Run, Scenario};

const DEFAULT_SEEDS: Range<u64> = 0..1000;
const EXAMPLES_OF_EACH_KIND: usize = 20;

#[derive(Default)]
struct Tally {
    runs: u64,
    verdicts: BTreeMap<&'static str, u64>,
    /// The seeds that broke each promise.
    broken: BTreeMap<&'static str, Vec<u64>>,
}

impl Tally {
    fn of(seeds: impl Iterator<Item = u64>, is_verbose: bool) -> Self {
        let mut tally = Self::default();
        for seed in seeds {
            match play_seed(seed, is_verbose) {
                Ok(reports) => reports.iter().for_each(|report| tally.count(report)),
                Err(broken) => tally.broken.entry(broken.promise).or_default().push(seed),
            }
        }
        tally
    }

    fn count(&mut self, report: &posdiag_codec::Report) {
        self.runs += 1;
        let state = report.status.as_ref().map(|status| status.state.id());
        let outcome = report.action.as_ref().map(|action| action.outcome.id());
        let warning = judge::warns_of_a_late_run(report).then_some("may still run");
        let verdicts = [state.or(Some("unknown")), outcome, warning];
        for verdict in verdicts.into_iter().flatten() {
            *self.verdicts.entry(verdict).or_default() += 1;
        }
    }

    fn merge(mut self, other: Self) -> Self {
        self.runs += other.runs;
        for (verdict, count) in other.verdicts {
            *self.verdicts.entry(verdict).or_default() += count;
        }
        for (promise, seeds) in other.broken {
            let all = self.broken.entry(promise).or_default();
            all.extend(seeds);
            all.sort_unstable();
        }
        self
    }
}

fn play_seed(seed: u64, is_verbose: bool) -> Result<Vec<posdiag_codec::Report>, Broken> {
    panic::catch_unwind(|| play(&draw::scenario(seed), is_verbose)).unwrap_or(Err(Broken {
        promise: promises::PANICKED,
        detail: String::new(),
    }))
}

fn seeds() -> Range<u64> {
    let Ok(text) = env::var("POSDIAG_CAMPAIGN_RUNS") else {
        return DEFAULT_SEEDS;
    };
    let (first, end) = text.split_once("..").unwrap_or(("0", &text));
    let number = |text: &str| {
        text.parse()
            .expect("POSDIAG_CAMPAIGN_RUNS is N or FIRST..END")
    };
    number(first)..number(end)
}

#[test]
fn no_promise_breaks_on_a_hostile_line() {
    let seeds = seeds();
    let is_verbose = seeds.end == seeds.start + 1;
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let tally = thread::scope(|scope| {
        let share = |core| seeds.clone().skip(core).step_by(cores);
        let workers: Vec<_> = (0..cores)
            .map(share)
            .map(|seeds| scope.spawn(|| Tally::of(seeds, is_verbose)))
            .collect();
        let tallies = workers.into_iter().map(|worker| worker.join().unwrap());
        tallies.fold(Tally::default(), Tally::merge)
    });
    println!("seeds {seeds:?}, {} runs: {:?}", tally.runs, tally.verdicts);
    for (promise, seeds) in &tally.broken {
        println!("{} seeds: {promise}", seeds.len());
        for &seed in seeds.iter().take(EXAMPLES_OF_EACH_KIND) {
            let detail = play_seed(seed, false).unwrap_err().detail;
            println!("  seed {seed}: {detail}\n    {}", draw::scenario(seed));
        }
    }
    assert!(tally.broken.is_empty());
    // A driver that never gave a verdict would keep most promises.
    let count = seeds.count() as u64;
    for verdict in ["ready", "fault", "done"] {
        let given = tally.verdicts.get(verdict).copied().unwrap_or_default();
        assert!(count < DEFAULT_SEEDS.end || given > count / 20, "{verdict}");
    }
}

/// Each of these once broke a promise, in a way of its own or of a few. A new model or word in
/// the simulator changes what a seed stands for.
#[test]
fn the_seeds_that_found_faults_stay_clean() {
    const SEEDS: &[u64] = &[
        5072, 5748, 7230, 14348, 15705, 17850, 25511, 34191, 38641, 49366, 49732, 61221, 70561,
        90570, 114_792, 118_244, 118_731, 127_480, 130_108, 133_171, 140_597, 148_341, 173_654,
        174_043, 186_947, 187_108, 192_673, 196_773, 247_899, 271_587, 287_560, 402_866, 430_593,
        439_364, 450_398, 488_309, 586_103, 595_487, 646_462, 684_884, 738_176, 769_233, 777_655,
        787_798, 819_807, 836_190, 850_239, 863_030, 887_320, 984_067, 987_078,
    ];
    let tally = Tally::of(SEEDS.iter().copied(), false);
    assert_eq!(tally.broken, BTreeMap::new());
}

#[test]
fn no_promise_breaks_wherever_the_link_is_cut() {
    // One model of each make, and those whose actions take other steps.
    let mut models: Vec<_> = posdiag_sim::models().collect();
    models.dedup_by_key(|model| model.split('-').next());
    for model in models.into_iter().chain(["ithaca-90plus-epos", "ncr-7167"]) {
        for spec in [model.into(), format!("{model},paper-out,job")] {
            for command in COMMANDS {
                let mut whole = rig(&spec);
                perform(&mut whole, command);
                for step in 0..=whole.requests {
                    let mut run = Run::of(command);
                    run.troubles.push(Trouble::Cut(step, step % 2 == 0));
                    let broken = play(&Scenario::of(&spec, vec![run]), false).err();
                    assert!(
                        broken.is_none(),
                        "{spec} {command:?} cut at {step}: {broken:?}"
                    );
                }
            }
        }
    }
}
