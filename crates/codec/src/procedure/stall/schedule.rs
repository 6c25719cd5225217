//! Decides when a stalled printer is asked, so that the byte budget outlasts the fault.

use std::time::Duration;

use crate::session::STALL_BUDGET;
use crate::values::settings::Urgency;
use crate::values::stall_record::StallRecord;

/// The budget is spread so as to last a fault of at least this length: a long weekend.
pub const HORIZON: Duration = Duration::from_secs(3 * 24 * 60 * 60);
/// A silent printer is more likely off than stalled, so its budget lasts this long and renews.
pub const HORIZON_OF_SILENCE: Duration = Duration::from_secs(60 * 60);
const LONGEST_GAP_IN_SILENCE: Duration = Duration::from_secs(5 * 60);
/// A stall is taken to be at least this old, so that quick runs cannot use the budget up.
const YOUNGEST: Duration = Duration::from_secs(2);
/// The first checks wait for no schedule, so a script that looks again at once is answered.
const UNSCHEDULED_CHECKS: usize = 8;

/// The bytes that a check of this urgency must leave for more urgent ones. The last 24 are for
/// a whole reading, which follows a check that shows a change.
pub const fn reserve(urgency: Urgency) -> usize {
    match urgency {
        Urgency::Scheduled => 48,
        Urgency::Attended => 36,
        Urgency::Immediate => 24,
    }
}

fn spare_checks(record: &StallRecord, urgency: Urgency) -> usize {
    let spare = STALL_BUDGET.saturating_sub(record.bytes_sent + reserve(urgency));
    spare / record.check_cost.max(1)
}

pub fn has_room(record: &StallRecord, urgency: Urgency) -> bool {
    spare_checks(record, urgency) > 0
}

pub fn is_due(record: &StallRecord, now: Duration) -> bool {
    let clock_was_set_back = now < record.checked_at;
    record.checks <= UNSCHEDULED_CHECKS || now >= record.next_check_at || clock_was_set_back
}

/// Each gap is the same fraction of the stall's age, so a short fault is followed closely.
pub fn gap(record: &StallRecord, now: Duration) -> Duration {
    let (horizon, longest_gap) = if record.answers.is_empty() {
        (HORIZON_OF_SILENCE, LONGEST_GAP_IN_SILENCE)
    } else {
        (HORIZON, HORIZON)
    };
    let age = now.saturating_sub(record.began_at).clamp(YOUNGEST, horizon);
    let checks = spare_checks(record, Urgency::Scheduled).max(1);
    let stretch = horizon.div_duration_f64(age).max(8.0);
    let growth = stretch.powf(1.0 / checks as f64) - 1.0;
    age.mul_f64(growth).min(longest_gap)
}
