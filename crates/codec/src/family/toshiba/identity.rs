//! Version, mode, address and buffer space.

use super::frames::{Command, Frame};
use super::{Toshiba, may_be_saving};
use crate::session::Session;
use crate::values::error::{Error, optional};
use crate::values::link::Medium;
use crate::values::printable::{decimal, field};
use crate::values::profile::Profile;
use crate::values::status::{State, Status};

pub async fn read(
    printer: &Toshiba,
    session: &mut Session,
    status: &Status,
    profile: &mut Profile,
) -> Result<(), Error> {
    let status_frame = session.last_status.first().cloned().unwrap_or_default();
    let is_tpcl = matches!(Frame::of(&status_frame), Some(Frame::Status { .. }));
    if let Some(Frame::Binary { id, battery, .. }) = Frame::of(&status_frame) {
        profile.detail("printer-id", Some(id.to_string()));
        profile.detail("battery-byte", Some(format!("{battery:02X}")));
    }
    let medium = session.link.medium;
    if medium == Medium::IrTec && (status.is_fault() || !is_tpcl) {
        session.note("On this link identity is read only in TPCL mode, and not during a fault.");
        return Ok(());
    }
    if !may_be_saving(session)
        && let Some(Frame::Buffer { free, size, .. }) =
            Frame::of(&ask(printer, session, Command::Buffer).await?)
    {
        profile.reading(
            "buffer-free-kilobytes",
            decimal(free).map(|size| size as f64),
        );
        profile.reading(
            "buffer-size-kilobytes",
            decimal(size).map(|size| size as f64),
        );
    }
    let mut mode = None;
    if printer.is_portable {
        profile.detail(
            "radio-address",
            text(printer, session, Command::Address)
                .await?
                .and_then(|text| field(&text)),
        );
        mode = text(printer, session, Command::Mode)
            .await?
            .and_then(|text| field(&text))
            .map(|mode| mode.replace(' ', ""));
        profile.detail("mode", mode.clone());
        if mode.is_none() && !is_tpcl {
            // ESC/POS mode may have taken that for a page area, which wants five more bytes.
            ask(printer, session, Command::Status).await?;
        }
    }
    // The version waits behind queued work, and gets no reply over USB (p. 5-208). In ESC/POS
    // mode it would start the page-area command (p. 8-42).
    let takes_version = is_tpcl || mode.is_some_and(|mode| mode != "ESC/POS");
    if status.state != State::Ready || medium == Medium::Usb || !takes_version {
        session.note("The model and firmware were not asked for: only an idle printer tells them, and not over USB or in ESC/POS mode.");
    } else if let Some(version) = text(printer, session, Command::Version)
        .await?
        .filter(|text| text.len() == 21)
    {
        profile.detail("firmware-date", field(&version[..9]));
        profile.model = field(&version[9..16]);
        profile.firmware = field(&version[16..]);
    }
    Ok(())
}

/// The answer, or nothing from a model that lacks the command.
async fn ask(printer: &Toshiba, session: &mut Session, command: Command) -> Result<Vec<u8>, Error> {
    Ok(optional(session.ask_real_time(&printer.question(command)).await)?.unwrap_or_default())
}

async fn text(
    printer: &Toshiba,
    session: &mut Session,
    command: Command,
) -> Result<Option<Vec<u8>>, Error> {
    Ok(match Frame::of(&ask(printer, session, command).await?) {
        Some(Frame::Text(text)) => Some(text.to_vec()),
        _ => None,
    })
}
