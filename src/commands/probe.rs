//! `probe`.

use std::path::Path;

use posdiag_codec::Procedure;

use super::run::Run;
use super::scan;
use crate::cli;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::inventory::{self, Row, Saved};
use crate::link::LineSettings;
use crate::printer::Printer;
use crate::selection::{inventory_path, model_ids};
use crate::suggestion::shell_word;
use crate::text::shown;
use crate::visit::{Round, Visit};

pub fn run(args: &cli::Probe) -> Result<u8, Failure> {
    let run = Run::new("probe", &args.common)?;
    if args.scan_baud && !run.printers.iter().any(Printer::has_speed) {
        return Err(Failure::usage(
            "only a serial link has a speed to scan",
            "Leave out --scan-baud. For a serial server, use rfc2217://HOST:PORT.",
        ));
    }
    let saving = args
        .save
        .as_deref()
        .map(|name| check_saveable(&run, name).map(|path| (name, path)))
        .transpose()?;
    let mut findings = run.visit_all(|printer, round| probe(args, printer, round))?;
    let saved = saving
        .map(|(name, path)| save(name, &path, &run, &mut findings[0]))
        .transpose();
    let code = run.finish(&findings)?;
    saved.map(|_| code).map_err(Failure::after_sending)
}

fn probe(args: &cli::Probe, printer: &Printer, round: &Round) -> Finding {
    let mut visit = Visit::new(printer, printer.model, round);
    visit.settings.intrusive = !args.gentle;
    let scan = (args.scan_baud && printer.has_speed()).then(|| scan::run(&mut visit));
    let mut finding = match &scan {
        Some(scan) if scan.report.error.is_some() => visit.conclude(scan.report.clone()),
        _ => {
            let report = visit.run(Procedure::probe(visit.settings, args.count.unwrap_or(0)));
            visit.conclude(report)
        }
    };
    if let Some(scan) = scan {
        scan.annotate(&mut finding);
    }
    finding.next_command = next_command(printer, &finding);
    finding
}

fn next_command(printer: &Printer, finding: &Finding) -> Option<String> {
    let model = finding.report.model.filter(|_| finding.failure.is_none())?;
    let mut command = format!(
        "posdiag status {} --model {}",
        shell_word(&printer.address()),
        model.id
    );
    if let Some(line) = finding.line {
        command += &format!(" --baud {}", line.baud);
        if line.framing != LineSettings::default().framing {
            command += &format!(" --framing {}", line.framing);
        }
    }
    Some(command)
}

fn check_saveable(run: &Run, name: &str) -> Result<std::path::PathBuf, Failure> {
    if run.printers.len() > 1 {
        return Err(Failure::usage(
            "--save gives one name to one printer",
            "Probe the printers one at a time.",
        ));
    }
    inventory::check_name(name)?;
    let path = inventory_path(run.common)?;
    inventory::check_saveable(&path, &model_ids())?;
    Ok(path)
}

fn save(name: &str, path: &Path, run: &Run, finding: &mut Finding) -> Result<(), Failure> {
    let Some(model) = finding.report.model.filter(|_| finding.failure.is_none()) else {
        finding
            .report
            .notes
            .push("Nothing was saved, since the printer did not answer.".into());
        return Ok(());
    };
    let row = Row {
        name: name.into(),
        target: run.printers[0].target.clone(),
        model: Some(model.id.into()),
        baud: finding.line.map(|line| line.baud),
        framing: finding
            .line
            .map(|line| line.framing)
            .filter(|&framing| framing != LineSettings::default().framing),
        tags: Vec::new(),
        line: 0,
    };
    let done = match inventory::save(path, &row, &model_ids())? {
        Saved::Added => "added to",
        Saved::Updated => "updated in",
    };
    finding
        .report
        .notes
        .push(format!("{name} was {done} {}.", shown(path)));
    let elsewhere = run
        .common
        .inventory()
        .map(|path| format!(" --inventory {}", shell_word(&shown(&path))));
    finding.next_command = Some(format!(
        "posdiag status {}{}",
        shell_word(name),
        elsewhere.unwrap_or_default()
    ));
    finding.name = Some(name.into());
    Ok(())
}
