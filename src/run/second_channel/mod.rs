//! Asks a printer's network card when its print port does not answer, and for targets that have
//! no print port, such as `snmp://`.

mod ask;
mod explain;

use std::time::Instant;

use posdiag_codec::Model;
use posdiag_codec::network::{Inquiry, Message, Protocol, Purpose};

use super::check::RunContext;
use super::fleet::Slots;
use crate::report::finding::Finding;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
use crate::support::wait;
use crate::target::{Address, RAW_TCP_PORT, Target};
use crate::trace::{Transcript, Transcripts};
use ask::OwnConnection;

/// An action needs the print port, so a reading from elsewhere would only hide its failure.
const LOOKING: [&str; 3] = ["status", "probe", "watch"];

/// The second channel of one printer.
pub struct SecondChannel<'a> {
    printer: &'a Printer,
    context: &'a RunContext,
    /// Takes the network's place in a replay.
    recorded: Option<Transcripts>,
}

impl<'a> SecondChannel<'a> {
    pub fn new(printer: &'a Printer, context: &'a RunContext) -> Self {
        Self {
            printer,
            context,
            recorded: printer.trace().map(Transcripts::of),
        }
    }

    /// Mends a finding that failed, if the card has more to say. `slots` bounds the sockets of a
    /// fleet; a link that is still open has its slot already.
    pub async fn consult(
        &mut self,
        finding: &mut Finding,
        link_is_open: bool,
        slots: Option<&Slots>,
    ) {
        let failure = finding
            .failure
            .as_ref()
            .filter(|_| LOOKING.contains(&finding.command));
        let Some(kind) = failure.map(|failure| failure.kind) else {
            return;
        };
        let (started, model) = (Instant::now(), finding.report.model);
        let transcript = match self.converse(kind, model, link_is_open, slots).await {
            Some(Ok(transcript)) => transcript,
            // Where the card is the only way in, or Ctrl-C came, this is what went wrong.
            Some(Err(failure))
                if kind == Kind::Unsupported || failure.kind == Kind::Interrupted =>
            {
                finding.failure = Some(failure);
                return;
            }
            _ => return,
        };
        if let Some(recorder) = &self.context.recorder {
            recorder.add(&transcript);
        }
        for exchange in Message::exchanges(&transcript.messages) {
            self.context.progress.exchange(self.printer, &exchange);
            finding.exchanges.push(exchange);
        }
        finding.has_sent = true;
        finding.elapsed += started.elapsed();
        // A live run reads its own transcript too, so that a replay cannot come out differently.
        let purpose = transcript
            .parties
            .only
            .map_or(Purpose::PrintPort(model), Purpose::Only);
        let mut inquiry = Inquiry::new(purpose, transcript.parties.host, b"");
        let replies = transcript
            .messages
            .iter()
            .filter(|message| message.is_reply);
        replies.for_each(|reply| inquiry.hear(&reply.packet));
        explain::apply(finding, &inquiry, &transcript.parties);
    }

    /// `None` if there is no one to ask after a failure of this kind.
    async fn converse(
        &mut self,
        kind: Kind,
        model: Option<&'static Model>,
        link_is_open: bool,
        slots: Option<&Slots>,
    ) -> Option<Result<Transcript, Failure>> {
        if let Some(recorded) = &mut self.recorded {
            (kind == Kind::Unsupported || is_unanswered(kind)).then_some(())?;
            return recorded.play().map(Ok);
        }
        let (address, purpose) = plan(&self.printer.target, model, kind)?;
        let _slot = match slots.filter(|_| !link_is_open) {
            Some(slots) => slots.take().await,
            None => None,
        };
        let connection = match kind {
            _ if link_is_open => OwnConnection::Open,
            Kind::Refused | Kind::ConnectTimeout | Kind::Unsupported => OwnConnection::NeverMade,
            _ => OwnConnection::Closed,
        };
        let (address, timeout) = (address.clone(), self.context.timeout);
        let asked = wait::blocking(move || ask::host(&address, purpose, timeout, connection));
        Some(asked.await.and_then(|transcript| transcript))
    }
}

/// Whether the port was refused, silent or held. Junk shows that something else is wrong.
fn is_unanswered(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Refused | ConnectTimeout | Silent | Closed | WriteTimeout
    )
}

/// Whom to ask and what for, after a failure of this kind.
fn plan<'a>(
    target: &'a Target,
    model: Option<&'static Model>,
    kind: Kind,
) -> Option<(&'a Address, Purpose)> {
    match (target, kind) {
        // An agent has no link to open, so every procedure ends in this way.
        (Target::Snmp(address), Kind::Unsupported) => {
            Some((address, Purpose::Only(Protocol::Snmp)))
        }
        (Target::Tcp(address), _) if address.port == RAW_TCP_PORT && is_unanswered(kind) => {
            Some((address, Purpose::PrintPort(model)))
        }
        // Another port may be a serial server's, whose other services say nothing of the printer.
        (Target::Tcp(address), Kind::Closed | Kind::Silent) => Some((
            address,
            Purpose::of_status_port(address.port, model, kind == Kind::Closed)?,
        )),
        _ => None,
    }
}
