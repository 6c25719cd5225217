//! When a question that has no answer is sent again.

use std::collections::HashMap;
use std::hash::Hash;
use std::time::{Duration, Instant};

pub struct Resend<Question> {
    interval: Duration,
    most_tries: u32,
    sent: HashMap<Question, (Instant, u32)>,
}

impl<Question: Hash + Eq> Resend<Question> {
    pub fn new(interval: Duration, most_tries: u32) -> Self {
        Self {
            interval,
            most_tries,
            sent: HashMap::new(),
        }
    }

    /// Whether to send it now. If so, it counts as sent.
    pub fn take_turn(&mut self, question: Question, now: Instant) -> bool {
        let (next, tries) = self.sent.entry(question).or_insert((now, 0));
        let is_due = *next <= now && *tries < self.most_tries;
        if is_due {
            (*next, *tries) = (now + self.interval, *tries + 1);
        }
        is_due
    }

    /// The next moment after `now` at which a question may be due.
    pub fn next_turn(&self, now: Instant) -> Option<Instant> {
        let waiting = self
            .sent
            .values()
            .filter(|(next, tries)| *next > now && *tries < self.most_tries);
        waiting.map(|(next, _)| *next).min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_is_repeated_at_its_interval_and_then_dropped() {
        let (start, mut resend) = (Instant::now(), Resend::new(Duration::from_secs(2), 2));
        let turns =
            [0, 1, 2, 3, 9].map(|at| resend.take_turn("a", start + Duration::from_secs(at)));
        assert_eq!(turns, [true, false, true, false, false]);
        assert_eq!(resend.next_turn(start), None);
    }
}
