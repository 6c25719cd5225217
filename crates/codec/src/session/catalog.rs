//! How a session looks models up, without naming any maker.

use super::Family;
use crate::values::link::UsbIds;
use crate::values::model::Model;

/// A model, and the code that speaks to it.
pub type Entry = (&'static Model, &'static dyn Family);

pub struct Catalog {
    /// A list for each maker.
    pub makers: &'static [&'static [Entry]],
    /// The model whose replies are expected before any has been given or found.
    pub default: &'static Model,
}

impl Catalog {
    fn entries(&self) -> impl Iterator<Item = &'static Entry> + use<> {
        self.makers.iter().copied().flatten()
    }

    pub fn models(&self) -> impl Iterator<Item = &'static Model> + use<> {
        self.entries().map(|(model, _)| *model)
    }

    pub fn family_of(&self, model: &Model) -> &'static dyn Family {
        let entry = self.entries().find(|(listed, _)| *listed == model);
        entry.expect("every model is in its maker's list").1
    }

    /// The model that an IEEE 1284 id or, failing that, USB ids point to.
    pub fn suggested_by(
        &self,
        usb_ids: Option<UsbIds>,
        device_id: Option<&str>,
    ) -> Option<&'static Model> {
        let text = device_id.unwrap_or_default().to_ascii_uppercase();
        // Siblings stand behind their family's first row and have the narrower marks; the
        // command set that a printer names outranks its maker.
        let named = |model: &&Model| {
            model
                .detection
                .id_marks
                .iter()
                .any(|mark| text.contains(mark))
        };
        self.models().filter(named).last().or_else(|| {
            let ids = usb_ids?;
            self.models().find(|model| {
                model.detection.usb.iter().any(|&(vendor, product)| {
                    vendor == ids.vendor && product.is_none_or(|product| product == ids.product)
                })
            })
        })
    }
}
