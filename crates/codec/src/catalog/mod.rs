//! The table of makers, and look-ups in it. No other layer names more than one maker.

mod labels;
pub mod lookalikes;
mod naming;

use crate::family::{axiohm, escpos, ithaca, ncr, star, suremark, toshiba, zebra};
use crate::session::{Catalog, Decoder, Family};
use crate::values::condition::Condition;
use crate::values::link::{Medium, UsbIds};
use crate::values::model::Model;
use crate::values::vocabulary;

pub static CATALOG: Catalog = Catalog {
    makers: &[
        ithaca::MODELS,
        toshiba::MODELS,
        axiohm::MODELS,
        ncr::MODELS,
        escpos::MODELS,
        star::MODELS,
        suremark::MODELS,
        zebra::MODELS,
    ],
    default: &escpos::GENERIC,
};

impl Model {
    /// Every model.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        CATALOG.models()
    }

    /// The model with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        Self::all().find(|model| model.id == id)
    }

    /// The model that an IEEE 1284 id or, failing that, USB ids point to.
    pub fn suggested_by(usb_ids: Option<UsbIds>, device_id: Option<&str>) -> Option<&'static Self> {
        CATALOG.suggested_by(usb_ids, device_id)
    }

    /// The model that is meant by a kind of link that no other printer has.
    pub fn implied_by(medium: Medium) -> Option<&'static Self> {
        Self::all().find(|model| model.detection.own_media.contains(&medium))
    }

    /// The USB vendors that point to this model, each with the product if only one does.
    pub fn usb_ids(&self) -> &'static [(u16, Option<u16>)] {
        self.detection.usb
    }

    /// Those of [`Model::silence_causes`] that can apply on this kind of link.
    pub fn silence_causes_on(&self, medium: Medium) -> impl Iterator<Item = &'static str> + use<> {
        let bound = self.family().link_causes();
        self.silence_causes.iter().copied().filter(move |cause| {
            (bound.iter()).all(|(own, links)| own != cause || links.contains(&medium))
        })
    }

    /// Every condition that this model can report, once each.
    pub fn conditions(&self) -> Vec<Condition> {
        let mut all = self.family().conditions();
        all.sort_by_key(|found| (vocabulary::rank(found.id), found.severity));
        all.dedup_by_key(|found| found.id);
        all
    }

    pub(crate) fn family(&self) -> &'static dyn Family {
        CATALOG.family_of(self)
    }
}

impl Decoder {
    /// A decoder with no question outstanding.
    pub fn new(model: &'static Model) -> Self {
        Self::of(model.family())
    }
}
