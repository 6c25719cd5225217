//! What the commands for printers do alike, before and after their own work.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;

use crate::cli::{Common, Format};
use crate::report::finding::{Finding, highest_exit};
use crate::report::output::{self, OutputFile};
use crate::report::results::Results;
use crate::report::{self, nagios};
use crate::run::check::RunContext;
use crate::run::fleet;
use crate::run::progress::Progress;
use crate::run::queue::{self, Repair};
use crate::select;
use crate::select::printer::Printer;
use crate::select::suggestion;
use crate::select::{Purpose, Selection};
use crate::support::failure::Failure;
use crate::support::stdio::Stream;
use crate::target::Target;
use crate::trace::{Header, Recorder};

/// A command whose input has been checked, and which has sent nothing yet.
pub struct Invocation<'a> {
    command: &'static str,
    pub common: &'a Common,
    pub printers: Vec<Printer>,
    pub file: Option<OutputFile>,
    /// Set if the results went to stdout as they came.
    streamed: OnceLock<io::Result<()>>,
    /// For the trace of a test: the target and the time on its slip.
    pub slip: Option<(String, String)>,
}

impl<'a> Invocation<'a> {
    pub fn new(command: &'static str, common: &'a Common) -> Result<Self, Failure> {
        Self::prepare(command, common, Purpose::Look)
    }

    /// A bad row stops an action, and a printer with two names gets it once.
    pub fn for_action(command: &'static str, common: &'a Common) -> Result<Self, Failure> {
        Self::prepare(command, common, Purpose::Act)
    }

    fn prepare(
        command: &'static str,
        common: &'a Common,
        purpose: Purpose,
    ) -> Result<Self, Failure> {
        let Selection {
            mut printers,
            mut notes,
        } = select::select(common, purpose)?;
        if purpose == Purpose::Act {
            printers = select::each_device_once(printers)?;
        }
        if common.trace.is_some() && printers.len() > 1 {
            return Err(Failure::usage(
                "a trace holds one printer",
                "Name one printer, or leave out --trace.",
            ));
        }
        protect_inputs(common, &printers)?;
        let file = common
            .output
            .as_deref()
            .filter(|path| !output::is_stdout(path))
            .map(OutputFile::new)
            .transpose()?;
        // Only these have a place for a printer's notes.
        if command == "watch" || !matches!(common.format(), Format::Text | Format::Json) {
            notes.extend(take_notes(&mut printers));
        }
        if !common.quiet {
            notes.iter().for_each(|note| output::warn(note));
        }
        Ok(Self {
            command,
            common,
            printers,
            file,
            streamed: OnceLock::new(),
            slip: None,
        })
    }

    pub fn jobs(&self) -> usize {
        fleet::jobs(self.common.jobs.map(usize::from), self.printers.len())
    }

    /// Starts the trace, if there is one.
    pub fn context(&self) -> Result<RunContext, Failure> {
        let (common, printer) = (self.common, &self.printers[0]);
        let header = || Header {
            target: printer.address(),
            command: self.command.into(),
            model: printer.known_model().map(|model| model.id.into()),
            line: printer.has_speed().then_some(printer.line),
            slip: self.slip.clone(),
        };
        Ok(RunContext {
            command: self.command,
            timeout: common.timeout,
            is_attended: io::stdout().is_terminal() || io::stderr().is_terminal(),
            is_verbose: common.verbose,
            given: suggestion::GivenOptions::of(common).into(),
            recorder: common
                .trace
                .as_deref()
                .map(|path| Recorder::create(path, &header()))
                .transpose()?,
            progress: Progress::new(self.printers.len(), common.verbose, common.quiet),
        })
    }

    pub fn check_all(
        &self,
        check: impl Fn(&Printer, &RunContext) -> Finding + Sync,
    ) -> Result<Vec<Finding>, Failure> {
        self.repair_all(None, check)
    }

    /// Without `repair`, the printers' queues are only read.
    pub fn repair_all(
        &self,
        repair: Option<&Repair>,
        check: impl Fn(&Printer, &RunContext) -> Finding + Sync,
    ) -> Result<Vec<Finding>, Failure> {
        self.run_all(repair, false, async |printer, context| {
            check(printer, context)
        })
    }

    /// For a check that can run in the event loop.
    pub fn look_at_all(
        &self,
        check: impl AsyncFn(&Printer, &RunContext) -> Finding + Sync,
    ) -> Result<Vec<Finding>, Failure> {
        self.run_all(None, self.may_share_a_thread(), check)
    }

    /// `-v` writes in the middle of a conversation, and a slow reader must hold up no other.
    pub fn may_share_a_thread(&self) -> bool {
        !self.common.verbose
    }

