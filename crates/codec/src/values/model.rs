//! What is known about a printer model. The catalog lists them.

use std::fmt;

use crate::values::action::Via;
use crate::values::link::Medium;
use crate::values::source::Source;

/// A printer model, or a group of them that speak alike.
#[non_exhaustive]
pub struct Model {
    /// A stable name such as `ncr-7197`.
    pub id: &'static str,
    /// The maker.
    pub maker: &'static str,
    /// The name that people know it by.
    pub name: &'static str,
    /// The forms that its commands come in, the usual one first; empty if there is no choice.
    pub forms: &'static [Via],
    /// What it can do, and how that is known.
    pub support: &'static [Support],
    /// Reasons peculiar to this model why it may not answer, as whole sentences. Some hold on
    /// one kind of link only: see [`Model::silence_causes_on`].
    pub silence_causes: &'static [&'static str],
    pub(crate) detection: Detection,
}

/// One ability of a model.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Support {
    /// The command, such as `recover --clear`.
    pub feature: &'static str,
    /// What is sent for it.
    pub method: &'static str,
    /// How that is known.
    pub sources: &'static [Source],
}

pub(crate) const fn support(
    feature: &'static str,
    method: &'static str,
    sources: &'static [Source],
) -> Support {
    Support {
        feature,
        method,
        sources,
    }
}

/// How a model is found when none is given.
#[derive(Clone, Copy)]
pub(crate) struct Detection {
    /// Its place among the questions that find a family; `None` if another row's question does.
    pub order: Option<u8>,
    /// Its question has a side effect on other makers' printers.
    pub intrusive: bool,
    /// USB vendor ids, with the product where the vendor makes other things too.
    pub usb: &'static [(u16, Option<u16>)],
    /// Why a device with those ids cannot be used, and what to do instead.
    pub usb_obstacle: Option<[&'static str; 2]>,
    /// Pieces of its IEEE 1284 id, in upper case.
    pub id_marks: &'static [&'static str],
    /// Links that no other printer has.
    pub own_media: &'static [Medium],
    /// For a printer that passes for ESC/POS: its answer to `GS I 1`, and the note that says so.
    pub escpos_model_id: Option<(u8, &'static str)>,
}

impl Detection {
    pub const NONE: Self = Self {
        order: None,
        intrusive: false,
        usb: &[],
        usb_obstacle: None,
        id_marks: &[],
        own_media: &[],
        escpos_model_id: None,
    };
}

impl Model {
    /// Why a USB device with this model's ids cannot be used, and what to do instead.
    pub fn usb_obstacle(&self) -> Option<(&'static str, &'static str)> {
        self.detection.usb_obstacle.map(Into::into)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id)
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Model {}
