//! Identity, serial number and odometer. All are answered during a fault too.

use super::reading::last_replies;
use super::replies::Reply;
use super::{Firmware, IDENTITY};
use crate::session::{Question, Session};
use crate::values::error::{Error, optional};
use crate::values::printable::{decimal, field};
use crate::values::profile::Profile;

const SERIAL: Question = Question::new(b"~HQSN", "serial number");
const ODOMETER: Question = Question::new(b"~HQOD", "odometer");

const PRINT_MODES: [(u8, &str); 11] = [
    (b'0', "rewind"),
    (b'1', "peel-off"),
    (b'2', "tear-off"),
    (b'3', "cutter"),
    (b'4', "applicator"),
    (b'5', "delayed cut"),
    (b'6', "linerless peel"),
    (b'7', "linerless rewind"),
    (b'8', "partial cutter"),
    (b'9', "RFID"),
    (b'K', "kiosk"),
];

pub async fn read(session: &mut Session, profile: &mut Profile) -> Result<(), Error> {
    for reply in last_replies(session) {
        if let Reply::Second(fields) = reply {
            let mode = PRINT_MODES.iter().find(|mode| fields[5] == [mode.0]);
            profile.detail(
                "mode",
                mode.map(|mode| mode.1.to_owned())
                    .or_else(|| field(fields[5])),
            );
            profile.detail(
                "method",
                Some(if fields[4] == b"1" {
                    "thermal transfer"
                } else {
                    "direct thermal"
                }),
            );
        }
    }
    let identity = text(session, &IDENTITY).await?;
    let mut fields = identity.split(|&byte| byte == b',').map(field);
    profile.model = fields.next().flatten();
    profile.firmware = fields.next().flatten();
    profile.detail("dots-per-mm", fields.next().flatten());
    profile.detail("memory", fields.next().flatten());
    if session.maker_state::<Firmware>().has_extended_status != Some(false) {
        let serial = optional(text(session, &SERIAL).await)?.unwrap_or_default();
        profile.serial = serial.strip_prefix(b"SERIAL NUMBER").and_then(field);
        let meters = optional(text(session, &ODOMETER).await)?.unwrap_or_default();
        profile.add("printed-metres", lifetime_metres(&meters), true);
    }
    Ok(())
}

async fn text(session: &mut Session, question: &Question) -> Result<Vec<u8>, Error> {
    let frame = session.ask(question).await?;
    Ok(match Reply::of(&frame) {
        Reply::Text(text) => text.to_vec(),
        _ => Vec::new(),
    })
}

fn lifetime_metres(text: &[u8]) -> Option<f64> {
    let line = text
        .split(|&byte| byte == b'\n')
        .find_map(|line| line.trim_ascii().strip_prefix(b"TOTAL NONRESETTABLE:"))?;
    let (digits, tenths_of_mm) = match (line.strip_suffix(b"cm"), line.strip_suffix(b"\"")) {
        (Some(digits), _) => (digits, 100),
        (_, digits) => (digits?, 254),
    };
    Some(decimal(digits.trim_ascii())?.checked_mul(tenths_of_mm)? as f64 / 10_000.0)
}
