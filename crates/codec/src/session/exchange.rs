//! Questions and answers on a byte stream, one write at a time.

use std::time::Duration;

use super::decoder::{Decoder, Frame, FrameKind};
use super::{Question, Received, Session};
use crate::values::error::Error;
use crate::values::link::Route;

impl Session {
    pub async fn ask(&mut self, question: &Question) -> Result<Vec<u8>, Error> {
        self.ask_within(question, self.timeout()).await
    }

    pub async fn ask_within(
        &mut self,
        question: &Question,
        within: Duration,
    ) -> Result<Vec<u8>, Error> {
        self.ask_by(Route::Main, question, within).await
    }

    pub async fn ask_by(
        &mut self,
        route: Route,
        question: &Question,
        within: Duration,
    ) -> Result<Vec<u8>, Error> {
        let answered = |received: &Received| received.has(FrameKind::Reply);
        self.exchange(route, question, within, answered)
            .await?
            .reply(question)
    }

    /// Asks in the way that the family has for its real-time questions.
    pub async fn ask_real_time(&mut self, question: &Question) -> Result<Vec<u8>, Error> {
        let timeout = self.timeout();
        self.family.ask(self, question, timeout).await
    }

    /// The reply, if `bytes`, which came in one packet, are exactly that.
    pub fn whole_reply(&self, question: &Question, bytes: &[u8]) -> Option<Frame> {
        Decoder::whole_reply(self.family, &question.bytes, bytes)
    }

    pub async fn tell(&mut self, command: &Question) -> Result<(), Error> {
        self.tell_by(Route::Main, command).await
    }

    pub async fn tell_by(&mut self, route: Route, command: &Question) -> Result<(), Error> {
        let started = self.now;
        self.send(route, &command.bytes).await?;
        self.record(&command.bytes, &[], command.label.into(), started)
            .await;
        Ok(())
    }

    /// Drains the link, sends, and collects until `enough` has come or the time is up.
    pub async fn exchange(
        &mut self,
        route: Route,
        question: &Question,
        within: Duration,
        enough: impl Fn(&Received) -> bool,
    ) -> Result<Received, Error> {
        if !self.link.can_read {
            return Err(Error::OneWay);
        }
        let waiting = self.drain().await?;
        self.expire_unanswered();
        self.credit_late_answer(&waiting.bytes);
        let received = self.send_and_collect(route, question, within, enough).await;
        received.map_err(|error| self.explain_hang_up(error, &question.bytes))
    }

    async fn send_and_collect(
        &mut self,
        route: Route,
        question: &Question,
        within: Duration,
        enough: impl Fn(&Received) -> bool,
    ) -> Result<Received, Error> {
        let started = self.now;
        self.send(route, &question.bytes).await?;
        self.pass.has_asked = true;
        self.decoder.sent(&question.bytes);
        let mut deadline = self.after(within);
        if let Some(first) = self.earlier_askings(question, &[]).first()
            && within >= self.timeout()
        {
            deadline = deadline.max(first.saturating_add(self.first_answer_timeout()));
        }
        deadline = deadline.saturating_add(self.wire_time(question.bytes.len()));
        let mut received = Received::default();
        let collected = self.collect(&mut received, deadline, &enough).await;
        self.decoder.sent(&[]);
        let meaning = format!("{}: {}", question.label, received.describe());
        self.record(&question.bytes, &received.bytes, meaning, started)
            .await;
        self.keep_junk(&received);
        self.keep_first_bytes(&received);
        let settled = match received.reply(question) {
            Ok(reply) if collected.is_ok() => {
                self.last_junk.clear();
                self.has_answered_in_stream = true;
                let mut askings = self.earlier_askings(question, &reply);
                askings.push(started);
                if askings.len() == 1 && self.is_left_over(&received, started).await? {
                    Ok(())
                } else {
                    self.take_repeats(question, &mut received, &askings, enough)
                        .await
                }
            }
            _ => {
                self.keep_unanswered(question, started);
                collected
            }
        };
        self.judge(&received);
        settled.map(|()| received)
    }

    /// A reply to a repeated question may answer any of its askings. The answers to the others
    /// are awaited here, so that they cannot pass for later ones, and their number shows which.
    async fn take_repeats(
        &mut self,
        question: &Question,
        received: &mut Received,
        askings: &[Duration],
        enough: impl Fn(&Received) -> bool,
    ) -> Result<(), Error> {
        let (answered_at, reply) = (self.last_heard, received.reply(question)?);
        let mut owed = askings.len() - 1;
        // The last answer is to the last asking, whatever the questions between were.
        let mut last = reply.clone();
        let mut take_owed = |session: &Self, frame: &Frame, owed: &mut usize| {
            let fits = frame.kind == FrameKind::Stray
                && session.whole_reply(question, &frame.bytes).is_some();
            let is_owed =
                *owed > 0 && (fits || frame.kind == FrameKind::Reply || frame.bytes == reply);
            if is_owed {
                *owed -= 1;
                last.clone_from(&frame.bytes);
            }
            is_owed
        };
        (received.frames)
            .retain(|frame| frame.kind == FrameKind::Reply || !take_owed(self, frame, &mut owed));
        let gaps = askings.windows(2).map(|pair| pair[1] - pair[0]);
        let gap = gaps.max().unwrap_or_default() + self.settings.timeout / 10;
        // One lost answer must not end the wait for those after it.
        let last_due = (answered_at + askings[owed]).saturating_sub(askings[0]);
        let last_due = last_due + self.settings.timeout / 10;
        while owed > 0 {
            let (started, mut repeat) = (self.now, Received::default());
            self.decoder.sent(&question.bytes);
            let until = self.after(gap).max(last_due);
            let collected = self.collect(&mut repeat, until, &enough).await;
            self.decoder.sent(&[]);
            let is_answered = repeat.reply(question).is_ok();
            // An answer of several frames counts once.
            let mut is_first = true;
            repeat.frames.retain(|frame| match frame.kind {
                FrameKind::Reply if !std::mem::take(&mut is_first) => true,
                _ => {
                    !(is_answered && take_owed(self, frame, &mut owed))
                        || frame.kind == FrameKind::Reply
                }
            });
            self.record_unasked(&repeat, "asked twice", started).await;
            collected?;
            if !is_answered {
                break;
            }
        }
        self.pass.disturbed |= last != reply;
        // A letter of a text can pass for a status, and the real answer may be far behind it.
        if reply.len() == 1 && received.has_unexpected() && self.round_trip.is_none() {
            self.keep_unanswered(question, askings[askings.len() - 1]);
        } else {
            self.measured(answered_at.saturating_sub(askings[owed]));
        }
        self.allow_for(answered_at.saturating_sub(askings[0]));
        Ok(())
    }
}
