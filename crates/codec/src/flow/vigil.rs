//! Keeps a stalled printer's buffer from filling with polls, and still sees the fault end soon.

use std::time::Duration;

use super::status;
use crate::decoder::FrameKind;
use crate::error::Error;
use crate::link::{Lines, Medium};
use crate::session::{Heard, Session};
use crate::status::Status;

/// The budget is spread so as to last a fault of this length: a long weekend.
const HORIZON: Duration = Duration::from_secs(3 * 24 * 60 * 60);
/// A silent printer is more likely off than stalled, so its budget lasts this long and renews.
const HORIZON_OF_SILENCE: Duration = Duration::from_secs(60 * 60);
const LONGEST_GAP_IN_SILENCE: Duration = Duration::from_secs(5 * 60);
/// A stall is taken to be at least this old, so that a short interval cannot use the budget up.
const YOUNGEST: Duration = Duration::from_secs(2);
/// Bytes held back from the schedule, for reading the whole state when something changes.
const RESERVE: usize = 33;

/// Whether something came that may mean a change.
pub fn is_news(heard: &Heard) -> bool {
    heard.has_xon() || heard.has(FrameKind::Pushed) || heard.has(FrameKind::Stray)
}

/// The watch on a stalled printer.
pub struct Vigil {
    /// The printer has said nothing, so the stall is only a possibility.
    is_suspected: bool,
    since: Duration,
    next_glance: Duration,
    /// `None` when the last look failed, so that the next must be a whole reading.
    last: Option<Status>,
    glance_cost: usize,
    lines: Lines,
    last_news: Vec<u8>,
    has_news: bool,
    /// The printer gave a sign that its buffer has emptied.
    seems_drained: bool,
    link_was_down: bool,
    interval: Duration,
}

impl Vigil {
    async fn begin(session: &mut Session, interval: Duration, is_suspected: bool) -> Self {
        Self {
            is_suspected,
            since: session.now,
            next_glance: session.now,
            last: None,
            glance_cost: 1,
            lines: session.lines().await.unwrap_or_default(),
            last_news: Vec::new(),
            has_news: false,
            seems_drained: false,
            link_was_down: false,
            interval,
        }
    }

    pub async fn suspect(session: &mut Session, interval: Duration) -> Option<Self> {
        session
            .settings
            .model
            .filter(|model| model.family.fills_when_stalled())?;
        session.saw_stall();
        Some(Self::begin(session, interval, true).await)
    }

    pub async fn follow(
        earlier: Option<Self>,
        status: &Status,
        session: &mut Session,
        interval: Duration,
    ) -> Option<Self> {
        let stall = status.stall.as_ref()?;
        let mut vigil = match earlier.filter(|earlier| !earlier.is_suspected) {
            Some(vigil) => vigil,
            None => {
                // On a shared link the answer would go to whoever is connected by then.
                let link = &session.link;
                let private = !link.blocks_others && link.medium != Medium::Datagram;
                if let Some(sentinel) = stall.sentinel.as_ref().filter(|_| private) {
                    let _ = session.tell(sentinel).await;
                }
                Self::begin(session, interval, false).await
            }
        };
        vigil.last = Some(status.clone());
        vigil.glance_cost = stall.glance.bytes.len();
        vigil.schedule(session);
        Some(vigil)
    }

    /// Each gap is the same fraction of the stall's age, so a short fault is followed closely.
    fn schedule(&mut self, session: &Session) {
        let glances =
            session.budget().unwrap_or_default().saturating_sub(RESERVE) / self.glance_cost;
        let age = session
            .now
            .saturating_sub(self.since)
            .max(YOUNGEST.max(self.interval));
        let (horizon, longest_gap) = if self.is_suspected {
            (HORIZON_OF_SILENCE, LONGEST_GAP_IN_SILENCE)
        } else {
            (HORIZON, HORIZON)
        };
        let stretch = horizon.div_duration_f64(age).max(8.0);
        let growth = stretch.powf(1.0 / glances.max(1) as f64) - 1.0;
        self.next_glance =
            session.after(age.min(horizon).mul_f64(growth.min(1.0)).min(longest_gap));
    }

    /// `None` when nothing was asked and nothing new is known.
    pub async fn poll(&mut self, session: &mut Session) -> Option<Result<Status, Error>> {
        if let Err(error) = self.look_for_free(session).await {
            self.link_was_down |= error == Error::Link;
            self.last = None;
            return Some(Err(error));
        }
        let has_news = std::mem::take(&mut self.has_news);
        let spent = session
            .budget()
            .is_some_and(|left| left < RESERVE / 2 + self.glance_cost);
        if (std::mem::take(&mut self.seems_drained) || self.is_suspected) && spent {
            session.saw_draining();
            session.saw_stall();
        } else if spent {
            return Some(Err(Error::BudgetSpent));
        } else if !has_news && session.now < self.next_glance {
            return None;
        }
        let budget = session.budget();
        let status = match self.last.take() {
            Some(last) => status::refresh(session, &last).await,
            None => status::read_briefly(session).await,
        };
        self.link_was_down |= status == Err(Error::Link);
        if let (Err(_), Some(before), Some(after)) = (&status, budget, session.budget()) {
            self.glance_cost = before.saturating_sub(after).max(1);
        }
        self.schedule(session);
        Some(status)
    }

    async fn look_for_free(&mut self, session: &mut Session) -> Result<(), Error> {
        session.open().await?;
        let heard = session.drain().await?;
        self.consider(&heard);
        let lines = session.lines().await?;
        let came_back = std::mem::take(&mut self.link_was_down);
        self.has_news |= lines != self.lines || came_back;
        self.seems_drained |= came_back || (self.lines.dsr, lines.dsr) == (Some(false), Some(true));
        self.lines = lines;
        Ok(())
    }

    pub async fn listen(&mut self, session: &mut Session, until: Duration) -> Result<(), Error> {
        while !self.has_news && session.now < until {
            let heard = session.listen(until, is_news).await?;
            self.consider(&heard);
        }
        Ok(())
    }

    /// A printer that repeats one frame on a timer is not bringing news.
    fn consider(&mut self, heard: &Heard) {
        let news = heard
            .frames
            .iter()
            .rfind(|frame| frame.kind != FrameKind::Junk);
        if let Some(frame) = news.filter(|frame| frame.bytes != self.last_news) {
            self.last_news.clone_from(&frame.bytes);
            self.has_news |= is_news(heard);
            self.seems_drained |= heard.has_xon() || heard.has(FrameKind::Stray);
        }
    }
}
