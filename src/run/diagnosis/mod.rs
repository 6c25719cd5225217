//! Says what was seen in place of an answer, and ranks the causes.

mod junk;
mod silence;

use posdiag_codec::{Error, Medium, Model};

use crate::link::{self, LineSettings};
use crate::run::driver::LinkState;
use crate::select::printer::Printer;
use crate::support::failure::{Failure, Kind};

const SPEED_HINT: &str = "Print the self-test page (most printers: hold FEED while switching on) and match --baud and --framing to it, or run probe --scan-baud.";
const TOO_SLOW: &str = "It answers more slowly than --timeout allows.";
const WRONG_MODEL: &str = "--model is wrong. Without it, most makes are found by asking.";
const OTHER_MODEL: &str = "It is another kind of printer, or in another mode.";
const COVER: &str = "The cover is open, and some printers say nothing then.";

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
        let greeted = Model::recognised_in(&self.link_state.greeting);
        let signs = [
            (Model::recognised_in(bytes), "these bytes look like"),
            (greeted, "what it sent first looks like"),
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
                failure.hint = format!("Try status --model {id}, or leave --model out.");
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
            Error::Silent => self.silence(),
            Error::Junk(bytes) => self.junk(bytes),
            Error::Echo => Failure::new(Kind::Echo, format!("our own bytes came back{}", self.at_speed()), "Check what is at the other end of this link.").with_causes([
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
                "this link carries no answers, so the printer cannot say how it is",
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

    /// The speed and framing in use, on a link that has them.
    fn at_speed(&self) -> String {
        match self.is_serial() {
            true => format!(" at {}", self.line),
            false => String::new(),
        }
    }
}

/// ser2net greets its clients whether or not a printer is behind it.
fn is_only_a_banner(bytes: &[u8]) -> bool {
    let line = bytes.trim_ascii();
    line.starts_with(b"ser2net port ") && line.iter().all(|byte| matches!(byte, b' '..=b'~'))
}
