//! Polls for ever, and keeps a stalled printer's buffer from filling with the polls.

use std::time::Duration;

use super::status;
use crate::decoder::FrameKind;
use crate::error::Error;
use crate::link::{Lines, Medium};
use crate::procedure::Event;
use crate::report::Report;
use crate::session::{Heard, Session};
use crate::status::Status;

/// The budget is spread so as to last a fault of this length: a long weekend.
const HORIZON: Duration = Duration::from_secs(3 * 24 * 60 * 60);
/// A stall is taken to be at least this old, so that a short interval cannot use the budget up.
const YOUNGEST: Duration = Duration::from_secs(2);
/// Bytes held back from the schedule, for reading the whole state when something changes.
const RESERVE: usize = 33;

/// Whether something came that may mean a change.
pub fn is_news(heard: &Heard) -> bool {
    heard.has_xon() || heard.has(FrameKind::Pushed) || heard.has(FrameKind::Stray)
}

pub async fn run(mut session: Session, interval: Duration) -> Report {
    let mut vigil: Option<Vigil> = None;
    let mut next = None;
    loop {
        let polled = match &mut vigil {
            Some(vigil) => vigil.poll(&mut session).await,
            None => Some(status::connect_and_read(&mut session).await),
        };
        if let Some(status) = polled {
            if status == Err(Error::Cancelled) {
                break;
            }
            if let Ok(status) = &status {
                vigil = Vigil::follow(vigil, status, &mut session, interval).await;
            }
            if status == Err(Error::Link) || session.pass.peer_left {
                session.close().await;
            }
            let reading = session.conclude(Report::of(status));
            session.notify(Event::Reading(Box::new(reading))).await;
        }
        if session.link.blocks_others {
            session.close().await;
        }
        // Keep the beat, but leave a shared printer to the till for a while after a slow poll.
        let on_the_beat = next
            .filter(|&due| due <= session.now)
            .unwrap_or(session.now)
            + interval;
        let due = on_the_beat.max(session.after(interval / 2));
        next = Some(due);
        let waited = match &mut vigil {
            Some(vigil) if session.is_open() => vigil.listen(&mut session, due).await,
            _ => session.sleep_until(due).await,
        };
        match waited {
            Err(Error::Cancelled) => break,
            Err(_) => session.close().await,
            Ok(()) => {}
        }
    }
    session.conclude(Report::of(Err(Error::Cancelled)))
}

/// The watch on a stalled printer.
struct Vigil {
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
    async fn follow(
        earlier: Option<Self>,
        status: &Status,
        session: &mut Session,
        interval: Duration,
    ) -> Option<Self> {
        let stall = status.stall.as_ref()?;
        let mut vigil = match earlier {
            Some(vigil) => vigil,
            None => {
                // On a shared link the answer would go to whoever is connected by then.
                let link = &session.link;
                let private = !link.blocks_others && link.medium != Medium::Datagram;
                if let Some(sentinel) = stall.sentinel.as_ref().filter(|_| private) {
                    let _ = session.tell(sentinel).await;
                }
                Self {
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
        let stretch = HORIZON.div_duration_f64(age).max(8.0);
        let growth = stretch.powf(1.0 / glances.max(1) as f64) - 1.0;
        self.next_glance = session.after(age.min(HORIZON).mul_f64(growth.min(1.0)));
    }

    /// `None` when nothing was asked and nothing new is known.
    async fn poll(&mut self, session: &mut Session) -> Option<Result<Status, Error>> {
        if let Err(error) = self.look_for_free(session).await {
            self.link_was_down |= error == Error::Link;
            self.last = None;
            return Some(Err(error));
        }
        let has_news = std::mem::take(&mut self.has_news);
        let spent = session
            .budget()
            .is_some_and(|left| left < RESERVE / 2 + self.glance_cost);
        if std::mem::take(&mut self.seems_drained) && spent {
            session.saw_draining();
        } else if spent {
            return Some(Err(Error::BudgetSpent));
        } else if !has_news && session.now < self.next_glance {
            return None;
        }
        let status = match self.last.take() {
            Some(last) => status::refresh(session, &last).await,
            None => status::read_briefly(session).await,
        };
        self.link_was_down |= status == Err(Error::Link);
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

    async fn listen(&mut self, session: &mut Session, until: Duration) -> Result<(), Error> {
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
