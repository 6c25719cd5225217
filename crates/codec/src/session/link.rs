//! The requests that a session makes of its caller: open, send, receive, wait and notify.

use std::time::Duration;

use super::{Decoder, Session};
use crate::values::error::Error;
use crate::values::link::{Lines, Medium, Route, VendorRequest};
use crate::values::redact::Redactor;
use crate::values::request::{Event, Exchange, Input, Request};
use crate::values::stall_record::StallRecord;

impl Session {
    async fn call(&mut self, request: Request) -> Result<Input, Error> {
        self.not_recorded &= !matches!(request, Request::Send { .. });
        let (now, input) = self.channel.call(request).await;
        self.now = now;
        match input {
            Input::Failed => Err(Error::Link),
            Input::Cancel => Err(Error::Cancelled),
            Input::NotRecorded => {
                self.not_recorded = true;
                Ok(Input::Received(Vec::new()))
            }
            input => Ok(input),
        }
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Opens the link unless it is open.
    pub async fn open(&mut self) -> Result<(), Error> {
        if !self.is_open {
            let Input::Opened(link) = self.call(Request::Open).await? else {
                return Err(Error::Link);
            };
            self.link = link;
            self.is_open = true;
            self.pass.was_reopened = true;
            self.decoder = Decoder::of(self.family);
            // Another program may have been answered a moment ago.
            self.last_heard = self.now;
            self.times_opened += 1;
        }
        Ok(())
    }

    pub async fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            let _ = self.call(Request::Close).await;
        }
    }

    pub async fn send(&mut self, route: Route, bytes: &[u8]) -> Result<(), Error> {
        self.send_wrapped(route, &[], bytes).await
    }

    /// Sends a command behind a header, which the printer's buffer never sees.
    pub async fn send_wrapped(
        &mut self,
        route: Route,
        header: &[u8],
        command: &[u8],
    ) -> Result<(), Error> {
        // A datagram is answered by the network interface, and is not kept behind a fault.
        if !matches!(route, Route::Udp(_)) && self.link.medium != Medium::Datagram {
            self.spend(command.len())?;
        }
        let bytes = [header, command].concat();
        self.call(Request::Send { route, bytes }).await.map(drop)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes.spend(bytes)
    }

    pub async fn receive(&mut self, route: Route, until: Duration) -> Result<Vec<u8>, Error> {
        self.fetch(Request::Receive { route, until }).await
    }

    pub async fn vendor_request(&mut self, request: VendorRequest) -> Result<Vec<u8>, Error> {
        self.fetch(Request::Vendor(request)).await
    }

    async fn fetch(&mut self, request: Request) -> Result<Vec<u8>, Error> {
        let Input::Received(mut bytes) = self.call(request).await? else {
            return Err(Error::Link);
        };
        self.redactor.apply(&mut bytes);
        if !bytes.is_empty() {
            self.last_heard = self.now;
        }
        Ok(bytes)
    }

    pub async fn sleep_until(&mut self, moment: Duration) -> Result<(), Error> {
        if moment > self.now {
            self.call(Request::Sleep(moment)).await?;
        }
        Ok(())
    }

    /// The lines, or none of them on a link that cannot read them.
    pub async fn lines(&mut self) -> Result<Lines, Error> {
        match self.call(Request::ReadLines).await {
            Ok(Input::Lines(lines)) => Ok(lines),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(Lines::default()),
        }
    }

    pub async fn hold_init(&mut self, duration: Duration) -> Result<(), Error> {
        let started = self.now;
        self.call(Request::HoldInit(duration)).await?;
        self.record(&[], &[], "held the INIT line".into(), started)
            .await;
        Ok(())
    }

    /// A cancellation is not lost here: the caller repeats it at the next real request.
    pub async fn notify(&mut self, event: Event) {
        let _ = self.call(Request::Notify(event)).await;
    }

    pub async fn announce_wait(&mut self, reason: impl Into<String>, until: Duration) {
        let reason = reason.into();
        self.notify(Event::Waiting { reason, until }).await;
    }

    pub async fn record(
        &mut self,
        sent: &[u8],
        received: &[u8],
        mut meaning: String,
        started: Duration,
    ) {
        if self.not_recorded && !sent.is_empty() {
            meaning += " (not in the trace)";
        }
        let mut received = received.to_vec();
        Redactor::default().apply(&mut received);
        let exchange = Exchange {
            sent: sent.to_vec(),
            received,
            meaning,
            elapsed: self.now.saturating_sub(started),
        };
        self.notify(Event::Exchange(exchange)).await;
    }

    /// What the caller has kept from other runs, and its calendar time; `None` if it keeps nothing.
    pub async fn recall(&mut self) -> Option<(Option<StallRecord>, Duration)> {
        if !self.settings.remembers {
            return None;
        }
        match self.call(Request::Recall).await {
            Ok(Input::Recalled { record, time }) => Some((record, time)),
            _ => None,
        }
    }

    pub async fn remember(&mut self, record: Option<StallRecord>) {
        if self.settings.remembers {
            let _ = self.call(Request::Remember(record)).await;
        }
    }
}