    fn run_all(
        &self,
        repair: Option<&Repair>,
        may_share_a_thread: bool,
        check: impl AsyncFn(&Printer, &RunContext) -> Finding + Sync,
    ) -> Result<Vec<Finding>, Failure> {
        let mut context = self.context()?;
        context.progress = context.progress.with_bar(context.timeout * 2);
        let keeps_exchanges = self.printers.len() == 1 || self.common.format() == Format::Json;
        let check_device = async |printer: &Printer| {
            let mut finding = check(printer, &context).await;
            finding.ask_now =
                finding
                    .report
                    .remembered
                    .map(|remembered| match remembered.can_ask_now {
                        true => suggestion::command("status", printer, self.common) + " --now",
                        false => suggestion::command("recover", printer, self.common),
                    });
            if !keeps_exchanges {
                finding.exchanges = Vec::new();
            }
            finding
        };
        let check = async |printer: &Printer| {
            let finding = queue::around(printer, &context, repair, &check_device).await;
            context.progress.printer_done();
            finding
        };
        let (format, count) = (self.common.format(), self.printers.len());
        let streams =
            count > 1 && self.file.is_none() && !self.common.quiet && Results::can_stream(format);
        let mut results = Results::new(streams.then_some(format), !self.common.unordered, count);
        let pool = fleet::Pool {
            jobs: self.jobs(),
            timeout: context.timeout,
            may_share_a_thread,
        };
        pool.check_all(&self.printers, check, |batch| {
            let named = |(index, finding)| (index, under_each_name(&self.printers[index], finding));
            let text = results.add(batch.into_iter().map(named));
            if !text.is_empty() {
                context.progress.without_bar(|| results.write(&text));
            }
        });
        end_run(&context);
        if streams {
            let _ = self.streamed.set(results.written);
        }
        Ok(results.findings)
    }

    pub fn finish(&self, findings: &[Finding]) -> Result<u8, Failure> {
        let text = || report::render(self.common.format(), findings);
        let has_acted = findings.iter().any(|finding| finding.outcome().is_some());
        let written = match (&self.file, self.streamed.get()) {
            (Some(file), _) => file.replace(&text()),
            (_, Some(written)) => output::judge(written, has_acted),
            _ if self.common.quiet => Ok(()),
            _ if has_acted => output::deliver(&text()),
            _ => output::print(&text()),
        };
        if let Err(failure) = written {
            // What became of the receipts must be told somewhere.
            if has_acted {
                let _ = Stream::Stderr.write(&console::strip_ansi_codes(&text()));
            }
            return Err(failure.after_sending());
        }
        Ok(self.exit_code(findings))
    }

    pub fn exit_code(&self, findings: &[Finding]) -> u8 {
        match self.common.format() {
            Format::Nagios => nagios::exit_code(findings),
            _ => highest_exit(findings).code(),
        }
    }
}

/// A script that named a printer twice finds a result under each name.
fn under_each_name(printer: &Printer, mut finding: Finding) -> Vec<Finding> {
    let mut all = std::mem::take(&mut finding.aliases);
    // Thousands of these may wait for an earlier printer, so none has room to spare.
    all.reserve_exact(1);
    all.insert(0, finding);
    for finding in &mut all {
        finding.report.notes.extend_from_slice(&printer.notes);
    }
    all
}

/// Each note once, with the printers that it is about.
fn take_notes(printers: &mut [Printer]) -> Vec<String> {
    let mut about: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for printer in printers {
        for note in std::mem::take(&mut printer.notes) {
            about.entry(note).or_default().push(printer.label());
        }
    }
    let line = |(note, labels): (String, Vec<String>)| match labels.len() {
        ..=3 => format!("{}: {note}", labels.join(", ")),
        count => format!("{count} printers: {note}"),
    };
    about.into_iter().map(line).collect()
}

/// A trace that could not be written does not change what the printer said.
pub fn end_run(context: &RunContext) {
    context.progress.finish();
    if let Some(Err(failure)) = context.recorder.as_ref().map(Recorder::finish) {
        output::complain(&failure);
    }
}

fn protect_inputs(common: &Common, printers: &[Printer]) -> Result<(), Failure> {
    if common.trace.is_none() && common.output.is_none() {
        return Ok(());
    }
    let inventory = select::inventory_path(common.inventory.as_deref()).ok();
    let targets = printers.iter().filter_map(|printer| match &printer.target {
        Target::Replay(path) | Target::Device(path) => Some(path),
        _ => None,
    });
    let mut used: Vec<_> = inventory
        .iter()
        .chain(targets)
        .map(|path| output::real_path(path))
        .collect();
    for (option, path) in [("--trace", &common.trace), ("--output", &common.output)] {
        let Some(path) = path else { continue };
        let written = output::real_path(path);
        if used.contains(&written) {
            return Err(output::would_overwrite(option, path));
        }
        used.push(written);
    }
    Ok(())
}
