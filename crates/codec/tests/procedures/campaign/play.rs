//! Makes a scenario's runs, then cures the printer and lets the till finish.

use posdiag_codec::{Event, Label, Procedure, Report, Slip, hex};
use posdiag_sim::{Channel, Effect};

use super::judge::{Judge, Start, says_it_prints};
use super::printers::Printer;
use super::promises::{Kept, MISREAD, require};
use super::scenario::{Command, Run, Scenario};
use crate::rig::{Rig, Words, secs};

/// A promise that was broken, and the run that showed it.
#[derive(Debug)]
pub struct Broken {
    pub promise: &'static str,
    pub detail: String,
}

/// The reports of the runs, if they kept every promise.
pub fn play(scenario: &Scenario, is_verbose: bool) -> Result<Vec<Report>, Broken> {
    let (mut rig, mut judge) = (scenario.rig(), Judge::new(scenario));
    let mut reports = Vec::new();
    let kept = scenario.runs.iter().try_for_each(|run| {
        judge.was_touched |= run.change.is_some();
        let start = Start::of(&mut rig, run, |rig| prepare(rig, scenario, run));
        reports.push(perform(&mut rig, run.command));
        let report = &reports[reports.len() - 1];
        if is_verbose {
            show(&rig, run, report);
        }
        judge.check_report(&mut rig, run, &start, report)?;
        if reports.len() == 1 {
            compare_with_a_direct_link(&rig, scenario, report)?;
        }
        rig.pause(run.pause);
        judge.check_budget(&rig, run, &start, report)?;
        judge.check_effects(&rig)
    });
    let Err(promise) = kept.and_then(|()| finish(&mut rig, &mut judge, scenario.printer)) else {
        return Ok(reports);
    };
    let (number, account) = (reports.len(), reports[reports.len() - 1].account());
    let mut effects = rig.effects().to_vec();
    effects.retain(|effect| ![Effect::Fed, Effect::TextLeftInBuffer].contains(effect));
    effects.dedup();
    let detail = format!("run {number}: {account} {effects:?}");
    Err(Broken { promise, detail })
}

fn prepare(rig: &mut Rig, scenario: &Scenario, run: &Run) {
    if let Some(word) = run.change {
        apply(rig, word);
    }
    rig.settings.model = run.names_model.then_some(scenario.model);
    rig.settings.intrusive = run.is_intrusive();
    rig.settings.urgency = run.urgency;
    rig.troubles.clone_from(&run.troubles);
    rig.clear_records();
}

fn apply(rig: &mut Rig, word: &str) {
    rig.printer.apply(rig.now, word).unwrap();
}

/// Runs one command. A watch is judged by its most hopeful reading.
pub fn perform(rig: &mut Rig, command: Command) -> Report {
    match command {
        Command::Status => rig.status(),
        Command::Probe => rig.probe(),
        Command::Watch => {
            let readings = rig.watch(secs(1), secs(8)).into_iter();
            let reports = readings.map(|(_, report)| report);
            reports.max_by_key(says_it_prints).unwrap_or_default()
        }
        Command::Act(kind) => rig.act(kind),
        Command::Test => {
            let mut slip = Slip::new("lane3", "2026-12-23 06:30:00 UTC");
            slip.label = Label::new(50, 30);
            rig.run(Procedure::test(rig.settings, slip))
        }
    }
}

/// It applies to a first `status` whose answers, apart from a late first one, come in time.
fn compare_with_a_direct_link(rig: &Rig, scenario: &Scenario, report: &Report) -> Kept {
    let run = &scenario.runs[0];
    let is_comparable = matches!(run.command, Command::Status)
        && run.troubles.is_empty()
        && rig.printer.round_trip() * 2 <= scenario.timeout
        && !scenario.has("till=holding");
    if !is_comparable {
        return Ok(());
    }
    let network = String::new();
    let mut direct = Scenario {
        network,
        ..scenario.clone()
    }
    .rig();
    prepare(&mut direct, scenario, run);
    let verdict = |report: &Report| report.status.is_some().then(|| says_it_prints(report));
    let expected = verdict(&direct.status());
    require(expected.is_none() || expected == verdict(report), MISREAD)
}

/// The till sends one more receipt, behind whatever the runs have left in the printer.
fn finish(rig: &mut Rig, judge: &mut Judge, printer: &Printer) -> Kept {
    // A restart that was not waited for must be over, or the receipt would be sent into it.
    rig.pause(secs(30));
    apply(rig, "till=queued");
    apply(rig, "till-lets-go");
    rig.pause(secs(5));
    judge.check_effects(rig)?;

    // Every fault is ended in a way that discards nothing.
    judge.was_touched = true;
    apply(rig, "fix");
    for condition in &printer.conditions {
        apply(rig, &format!("no-{condition}"));
    }
    // An APOS stays halted until a host tells it to go on.
    if printer.waits_to_resume() && !rig.printer.can_print(rig.now) {
        let channel = match rig.info.has_interrupt_out {
            true => Channel::UsbInterrupt,
            false => Channel::Stream,
        };
        rig.printer.receive(rig.now, channel, b"\x1d\x03\x01");
        judge.has_only_looked = false;
    }
    rig.pause(secs(600));
    judge.check_effects(rig)?;
    judge.check_jobs(rig)
}

fn show(rig: &Rig, run: &Run, report: &Report) {
    println!("{run:?}");
    for (time, event) in &rig.events {
        if let Event::Exchange(exchange) = event {
            let (sent, received) = (hex(&exchange.sent), hex(&exchange.received));
            println!("  {time:.3?} {sent} -> {received}");
        }
    }
    let evidence = report.action.as_ref().map(|action| &action.evidence);
    let (stored, effects) = (rig.printer.bytes_in_this_stall(), rig.effects());
    let record = rig.stall_record.as_deref().unwrap_or_default();
    let counted = record.lines().find(|line| line.starts_with("bytes-sent"));
    println!(
        "  {}, {stored} stored, {counted:?}, {effects:?} {evidence:?}",
        report.account()
    );
}
