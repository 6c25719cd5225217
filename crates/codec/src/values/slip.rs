//! What the caller chooses about a test slip.

/// A test slip or label. Its texts may hold anything: only plain characters reach the paper.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slip {
    /// Where the printer is, or its name.
    pub target: String,
    /// The date and time, since this crate reads no clock.
    pub time: String,
    /// Open the cash drawer too.
    pub opens_drawer: bool,
    /// The width of a plain roll in millimetres; `None` for the model's usual one.
    pub paper_width: Option<u16>,
    /// The labels that are loaded. A Toshiba needs this or `paper_width`.
    pub label: Option<Label>,
    /// Draw the text as dots, for a Star that has no font.
    pub is_raster: bool,
}

impl Slip {
    /// The slip with no options.
    pub fn new(target: impl Into<String>, time: impl Into<String>) -> Self {
        Self {
            target: target.into(),
            time: time.into(),
            opens_drawer: false,
            paper_width: None,
            label: None,
            is_raster: false,
        }
    }
}

/// The size of a label, in millimetres.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Across the print head.
    pub width: u16,
    /// Along the paper.
    pub length: u16,
    /// From the end of one label to the start of the next.
    pub gap: u16,
    /// The printer finds the labels by black marks, and not by their gaps.
    pub has_black_marks: bool,
}

impl Label {
    /// Labels with the usual gap of 3 mm. `None` for a size that no printer here takes.
    pub fn new(width: u16, length: u16) -> Option<Self> {
        ((15..=220).contains(&width) && (15..=600).contains(&length)).then_some(Self {
            width,
            length,
            gap: 3,
            has_black_marks: false,
        })
    }
}
