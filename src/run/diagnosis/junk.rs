//! What bytes that are no answer suggest.

use posdiag_codec::{hex, printable};

use super::{Circumstances, OTHER_MODEL, SPEED_HINT, TOO_SLOW};
use crate::support::failure::{Failure, Kind};

const SHOWN_BYTES: usize = 40;

impl Circumstances<'_> {
    pub(super) fn junk(&self, bytes: &[u8]) -> Failure {
        let head = &bytes[..bytes.len().min(SHOWN_BYTES)];
        // Some printers put their text between STX and ETX.
        let unframed: Vec<u8> = head
            .iter()
            .copied()
            .filter(|byte| !matches!(byte, 0x02 | 0x03))
            .collect();
        let is_text = unframed.len() > 3
            && unframed
                .iter()
                .all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        let shown = if is_text {
            format!(
                "\"{}\"",
                printable(unframed.trim_ascii()).replace("\\x0D\\x0A", " ")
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
                self.at_speed()
            ),
            hint,
        )
        .with_causes(causes)
    }
}
