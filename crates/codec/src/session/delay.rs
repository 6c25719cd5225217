//! How long to wait on this link, and which question a late answer belongs to.

use std::time::Duration;

use super::{Decoder, Frame, FrameKind, Question, Received, Session};
use crate::values::error::Error;

/// However slow the link proves, no round trip counts for more than this many time-outs.
const LONGEST_TRIP: u32 = 4;
/// A round trip shorter than this is mostly the printer's own time, which varies.
const SLOW_LINK: Duration = Duration::from_millis(20);
/// Only after an answer this slow is it likely that several are still on their way.
const VERY_SLOW_LINK: Duration = Duration::from_millis(400);

/// What is known of the link's delay.
#[derive(Debug, Default)]
pub struct Delay {
    /// The round trip to allow for. It rises at once, and falls by half with each answer.
    trip: Duration,
    /// The least time that an answer has taken to begin.
    quickest: Option<Duration>,
    /// The most that any answer may have taken.
    slowest: Duration,
    has_met_silence: bool,
    /// Questions that may still be answered, each with the moment when it went out.
    unanswered: Vec<(Question, Duration)>,
}

impl Session {
    /// How long to wait for a reply: the caller's time-out, or longer on a link known to be slow.
    pub fn timeout(&self) -> Duration {
        self.settings.timeout.max(self.longest_trip())
    }

    /// Whatever the printer sends in reaction to a command comes this much later than it happened.
    pub fn expected_round_trip(&self) -> Duration {
        self.round_trip.unwrap_or_default()
    }

    /// The measured round trip, with room for jitter.
    pub fn longest_trip(&self) -> Duration {
        self.delay.trip.saturating_mul(3) / 2
    }

    /// How long the first answer may take, while the round trip is still unknown.
    pub fn first_answer_timeout(&self) -> Duration {
        let timeout = self.settings.timeout;
        let twice = timeout.saturating_mul(2).saturating_add(timeout / 10);
        twice.max(self.timeout())
    }

    /// Notes that a valid answer took this long.
    pub fn measured(&mut self, trip: Duration) {
        self.round_trip = Some(trip);
        self.delay.trip /= 2;
        self.delay.unanswered.clear();
        self.allow_for(trip);
    }

    /// Whether an answer came sooner than this link can answer, and another followed it.
    /// The first was then left over from an earlier question, and its time says nothing.
    pub(super) async fn is_left_over(
        &mut self,
        received: &Received,
        sent_at: Duration,
    ) -> Result<bool, Error> {
        if received.frames.first().map(|frame| frame.kind) != Some(FrameKind::Reply) {
            return Ok(false);
        }
        let trip = received.began_at.saturating_sub(sent_at);
        let quickest = self.delay.quickest.unwrap_or(trip);
        if quickest >= SLOW_LINK && trip < quickest / 2 {
            let until = sent_at.saturating_add(quickest * 5 / 4) + SLOW_LINK;
            let later = self.listen(until, |_| false).await?;
            if later.has_surplus() || later.has_unexpected() || received.has_unexpected() {
                return Ok(true);
            }
        }
        self.delay.quickest = Some(quickest.min(trip));
        Ok(false)
    }

    /// Makes later waits long enough for a round trip that may have been this long.
    pub fn allow_for(&mut self, trip: Duration) {
        let longest = self.settings.timeout.saturating_mul(LONGEST_TRIP);
        let delay = &mut self.delay;
        delay.trip = delay.trip.max(trip.min(longest));
        delay.slowest = delay.slowest.max(delay.trip);
    }

