//! The test label. It sets no width, length or mode, since those outlast a format.

use std::time::Duration;

use super::queued;
use super::reading::last_replies;
use super::replies::Reply;
use crate::session::slip::{COLUMNS, Page, Printout, Progress, SlipPrinter};
use crate::session::{Question, Session, Task};
use crate::steps::slip::POLL;
use crate::steps::status;
use crate::values::error::{Error, if_answered};
use crate::values::model::{Support, support};
use crate::values::plan::PlannedStep;
use crate::values::printable::decimal;
use crate::values::source::assumed;
use crate::values::status::Status;

pub const SUPPORT: Support = support(
    "test",
    "one format, proved by the count of labels",
    &[assumed("common use, and several open programs")],
);

const COUNT: Question = Question::new(
    b"! U1 getvar \"odometer.total_label_count\"\r\n",
    "count of labels",
);
/// The place of "a format is partly received" in the first string of the host status.
const PARTIAL_FORMAT: usize = 7;

pub struct Slips;

#[derive(Default)]
struct Before {
    /// `None` on firmware that keeps no count.
    count: Option<u64>,
    was_queued: bool,
}

impl SlipPrinter for Slips {
    fn printout(&self, page: &Page) -> Result<Printout, Error> {
        let per_mm = page
            .detail("dots-per-mm")
            .and_then(|text| text.parse().ok());
        let per_mm: usize = per_mm.filter(|dots| (6..=24).contains(dots)).unwrap_or(8);
        let width = page
            .slip
            .label
            .map(|label| label.width)
            .or(page.slip.paper_width);
        let (width, height) = (
            usize::from(width.unwrap_or(104).max(3)) * per_mm,
            3 * per_mm,
        );
        let mut format = format!("^XA^FO0,{per_mm}^GB{width},{height},{height}^FS");
        let size = per_mm * 5 / 2;
        for (row, line) in page.lines(COLUMNS).iter().enumerate() {
            let (x, y) = (2 * per_mm, 5 * per_mm + row * (size + per_mm / 4));
            format += &format!("^FO{x},{y}^A0N,{size},{size}^FD{line}^FS");
        }
        Ok(Printout::default().and(
            &[format.as_bytes(), b"^XZ"],
            "a label with a solid bar and text",
        ))
    }

    fn proof(&self) -> PlannedStep {
        COUNT.planned().and(", before and after")
    }

    fn has_job(&self, session: &Session, status: &Status) -> bool {
        let is_partial =
            |reply| matches!(reply, Reply::First(fields) if fields[PARTIAL_FORMAT] == b"1");
        queued(status).is_some_and(|count| count > 0) || last_replies(session).any(is_partial)
    }

    fn can_confirm<'a>(&'a self, session: &'a mut Session, _until: Duration) -> Task<'a, bool> {
        Box::pin(async move {
            session.maker_state::<Before>().count = count(session).await?;
            Ok(true)
        })
    }

    fn await_end<'a>(
        &'a self,
        session: &'a mut Session,
        _is_repeat: bool,
        until: Duration,
    ) -> Task<'a, Progress> {
        Box::pin(await_end(session, until))
    }
}

async fn await_end(session: &mut Session, until: Duration) -> Result<Progress, Error> {
    loop {
        let status = status::read(session).await?;
        if status.is_fault() {
            return Ok(Progress::NotYet);
        }
        let is_queued = queued(&status) != Some(0);
        let before = session.maker_state::<Before>();
        before.was_queued |= is_queued;
        match (before.count, before.was_queued) {
            _ if is_queued => {}
            (Some(before), _) if count(session).await? > Some(before) => {
                return Ok(Progress::Printed("The printer's count of labels went up."));
            }
            (None, true) => {
                return Ok(Progress::Printed(
                    "The printer showed the label in its queue, and then an empty queue.",
                ));
            }
            // An empty queue alone is also what a printer shows that has ignored the label.
            (None, false) if session.now >= until => return Ok(Progress::Unknown),
            _ => {}
        }
        if session.now >= until {
            return Ok(Progress::NotYet);
        }
        session.sleep_until(session.after(POLL)).await?;
    }
}

/// The answer is in quotes, and is a question mark if the printer keeps no such count.
async fn count(session: &mut Session) -> Result<Option<u64>, Error> {
    let reply = if_answered(session.ask(&COUNT).await)?.unwrap_or_default();
    Ok(reply
        .split(|byte| b"\" ".contains(byte))
        .nth(1)
        .and_then(decimal))
}
