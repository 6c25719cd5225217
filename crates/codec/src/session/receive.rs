//! Collects what a byte stream brings, asked for or not.

use std::time::Duration;

use super::decoder::{FrameKind, LONGEST_REPLY};
use super::{Received, Session, why_unanswered};
use crate::values::error::Error;
use crate::values::link::{Medium, Route};

/// Pushed frames pile up while no one reads, so a backlog may be longer than any reply.
const LONGEST_BACKLOG: usize = 16 * LONGEST_REPLY;
/// Each of this many bytes of a reply adds its time on the wire to the time-out.
const PACED_BYTES: usize = 300;
/// Once junk has spoilt an answer, this much silence means that all of it is in.
const END_OF_JUNK: Duration = Duration::from_millis(100);

impl Session {
    pub(super) async fn collect(
        &mut self,
        received: &mut Received,
        deadline: Duration,
        enough: impl Fn(&Received) -> bool,
    ) -> Result<(), Error> {
        loop {
            let spoilt = received.has(FrameKind::Junk);
            if !spoilt && enough(received) {
                return Ok(());
            }
            let mut until =
                deadline.saturating_add(self.wire_time(received.bytes.len().min(PACED_BYTES)));
            if spoilt {
                until = until.min(self.after(END_OF_JUNK + self.wire_time(2)));
            } else if received.is_only_zeros() {
                until = until.min(self.after(END_OF_JUNK + self.longest_trip()));
            }
            let late = self.now > until;
            let more = self.read_into(received, until, LONGEST_REPLY).await;
            if late || more != Ok(true) {
                if !enough(received) {
                    received.frames.extend(self.decoder.flush());
                }
                return more.map(drop);
            }
        }
    }

    /// Takes what is already waiting, so that it cannot pass for the next answer.
    pub async fn drain(&mut self) -> Result<Received, Error> {
        let started = self.now;
        let mut received = Received::default();
        let give_up = self.after(self.timeout());
        let drained = loop {
            match self
                .read_into(&mut received, self.now, LONGEST_BACKLOG)
                .await
            {
                Ok(true) if self.now > give_up => break Err(Error::Flood),
                Ok(true) => {}
                other => break other,
            }
        };
        self.keep_junk(&received);
        self.record_unasked(&received, "already waiting", started)
            .await;
        drained
            .map(|_| received)
            .map_err(|error| self.explain_hang_up(error, &[]))
    }

    pub(super) fn keep_junk(&mut self, received: &Received) {
        if received.has(FrameKind::Junk) {
            self.last_junk.clone_from(&received.bytes);
        }
    }

    /// What a peer says before it hangs up is the better clue: "port in use", say.
    pub(super) fn explain_hang_up(&mut self, error: Error, sent: &[u8]) -> Error {
        if error != Error::Link || self.last_junk.is_empty() {
            return error;
        }
        self.pass.peer_left = true;
        why_unanswered(sent, &std::mem::take(&mut self.last_junk))
    }

    /// Sends nothing, and collects until `enough` has come or the moment is there.
    pub async fn listen(
        &mut self,
        until: Duration,
        enough: impl Fn(&Received) -> bool,
    ) -> Result<Received, Error> {
        let started = self.now;
        let mut received = Received::default();
        let mut more = Ok(true);
        while more == Ok(true) && self.now < until && !enough(&received) {
            more = self.read_into(&mut received, until, LONGEST_BACKLOG).await;
        }
        self.record_unasked(&received, "while waiting", started)
            .await;
        more.map(|_| received)
    }

    /// Takes the rest of what has begun to come.
    pub async fn listen_until_quiet(&mut self) -> Result<(), Error> {
        let give_up = self.after(self.timeout());
        loop {
            let until = self.after(END_OF_JUNK);
            if self.listen(until, |_| false).await?.bytes.is_empty() || self.now >= give_up {
                return Ok(());
            }
        }
    }

    /// Waits as long as a surplus answer could take. One that comes disturbs the pass.
    pub async fn settle(&mut self) -> Result<(), Error> {
        let usual = self.expected_round_trip() * 2 + Duration::from_millis(5);
        let until = self.after(usual.min(self.timeout()));
        self.listen(until, |received| received.has(FrameKind::Stray))
            .await
            .map(drop)
    }

    /// Waits as long as the answers to a write of this many bytes could take, whatever comes.
    pub async fn wait_out(&mut self, bytes: usize) -> Result<(), Error> {
        let usual = self.expected_round_trip() * 2 + Duration::from_millis(5);
        let until = self.after(usual.min(self.timeout()) + self.wire_time(bytes));
        self.listen(until, |_| false).await?;
        self.get_back_in_step().await
    }

    async fn read_into(
        &mut self,
        received: &mut Received,
        until: Duration,
        limit: usize,
    ) -> Result<bool, Error> {
        if !self.is_open || !self.link.can_read || self.link.medium == Medium::Datagram {
            return self.sleep_until(until).await.map(|()| false);
        }
        let bytes = self.receive(Route::Main, until).await?;
        if received.bytes.len() + bytes.len() > limit {
            return Err(Error::Flood);
        }
        if received.bytes.is_empty() {
            received.began_at = self.now;
        }
        received.frames.extend(self.decoder.feed(&bytes));
        received.bytes.extend(&bytes);
        Ok(!bytes.is_empty())
    }

    pub(super) async fn record_unasked(
        &mut self,
        received: &Received,
        when: &str,
        started: Duration,
    ) {
        if !received.bytes.is_empty() {
            self.keep_first_bytes(received);
            self.judge(received);
            let shown = &received.bytes[..received.bytes.len().min(LONGEST_REPLY)];
            self.record(
                &[],
                shown,
                format!("{when}: {}", received.describe()),
                started,
            )
            .await;
        }
    }

    pub(super) fn judge(&mut self, received: &Received) {
        self.pass.disturbed |= self.pass.has_asked && received.has_unexpected();
        self.pass.had_surplus |= self.pass.has_asked && received.has_surplus();
    }

    pub(super) fn keep_first_bytes(&mut self, received: &Received) {
        let room = LONGEST_REPLY.saturating_sub(self.pass.first_bytes.len());
        self.pass
            .first_bytes
            .extend(received.bytes.iter().take(room));
    }

    pub fn wire_time(&self, bytes: usize) -> Duration {
        self.link
            .byte_time
            .saturating_mul(u32::try_from(bytes).unwrap_or(u32::MAX))
    }
}
