//! `probe`.

use std::path::Path;

use posdiag_codec::Procedure;

use super::invocation::Invocation;
use super::scan;
use crate::cli;
use crate::inventory::{self, Connection, NewRow, Saved};
use crate::link::LineSettings;
use crate::report::finding::Finding;
use crate::run::check::{Check, RunContext};
use crate::select::inventory_path;
use crate::select::printer::Printer;
use crate::select::suggestion::shell_word;
use crate::support::failure::Failure;
use crate::support::safe_text::shown;

pub fn run(args: &cli::Probe) -> Result<u8, Failure> {
    let run = Invocation::new("probe", &args.common)?;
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
    let mut findings = run.check_all(|printer, context| probe(args, printer, context))?;
    let saved = saving
        .map(|(name, path)| save(name, &path, &run, &mut findings[0]))
        .transpose();
    let code = run.finish(&findings)?;
    saved.map(|_| code).map_err(Failure::after_sending)
}

fn probe(args: &cli::Probe, printer: &Printer, context: &RunContext) -> Finding {
    let mut check = Check::new(printer, printer.model, context);
    check.settings.intrusive = !args.gentle;
    let scan = (args.scan_baud && printer.has_speed()).then(|| scan::run(&mut check));
    let mut finding = match &scan {
        Some(scan) if scan.report.error.is_some() => check.conclude(scan.report.clone()),
        _ => {
            let report = check.run(Procedure::probe(check.settings, args.count.unwrap_or(0)));
            check.conclude(report)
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

fn check_saveable(run: &Invocation, name: &str) -> Result<std::path::PathBuf, Failure> {
    if run.printers.len() > 1 {
        return Err(Failure::usage(
            "--save gives one name to one printer",
            "Probe the printers one at a time.",
        ));
    }
    let path = inventory_path(run.common.inventory.as_deref())?;
    inventory::check_saveable(&path, Some(name))?;
    Ok(path)
}

fn save(name: &str, path: &Path, run: &Invocation, finding: &mut Finding) -> Result<(), Failure> {
    let Some(model) = finding.report.model.filter(|_| finding.failure.is_none()) else {
        finding
            .report
            .notes
            .push("Nothing was saved, since the printer did not answer.".into());
        return Ok(());
    };
    let connection = Connection {
        target: run.printers[0].named_target(),
        model: Some(model),
        baud: finding.line.map(|line| line.baud),
        framing: finding
            .line
            .map(|line| line.framing)
            .filter(|&framing| framing != LineSettings::default().framing),
    };
    let row = NewRow {
        name: name.into(),
        connection,
    };
    let done = match inventory::save(path, &row)? {
        Saved::ByHand(lines) => {
            let book = shown(path);
            let note = format!("{book} is a workbook, so it was not changed. Add this row to it:");
            finding.report.notes.push(format!("{note}\n{lines}"));
            return Ok(());
        }
        Saved::Added(_) => "added to",
        Saved::Updated | Saved::Listed(_) => "updated in",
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
