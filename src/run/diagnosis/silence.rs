//! The causes of silence that can apply to this link and this model.

use posdiag_codec::Medium;

use super::{COVER, Circumstances, SPEED_HINT, TOO_SLOW};
use crate::ports;
use crate::support::failure::{Failure, Kind};
use crate::target::Target;

const OTHER_CLIENT: &str =
    "Another client, such as the till, holds the port. A second one connects and hears nothing.";
const NOT_ASKED: &str = "It is a Toshiba, a SureMark or a Zebra. Their questions are unsafe on other printers, so only `posdiag probe` or --model asks them.";

impl Circumstances<'_> {
    pub(super) fn silence(&self) -> Failure {
        match self.had_answered {
            true => self.with_hidden_holder(self.later_silence()),
            false => self.with_late_run(self.with_hidden_holder(self.total_silence())),
        }
    }

    /// What a serial port's handshake lines mean for the user.
    fn cable(&self) -> String {
        let lines = self.link_state.lines;
        let Some((dsr, cts)) = lines.dsr.zip(lines.cts).filter(|_| self.is_serial()) else {
            return String::new();
        };
        let meaning = match dsr || cts {
            true => "though something is on the cable",
            false => "and no sign of a printer on the cable",
        };
        let [dsr, cts] = [dsr, cts].map(|is_high| if is_high { "high" } else { "low" });
        format!(", {meaning} (DSR {dsr} and CTS {cts})")
    }

    /// A till that runs as another user can have the port open unseen, and read our answers.
    fn with_hidden_holder(&self, mut failure: Failure) -> Failure {
        let device = match &self.printer.target {
            Target::Device(path) | Target::IrComm(path) | Target::IrTec(path) => Some(&**path),
            Target::Usb(_) => None,
            _ => return failure,
        };
        if cfg!(windows) && self.medium() == Medium::Usb {
            let cause = "Another program has the printer open and takes the answers: the till, or the maker's status monitor.";
            failure
                .causes
                .insert(failure.causes.len().min(1), cause.into());
        }
        if ports::holders_may_be_hidden() {
            let command = ports::command_to_find_holder(device);
            let cause = format!(
                "Another program has the port and takes the answers. Other users' programs could not be seen; to see them, run `{command}`."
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

    fn total_silence(&self) -> Failure {
        let lines = self.link_state.lines;
        let (message, hint, mut causes) = match self.medium() {
            Medium::Serial if (lines.dsr, lines.cts) == (Some(false), Some(false)) => (
                "no answer",
                "Check the power and the cable. Then match --baud to the self-test page, or run probe --scan-baud.",
                vec![
                    "The printer is off or unplugged.",
                    "The cable is wrong. Most printers need a null-modem cable with the handshake lines wired.",
                    "The speed or the framing is wrong.",
                ],
            ),
            Medium::Serial if lines.dsr == Some(true) => (
                "no answer",
                SPEED_HINT,
                vec!["The speed or the framing is wrong."],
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
            Some(model) => causes.extend(model.silence_causes_on(self.medium())),
            None if !self.asked_everything => causes.push(NOT_ASKED),
            None => {}
        }
        // A model that needs another kind of cable says so in place of the usual advice.
        let usual = causes.iter().position(|cause| cause.contains("null-modem"));
        let own = causes
            .iter()
            .position(|cause| cause.contains("not a null modem"));
        if let Some((usual, own)) = usual.zip(own) {
            causes[usual] = causes.remove(own);
        }
        causes.push(COVER);
        let carries_packets = matches!(self.medium(), Medium::Datagram | Medium::IrTec);
        if !carries_packets && !causes.iter().any(|cause| cause.contains("--unstick")) {
            causes.push("A job broke off inside an image, which now swallows every command: try reset --unstick.");
        }
        causes.push(TOO_SLOW);
        if self
            .model
            .is_none_or(|model| model.id.starts_with("escpos"))
        {
            causes.push("Some cheap printers never answer at all.");
        }
        let hint = match causes.contains(&NOT_ASKED) {
            true => format!(
                "{hint} If it may be a Toshiba, a SureMark or a Zebra, give --model or run probe."
            ),
            // The self-test page takes a power cycle, which loses the receipts that are waiting.
            false if self.was_sent_an_action => format!(
                "First close the cover and check the paper: the printer may be waiting for that. If it stays silent: {hint}"
            ),
            false => hint.into(),
        };
        Failure::new(
            Kind::Silent,
            format!("{message}{}{}", self.at_speed(), self.cable()),
            hint,
        )
        .with_causes(causes)
    }

    fn later_silence(&self) -> Failure {
        let (hint, first) = match self.was_sent_an_action {
            true => (
                "Run status in a moment. If it stays silent with paper in and the cover closed, switch it off and on.",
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
            .flat_map(|model| model.silence_causes_on(self.medium()));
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
}
