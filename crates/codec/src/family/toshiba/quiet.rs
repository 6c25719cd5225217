//! The time after a reset in which nothing may be sent, and the signs that end it (p. 5-196).

use std::time::Duration;

use super::codes::{Code, FINISHED};
use super::frames::Frame;
use super::models::WLAN_QUIET;
use super::{Toshiba, tec};
use crate::session::{self, Attempt, Decoder, FrameKind, Language, Received, Session};
use crate::steps::restart;
use crate::values::error::Error;
use crate::values::link::Medium;

/// What showed that the printer has started.
#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    ReadySignal,
    /// A desktop model gives this and the next at power-on (B-SX specification pp. 9-10).
    Xon,
    Dsr,
}

pub struct QuietPeriod<'a> {
    printer: &'a Toshiba,
    /// When the printer is taken to begin its reset, as seen from this end of the link.
    start: Duration,
    /// The end of a job is announced with the same code as the end of a reset, and comes first.
    was_working: bool,
    /// It was known to be at rest, so flow control has no other cause to signal.
    was_at_rest: bool,
    had_dsr: bool,
    signals: usize,
    pub sign: Option<Sign>,
}

impl<'a> QuietPeriod<'a> {
    /// Call this before the reset is sent, while the lines still show the old state.
    pub async fn prepare(
        printer: &'a Toshiba,
        session: &mut Session,
        attempt: &Attempt,
        was_working: bool,
    ) -> Result<Self, Error> {
        let was_at_rest = attempt.before.is_some() && !was_working;
        let watches_dsr =
            was_at_rest && !printer.is_portable && session.link.medium == Medium::Serial;
        Ok(Self {
            printer,
            start: session.now,
            was_working,
            was_at_rest,
            had_dsr: watches_dsr && session.lines().await?.dsr == Some(true),
            signals: 0,
            sign: None,
        })
    }

    /// Keeps the model's own period, which begins after `delay`.
    pub async fn keep(&mut self, session: &mut Session, delay: Duration) -> Result<(), Error> {
        self.start = session.after(delay + session.expected_round_trip());
        self.listen(session, self.printer.quiet, false).await?;
        // A serial server keeps its connection, and a printer's own radio does not.
        if session.link.medium == Medium::Network && !session.is_open() && self.may_be_wlan() {
            self.listen(session, WLAN_QUIET, false).await?;
        }
        Ok(())
    }

    fn may_be_wlan(&self) -> bool {
        self.printer.is_portable && self.sign.is_none()
    }

    /// No question tells the wireless LAN model from the others. So a B-EP is asked once, and if
    /// it is silent it gets that model's period. `true` if it has answered.
    pub async fn extend_if_silent(
        &mut self,
        session: &mut Session,
        deadline: Option<Duration>,
    ) -> Result<bool, Error> {
        let end = self.start + WLAN_QUIET;
        if !self.may_be_wlan() || !session.link.can_read || session.now >= end {
            return Ok(false);
        }
        session.begin_pass(false);
        let answer = match session.open().await {
            Ok(()) => session.ask_real_time(&self.printer.ping()).await,
            Err(error) => Err(error),
        };
        let frames = Decoder::of(session.family()).feed(&session.pass.first_bytes);
        self.take_signals(session, &frames);
        match answer {
            Ok(_) => return Ok(true),
            Err(Error::Link) => session.close().await,
            Err(error) if error.is_bad_answer() => {}
            Err(error) => return Err(error),
        }
        if self.sign.is_some() {
            return Ok(false);
        }
        if deadline.is_some_and(|deadline| deadline < end) {
            let left = end.saturating_sub(session.now).as_secs_f32().ceil();
            session.note(format!("It may be the wireless LAN model, which takes 30 s to reset. Send it nothing for another {left} s."));
            return Err(Error::Silent);
        }
        session.note("It was still silent after 5 s, so it was given the 30 s of the wireless LAN model. For that model, give --model toshiba-bep-wlan.");
        self.listen(session, WLAN_QUIET, !self.was_working).await?;
        Ok(false)
    }

    /// With `takes_late_answer`, any status frame ends the wait.
    async fn listen(
        &mut self,
        session: &mut Session,
        length: Duration,
        takes_late_answer: bool,
    ) -> Result<(), Error> {
        let until = self.start + length;
        if session.link.medium == Medium::IrTec {
            self.sign = tec::await_last_ack(session, until)
                .await?
                .then_some(Sign::ReadySignal);
            return Ok(());
        }
        let has_signs = carries_signs(session);
        let is_xon = |received: &Received| {
            let is_telling = has_signs && self.was_at_rest && !self.printer.is_portable;
            is_telling && received.has_xon() && !received.has(FrameKind::Junk)
        };
        let enough = |received: &Received| {
            is_xon(received)
                || (has_signs && self.is_ready(signals(&received.frames)))
                || (takes_late_answer && codes(&received.frames).any(|code| !code.is(&FINISHED)))
        };
        let (received, dsr_returned) = if self.had_dsr {
            restart::keep_quiet_watching_dsr(session, until, enough).await?
        } else {
            (restart::keep_quiet(session, until, enough).await?, false)
        };
        self.sign = (is_xon(&received).then_some(Sign::Xon)).or(dsr_returned.then_some(Sign::Dsr));
        self.take_signals(session, &received.frames);
        Ok(())
    }

    fn is_ready(&self, further_signals: usize) -> bool {
        self.signals + further_signals > usize::from(self.was_working)
    }

    fn take_signals(&mut self, session: &Session, frames: &[session::Frame]) {
        self.signals += signals(frames);
        if carries_signs(session) && self.is_ready(0) {
            self.sign = Some(Sign::ReadySignal);
        }
    }
}

/// The signs come on RS-232C only, but a network target may be a serial server in front of that.
fn carries_signs(session: &Session) -> bool {
    matches!(session.link.medium, Medium::Serial | Medium::Network)
}

fn codes(frames: &[session::Frame]) -> impl Iterator<Item = Code> {
    let unasked = frames
        .iter()
        .filter(|frame| matches!(frame.kind, FrameKind::Pushed | FrameKind::Stray));
    unasked.filter_map(|frame| Frame::of(&frame.bytes)?.code())
}

fn signals(frames: &[session::Frame]) -> usize {
    codes(frames).filter(|code| code.is(&FINISHED)).count()
}
