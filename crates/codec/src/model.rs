//! The table of models.

use std::fmt;

use crate::action::{Action, Via};
use crate::condition::Condition;
use crate::error::Error;
use crate::family::{Family, axiohm, escpos, ithaca, ncr, star, toshiba, zebra};
use crate::flow;
use crate::link::{LinkInfo, Medium, Route, UsbIds};
use crate::plan::{PlanLink, PlannedStep};
use crate::source::Source;
use crate::vocabulary;

static MODELS: &[&Model] = &[
    &ithaca::SERIES_90PLUS,
    &ithaca::SERIES_90PLUS_EPOS,
    &ithaca::SERIES_80PLUS,
    &ithaca::SERIES_150,
    &ithaca::ITHERM_280,
    &toshiba::BEP,
    &toshiba::BEP_WLAN,
    &toshiba::BEP_BRACES,
    &toshiba::DESKTOP,
    &axiohm::APOS,
    &ncr::SERIES_II,
    &escpos::GENERIC,
    &star::LINE_MODE,
    &zebra::ZPL,
];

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
    /// Reasons peculiar to this model why it may not answer, as whole sentences.
    pub silence_causes: &'static [&'static str],
    pub(crate) family: &'static dyn Family,
    pub(crate) signs: Signs,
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
pub(crate) struct Signs {
    /// Its turn among the questions that find a family; `None` if another row's question does.
    pub turn: Option<u8>,
    /// Its question has a side effect on other makers' printers.
    pub intrusive: bool,
    /// USB vendor ids, with the product where the vendor makes other things too.
    pub usb: &'static [(u16, Option<u16>)],
    /// Pieces of its IEEE 1284 id, in upper case.
    pub id_marks: &'static [&'static str],
    /// Links that no other printer has.
    pub own_media: &'static [Medium],
}

impl Signs {
    pub const NONE: Self = Self {
        turn: None,
        intrusive: false,
        usb: &[],
        id_marks: &[],
        own_media: &[],
    };
}

impl Model {
    /// Every model.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        MODELS.iter().copied()
    }

    /// The model with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        Self::all().find(|model| model.id == id)
    }

    /// The model that an IEEE 1284 id or, failing that, USB ids point to.
    pub fn suggested_by(usb_ids: Option<UsbIds>, device_id: Option<&str>) -> Option<&'static Self> {
        let text = device_id.unwrap_or_default().to_ascii_uppercase();
        // Siblings stand behind their family's first row and have the narrower marks; the
        // command set that a printer names outranks its maker.
        let named = |model: &&Self| model.signs.id_marks.iter().any(|mark| text.contains(mark));
        Self::all().filter(named).last().or_else(|| {
            let ids = usb_ids?;
            Self::all().find(|model| {
                model.signs.usb.iter().any(|&(vendor, product)| {
                    vendor == ids.vendor && product.is_none_or(|product| product == ids.product)
                })
            })
        })
    }

    /// The model that these bytes point to, if they start with a frame that only one maker sends.
    pub fn recognised_in(bytes: &[u8]) -> Option<&'static Self> {
        flow::detect::signed(bytes)
    }

    /// The model that is meant by a kind of link that no other printer has.
    pub fn implied_by(medium: Medium) -> Option<&'static Self> {
        Self::all().find(|model| model.signs.own_media.contains(&medium))
    }

    /// The USB vendors that point to this model, each with the product if only one does.
    pub fn usb_ids(&self) -> &'static [(u16, Option<u16>)] {
        self.signs.usb
    }

    /// Every condition that this model can report, once each.
    pub fn conditions(&self) -> Vec<Condition> {
        let mut all = self.family.conditions();
        all.sort_by_key(|found| (vocabulary::rank(found.id), found.severity));
        all.dedup_by_key(|found| found.id);
        all
    }

    /// What `action` would send over `medium`, or why it cannot be done. The link is taken to
    /// be a plain two-way one; [`Model::plan_for`] is exact.
    pub fn plan(&self, action: &Action, medium: Medium) -> Result<Vec<PlannedStep>, Error> {
        self.plan_for(action, &LinkInfo::new(medium), None)
    }

    /// What `action` would send over this very link, or why it cannot be done.
    ///
    /// `answered_by` is the way by which the printer has answered a status question. Without it,
    /// a step whose way depends on a setting of the printer is listed once for each way.
    pub fn plan_for(
        &self,
        action: &Action,
        info: &LinkInfo,
        answered_by: Option<Route>,
    ) -> Result<Vec<PlannedStep>, Error> {
        flow::act::plan(self, action, PlanLink { info, answered_by })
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
