//! What has happened during one pass of status questions.

#[derive(Debug, Default)]
pub struct Pass {
    /// An earlier pass failed, so its answers may still be on their way.
    pub is_repeat: bool,
    /// Silence will end the reading, so the printer is not asked again in another way.
    pub is_last_try: bool,
    pub(super) has_asked: bool,
    /// Junk or a surplus answer came, so answers may be paired with the wrong questions.
    pub disturbed: bool,
    /// A valid answer came that no question was waiting for.
    pub had_surplus: bool,
    /// The link was opened anew, so nothing that was asked before can still be answered.
    pub was_reopened: bool,
    /// The peer hung up after sending junk, so there is no one to ask again.
    pub peer_left: bool,
    /// No question was answered, so any state comes from the port's lines.
    pub ended_in_silence: bool,
    /// The first bytes that came during the pass, answers and junk alike.
    pub first_bytes: Vec<u8>,
}
