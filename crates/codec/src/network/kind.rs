//! Tells a receipt or label printer from an office printer, which prints whatever it is sent.

use super::device::Device;
use super::protocol::Protocol;
use crate::values::model::Model;

/// What sort of printer a device is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// A receipt or label printer.
    Receipt,
    /// Nothing shows which.
    Unknown,
    /// A page printer. It would print a status question.
    Office,
}

impl Kind {
    /// The name used in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Receipt => "receipt",
            Self::Unknown => "unknown",
            Self::Office => "office",
        }
    }
}

/// Protocols that only receipt and label printers speak. Epson's office printers speak ENPC.
const OWN_PROTOCOLS: &[(Protocol, &str)] = &[
    (Protocol::Star, "star"),
    (Protocol::StarStatus, "star"),
    (Protocol::Zebra, "zebra"),
    (Protocol::Xprinter, "escpos"),
    (Protocol::Rongta, "escpos"),
    (Protocol::Ncr, "ncr-7197"),
];

/// How a word of a printer's name starts, and the model that it then is.
const OWN_NAMES: &[(&str, &str)] = &[
    ("TM-", "escpos"),
    ("ZTC", "zebra"),
    ("ZEBRA", "zebra"),
    ("7197", "ncr-7197"),
];

/// How a word of an office printer's name starts.
const OFFICE_NAMES: &[&str] = &[
    "LASER",
    "OFFICEJET",
    "DESKJET",
    "PAGEWIDE",
    "ENVY",
    "WORKFORCE",
    "ECOTANK",
    "WF-",
    "ET-",
    "MFC-",
    "DCP-",
    "HL-",
    "IMAGERUNNER",
    "IMAGECLASS",
    "PIXMA",
    "MAXIFY",
    "ECOSYS",
    "TASKALFA",
    "BIZHUB",
    "E-STUDIO",
    "LEXMARK",
    "XEROX",
    "RICOH",
    "KYOCERA",
    "MFP",
];

const PAGE_LANGUAGES: &[&str] = &["PCL", "POSTSCRIPT", "PDF", "URF", "PWG", "ESCPL2", "ESCPR"];

impl Device {
    /// The model that its name, its languages or its protocols point to.
    pub fn likely_model(&self) -> Option<&'static Model> {
        let name = self.name_in_capitals();
        let by_name = OWN_NAMES.iter().find(|(start, _)| has_word(&name, start));
        let by_protocol = OWN_PROTOCOLS
            .iter()
            .find(|(own, _)| self.protocols.contains(own));
        let id = by_protocol.map(|row| row.1).or(by_name.map(|row| row.1));
        let by_language =
            || Model::suggested_by(None, Some(&format!("CMD:{}", self.languages.trim())));
        // A maker's name alone proves nothing, since some make office printers too.
        let by_label = || match Model::named(&name)[..] {
            [model] if name.contains(|c: char| c.is_ascii_digit()) => Some(model),
            _ => None,
        };
        by_label().or(id.and_then(Model::find)).or_else(by_language)
    }

    /// What sort of printer it is. A receipt printer may list page languages too, for AirPrint.
    pub fn kind(&self) -> Kind {
        let (name, languages) = (self.name_in_capitals(), self.languages.to_uppercase());
        if OFFICE_NAMES.iter().any(|start| has_word(&name, start)) {
            Kind::Office
        } else if self.likely_model().is_some() {
            Kind::Receipt
        } else if PAGE_LANGUAGES.iter().any(|page| languages.contains(page)) {
            Kind::Office
        } else {
            Kind::Unknown
        }
    }

    fn name_in_capitals(&self) -> String {
        self.title().unwrap_or_default().to_uppercase()
    }
}

fn has_word(name: &str, start: &str) -> bool {
    name.split([' ', '_']).any(|word| word.starts_with(start))
}
