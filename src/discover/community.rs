//! The SNMP community, which is a password.

use crate::support::failure::Failure;

/// A variable, because other users can read a command line in the list of processes.
const VARIABLE: &str = "POSDIAG_COMMUNITY";
const LONGEST: usize = 255;

/// It has no `Debug` or `Display`, so that it cannot be shown by mistake.
#[derive(Clone)]
pub struct Community(Vec<u8>);

impl Community {
    pub fn public() -> Self {
        Self(b"public".into())
    }

    pub fn from_environment() -> Result<Self, Failure> {
        match std::env::var_os(VARIABLE) {
            Some(text) if text.len() > LONGEST => Err(Failure::usage(
                format!("{VARIABLE} is longer than {LONGEST} bytes"),
                "Set it to the printer's SNMP read community, or unset it to use the usual one.",
            )),
            Some(text) if !text.is_empty() => Ok(Self(text.into_encoded_bytes())),
            _ => Ok(Self::public()),
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}
