//! `status --all` on many network printers, a tenth of them silent.

use std::io::Write;

use crate::process::{Run, posdiag, with_file_limit, with_peak_memory};
use crate::store::{MOST_PRINTERS, Store};
use crate::{Figure, Target};

const OPEN_FILES: u32 = 1024;
const MEMORY_KIB: u64 = 64 * 1024;
/// Models that `status` can find by itself.
const ANSWERING: [&str; 3] = ["escpos", "ncr-7197", "axiohm-apos"];

pub fn status() -> Vec<Figure> {
    let mut figures = Vec::new();
    for (models, names_models) in [("models given", true), ("models found", false)] {
        let [one, thousand, ten_thousand] = [1, 1000, 10_000].map(|size| run(size, names_models));
        figures.extend([
            found_ready(models, &thousand, 1000),
            Figure::of_times(
                format!("{models}: time of 1,000 / of one silent"),
                thousand.time,
                one.time,
                Target::AtMost(2.0),
            ),
            Figure::of_counts(
                format!("{models}: peak memory of 1,000 / limit"),
                thousand.peak_kib(),
                MEMORY_KIB,
                "KiB",
                Target::Under(1.0),
            ),
            found_ready(models, &ten_thousand, 10_000),
            Figure::of_times(
                format!("{models}: time of 10,000 / of 1,000"),
                ten_thousand.time,
                thousand.time,
                Target::AtMost(10.0),
            ),
            Figure::of_counts(
                format!("{models}: peak memory of 10,000 / of 1,000"),
                ten_thousand.peak_kib(),
                thousand.peak_kib(),
                "KiB",
                Target::AtMost(10.0),
            ),
        ]);
    }
    figures
}

fn run(size: usize, names_models: bool) -> Run {
    let spec = |index: usize| match index % 10 {
        0 => "escpos,mute".to_owned(),
        _ => ANSWERING[index % ANSWERING.len()].to_owned(),
    };
    let specs: Vec<_> = (0..size).map(spec).collect();
    let stores: Vec<_> = (0..)
        .zip(specs.chunks(MOST_PRINTERS))
        .map(|(number, specs)| Store::open(number, specs))
        .collect();
    let targets = stores.iter().flat_map(|store| &store.targets);
    let mut rows = String::from("name,target,model\n");
    for (index, (spec, target)) in specs.iter().zip(targets).enumerate() {
        let model = spec.split(',').next().filter(|_| names_models);
        rows += &format!("lane{index},{target},{}\n", model.unwrap_or_default());
    }
    let mut inventory = tempfile::NamedTempFile::new().expect("a temporary file");
    inventory.write_all(rows.as_bytes()).expect("room on disk");

    let mut command = posdiag(&["status", "--all", "--inventory"]);
    command.arg(inventory.path());
    let run = Run::of(&mut with_file_limit(
        OPEN_FILES,
        &with_peak_memory(&command),
    ));
    assert_eq!(run.stdout().matches("lane").count(), size, "rows");
    run
}

/// On an overloaded machine a printer can time out, and the times then mean less.
fn found_ready(models: &str, run: &Run, size: u64) -> Figure {
    let ready = run.stdout().matches("READY").count() as u64;
    let answering = size - size / 10;
    assert!(ready <= answering, "a silent printer was called ready");
    let what = format!("{models}: reported ready / ready");
    Figure::of_counts(what, ready, answering, "printers", Target::AtLeast(1.0))
}
