//! Collects what a byte stream brings, asked for or not.

use std::time::Duration;

use super::{Heard, Session, why_unanswered};
use crate::decoder::{FrameKind, LONGEST_REPLY};
use crate::error::Error;
use crate::link::{Medium, Route};

/// Pushed frames pile up while no one reads, so a backlog may be longer than any reply.
const LONGEST_BACKLOG: usize = 16 * LONGEST_REPLY;
/// Each of this many bytes of a reply adds its time on the wire to the time-out.
const PACED_BYTES: usize = 300;
/// Once junk has spoilt an answer, this much silence means that all of it is in.
const END_OF_JUNK: Duration = Duration::from_millis(100);

impl Session {
    pub(super) async fn collect(
        &mut self,
        heard: &mut Heard,
        deadline: Duration,
        enough: impl Fn(&Heard) -> bool,
    ) -> Result<(), Error> {
        loop {
            let spoilt = heard.has(FrameKind::Junk);
            if !spoilt && enough(heard) {
                return Ok(());
            }
            let mut until =
                deadline.saturating_add(self.wire_time(heard.bytes.len().min(PACED_BYTES)));
            if spoilt {
                until = until.min(self.after(END_OF_JUNK + self.wire_time(2)));
            } else if heard.is_only_zeros() {
                until = until.min(self.after(END_OF_JUNK + self.longest_trip()));
            }
            let late = self.now > until;
            let more = self.read_into(heard, until, LONGEST_REPLY).await;
            if late || more != Ok(true) {
                if !enough(heard) {
                    heard.frames.extend(self.decoder.flush());
                }
                return more.map(drop);
            }
        }
    }

    /// Takes what is already waiting, so that it cannot pass for the next answer.
    pub async fn drain(&mut self) -> Result<Heard, Error> {
        let started = self.now;
        let mut heard = Heard::default();
        let give_up = self.after(self.timeout());
        let drained = loop {
            match self.read_into(&mut heard, self.now, LONGEST_BACKLOG).await {
                Ok(true) if self.now > give_up => break Err(Error::Flood),
                Ok(true) => {}
                other => break other,
            }
        };
        self.keep_last_words(&heard);
        self.record_unasked(&heard, "already waiting", started)
            .await;
        drained
            .map(|_| heard)
            .map_err(|error| self.explain_hang_up(error, &[]))
    }

    pub(super) fn keep_last_words(&mut self, heard: &Heard) {
        if heard.has(FrameKind::Junk) {
            self.memory.greeting.clone_from(&heard.bytes);
        }
    }

    /// What a peer says before it hangs up is the better clue: "port in use", say.
    pub(super) fn explain_hang_up(&mut self, error: Error, sent: &[u8]) -> Error {
        if error != Error::Link || self.memory.greeting.is_empty() {
            return error;
        }
        self.pass.peer_left = true;
        why_unanswered(sent, &std::mem::take(&mut self.memory.greeting))
    }

    /// Sends nothing, and collects until `enough` has come or the moment is there.
    pub async fn listen(
        &mut self,
        until: Duration,
        enough: impl Fn(&Heard) -> bool,
    ) -> Result<Heard, Error> {
        let started = self.now;
        let mut heard = Heard::default();
        let mut more = Ok(true);
        while more == Ok(true) && self.now < until && !enough(&heard) {
            more = self.read_into(&mut heard, until, LONGEST_BACKLOG).await;
        }
        self.record_unasked(&heard, "while waiting", started).await;
        more.map(|_| heard)
    }

    /// Waits as long as a surplus answer could take. One that comes disturbs the pass.
    pub async fn settle(&mut self) -> Result<(), Error> {
        let usual = self.round_trip.unwrap_or_default() * 2 + Duration::from_millis(5);
        let until = self.after(usual.min(self.timeout()));
        self.listen(until, |heard| heard.has(FrameKind::Stray))
            .await
            .map(drop)
    }

    async fn read_into(
        &mut self,
        heard: &mut Heard,
        until: Duration,
        limit: usize,
    ) -> Result<bool, Error> {
        if !self.is_open || !self.link.can_read || self.link.medium == Medium::Datagram {
            return self.sleep_until(until).await.map(|()| false);
        }
        let bytes = self.receive(Route::Main, until).await?;
        if heard.bytes.len() + bytes.len() > limit {
            return Err(Error::Flood);
        }
        heard.frames.extend(self.decoder.feed(&bytes));
        heard.bytes.extend(&bytes);
        Ok(!bytes.is_empty())
    }

    pub(super) async fn record_unasked(&mut self, heard: &Heard, when: &str, started: Duration) {
        if !heard.bytes.is_empty() {
            self.judge(heard);
            let shown = &heard.bytes[..heard.bytes.len().min(LONGEST_REPLY)];
            self.record(&[], shown, format!("{when}: {}", heard.describe()), started)
                .await;
        }
    }

    pub(super) fn judge(&mut self, heard: &Heard) {
        self.pass.disturbed |= self.pass.has_asked && heard.has_unexpected();
        self.pass.had_surplus |= self.pass.has_asked && heard.has_surplus();
        let room = LONGEST_REPLY.saturating_sub(self.pass.overheard.len());
        self.pass.overheard.extend(heard.bytes.iter().take(room));
    }

    pub(super) fn wire_time(&self, bytes: usize) -> Duration {
        self.link
            .byte_time
            .saturating_mul(u32::try_from(bytes).unwrap_or(u32::MAX))
    }
}
