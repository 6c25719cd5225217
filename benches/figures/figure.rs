//! One measured ratio, with its target.

use std::fmt;
use std::time::Duration;

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Under(f64),
}

pub struct Figure {
    what: String,
    ratio: f64,
    /// The two amounts that make the ratio.
    terms: String,
    target: Target,
}

impl Figure {
    pub fn of_times(what: String, time: Duration, base: Duration, target: Target) -> Self {
        let millis = |time: Duration| time.as_secs_f64() * 1e3;
        Self {
            what,
            ratio: time.div_duration_f64(base),
            terms: format!("{:.1} / {:.1} ms", millis(time), millis(base)),
            target,
        }
    }

    pub fn of_counts(what: String, count: u64, base: u64, unit: &str, target: Target) -> Self {
        Self {
            what,
            ratio: count as f64 / base as f64,
            terms: format!("{count} / {base} {unit}"),
            target,
        }
    }

    /// For a count of round trips, to which starting the process adds a little.
    pub fn in_quarters(self) -> Self {
        let ratio = (self.ratio * 4.0).round() / 4.0;
        Self { ratio, ..self }
    }

    pub fn is_met(&self) -> bool {
        match self.target {
            Target::AtLeast(limit) => self.ratio >= limit,
            Target::AtMost(limit) => self.ratio <= limit,
            Target::Under(limit) => self.ratio < limit,
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let target = match self.target {
            Target::AtLeast(limit) => format!(">= {limit}"),
            Target::AtMost(limit) => format!("<= {limit}"),
            Target::Under(limit) => format!("< {limit}"),
        };
        let verdict = if self.is_met() { "met" } else { "MISSED" };
        write!(
            f,
            "{:<54} {:>22} = {:>7.3}  {target:<7}  {verdict}",
            self.what, self.terms, self.ratio
        )
    }
}
