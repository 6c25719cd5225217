//! What can be drawn for each simulated model. All of it comes from the two model tables.

use std::sync::LazyLock;

use posdiag_codec::Model;
use posdiag_sim::Spec;

use crate::rig::rig;

/// With these, a printer that cannot print can answer as a healthy, busy or held one does.
const QUIRKS_THAT_HIDE_FAULTS: &[&str] = &["deselected", "no-hq", "waits-for-release", "b-sp"];
const LINKS: [&str; 6] = ["network", "usb", "parallel", "ircomm", "irtec", "bluetooth"];
/// These makers' printers keep every question during a fault.
const MAKERS_THAT_FILL: [&str; 3] = ["NCR", "Axiohm", "TransAct"];
/// These makers' printers speak one dialect, so users give the one's `--model` to the other.
const ALLIED_MAKERS: [&str; 2] = ["NCR", "Axiohm"];

pub struct Printer {
    pub name: &'static str,
    /// The right `--model`.
    pub model: &'static Model,
    /// The other models that a user may take it for.
    pub neighbours: Vec<&'static Model>,
    pub conditions: Vec<&'static str>,
    pub quirks: Vec<String>,
    pub links: Vec<String>,
}

pub static PRINTERS: LazyLock<Vec<Printer>> =
    LazyLock::new(|| posdiag_sim::models().map(Printer::of).collect());

pub fn named(name: &str) -> &'static Printer {
    PRINTERS.iter().find(|found| found.name == name).unwrap()
}

impl Printer {
    fn of(name: &'static str) -> Self {
        // A relative may have no row of its own in the codec.
        let model = Model::find(name).unwrap_or_else(|| {
            let mut rig = rig(name).unknown();
            rig.settings.intrusive = true;
            rig.probe().model.expect(name)
        });
        let is_valid = |word: &String| format!("{name},{word}").parse::<Spec>().is_ok();
        let links = LINKS.map(|link| format!("link={link}"));
        let is_allied = |model: &Model| ALLIED_MAKERS.contains(&model.maker);
        // A model whose language the printer does not speak is a wrong one, and no neighbour.
        let is_neighbour = |other: &&'static Model| {
            let mut rig = rig(name);
            rig.settings.model = Some(other);
            let is_related = other.maker == model.maker || is_allied(other) && is_allied(model);
            // Braces are text to a B-EP in any mode but TPCL.
            let is_related = is_related && !other.id.ends_with("-braces");
            *other != model && is_related && rig.status().status.is_some()
        };
        Self {
            name,
            model,
            neighbours: Model::all().filter(is_neighbour).collect(),
            conditions: posdiag_sim::conditions(name),
            quirks: quirks(name).filter(is_valid).collect(),
            links: links.into_iter().filter(is_valid).collect(),
        }
    }

    pub fn fills_when_stalled(&self) -> bool {
        MAKERS_THAT_FILL.contains(&self.model.maker)
    }

    /// Whether it may stay halted after a fault until a host sends `1D 03 01`.
    pub fn waits_to_resume(&self) -> bool {
        ALLIED_MAKERS.contains(&self.model.maker)
    }
}

/// The words that set this model apart, with each of their values. Those that take free text
/// are left out.
fn quirks(name: &'static str) -> impl Iterator<Item = String> {
    let conditions = posdiag_sim::conditions(name);
    let is_common = |usage| {
        let takes = |model| posdiag_sim::words(model).iter().any(|word| word.0 == usage);
        posdiag_sim::models().all(takes)
    };
    let usages: Vec<_> = posdiag_sim::words(name).iter().map(|word| word.0).collect();
    // Every model takes this word, but some have one of their own for the same thing.
    let ignores_reboot = (!usages.contains(&"inhibit")).then_some("ignore-reboot");
    usages
        .into_iter()
        .filter(|usage| !QUIRKS_THAT_HIDE_FAULTS.contains(usage))
        .filter(move |usage| !conditions.contains(&usage.trim_start_matches("no-")))
        .filter(move |&usage| !is_common(usage) && !usage.contains(char::is_uppercase))
        .chain(ignores_reboot)
        .flat_map(|usage| match usage.split_once('=') {
            Some((word, values)) => (values.split('|'))
                .map(|value| format!("{word}={value}"))
                .collect(),
            None => vec![usage.to_string()],
        })
}
