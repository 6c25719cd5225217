//! How the Ithaca models differ.

pub(crate) struct Series {
    /// The inquiries that it answers, in decimal as the guides number them.
    pub(super) inquiries: &'static [u8],
    /// The inquiry that each bit of `ESC w n` makes it push; 0 for none.
    pub(super) dynamic_response: [u8; 8],
    /// The id text before the model, the model, and the text after it.
    pub(super) id: [&'static str; 3],
    /// The bytes of ENQ 20 from the fourth on.
    pub(super) abilities: &'static [u8],
    pub(super) slip: Slip,
    pub(super) cover_switch: bool,
    pub(super) paper_error_bit: bool,
    /// ENQ 10 clears the buffer and is over once acknowledged; parallel needs INIT (150 guide p. 64).
    pub(super) instant_reset: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slip {
    None,
    /// One form sensor, at the top.
    Validation,
    /// A front slip station as well.
    Front,
}

/// Series 90PLUS guide Rev Q pp. 83-88, Rev M pp. 88-91. Its `ESC w` bits are not known, so they
/// are those of the 80PLUS.
pub(crate) const SERIES_90: Series = Series {
    inquiries: &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 17, 20, 21],
    dynamic_response: [1, 2, 4, 0, 0, 0, 0, 8],
    id: [
        "MFG:Ithaca-Periph.;CMD:M90CL,IPCL;CLS:PRINTER;MDL:",
        "S90 PcOS",
        ";DES:Ithaca-Peripherals Series 90;REV:02.20;OPTS:$9103",
    ],
    abilities: &[0x4B],
    slip: Slip::Front,
    cover_switch: true,
    paper_error_bit: true,
    instant_reset: false,
};

/// Series 80PLUS guide pp. 49-54.
pub(crate) const SERIES_80: Series = Series {
    inquiries: &[1, 2, 4, 8, 9, 10, 11, 15, 20, 21],
    id: [
        "MFG:Ithaca-Periph.;CMD:M80CL,IPCL;MDL:",
        "80 PcOS",
        ";DES:Ithaca-Peripherals Series 80;CLS:PRINTER;",
    ],
    abilities: &[0x49],
    slip: Slip::None,
    ..SERIES_90
};

/// Series 150 guide pp. 58-67.
pub(crate) const SERIES_150: Series = Series {
    inquiries: &[1, 2, 4, 6, 7, 9, 10, 11, 15, 20, 21],
    dynamic_response: [1, 2, 4, 5, 0, 0, 7, 0],
    id: [
        "MFG:Ithaca-Periph.;CMD:M150CL,IPCL;CLS:PRINTER;MDL:",
        "S150 PcOS",
        ";DES:Ithaca-Peripherals Series 150;REV:01.00;OPTS:$5103",
    ],
    abilities: &[0x4B],
    slip: Slip::Validation,
    cover_switch: false,
    paper_error_bit: false,
    instant_reset: true,
};

/// iTherm 280 guide pp. 154, 175-179.
pub(crate) const ITHERM_280: Series = Series {
    inquiries: &[1, 2, 3, 4, 8, 9, 10, 11, 14, 15, 20, 21, 22, 23, 24, 25],
    dynamic_response: [1, 2, 3, 4, 25, 7, 14, 8],
    id: [
        "MFG:Ithaca-Periph.;CMD:PJ1000CL,IPCL;CLS:PRINTER;MDL:",
        "1000 PcOS",
        ";DES:Ithaca-Peripherals iTherm 280;REV:PE1200-01.16OPTS:$2002",
    ],
    abilities: &[0x59, 0x8C, 0x8C, 0x08],
    slip: Slip::None,
    ..SERIES_90
};