    /// After a surplus answer on a slow link or after a silence, waits until no more can come.
    /// Answers that were out of step have spoilt the round trip too, so that is measured anew.
    pub async fn get_back_in_step(&mut self) -> Result<(), Error> {
        let may_be_behind = self.delay.has_met_silence || self.delay.slowest >= VERY_SLOW_LINK;
        if !(self.has_answered_in_stream && self.pass.had_surplus && may_be_behind) {
            return Ok(());
        }
        let until = self.after(self.first_answer_timeout());
        self.listen(until, |_| false).await?;
        self.delay = Delay {
            // The next answer may take as long as a first one.
            trip: self.delay.slowest.max(self.first_answer_timeout() * 2 / 3),
            ..Delay::default()
        };
        self.pass.had_surplus = false;
        Ok(())
    }

    /// Once a round trip is known, a question that outlasts its wait is lost and not just late.
    pub(super) fn keep_unanswered(&mut self, question: &Question, sent_at: Duration) {
        self.delay.has_met_silence = true;
        if self.round_trip.is_none() {
            let unanswered = &mut self.delay.unanswered;
            unanswered.push((question.clone(), sent_at));
        }
    }

    /// Notes that the write which just met silence was these questions, each with its own answer.
    pub fn count_unanswered_as(&mut self, questions: &[Question]) {
        if let Some((_, sent_at)) = self.delay.unanswered.pop() {
            let each = questions.iter().map(|one| (one.clone(), sent_at));
            self.delay.unanswered.extend(each);
        }
    }

    /// Drops the questions that are too old to be answered.
    pub(super) fn expire_unanswered(&mut self) {
        let oldest = self.now.saturating_sub(self.first_answer_timeout());
        let unanswered = &mut self.delay.unanswered;
        unanswered.retain(|(_, sent_at)| *sent_at >= oldest);
    }

    /// Whether a question that met silence is answered after all, in the time that a first
    /// answer may take. It costs no bytes.
    pub async fn hears_late_answer(&mut self) -> Result<bool, Error> {
        let Some(&(_, sent_at)) = self.delay.unanswered.last() else {
            return Ok(false);
        };
        let until = sent_at.saturating_add(self.first_answer_timeout());
        let unanswered = std::mem::take(&mut self.delay.unanswered);
        let family = self.family;
        // A single byte is noise unless it fits a question.
        let fits = |frame: &Frame| {
            let answers = |(earlier, _): &(Question, _)| {
                Decoder::whole_reply(family, &earlier.bytes, &frame.bytes).is_some()
            };
            matches!(frame.kind, FrameKind::Stray | FrameKind::Pushed)
                && (frame.bytes.len() > 1 || unanswered.iter().any(answers))
        };
        let has_answer = |received: &Received| received.frames.iter().any(fits);
        let is_answered = has_answer(&self.listen(until, has_answer).await?);
        if is_answered {
            self.allow_for(self.last_heard.saturating_sub(sent_at));
            self.listen_until_quiet().await?;
        } else {
            self.delay.unanswered = unanswered;
        }
        Ok(is_answered)
    }

    /// Gives up on every earlier question.
    pub fn forget_unanswered(&mut self) {
        self.delay.unanswered.clear();
    }

    /// When the unanswered questions went out that were `question`, or that `reply` would answer.
    pub(super) fn earlier_askings(&self, question: &Question, reply: &[u8]) -> Vec<Duration> {
        let fits = |earlier: &Question| {
            earlier.bytes == question.bytes || self.whole_reply(earlier, reply).is_some()
        };
        let unanswered = self.delay.unanswered.iter();
        unanswered
            .filter(|(earlier, _)| fits(earlier))
            .map(|(_, sent_at)| *sent_at)
            .collect()
    }

    /// Credits bytes that came between two questions to the oldest question that they answer.
    pub(super) fn credit_late_answer(&mut self, bytes: &[u8]) {
        let mut unanswered = self.delay.unanswered.iter();
        let place = unanswered.position(|(earlier, _)| self.whole_reply(earlier, bytes).is_some());
        if let Some(place) = place {
            let (_, sent_at) = self.delay.unanswered.remove(place);
            self.allow_for(self.now.saturating_sub(sent_at));
        }
    }
}
