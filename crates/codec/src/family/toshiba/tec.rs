//! The TEC infrared protocol (pp. 3-3 to 3-39): PAD opens a link, a packet follows, EOT closes it.

use std::time::Duration;

use super::frames::{Command, STX};
use super::{Toshiba, reset};
use crate::session::{Language, Question, Session, why_unanswered};
use crate::values::error::Error;
use crate::values::link::Route;
use crate::values::plan::PlannedStep;
use crate::values::status::Status;

const ACK: u8 = 0x06;
const NAK: u8 = 0x15;
const PAD: Question = Question::new(&[0xFF], "request a link");
const EOT: Question = Question::new(&[0x04], "close the link");
const PAD_PERIOD: Duration = Duration::from_millis(50);
/// The printer gives a link up after one second (p. 3-16).
const LINK_TIME_OUT: Duration = Duration::from_millis(1100);
/// An ACK any sooner is a repeat of the packet's own, since no printer starts that fast.
const SHORTEST_RESET: Duration = Duration::from_millis(200);
const SENDS: u8 = 3;
/// Replies carry no length, so these are tried against the CRC.
const REPLY_LENGTHS: [usize; 7] = [12, 15, 19, 22, 24, 27, 45];

enum Answer {
    Ack,
    /// A reply packet, rewritten as the frame that a stream link would carry.
    Frame(Vec<u8>),
}

/// CRC-16/X-25, low byte first. It is derived from the manual's example packets.
fn crc(bytes: &[u8]) -> [u8; 2] {
    let mut sum = 0xFFFF_u16;
    for &byte in bytes {
        sum ^= u16::from(byte);
        for _ in 0..8 {
            sum = (sum >> 1) ^ if sum & 1 == 1 { 0x8408 } else { 0 };
        }
    }
    (!sum).to_le_bytes()
}

/// A lone packet for printer 0000, which is every printer.
fn packet(command: &[u8], in_label_form: bool) -> Vec<u8> {
    let block: &[u8] = if in_label_form { &[] } else { &[0x59, 0x00] };
    let length = (block.len() + command.len()) as u8;
    let body = [&[0x00, 0x00, length], block, command].concat();
    [&[STX], &body[..], &crc(&body)].concat()
}

fn as_stream_frame(packet: &[u8]) -> Option<Vec<u8>> {
    let (payload, sum) = packet.strip_prefix(&[STX])?.split_last_chunk()?;
    if !REPLY_LENGTHS.contains(&packet.len()) || crc(payload) != *sum {
        return None;
    }
    Some(match packet.len() {
        12 => [b"\x01\x02", &payload[2..], b"\x03\x04\r\n"].concat(),
        22 => [b"\x01\x02", payload, b"\r\n"].concat(),
        27 => [&[STX], &payload[..2], &payload[22..]].concat(),
        _ => [&[STX], payload].concat(),
    })
}

/// Reads without clearing an error: the closing EOT would, so it is withheld after a fault.
pub async fn ask(
    printer: &Toshiba,
    session: &mut Session,
    question: &Question,
    within: Duration,
) -> Result<Vec<u8>, Error> {
    // Only a status request may have the LABEL form in every mode. The others go to TPCL mode.
    let is_status = Command::of(&question.bytes) == Some(Command::Status);
    let Answer::Frame(frame) = transact(printer, session, question, is_status, within).await?
    else {
        return Err(Error::Junk(vec![ACK]));
    };
    if status_in(printer, &frame).is_fault() {
        session.note("The infrared link was left to time out, since closing it clears an error. The manual does not say whether a time-out does too.");
    } else {
        close(session).await?;
    }
    match super::frames::Frame::of(&frame) {
        Some(parsed) if parsed.code().is_some() || !is_status => Ok(frame),
        _ => Err(Error::Junk(frame)),
    }
}

pub fn plan_reset(command: &Question) -> Vec<PlannedStep> {
    let in_packet = |is_label, condition| PlannedStep {
        bytes: packet(&command.bytes, is_label),
        ..command.planned().and(", in a TEC packet").and(condition)
    };
    vec![
        PAD.planned(),
        in_packet(true, ", unless the printer is in TPCL mode"),
        in_packet(false, ", in TPCL mode or if that form is not taken"),
        EOT.planned(),
    ]
}

