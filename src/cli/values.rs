//! Parsers for the values of options.

use std::ffi::OsStr;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, Command};
use posdiag_codec::{Model, Via};

use crate::link::LineSettings;
use crate::target::typed;

const SHORTEST: Duration = Duration::from_millis(1);
const LONGEST: Duration = Duration::from_secs(10 * 366 * 24 * 60 * 60);

/// A bare number is seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text
        .trim()
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    match seconds.or_else(|| humantime::parse_duration(text).ok()) {
        Some(duration) if duration > LONGEST => Err("give a time of at most 10 years".into()),
        Some(duration) => Ok(duration),
        None => Err("give a time such as 500ms, 2s, 5m or 1h".into()),
    }
}

pub fn nonzero_duration(text: &str) -> Result<Duration, String> {
    Some(duration(text)?)
        .filter(|&duration| duration >= SHORTEST)
        .ok_or_else(|| "give a time of at least 1ms".into())
}

pub fn baud(text: &str) -> Result<u32, String> {
    let range = LineSettings::BAUD_RANGE;
    let baud = typed::speed(text).filter(|baud| range.contains(baud));
    baud.ok_or_else(|| {
        format!(
            "give a speed from {} to {}, such as 9600 or 19200",
            range.start(),
            range.end()
        )
    })
}

/// Takes any name, and offers the ids for completion.
#[derive(Clone)]
pub struct ModelName;

impl TypedValueParser for ModelName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Model::all().map(|model| model.id.into())))
    }
}

pub fn via() -> impl TypedValueParser<Value = Via> {
    let ids = PossibleValuesParser::new(Via::ALL.iter().map(|via| via.id()));
    ids.map(|id| {
        *Via::ALL
            .iter()
            .find(|via| via.id() == id)
            .expect("clap has checked the id")
    })
}

/// A bare port is on loopback.
pub fn listen_address(text: &str) -> Result<SocketAddr, String> {
    let port = text
        .strip_prefix("localhost")
        .unwrap_or(text)
        .trim_start_matches(':');
    let on_loopback = port
        .parse()
        .map(|port| SocketAddr::from((Ipv4Addr::LOCALHOST, port)));
    text.parse()
        .or(on_loopback)
        .map_err(|_| "give a port, or an IP address and a port, as in 127.0.0.1:9100".into())
}
