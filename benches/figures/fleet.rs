//! `status --all` on many network printers, a tenth of them silent.

use crate::chain::Chain;
use crate::process::{Run, posdiag, with_file_limit, with_peak_memory};
use crate::{Figure, Target};

const SOFT_LIMIT: &str = "-S -n 1024";
const HARD_LIMIT: &str = "-n 1024";
const MEMORY_KIB: u64 = 100 * 1024;
/// Models that `status` can find by itself.
pub const ANSWERING: [&str; 3] = ["escpos", "ncr-7197", "axiohm-apos"];

pub fn status() -> Vec<Figure> {
    let (near, far) = (chain(""), chain(",round-trip=250ms"));
    let mut figures = Vec::new();
    for (what, chain, names_models) in [
        ("models given", &near, true),
        ("models found", &near, false),
        ("at 250 ms", &far, true),
    ] {
        let [one, many] = [1, 10_000].map(|size| run(chain, size, names_models, SOFT_LIMIT));
        let title = |measure| format!("10,000, {what}: {measure}");
        figures.extend([
            found_ready(title("read ready / ready"), &many, 10_000),
            Figure::of_times(
                title("time / one silent"),
                many.time,
                one.time,
                Target::AtMost(2.0),
            ),
            Figure::of_counts(
                title("peak memory / limit"),
                many.peak_kib(),
                MEMORY_KIB,
                "KiB",
                Target::Under(1.0),
            ),
        ]);
    }
    figures
}

pub fn scale() -> Vec<Figure> {
    let chain = chain("");
    let mut figures = Vec::new();
    for (what, size, limit) in [
        ("100,000", 100_000, SOFT_LIMIT),
        ("10,000 in 1,024 files", 10_000, HARD_LIMIT),
    ] {
        let [tenth, all] = [size / 10, size].map(|size| run(&chain, size, true, limit));
        let title = |measure| format!("{what}: {measure}");
        figures.extend([
            found_ready(title("read ready / ready"), &all, size.into()),
            Figure::of_times(
                title("time / a tenth's"),
                all.time,
                tenth.time,
                Target::AtMost(10.0),
            ),
            Figure::of_counts(
                title("peak memory / a tenth's"),
                all.peak_kib(),
                tenth.peak_kib(),
                "KiB",
                Target::AtMost(10.0),
            ),
        ]);
    }
    figures
}

fn chain(words: &str) -> Chain {
    let spec = |index: usize| match index {
        0 => format!("escpos,mute{words}"),
        _ => format!("{}{words}", ANSWERING[index % ANSWERING.len()]),
    };
    Chain::open(&(0..10).map(spec).collect::<Vec<_>>())
}

fn run(chain: &Chain, size: u32, names_models: bool, file_limit: &str) -> Run {
    let inventory = chain.inventory(size, names_models);
    let mut command = posdiag(&["status", "--all", "--inventory"]);
    command.arg(inventory.path());
    let run = Run::of(&mut with_file_limit(
        file_limit,
        &with_peak_memory(&command),
    ));
    assert!(
        run.stdout().matches("lane").count() >= size as usize,
        "rows are missing"
    );
    run
}

/// On an overloaded machine a printer can time out, and the times then mean less.
fn found_ready(what: String, run: &Run, size: u64) -> Figure {
    let ready = run.stdout().matches("READY").count() as u64;
    let answering = size - size / 10;
    assert!(ready <= answering, "a silent printer was called ready");
    Figure::of_counts(what, ready, answering, "printers", Target::AtLeast(1.0))
}
