//! Runs any procedure on any link.

use std::ops::ControlFlow;
use std::time::Duration;

use posdiag_codec::{
    Event, Input, Lines, LinkInfo, Procedure, Report, Request, Route, State, Step,
};

use crate::link::{LineSettings, Link, Opener, Undo};
use crate::run::fleet::{Slot, Slots};
use crate::run::state::StallFile;
use crate::support::clock::Clock;
use crate::support::failure::{Failure, Kind};
use crate::support::{interrupt, wait};

/// What the driver has seen of the link, for explaining a failure.
#[derive(Debug, Clone, Default)]
pub struct LinkState {
    pub info: Option<LinkInfo>,
    pub lines: Lines,
    /// The last request that failed.
    pub failure: Option<Failure>,
    /// Whether anything has been written to the link itself.
    pub has_sent: bool,
    /// Whether the link was still open at the last report.
    pub is_open: bool,
    /// The way by which the printer has answered. A side way counts for more than the link itself.
    pub answered_by: Option<Route>,
    /// The first bytes that came, where a serial server's banner or a Star's first frame would be.
    pub greeting: Vec<u8>,
}

const LONGEST_GREETING: usize = 256;
const SER2NET_NOTE: &str = "This port is served by ser2net. With `kickolduser: true`, which Debian's sample configuration sets, each connection throws the till off, even in mid-receipt. Set it to false before you ask this printer during trading.";

impl LinkState {
    fn add_notes(&self, report: &mut Report) {
        if String::from_utf8_lossy(&self.greeting).contains("ser2net") {
            report.notes.push(SER2NET_NOTE.into());
        }
    }
}

struct RunOnDrop(Option<Undo>);

impl Drop for RunOnDrop {
    fn drop(&mut self) {
        if let Some(undo) = self.0.take() {
            undo();
        }
    }
}

pub struct Driver<'a> {
    opener: Opener<'a>,
    link: Option<Box<dyn Link>>,
    /// Declared after the link, so that it is dropped once that has closed.
    after_last_close: RunOnDrop,
    line: LineSettings,
    timeout: Duration,
    is_cancelled: bool,
    pub clock: Clock,
    pub link_state: LinkState,
    /// The procedure is cancelled at this moment.
    pub stop_at: Duration,
    /// The link is open only while it has one of these.
    pub slots: Option<&'a Slots>,
    slot: Option<Slot<'a>>,
    /// Where a stall is remembered, for a printer that outlives this run.
    pub stall_file: Option<StallFile>,
    /// A watch has reported a reading, and has not begun the next.
    is_between_polls: bool,
}

impl<'a> Driver<'a> {
    pub fn new(opener: Opener<'a>, clock: Clock, line: LineSettings, timeout: Duration) -> Self {
        Self {
            opener,
            link: None,
            after_last_close: RunOnDrop(None),
            line,
            timeout,
            is_cancelled: false,
            clock,
            link_state: LinkState::default(),
            stop_at: Duration::MAX,
            slots: None,
            slot: None,
            stall_file: None,
            is_between_polls: false,
        }
    }

    pub fn line(&self) -> LineSettings {
        self.line
    }

    /// Takes effect on the open link, and on later ones.
    pub fn set_line(&mut self, line: LineSettings) -> Result<(), Failure> {
        self.link
            .as_mut()
            .map_or(Ok(()), |link| link.set_line(line))?;
        self.line = line;
        Ok(())
    }

    /// The link stays open afterwards, for another procedure. `observe` can cancel this one.
    pub async fn run(
        &mut self,
        mut procedure: Procedure,
        mut observe: impl AsyncFnMut(Event, &LinkState) -> ControlFlow<()>,
    ) -> Report {
        self.is_cancelled = false;
        let mut input = Input::Done;
        loop {
            input = match procedure.advance(self.clock.now(), input) {
                Step::Done(mut report) => {
                    self.complete(&mut report);
                    return report;
                }
                Step::Perform(Request::Notify(mut event)) => {
                    if let Event::Reading(report) = &mut event {
                        self.complete(report);
                        self.is_between_polls = true;
                    }
                    self.is_cancelled |= observe(event, &self.link_state).await.is_break();
                    Input::Done
                }
                Step::Perform(request) => self.perform(request).await.unwrap_or_else(|failure| {
                    let input = if failure.kind == Kind::Interrupted {
                        Input::Cancel
                    } else {
                        Input::Failed
                    };
                    self.link_state.failure = Some(failure);
                    input
                }),
            };
        }
    }

