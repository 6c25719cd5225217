//! What a printer says about itself.

/// Identity, settings and wear. All text is the printer's own claim, made safe to show.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The maker's name.
    pub maker: Option<String>,
    /// The model's name.
    pub model: Option<String>,
    /// The firmware version.
    pub firmware: Option<String>,
    /// The serial number.
    pub serial: Option<String>,
    /// The mode, options and other facts that are not numbers.
    pub details: Vec<Detail>,
    /// Wear counters and readings.
    pub counters: Vec<Counter>,
}

/// A named piece of text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// A stable name such as `mode`.
    pub id: &'static str,
    /// The text.
    pub value: String,
}

/// A wear counter or a reading.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Counter {
    /// A stable name such as `cuts`, which ends with the unit where there is one.
    pub id: &'static str,
    /// The number.
    pub value: f64,
    /// True for wear, which only grows; false for a reading, which goes up and down.
    pub only_grows: bool,
}

impl Profile {
    pub(crate) fn detail(&mut self, id: &'static str, value: Option<impl Into<String>>) {
        self.details.extend(value.map(|value| Detail {
            id,
            value: value.into(),
        }));
    }

    pub(crate) fn count(&mut self, id: &'static str, value: Option<u64>) {
        self.add(id, value.map(|value| value as f64), true);
    }

    pub(crate) fn reading(&mut self, id: &'static str, value: Option<f64>) {
        self.add(id, value, false);
    }

    pub(crate) fn add(&mut self, id: &'static str, value: Option<f64>, only_grows: bool) {
        let value = value.filter(|value| value.is_finite());
        self.counters.extend(value.map(|value| Counter {
            id,
            value,
            only_grows,
        }));
    }

    /// Fills what is still missing from an IEEE 1284 id, whose keys have a short and a long form.
    pub(crate) fn read_device_id(&mut self, id: &[u8]) {
        let find = |keys: &[&str]| keys.iter().find_map(|key| device_id_value(id, key));
        self.maker = self.maker.take().or_else(|| find(&["MFG", "MANUFACTURER"]));
        self.model = self.model.take().or_else(|| find(&["MDL", "MODEL"]));
        self.serial = self.serial.take().or_else(|| find(&["SN", "SERN"]));
        // Some Ithaca models leave out the `;` between REV and OPTS.
        let revision = find(&["REV"]).and_then(|text| text.split("OPTS").next().map(Into::into));
        self.firmware = self.firmware.take().or(revision);
    }
}

fn device_id_value(id: &[u8], key: &str) -> Option<String> {
    id.split(|&byte| byte == b';').find_map(|pair| {
        let rest = pair.trim_ascii().strip_prefix(key.as_bytes())?;
        crate::values::printable::field(
            rest.strip_prefix(b":")
                .or_else(|| rest.strip_prefix(b" "))?,
        )
    })
}
