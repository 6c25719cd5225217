//! The test label. Lengths in TPCL are tenths of a millimetre.

use std::time::Duration;

use super::codes::{FINISHED, WORKING};
use super::frames::Frame;
use super::{Toshiba, keep_gap};
use crate::session::slip::{COLUMNS, Page, Printout, Progress, SlipPrinter};
use crate::session::{FrameKind, Language, Received, Session, Task};
use crate::steps::slip::POLL;
use crate::values::error::Error;
use crate::values::link::{Medium, Route};
use crate::values::model::{Support, support};
use crate::values::plan::PlannedStep;
use crate::values::slip::Slip;
use crate::values::source::{assumed, manual};
use crate::values::status::Status;

pub const SUPPORT: Support = support(
    "test",
    "D, C, LC, PC and XS, proved by status 40",
    &[
        manual("B-EP interface specification pp. 4-4, 5-26, 5-163, 5-199"),
        assumed("the forms of D and PC; the same commands on desktop models"),
    ],
);

const SELF_TEST: &str = "Print the printer's own self-test instead, from its keys.";
const KEEPS_SIZE: &str = "A Toshiba needs the size with each label, and probably keeps it. If it was not the size that the store uses, the next job must set its own.";
const NO_BAR: &str = "Outside TPCL mode the slip has no bar.";

/// A line across the whole head can reset the printer (p. 5-26), so the bar is in steps.
const STEP_WIDTH: u32 = 240;
const STEP_HEIGHT: u32 = 15;
const MARGIN: u32 = 20;
const LINE_PITCH: u32 = 35;
const CHARACTER_WIDTH: u32 = 20;
const SLIP_LENGTH: u32 = 500;

#[derive(Default)]
struct Seen {
    was_working: bool,
}

struct Size {
    width: u32,
    length: u32,
    gap: u32,
    /// 0 is none, 1 reflective and 2 the gap sensor.
    sensor: u8,
}

impl Size {
    fn of(slip: &Slip) -> Result<Self, Error> {
        let tenths = |mm: u16, most: u16| u32::from(mm.min(most)) * 10;
        match (slip.label, slip.paper_width) {
            (Some(label), _) => Ok(Self {
                width: tenths(label.width, 220),
                length: tenths(label.length, 600),
                gap: tenths(label.gap, 20),
                sensor: if label.has_black_marks { 1 } else { 2 },
            }),
            // The head leaves about 5 mm free on each side.
            (None, Some(width)) => Ok(Self {
                width: tenths(width.max(25) - 10, 104),
                length: SLIP_LENGTH,
                gap: 0,
                sensor: 0,
            }),
            (None, None) => Err(Error::unsupported(
                "this printer must be told the size of its labels",
                "Measure one, and give its width and length in millimetres, as in --label 50x30. For a plain roll give its width, as in --paper 58.",
            )),
        }
    }
}

fn commands(page: &Page, size: &Size) -> Vec<String> {
    let Size {
        width,
        length,
        gap,
        sensor,
    } = *size;
    let mut commands = vec![
        format!("D{:04},{width:04},{length:04}", length + gap),
        "C".into(),
    ];
    let mut y = MARGIN;
    for x in (0..width).step_by(STEP_WIDTH as usize) {
        let end = (x + STEP_WIDTH).min(width);
        commands.push(format!("LC;{x:04},{y:04},{end:04},{y:04},0,9"));
        y += STEP_HEIGHT;
    }
    let columns = (width.saturating_sub(MARGIN) / CHARACTER_WIDTH) as usize;
    let places = (y + LINE_PITCH..length).step_by(LINE_PITCH as usize);
    for (number, (line, y)) in page
        .lines(columns.min(COLUMNS))
        .iter()
        .zip(places)
        .enumerate()
    {
        commands.push(format!(
            "PC{number:03};{MARGIN:04},{y:04},1,1,A,00,B={line}"
        ));
    }
    // The last digit asks for status 40 when the label is out.
    commands.push(format!("XS;I,0001,000{sensor}C1011"));
    commands
}

