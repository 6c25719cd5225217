//! The parallel port: a yes-or-no inquiry is answered on the PE line (150 guide p. 114), and the
//! INIT line resets the printer in every mode (p. 85).

use std::time::Duration;

use super::Series;
use super::inquiry::{COVER_IS_OPEN, PAPER_IS_LOW, PAPER_IS_OUT};
use super::series::RESET_TIME;
use crate::session::{Attempt, Question, Session};
use crate::steps::port;
use crate::values::action::Via;
use crate::values::condition::Term;
use crate::values::error::Error;
use crate::values::link::{Medium, PortStatus};
use crate::values::plan::{Delivery, PlannedStep};
use crate::values::source::assumed;
use crate::values::status::Status;
use crate::values::vocabulary::{COVER_OPEN, CUTTER_ERROR, PAPER_LOW, PAPER_OUT};

pub const LINES_SHOWED_IT: &str = "The status lines went off line after the reset, and came back.";
pub const NOTHING_SHOWED_IT: &str =
    "A parallel port does not acknowledge a reset, and the status lines did not show one.";

const INIT_TIME: Duration = Duration::from_millis(100);
const GLANCE: Duration = Duration::from_millis(25);
/// BUSY for less than this is only the printer taking bytes.
const SHORTEST_RESET: Duration = Duration::from_millis(500);

pub async fn status(series: &Series, session: &mut Session) -> Result<Status, Error> {
    if session.link.medium != Medium::Parallel || !is_on_line(lines(session).await?) {
        return port::fault(session).await?.ok_or(Error::OneWay);
    }
    let mut terms = Vec::new();
    let asked = ask_all(series, session, &mut terms).await;
    // Last and in any case, since PE goes on showing the last answer.
    let paper_is_out = is_nak(session, &PAPER_IS_OUT).await;
    asked?;
    terms.extend(paper_is_out?.then_some(PAPER_OUT));
    session.note("This port reads no replies, so the answers come from its PE line. That the 90PLUS gives them as the Series 150 does is assumed (UNCONFIRMED), and a printer that is on line but ignores inquiries would look the same.");
    let source = assumed("Series 150 guide p. 114");
    let mut status = Status::new(terms.iter().map(|term| term.condition(source)).collect());
    status.not_reported.push(CUTTER_ERROR.id);
    status
        .not_reported
        .extend((!series.knows(&PAPER_IS_LOW)).then_some(PAPER_LOW.id));
    Ok(status)
}

async fn ask_all(
    series: &Series,
    session: &mut Session,
    terms: &mut Vec<Term>,
) -> Result<(), Error> {
    for (question, term) in [(COVER_IS_OPEN, COVER_OPEN), (PAPER_IS_LOW, PAPER_LOW)] {
        if series.knows(&question) && is_nak(session, &question).await? {
            terms.push(term);
        }
    }
    Ok(())
}

async fn is_nak(session: &mut Session, inquiry: &Question) -> Result<bool, Error> {
    session.tell(inquiry).await?;
    Ok(lines(session).await?.paper_end)
}

/// Hands PE back to the paper sensor after a pass that read its replies.
pub async fn restore_paper_end(session: &mut Session) -> Result<(), Error> {
    crate::values::error::if_answered(session.ask(&PAPER_IS_OUT).await).map(drop)
}

async fn lines(session: &mut Session) -> Result<PortStatus, Error> {
    session.lines().await?.port.ok_or(Error::OneWay)
}

fn is_on_line(port: PortStatus) -> bool {
    port.selected && !port.busy && !port.error
}

/// The steps that start a reset by `command` or by INIT, on any link.
pub fn plan_reset(
    command: &Question,
    via: Option<Via>,
    medium: Medium,
) -> Result<Vec<PlannedStep>, Error> {
    let init = PlannedStep::note("hold the INIT line for 100 ms").by(Delivery::HoldInit(INIT_TIME));
    Ok(match (via, medium) {
        (Some(Via::Init), Medium::Parallel) => vec![init],
        (Some(Via::Init), _) => {
            return Err(Error::unsupported(
                "only a parallel port has an INIT line",
                "Leave out --via, or use a target such as /dev/parport0.",
            ));
        }
        (None, Medium::Parallel) => vec![
            command.planned_if("the port is not busy"),
            init.and(", if it is busy"),
        ],
        _ => vec![command.planned()],
    })
}

pub async fn send_reset(
    session: &mut Session,
    command: &Question,
    via: Option<Via>,
) -> Result<(), Error> {
    let uses_init = match via {
        Some(via) => via == Via::Init,
        None => port::is_busy(session).await?,
    };
    if uses_init {
        session.hold_init(INIT_TIME).await
    } else {
        session.tell(command).await
    }
}

/// Whether the lines show a reset: off line for a while, and then on line again.
pub async fn saw_restart(session: &mut Session, attempt: &Attempt) -> Result<bool, Error> {
    let (quiet_until, deadline) = (
        session.after(RESET_TIME),
        attempt.deadline(session, RESET_TIME),
    );
    session
        .announce_wait("Watching the status lines", quiet_until)
        .await;
    let mut off_line_since = None;
    loop {
        let port = lines(session).await?;
        if is_on_line(port) {
            if off_line_since
                .take()
                .is_some_and(|since| session.now >= since + SHORTEST_RESET)
            {
                return Ok(true);
            }
        } else {
            off_line_since.get_or_insert(session.now);
        }
        let is_settled = is_on_line(port) || port.error;
        if session.now >= deadline || (is_settled && session.now >= quiet_until) {
            return Ok(false);
        }
        session.sleep_until(session.after(GLANCE)).await?;
    }
}
