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
    /// The station bits of ENQ 20 while no form is awaited.
    pub(super) station: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slip {
    None,
    /// One form sensor, at the top.
    Validation,
    /// A front slip station as well.
    Front,
    /// A kiosk printer's ticket transport, which has one sensor.
    Transport,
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
    station: 0x01,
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
    station: 0x01,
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

/// Ithaca 8000 guide pp. 173-177. Its id text is not known, so this one is made up.
pub(crate) const ITHACA_8000: Series = Series {
    id: [
        "MFG:TransAct.;CMD:M8000CL,IPCL;CLS:PRINTER;MDL:",
        "M8000 PcOS",
        ";DES:Ithaca 8000;REV:PE8000-01.00OPTS:$6302",
    ],
    ..ITHERM_280
};

/// Epic 3000 guide pp. 171-181. It lists no ENQ 3, and the Ithaca 9000 is taken to be the same.
pub(crate) const EPIC_3000: Series = Series {
    inquiries: &[4, 8, 9, 10, 11, 14, 15, 20, 21, 22],
    dynamic_response: [0, 0, 0, 4, 0, 0, 14, 8],
    id: [
        "MFG:TransAct.;CMD:M9100CL,IPCL;CLS:PRINTER;MDL:",
        "M9000 PcOS",
        ";DES:Ithaca-M9100;REV:PE9100-01.00OPTS:$6302",
    ],
    ..ITHERM_280
};

/// Epic 630 guide, ENQ 20 and 22. Its id text is not known, so this one is made up.
pub(crate) const EPIC_630: Series = Series {
    id: [
        "MFG:TransAct.;CMD:M630CL,IPCL;CLS:PRINTER;MDL:",
        "M630 PcOS",
        ";DES:EPIC 630;REV:PE6300-01.00OPTS:$6302",
    ],
    slip: Slip::Transport,
    ..EPIC_3000
};

/// Epic 880 guide pp. 165-171.
pub(crate) const EPIC_880: Series = Series {
    id: [
        "MFG:TransAct.;CMD:M880CL,IPCL;CLS:PRINTER;MDL:",
        "M880 PcOS",
        ";DES:EPIC 880;REV:PE8800-01.00OPTS:$6302",
    ],
    abilities: &[0x59, 0, 0, 0],
    station: 0x02,
    ..EPIC_630
};

/// A later model that no guide here describes.
pub(crate) const UNLISTED: Series = Series {
    id: [
        "MFG:TransAct.;CMD:M7700CL,IPCL;CLS:PRINTER;MDL:",
        "M7700 PcOS",
        ";DES:Ithaca-M7700;REV:PE7700-01.00OPTS:$6302",
    ],
    ..EPIC_3000
};