impl SlipPrinter for Toshiba {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        if page.link.medium == Medium::IrTec {
            let instead = "Use a cable, or set the printer to IrCOMM and use ircomm:.";
            return Err(Error::unsupported(
                "no label can be sent in TEC packets",
                instead,
            ));
        }
        let size = Size::of(page.slip)?;
        let frame = page.last_status.first().and_then(|frame| Frame::of(frame));
        if matches!(frame, Some(Frame::Binary { .. })) {
            let takes_text = |mode: &str| mode.starts_with("RECEIPT") || mode == "ESC/POS";
            if !page.detail("mode").is_some_and(takes_text) {
                return Err(Error::unsupported(
                    "there is no test label for the mode that this printer is in",
                    SELF_TEST,
                ));
            }
            let text = page.lines(COLUMNS).join("\n");
            let printout = Printout::default().and(&[text.as_bytes(), b"\n\n\n\n"], "text");
            return Ok(printout.with_note(Some(NO_BAR)));
        }
        let (open, close) = if self.uses_braces {
            ("{", "|}")
        } else {
            ("\x1B", "\n\0")
        };
        let commands = commands(page, &size).into_iter();
        let label: String = commands
            .flat_map(|command| [open.into(), command, close.into()])
            .collect();
        let printout = Printout::default().and(
            &[label.as_bytes()],
            "the size, and a label with a stepped bar and text",
        );
        Ok(printout.with_note(Some(KEEPS_SIZE)))
    }

    fn proof(&self) -> PlannedStep {
        self.ping()
            .planned()
            .and(", until the printer shows that the label is out")
    }

    fn can_confirm<'a>(&'a self, _session: &'a mut Session, _until: Duration) -> Task<'a, bool> {
        Box::pin(async { Ok(true) })
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        _is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        Box::pin(await_end(self, session, until))
    }
}

/// USB may carry no pushed status, so the printer is polled too.
async fn await_end(
    printer: &Toshiba,
    session: &mut Session,
    until: Duration,
) -> Result<Progress, Error> {
    let is_finished = |received: &Received| {
        let frames = received.of_kind(FrameKind::Pushed);
        frames
            .filter_map(|frame| Frame::of(frame)?.code())
            .any(|code| code.is(&FINISHED))
    };
    let finished = Progress::Printed("The printer reported that the label is finished.");
    while session.now < until {
        if is_finished(&session.listen(session.after(POLL), is_finished).await?) {
            return Ok(finished);
        }
        keep_gap(session).await?;
        let (question, answered) = (printer.ping(), |received: &Received| {
            received.has(FrameKind::Reply)
        });
        let received =
            (session.exchange(Route::Main, &question, session.timeout(), answered)).await?;
        if is_finished(&received) {
            return Ok(finished);
        }
        let Ok(reply) = received.reply(&question) else {
            continue;
        };
        let status = Status::new(printer.meaning(&[], &reply).conditions);
        let frame = Frame::of(&reply);
        let has_labels =
            matches!(frame, Some(Frame::Status { labels_left, .. }) if labels_left != b"0000");
        let is_working = has_labels
            || frame
                .and_then(|frame| frame.code())
                .is_some_and(|code| code.is(&WORKING));
        let seen = session.maker_state::<Seen>();
        seen.was_working |= is_working;
        if status.is_fault() {
            return Ok(Progress::NotYet);
        } else if seen.was_working && !is_working && status.conditions.is_empty() {
            return Ok(Progress::Printed(
                "The printer showed that it was printing, and then that it had ended.",
            ));
        }
    }
    // An idle printer that was never seen at work may have ignored the label.
    Ok(if session.maker_state::<Seen>().was_working {
        Progress::NotYet
    } else {
        Progress::Unknown
    })
}
