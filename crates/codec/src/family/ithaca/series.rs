//! How the series differ in what their answers mean, and in how they reset.

use std::time::Duration;

use super::bits::{CARTRIDGES, EPIC_JAM, JAM, JAM_AND_TICKET, RELATIVE_ERRORS};
use crate::session::Question;
use crate::values::condition::Bit;
use crate::values::source::{Source, assumed, manual};

/// Stated for the parallel port, and assumed for the others (p. 85).
pub const RESET_TIME: Duration = Duration::from_secs(2);

const EARLY_LENGTH: usize = 4;
const LATER_LENGTH: usize = 7;

pub struct Series {
    /// The pages on `ENQ 20`.
    pub source: Source,
    /// False for a printer that is known only to be an Ithaca.
    pub is_named: bool,
    /// How many data bytes answer `ENQ 20`.
    pub length: usize,
    /// The bits of r1 to r4 that mean what they do on a 90PLUS, or are always set.
    pub defined: [u8; 4],
    /// The bits of r1 to r3 that have a meaning of their own.
    pub own_bits: &'static [Bit],
    /// The bits of r1 to r3 that are known to show no trouble.
    pub harmless: [u8; 3],
    /// The bits of r1 to r3 that its guide leaves undefined. All others are always clear.
    pub undefined: [u8; 3],
    /// What bits 3 and 4 of `ENQ 22` mean.
    pub own_errors: &'static [Bit],
    /// Which of the inquiries 3, 8 and 22 it has.
    pub extra_inquiries: &'static [u8],
    /// Whether its guide says that the states of `ENQ 15` which it does not list pass.
    pub has_passing_states: bool,
    pub reset_time: Duration,
    /// Whether a reset drops the buffer, and does not print it first.
    pub reset_discards: bool,
    /// Whether `05 0A` works on its parallel port.
    pub resets_by_parallel_inquiry: bool,
}

impl Series {
    pub fn knows(&self, inquiry: &Question) -> bool {
        self.extra_inquiries.contains(&inquiry.bytes[1])
    }

    /// Whether it is of the generation that began with the iTherm 280.
    pub fn is_later(&self) -> bool {
        self.length == LATER_LENGTH
    }

    pub fn has_forms(&self) -> bool {
        self.defined[3] & 0x02 != 0
    }

    /// The series by which to read these data bytes of `ENQ 20`: this one, if it could send them.
    pub fn that_sent(&self, data: &[u8]) -> &Self {
        if self.is_named && data.len() == self.length && self.foreign_bits(data) == [0; 3] {
            self
        } else if data.len() == EARLY_LENGTH {
            &EARLY_RELATIVE
        } else {
            &LATER_RELATIVE
        }
    }

    /// The bits that are set in r1 to r3, and that this series never sets.
    pub fn foreign_bits(&self, data: &[u8]) -> [u8; 3] {
        std::array::from_fn(|at| {
            let own = (self.own_bits.iter()).filter(|bit| usize::from(bit.place) == at + 1);
            let own = own.fold(0, |mask, bit| mask | bit.mask as u8);
            data[at] & 0x3F & !(self.defined[at] | self.harmless[at] | self.undefined[at] | own)
        })
    }

    pub fn abilities_in(&self, r4: u8) -> String {
        let names = [
            (0x01, "receipts"),
            (0x02, "forms"),
            (0x08, "cutter"),
            (0x10, "partial cut"),
            (0x20, "MICR"),
        ];
        let fitted = names
            .iter()
            .filter(|(mask, _)| r4 & self.defined[3] & mask != 0);
        fitted.map(|(_, name)| *name).collect::<Vec<_>>().join(", ")
    }
}

pub const AS_90PLUS: Series = Series {
    source: manual("Series 90PLUS guide Rev Q pp. 83-88"),
    is_named: true,
    length: EARLY_LENGTH,
    defined: [0x3F, 0x3F, 0x2F, 0x3B],
    own_bits: &[],
    harmless: [0; 3],
    undefined: [0, 0, 0x10],
    own_errors: RELATIVE_ERRORS,
    extra_inquiries: &[3, 8],
    has_passing_states: true,
    reset_time: RESET_TIME,
    reset_discards: false,
    resets_by_parallel_inquiry: true,
};

pub const AS_80PLUS: Series = Series {
    source: manual("Series 80PLUS guide pp. 49-54"),
    defined: [0x17, 0x1F, 0x21, 0x19],
    extra_inquiries: &[8],
    has_passing_states: false,
    ..AS_90PLUS
};

pub const AS_150: Series = Series {
    source: manual("Series 150 guide pp. 62-67"),
    defined: [0x27, 0x1D, 0x2B, 0x0B],
    // It has no cover switch.
    harmless: [0, 0x02, 0],
    undefined: [0x18, 0x20, 0x14],
    extra_inquiries: &[],
    // Its ACK means that it is ready for data (p. 64).
    reset_time: Duration::ZERO,
    reset_discards: true,
    resets_by_parallel_inquiry: false,
    ..AS_80PLUS
};

pub const AS_280: Series = Series {
    source: manual("iTherm 280 guide pp. 175-178"),
    length: LATER_LENGTH,
    own_errors: CARTRIDGES,
    extra_inquiries: &[8, 22],
    ..AS_80PLUS
};

pub const AS_8000: Series = Series {
    source: manual("Ithaca 8000 guide pp. 173, 175"),
    ..AS_280
};

pub const AS_EPIC_3000: Series = Series {
    source: manual("Epic 3000 guide pp. 175-177"),
    own_bits: JAM,
    own_errors: EPIC_JAM,
    ..AS_280
};

pub const AS_9000: Series = Series {
    source: assumed("as the Epic 3000, whose guide prints the id M9000 (p. 176)"),
    ..AS_EPIC_3000
};

pub const AS_EPIC_630: Series = Series {
    source: manual("Epic 630 guide, ENQ 20 and ENQ 22"),
    own_bits: JAM_AND_TICKET,
    ..AS_EPIC_3000
};

pub const AS_EPIC_880: Series = Series {
    source: manual("Epic 880 guide pp. 166-169"),
    defined: [0x14, 0x1F, 0x22, 0x19],
    // Its USB watchdog has restarted the link.
    harmless: [0, 0x20, 0],
    ..AS_EPIC_630
};

pub const EARLY_RELATIVE: Series = Series {
    source: assumed("as on the 90PLUS, whose status has the same length"),
    is_named: false,
    undefined: [0; 3],
    has_passing_states: false,
    ..AS_90PLUS
};

/// Takes in the POSjet's slip bits and the Epics' jam, since no later model uses those otherwise.
pub const LATER_RELATIVE: Series = Series {
    source: assumed("as on the POSjet 1500 and the Epics, whose status has the same length"),
    length: LATER_LENGTH,
    defined: [0x3F, 0x1F, 0x2B, 0x1B],
    own_bits: JAM,
    extra_inquiries: &[8, 22],
    ..EARLY_RELATIVE
};
