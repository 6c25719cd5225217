//! The live line, or for many printers the live table, at the foot of a terminal.

use std::time::Duration;

use console::{Term, measure_text_width, truncate_str};

use super::history::History;
use crate::report::finding::Finding;
use crate::report::layout::colour_states;
use crate::report::table::tally;

pub struct Screen {
    term: Term,
    lines_drawn: usize,
}

impl Screen {
    pub fn new() -> Option<Self> {
        let term = Term::stdout();
        let is_dumb = std::env::var("TERM").is_ok_and(|kind| kind == "dumb");
        (term.is_term() && !is_dumb).then_some(Self {
            term,
            lines_drawn: 0,
        })
    }

    pub fn clear(&mut self) {
        if self.lines_drawn > 0 {
            let _ = self.term.clear_line().and_then(|()| {
                self.term
                    .clear_last_lines(std::mem::take(&mut self.lines_drawn))
            });
        }
    }

    pub fn draw(&mut self, findings: &[Finding], histories: &[History], now: Duration) {
        let (height, width) = self.term.size();
        let mut order: Vec<usize> = (0..findings.len()).collect();
        order.sort_by_key(|&index| (histories[index].is_empty(), findings[index].rank()));
        order.truncate(usize::from(height).saturating_sub(4).max(1));
        let widest = order
            .iter()
            .map(|&index| measure_text_width(findings[index].label()))
            .max()
            .unwrap_or_default();
        let row = |&index: &usize| {
            let (finding, history) = (&findings[index], &histories[index]);
            let column = widest.min(usize::from(width) / 3);
            let name =
                console::pad_str(finding.label(), column, console::Alignment::Left, Some("~"));
            let name = if findings.len() == 1 {
                String::new()
            } else {
                format!("{name}  ")
            };
            if history.is_empty() {
                return format!("{name}asking...");
            }
            // The age of the reading always shows, since a stalled printer is seldom asked.
            let remembered = finding.report.remembered;
            let (lasted, age) = (
                seconds(now - history.since),
                seconds(now - history.last_read + remembered.map_or(Duration::ZERO, |old| old.age)),
            );
            format!(
                "{name}{:<7} for {lasted:>4}, asked {age:>3} ago  {}",
                finding.state_id().to_uppercase(),
                finding.gist()
            )
        };
        let mut lines: Vec<String> = order.iter().map(row).collect();
        if findings.len() > 1 {
            let hidden = findings.len() - order.len();
            lines.insert(0, String::new());
            lines.push(
                tally(findings)
                    + &if hidden > 0 {
                        format!(" ({hidden} not shown)")
                    } else {
                        String::new()
                    },
            );
        }
        let fitted: String = lines
            .iter()
            .map(|line| {
                format!(
                    "{}\n",
                    truncate_str(line.trim_end(), usize::from(width).saturating_sub(1), "~")
                )
            })
            .collect();
        self.clear();
        self.lines_drawn = lines.len();
        let _ = self.term.write_str(&colour_states(&fitted));
    }
}

fn seconds(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..100 => format!("{seconds}s"),
        seconds @ ..6000 => format!("{}m", seconds / 60),
        seconds => format!("{}h", seconds / 3600),
    }
}