    /// Adds what only the driver knows.
    fn complete(&mut self, report: &mut Report) {
        if let Some(link) = self.link.as_mut().filter(|_| report.error.is_some()) {
            self.link_state.lines = link.lines();
        }
        self.link_state.is_open = self.link.is_some();
        self.slot.take_if(|_| self.link.is_none());
        self.link_state.add_notes(report);
        let warning = self.stall_file.as_ref().and_then(StallFile::warning);
        let can_print = (report.status.as_ref()).is_some_and(|status| status.state != State::Fault);
        report
            .notes
            .extend(warning.filter(|_| !can_print).map(Into::into));
    }

    pub async fn close(&mut self) {
        if let Some(link) = &self.link {
            wait::sleep(link.time_to_close()).await;
        }
        (self.link, self.slot) = (None, None);
    }

    async fn take_slot(&mut self) {
        if let Some(slots) = self.slots.filter(|_| self.slot.is_none()) {
            self.slot = slots.take().await;
        }
    }

    fn time_until(&self, moment: Duration) -> Duration {
        moment.min(self.stop_at).saturating_sub(self.clock.now())
    }

    fn must_stop(&self) -> bool {
        self.is_cancelled || interrupt::requested() || self.clock.now() >= self.stop_at
    }

    async fn perform(&mut self, request: Request) -> Result<Input, Failure> {
        let timeout = self.timeout;
        Ok(match request {
            Request::Close => {
                if let Some(undo) = self.link.as_mut().and_then(|link| link.keep_lines_up()) {
                    self.after_last_close.0 = Some(undo);
                }
                self.close().await;
                Input::Done
            }
            // Sends go out even after Ctrl-C: they may be what leaves the printer usable.
            Request::Send { route, bytes } => {
                self.link()?.send(route, &bytes, timeout)?;
                self.link_state.has_sent |= route == Route::Main;
                Input::Done
            }
            Request::Remember(record) => {
                if let Some(file) = &mut self.stall_file {
                    file.remember(record.as_ref()).await;
                }
                self.slot.take_if(|_| self.link.is_none());
                Input::Done
            }
            _ if self.must_stop() => Input::Cancel,
            Request::Recall => {
                // The lock is an open file too, so it waits for a slot.
                self.take_slot().await;
                self.is_between_polls = false;
                let Some(file) = &mut self.stall_file else {
                    return Ok(Input::Failed);
                };
                match file.recall().await {
                    Some((record, time)) => Input::Recalled { record, time },
                    None => Input::Failed,
                }
            }
            Request::Open => {
                if self.link.is_none() {
                    self.take_slot().await;
                    if self.must_stop() {
                        return Ok(Input::Cancel);
                    }
                    self.link = Some((self.opener)(self.line).await?);
                }
                let info = self.link()?.info();
                self.link_state.info = Some(info.clone());
                Input::Opened(info)
            }
            Request::Receive { route, until } => self.receive(route, until).await?,
            Request::Sleep(until) => {
                wait::sleep(self.time_until(until)).await;
                if self.must_stop() {
                    Input::Cancel
                } else {
                    Input::Done
                }
            }
            Request::ReadLines => Input::Lines(
                self.link
                    .as_mut()
                    .map(|link| link.lines())
                    .unwrap_or_default(),
            ),
            Request::HoldInit(duration) => {
                self.link()?.hold_init(duration).map(|()| Input::Done)?
            }
            Request::Vendor(request) => {
                Input::Received(self.link()?.vendor_request(request, timeout)?)
            }
            _ => Input::Failed,
        })
    }

    async fn receive(&mut self, route: Route, until: Duration) -> Result<Input, Failure> {
        loop {
            let left = self.time_until(until);
            if !left.is_zero() && self.link()?.lacks_answer() {
                return Ok(Input::NotRecorded);
            }
            let bytes = self.link()?.receive(route, wait::may_block_for(left))?;
            if !bytes.is_empty() && (route != Route::Main || self.link_state.answered_by.is_none())
            {
                self.link_state.answered_by = Some(route);
            }
            let room = LONGEST_GREETING - self.link_state.greeting.len();
            self.link_state.greeting.extend(bytes.iter().take(room));
            if !bytes.is_empty() || self.clock.now() >= until {
                return Ok(Input::Received(bytes));
            }
            if self.must_stop() {
                return Ok(Input::Cancel);
            }
            // A connection that only waits for its turn must not keep other printers waiting.
            let longest = match self.slots.filter(|_| self.is_between_polls) {
                Some(slots) if slots.are_all_taken() => return Ok(Input::Failed),
                Some(_) => interrupt::SLICE,
                None => Duration::MAX,
            };
            wait::give_way(self.time_until(until).min(longest)).await;
        }
    }

    fn link(&mut self) -> Result<&mut dyn Link, Failure> {
        match &mut self.link {
            Some(link) => Ok(link.as_mut()),
            None => Err(Failure::new(
                Kind::Closed,
                "the link has closed",
                "Check the cable and the printer's power, and try again.",
            )),
        }
    }
}
