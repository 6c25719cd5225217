//! Says what was seen in place of an answer, and ranks the causes.

use posdiag_codec::{Error, Medium, Model, hex, printable};

use crate::link::{self, LineSettings};
use crate::ports;
use crate::run::driver::LinkState;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};
use crate::target::Target;

const SPEED_HINT: &str = "Print the self-test page (most printers: hold FEED while switching on) and match --baud and --framing to it, or run `posdiag probe TARGET --scan-baud`.";
const OTHER_CLIENT: &str =
    "Another client, such as the till, holds the port. A second one connects and hears nothing.";
const NOT_ASKED: &str = "It is a Toshiba or a Zebra. Their questions are unsafe on other printers, so only `posdiag probe` or --model asks them.";
const TOO_SLOW: &str = "It answers more slowly than --timeout allows.";
const WRONG_MODEL: &str = "--model is wrong. `posdiag status` without it finds most makes.";
const OTHER_MODEL: &str = "It is another kind of printer, or in another mode.";
const COVER: &str = "The cover is open, and some printers say nothing then.";
const SHOWN_BYTES: usize = 40;

/// The circumstances of a procedure that ended without a status.
pub struct Circumstances<'a> {
    pub printer: &'a Printer,
    pub model: Option<&'static Model>,
    pub line: LineSettings,
    pub link_state: &'a LinkState,
    /// Whether the search for the model included the intrusive questions.
    pub asked_everything: bool,
    /// Whether some question got a valid answer, which rules out the cable and the speed.
    pub had_answered: bool,
    pub was_sent_an_action: bool,
}

