//! What `probe` adds to the screen.

use posdiag_codec::{Ping, Profile};

use crate::report::layout::{capitalised, duration};
use crate::report::{loss, spread};

pub fn identity(profile: &Profile) -> Vec<[String; 2]> {
    let claim = [&profile.maker, &profile.model]
        .into_iter()
        .flatten()
        .cloned()
        .collect::<Vec<_>>()
        .join(" ");
    let named = [
        (
            "Reports itself as",
            Some(claim).filter(|claim| !claim.is_empty()),
        ),
        ("Firmware", profile.firmware.clone()),
        ("Serial number", profile.serial.clone()),
    ];
    let title = |id: &str| capitalised(&id.replace('-', " ").replace("usb", "USB"));
    let mut rows: Vec<_> = named
        .into_iter()
        .filter_map(|(title, value)| Some([title.into(), value?]))
        .collect();
    rows.extend(
        profile
            .details
            .iter()
            .map(|detail| [title(detail.id), detail.value.clone()]),
    );
    rows.extend(
        profile
            .counters
            .iter()
            .map(|counter| [title(counter.id), counter.value.to_string()]),
    );
    rows
}

pub fn quality(ping: &Ping) -> String {
    let times = spread(ping).map(|times| times.map(duration));
    let times = times.map(|[least, median, most]| {
        format!("; round trip min {least}, median {median}, max {most}")
    });
    format!(
        "{} sent, {} answered, {:.0}% loss{}",
        ping.sent,
        ping.round_trips.len(),
        loss(ping) * 100.0,
        times.unwrap_or_default()
    )
}