/// Sends the reset, or gives the fault that keeps the printer from running it.
pub async fn send_reset(
    printer: &Toshiba,
    session: &mut Session,
    command: &Question,
) -> Result<Option<Status>, Error> {
    // A printer in error answers with its status, and the EOT clears the error for the next try.
    // The status does not tell LABEL mode from the other binary ones, so those get both forms.
    let forms: &[bool] = if reset::is_tpcl(session) {
        &[false, false]
    } else {
        &[true, true, false, false]
    };
    let mut fault = None;
    for &is_label in forms {
        let answer = transact(printer, session, command, is_label, session.timeout()).await?;
        close(session).await?;
        match answer {
            Answer::Ack => return Ok(None),
            Answer::Frame(frame) => fault = Some(status_in(printer, &frame)),
        }
    }
    Ok(fault)
}

/// Whether the ACK came that ends the printer's initialisation.
pub async fn await_last_ack(session: &mut Session, until: Duration) -> Result<bool, Error> {
    session
        .announce_wait("Leaving the printer alone while it resets", until)
        .await;
    let started = session.now;
    while session.now < until {
        if session.receive(Route::Main, until).await? == [ACK]
            && session.now >= started + SHORTEST_RESET
        {
            session
                .record(&[], &[ACK], "initialised".into(), started)
                .await;
            return Ok(true);
        }
    }
    Ok(false)
}

fn status_in(printer: &Toshiba, frame: &[u8]) -> Status {
    Status::new(printer.meaning(&[], frame).conditions)
}

/// No packet may be sent until the last link has timed out or been closed.
#[derive(Default)]
struct Pause {
    until: Duration,
}

async fn close(session: &mut Session) -> Result<(), Error> {
    session.maker_state::<Pause>().until = session.now;
    session.tell(&EOT).await
}

/// Opens a link and sends one packet. The link is left open.
async fn transact(
    printer: &Toshiba,
    session: &mut Session,
    question: &Question,
    in_label_form: bool,
    within: Duration,
) -> Result<Answer, Error> {
    let until = session.maker_state::<Pause>().until;
    session.sleep_until(until).await?;
    let deadline = session.after(within);
    request_link(session, deadline).await?;
    let packet = packet(&question.bytes, in_label_form);
    let mut received = Vec::new();
    for _ in 0..SENDS {
        let started = session.now;
        session.send(Route::Main, &packet).await?;
        received = read_reply(session, deadline.max(session.after(within / 2))).await?;
        session.maker_state::<Pause>().until = session.after(LINK_TIME_OUT);
        let (answer, meaning) = match (&received[..], as_stream_frame(&received)) {
            ([ACK], _) => (Some(Answer::Ack), "accepted".into()),
            ([NAK], _) => (None, "bad CRC, send again".into()),
            ([], _) => (None, "no answer".into()),
            (_, None) => (None, "not a valid packet".into()),
            (_, Some(frame)) => {
                let meaning = printer.meaning(&[], &frame).to_string();
                (Some(Answer::Frame(frame)), meaning)
            }
        };
        session
            .record(
                &packet,
                &received,
                format!("{}: {meaning}", question.label),
                started,
            )
            .await;
        if let Some(answer) = answer {
            session.measured(session.now.saturating_sub(started));
            return Ok(answer);
        }
        if received != [NAK] {
            break;
        }
    }
    Err(why_unanswered(&packet, &received))
}

async fn request_link(session: &mut Session, deadline: Duration) -> Result<(), Error> {
    let started = session.now;
    let mut received = session.receive(Route::Main, started).await?;
    received.clear();
    while received.last() != Some(&NAK) && session.now < deadline && received.len() < 64 {
        let next = session.after(PAD_PERIOD);
        session.send(Route::Main, &PAD.bytes).await?;
        received.extend(session.receive(Route::Main, next).await?);
        if received.last() != Some(&NAK) {
            session.sleep_until(next).await?;
        }
    }
    let is_up = received.last() == Some(&NAK);
    session
        .record(
            &PAD.bytes,
            &received,
            format!(
                "{}: {}",
                PAD.label,
                if is_up { "granted" } else { "no link" }
            ),
            started,
        )
        .await;
    match &received[..] {
        _ if is_up => Ok(()),
        [0xFF, ..] => Err(Error::Echo),
        _ => Err(why_unanswered(&PAD.bytes, &received)),
    }
}

async fn read_reply(session: &mut Session, until: Duration) -> Result<Vec<u8>, Error> {
    let mut received = Vec::new();
    loop {
        let more = session.receive(Route::Main, until).await?;
        received.extend(&more);
        // The answer to a surplus PAD may still be ahead of the packet.
        while received.len() > 1 && received[0] == NAK {
            received.remove(0);
        }
        let is_whole = matches!(received[..], [ACK | NAK]) || as_stream_frame(&received).is_some();
        if is_whole || more.is_empty() || session.now >= until || received.len() > 64 {
            return Ok(received);
        }
    }
}