impl Circumstances<'_> {
    pub fn explain(&self, error: &Error) -> Failure {
        let error = match error {
            Error::Junk(bytes) if is_only_a_banner(bytes) => &Error::Silent,
            error => error,
        };
        let failure = self.describe(error);
        match error {
            _ if self.had_answered || self.printer.model.is_none() => failure,
            Error::Silent => self.with_wrong_model(failure, &[]),
            Error::Junk(bytes) => self.with_wrong_model(failure, bytes),
            _ => failure,
        }
    }

    /// Comes first when a frame or the port's own ids show another maker.
    fn with_wrong_model(&self, mut failure: Failure, bytes: &[u8]) -> Failure {
        let info = self.link_state.info.as_ref();
        let labelled =
            info.and_then(|info| Model::suggested_by(info.usb_ids, info.device_id.as_deref()));
        let signs = [
            (Model::recognised_in(bytes), "these bytes look like"),
            (labelled, "the port's ids point to"),
        ];
        let is_other = |model: &&Model| self.model.is_some_and(|given| given.maker != model.maker);
        let shown = signs
            .into_iter()
            .find_map(|(model, sign)| Some((model.filter(is_other)?, sign)));
        match shown {
            Some((Model { id, name, .. }, sign)) => {
                failure
                    .causes
                    .insert(0, format!("--model is wrong: {sign} {name}."));
                failure.hint = format!(
                    "Try --model {id}, or leave --model out. If that fails: {}",
                    failure.hint
                );
            }
            None => {
                let place = failure
                    .causes
                    .iter()
                    .position(|cause| [OTHER_MODEL, COVER].contains(&&**cause));
                failure
                    .causes
                    .insert(place.unwrap_or(failure.causes.len()), WRONG_MODEL.into());
            }
        }
        failure
    }

    fn describe(&self, error: &Error) -> Failure {
        match error {
            Error::Link => self.link_state.failure.clone().unwrap_or_else(|| Failure::new(Kind::Closed, error.to_string(), "Try again.")),
            Error::Silent if self.had_answered => self.with_hidden_holder(self.later_silence()),
            Error::Silent => self.with_late_run(self.with_hidden_holder(self.silence())),
            Error::Junk(bytes) => self.junk(bytes),
            Error::Echo => Failure::new(Kind::Echo, format!("our own bytes came back{}", self.settings()), "Check what is at the other end of this link.").with_causes([
                "A loopback plug is on the port, or the cable joins transmit to receive.",
                "A modem, a console or a server that echoes is there, and no printer.",
            ]),
            Error::Flood => Failure::new(Kind::Junk, error.to_string(), "Check that this is the printer's port.")
                .with_causes(["Another device, such as a scale or a scanner, is sending on this link without pause."]),
            Error::Inconsistent => Failure::new(Kind::Inconsistent, error.to_string(), "Ask again, with -v to see the bytes. On a slow link, raise --timeout.").with_causes([
                "Answers come late, twice or damaged: the link is slow or noisy.",
                "Another program is asking the printer at the same time.",
                "The printer's state keeps changing.",
            ]),
            Error::OneWay => Failure::new(
                Kind::OneWay,
                "this link carries no answers, and its status lines prove nothing",
                if self.model.is_none() { "Give --model. If that does not help, use the printer's serial or network port." } else { "Use the printer's serial or network port." },
            ),
            Error::BudgetSpent => Failure::new(
                Kind::BudgetSpent,
                "the printer was stalled when last asked, and more questions could overfill its buffer",
                "Fix the fault at the printer, then run status again.",
            ),
            Error::Cancelled => Failure::new(Kind::Interrupted, "stopped before the result was known", "Run status to see where it stands."),
            Error::Unsupported { what, instead } => Failure::new(Kind::Unsupported, what, instead),
            _ => Failure::new(Kind::Junk, error.to_string(), "Run it again with -v to see the bytes."),
        }
    }

    fn medium(&self) -> Medium {
        self.link_state
            .info
            .as_ref()
            .map_or_else(|| self.printer.medium(), |info| info.medium)
    }

    fn is_serial(&self) -> bool {
        link::has_speed(self.medium())
    }

    fn settings(&self) -> String {
        let level = |high| if high { "high" } else { "low" };
        match (
            self.is_serial(),
            self.link_state.lines.dsr.zip(self.link_state.lines.cts),
        ) {
            (false, _) => String::new(),
            (true, None) => format!(" at {}; this port does not show DSR and CTS", self.line),
            (true, Some((dsr, cts))) => format!(
                " at {}, with DSR {} and CTS {}",
                self.line,
                level(dsr),
                level(cts)
            ),
        }
    }

    /// A till that runs as another user can have the port open unseen, and read our answers.
    fn with_hidden_holder(&self, mut failure: Failure) -> Failure {
        let device = match &self.printer.target {
            Target::Device(path) | Target::IrComm(path) | Target::IrTec(path) => Some(&**path),
            Target::Usb(_) => None,
            _ => return failure,
        };
        if ports::holders_may_be_hidden() {
            let command = ports::command_to_find_holder(device);
            let cause = format!(
                "Another program has the port and takes the answers. Other users' programs could not be seen: `{command}` would show it."
            );
            failure.causes.insert(failure.causes.len().min(1), cause);
        }
        failure
    }

    /// A connection that waits behind the till's takes our bytes, and not every peer drops them
    /// when we abort it.
    fn with_late_run(&self, mut failure: Failure) -> Failure {
        let is_tcp =
            self.medium() == Medium::Network || matches!(self.printer.target, Target::Rfc2217(_));
        if is_tcp && self.link_state.has_sent {
            failure.hint += " What was sent may still run, when the printer gets to it.";
        }
        failure
    }

    fn silence(&self) -> Failure {
        let lines = self.link_state.lines;
        let (message, hint, mut causes) = match self.medium() {
            Medium::Serial if (lines.dsr, lines.cts) == (Some(false), Some(false)) => (
                "no answer",
                "Check the power and the cable. Then match --baud to the self-test page, or run `posdiag probe TARGET --scan-baud`.",
                vec![
                    "The printer is off or unplugged: DSR and CTS are both low.",
                    "The cable is wrong. Most printers need a null-modem cable with the handshake lines wired.",
                    "The speed or the framing is wrong.",
                ],
            ),
            Medium::Serial => (
                "no answer",
                SPEED_HINT,
                vec![
                    "The speed or the framing is wrong.",
                    "The printer is off, or the cable is wrong: most need a null-modem cable.",
                ],
            ),
            Medium::IrComm | Medium::IrTec => (
                "no answer",
                "Hold the printer within 20 cm of the adapter, facing it, and check --baud.",
                vec!["The printer is out of range, asleep or off."],
            ),
            Medium::Network => (
                "connected, but no answer came",
                "Try again when the till is not printing, and look at the printer's lights.",
                vec![OTHER_CLIENT],
            ),
            Medium::Datagram => (
                "no answer to the datagrams",
                "Try the address without udp://.",
                vec![
                    "The printer is off, or a firewall drops UDP.",
                    "Another client is using the UDP port, which serves one.",
                ],
            ),
            _ => (
                "the port opened, but no answer came",
                "Look at the printer's lights, and check the interface mode on its self-test page.",
                vec!["The interface is in a one-way mode."],
            ),
        };
        match self.model {
            Some(model) => causes.extend(model.silence_causes),
            None if !self.asked_everything => causes.push(NOT_ASKED),
            None => {}
        }
        causes.push(COVER);
        if !causes.iter().any(|cause| cause.contains("--unstick")) {
            causes.push("A job broke off inside an image, which now swallows every command: try reset --unstick.");
        }
        causes.extend([TOO_SLOW, "Some cheap printers never answer at all."]);
        let hint = match causes.contains(&NOT_ASKED) {
            true => format!("Run `posdiag probe TARGET`, or give --model. If that fails: {hint}"),
            false => hint.into(),
        };
        Failure::new(Kind::Silent, format!("{message}{}", self.settings()), hint)
            .with_causes(causes)
    }

    fn later_silence(&self) -> Failure {
        let (hint, first) = match self.was_sent_an_action {
            true => (
                "Run status in a moment. If it stays silent, switch it off and on.",
                "It is still restarting. For a reset, a longer --deadline waits for that.",
            ),
            false => (
                "Look at the printer's lights, and ask again with -v and a longer --timeout.",
                "It does not know every question that this model should.",
            ),
        };
        let own = self
            .model
            .into_iter()
            .flat_map(|model| model.silence_causes)
            .copied();
        let causes = [
            first,
            TOO_SLOW,
            "It was switched off or unplugged, or its cover was opened.",
        ];
        Failure::new(
            Kind::Silent,
            "the printer answered at first, and then did not",
            hint,
        )
        .with_causes(causes)
        .with_causes(own)
    }

    fn junk(&self, bytes: &[u8]) -> Failure {
        let head = &bytes[..bytes.len().min(SHOWN_BYTES)];
        let is_text = bytes.len() > 3
            && head
                .iter()
                .all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        let shown = if is_text {
            format!(
                "\"{}\"",
                printable(head.trim_ascii()).replace("\\x0D\\x0A", " ")
            )
        } else {
            hex(head)
        };
        let more = if head.len() < bytes.len() {
            " and more"
        } else {
            ""
        };
        let text = printable(bytes).to_ascii_lowercase();
        let (hint, causes) = if text.contains("http/") || text.contains("<html") {
            (
                "Use the printer's raw port, which is usually 9100.",
                vec!["This port is a web server's."],
            )
        } else if text.contains("in use") {
            (
                "Stop the other client, or try again later.",
                vec!["A serial server says that another client holds its port."],
            )
        } else if self.is_serial() && bytes.iter().all(|&byte| byte == 0) {
            (
                SPEED_HINT,
                vec![
                    "The speed is wrong: a much slower sender reads as zeros.",
                    "The printer is off, or a wire is loose: a line at rest reads as 00.",
                    OTHER_MODEL,
                ],
            )
        } else if is_text {
            (
                "Check that this is the printer's port.",
                vec![
                    "Something other than a printer is there: a console, a scale or another service.",
                    OTHER_MODEL,
                ],
            )
        } else if self.is_serial() {
            (
                SPEED_HINT,
                vec![
                    "The baud rate or the framing is wrong.",
                    OTHER_MODEL,
                    TOO_SLOW,
                    "Another device is on this port.",
                ],
            )
        } else {
            (
                "Check the port number and any --model. On a slow link, raise --timeout.",
                vec![
                    OTHER_MODEL,
                    TOO_SLOW,
                    "This port belongs to another service.",
                    "A serial server is set to the wrong baud rate, or speaks telnet: try rfc2217://.",
                ],
            )
        };
        Failure::new(
            Kind::Junk,
            format!(
                "{shown}{more} came back{}, which is no valid answer",
                self.settings().split(';').next().unwrap_or_default()
            ),
            hint,
        )
        .with_causes(causes)
    }
}

/// ser2net greets its clients whether or not a printer is behind it.
fn is_only_a_banner(bytes: &[u8]) -> bool {
    let line = bytes.trim_ascii();
    line.starts_with(b"ser2net port ") && line.iter().all(|byte| matches!(byte, b' '..=b'~'))
}
