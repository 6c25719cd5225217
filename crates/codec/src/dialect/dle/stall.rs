//! Picks the cheapest question that shows when a stalled printer has changed.

use super::*;

/// In the error status: the head is too hot, or the voltage is wrong.
const ENDS_BY_ITSELF: u8 = 0x40;

impl Dialect {
    pub(super) fn stall(&self, link: &LinkInfo, replies: &Replies) -> Option<Stall> {
        let [printer, cause, error, slip] = [PRINTER, CAUSE, ERROR, SLIP].map(|n| replies.to(n));
        let is_stopped = match replies.get(PRINTER) {
            Some(printer) => printer & OFF_LINE != 0,
            None => cause != NOTHING_SET,
        };
        // `GS ENQ` has no paper-out bit, so it serves only if a new roll would end the stall.
        let hides_new_roll =
            cause & STOPPED_FOR_PAPER != 0 && !(self.resumes_by_itself && error == NOTHING_SET);
        // Its form as a USB control request is not known.
        let has_enquiry = self.prefix == GS && !link.has_vendor_requests;
        let (cheapest_question, answer, mask) =
            if slip & WAITING_FOR_SLIP != 0 && !replies.explain_a_stop() {
                // No manual says that the buffer drains during this wait, or that it sets the busy bit.
                (self.question(SLIP), slip, WAITING_FOR_SLIP)
            } else if !is_stopped {
                return None;
            } else if error & ENDS_BY_ITSELF != 0 && !self.resumes_by_itself {
                // The other replies stay as they are until the recovery command.
                (self.question(ERROR), error, 0xFF)
            } else if has_enquiry && !hides_new_roll {
                let shown = OFF_LINE | cause & (COVER | IN_ERROR);
                (ENQUIRY, shown, OFF_LINE | COVER | IN_ERROR)
            } else if cause == NOTHING_SET {
                (self.question(PRINTER), printer, OFF_LINE)
            } else {
                // The cause also shows the cover being opened, which is when the operator is at work.
                (self.question(CAUSE), cause, 0xFF)
            };
        let answers = (replies.each()).map(|(n, byte)| Answer::new(&self.question(n), &[byte]));
        let label = "a query that is answered when the fault ends";
        Some(Stall {
            cheapest_question,
            answer: vec![answer],
            mask,
            sentinel: Some(Question::new(self.sentinel, label)),
            answers: answers.collect(),
        })
    }
}
