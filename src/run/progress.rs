//! What goes to stderr meanwhile: a bar on a terminal, instructions, and `-v`.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use console::Term;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};
use posdiag_codec::Exchange;

use crate::report::{exchange_line, layout};
use crate::select::printer::Printer;
use crate::support::stdio::Stream;

/// Work that is over sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const TEMPLATE: &str = "{bar:15} {prefix:>6}  {msg}";

pub struct Progress {
    bar: Option<(ProgressBar, Arc<Mutex<Wait>>)>,
    printers: usize,
    /// Counted beside the bar, which is locked for as long as a write to stdout blocks.
    done: Arc<AtomicU64>,
    is_verbose: bool,
    is_quiet: bool,
}

struct Wait {
    reason: String,
    since: Instant,
    length: Duration,
    /// A wait that the program announced, within which a procedure's own are not shown.
    is_outer: bool,
}

impl Progress {
    pub fn new(printers: usize, is_verbose: bool, is_quiet: bool) -> Self {
        Self {
            bar: None,
            printers,
            done: Arc::default(),
            is_verbose,
            is_quiet,
        }
    }

    /// Adds a bar if stderr is a terminal. Until told otherwise it expects a wait of `length`.
    pub fn with_bar(mut self, length: Duration) -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        if self.is_quiet || is_dumb || !io::stderr().is_terminal() {
            return self;
        }
        let style = ProgressStyle::with_template(TEMPLATE)
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::hidden().with_style(style);
        let wait = Arc::new(Mutex::new(Wait {
            reason: "Waiting for the printer".into(),
            since: Instant::now(),
            length,
            is_outer: false,
        }));
        let (shown, shared, printers) = (bar.clone(), wait.clone(), self.printers);
        let done = self.done.clone();
        thread::spawn(move || {
            thread::sleep(PATIENCE);
            loop {
                let wait = shared.lock().unwrap_or_else(PoisonError::into_inner);
                if shown.is_finished() {
                    break;
                }
                draw(&shown, &wait, printers, done.load(Relaxed));
                drop(wait);
                thread::sleep(TICK);
            }
        });
        self.bar = Some((bar, wait));
        self
    }

    pub fn waiting(&self, reason: String, length: Duration) {
        // A fleet's bar shows no reason, and the event loop must not wait for its lock.
        if self.printers > 1 {
            return;
        }
        self.update(|wait| {
            if !wait.is_outer && wait.reason != reason {
                *wait = Wait {
                    reason,
                    since: Instant::now(),
                    length,
                    is_outer: false,
                };
            }
        });
    }

    /// Names the step of a longer job, or with `None` ends that job.
    pub fn step(&self, reason: Option<String>, job_length: Duration) {
        self.update(|wait| {
            if !wait.is_outer {
                (wait.since, wait.length) = (Instant::now(), job_length);
            }
            wait.is_outer = reason.is_some();
            wait.reason = reason.unwrap_or_else(|| "Asking the printer".into());
        });
    }

    pub fn printer_done(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    pub fn exchange(&self, printer: &Printer, exchange: &Exchange) {
        if self.is_verbose {
            self.print(printer, &exchange_line(exchange));
        }
    }

    pub fn say(&self, printer: &Printer, text: &str) {
        if !self.is_quiet {
            self.print(printer, layout::wrap(text).trim_end());
        }
    }

    /// Takes the bar off the screen.
    pub fn finish(&self) {
        if let Some((bar, _)) = &self.bar {
            self.update(|_| bar.finish_and_clear());
        }
    }

    fn update(&self, change: impl FnOnce(&mut Wait)) {
        if let Some((_, wait)) = &self.bar {
            change(&mut wait.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    fn print(&self, printer: &Printer, text: &str) {
        let line = if self.printers > 1 {
            format!("{}: {text}\n", printer.label())
        } else {
            format!("{text}\n")
        };
        self.without_bar(|| drop(Stream::Stderr.write(&line)));
    }

    /// Takes the bar off the screen while something else is written there.
    pub fn without_bar(&self, write: impl FnOnce()) {
        match &self.bar {
            Some((bar, _)) => bar.suspend(write),
            None => write(),
        }
    }
}

fn draw(bar: &ProgressBar, wait: &Wait, printers: usize, done: u64) {
    if printers > 1 {
        bar.set_length(printers as u64);
        bar.set_position(done);
        bar.set_prefix(format!("{done}/{printers}"));
        bar.set_message("printers done");
    } else {
        let spent = wait.since.elapsed();
        bar.set_length(wait.length.max(spent).as_millis() as u64);
        bar.set_position(spent.as_millis() as u64);
        bar.set_prefix(format!(
            "{:.0} s",
            wait.length.saturating_sub(spent).as_secs_f32().ceil()
        ));
        bar.set_message(wait.reason.clone());
    }
    if bar.is_hidden() {
        bar.set_draw_target(ProgressDrawTarget::term_like_with_hz(
            Box::new(ShortOfMargin(Term::buffered_stderr())),
            20,
        ));
    }
}

/// The bar is padded to the terminal's width, where the echo of Ctrl-C would wrap and leave the
/// bar behind. So it is told of a narrower terminal.
#[derive(Debug)]
struct ShortOfMargin(Term);

impl TermLike for ShortOfMargin {
    fn width(&self) -> u16 {
        self.0.size().1.saturating_sub(3).max(1)
    }

    fn move_cursor_up(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_up(n)
    }

    fn move_cursor_down(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_down(n)
    }

    fn move_cursor_right(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_right(n)
    }

    fn move_cursor_left(&self, n: usize) -> io::Result<()> {
        self.0.move_cursor_left(n)
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.0.write_line(text)
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.0.write_str(text)
    }

    fn clear_line(&self) -> io::Result<()> {
        self.0.clear_line()
    }

    fn flush(&self) -> io::Result<()> {
        self.0.flush()
    }
}
