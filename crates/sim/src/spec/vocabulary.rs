//! The words, their help, and which model takes which.

use super::word::Word;
use crate::catalog;
use crate::parts::network::Trigger;
use crate::values::condition::Condition;
use crate::values::model::Model;
use crate::values::settings::Switch;

/// Which models take a word.
enum Scope {
    Every,
    WithCover,
    /// Only the models whose row in the catalog lists the word.
    Listed,
}

pub(super) struct Entry {
    pub usage: &'static str,
    /// What it means when written without a value.
    pub bare: Option<Word>,
    scope: Scope,
    pub help: &'static str,
}

const fn plain(usage: &'static str, word: Word, scope: Scope, help: &'static str) -> Entry {
    Entry {
        usage,
        bare: Some(word),
        scope,
        help,
    }
}

const fn switch(usage: &'static str, switch: Switch, scope: Scope, help: &'static str) -> Entry {
    plain(usage, Word::Switch(switch, true), scope, help)
}

const fn valued(usage: &'static str, scope: Scope, help: &'static str) -> Entry {
    Entry {
        usage,
        bare: None,
        scope,
        help,
    }
}

#[rustfmt::skip]
static ENTRIES: &[Entry] = {
    use Scope::*;
    &[
        plain("cover-closed", Word::Remove(Condition::CoverOpen), WithCover, "close the cover"),
        plain("fix", Word::Fix, Every, "open the cover, remove every physical cause, close it"),
        plain("job", Word::Job, Every, "receipts are queued; they print when the printer can"),
        valued("till=queued|xoff|mid-job|holding", Every, "a till that shares the printer starts a job"),
        plain("till-lets-go", Word::TillLetsGo, Every, "the till frees the port that it was holding"),
        plain("printing[=DURATION]", Word::DEFAULT_PRINTING, Every, "busy printing, for 2s by default"),
        valued("mid-print=WORD", Every, "that word, such as paper-out, takes effect during the next printout"),
        plain("stuck-in-image[=N]", Word::DEFAULT_IMAGE, Every, "swallows the next N bytes, 1500 by default"),
        plain("hung", Word::Hung, Every, "ignores everything until a power cycle"),
        plain("off", Word::Off, Every, "switch it off"),
        plain("on", Word::On, Every, "switch it on"),
        plain("power-cycle", Word::PowerCycle, Every, "switch it off and on"),
        switch("mute", Switch::Mute, Every, "acts on input, but no reply reaches the host"),
        switch("silent-when-open", Switch::SilentWhenOpen, WithCover, "no reply while the cover is open"),
        valued("link=KIND", Every, "serial, network, usb or parallel; B-EP: also ircomm, irtec, bluetooth"),
        valued("baud=N", Every, "its serial speed; a host at another one gets junk"),
        valued("framing=8E1", Every, "its serial framing; a host with another one gets junk"),
        switch("paced", Switch::Paced, Every, "bytes take their wire time, at 9600 baud by default"),
        valued("round-trip=DURATION", Every, "the link's delay, half of it in each direction"),
        plain("late-first[=DURATION]", Word::DEFAULT_LATE_FIRST, Every, "a connection's first packet is late, by 1200ms by default"),
        plain("greeting[=TEXT]", Word::default_greeting(Trigger::Open), Every, "a serial server's banner, sent on connecting"),
        plain("late-greeting[=TEXT]", Word::default_greeting(Trigger::FirstBytes), Every, "a banner that follows the host's first bytes"),
        valued("greeting-delay=DURATION", Every, "the banner comes this much later"),
        switch("xonxoff", Switch::XonXoff, Every, "sends XOFF when it stalls or resets, XON when it resumes"),
        switch("refuse-second", Switch::RefuseSecond, Every, "resets a second TCP client"),
        switch("ignore-reboot", Switch::IgnoreReboot, Every, "its reboot command does nothing"),
        switch("auto-status", Switch::AutoStatus, Listed, "pushes a status frame on each change"),
        valued("name=TEXT", Listed, "the model text in its identity, with \\xNN escapes"),
        switch("lazy-busy", Switch::LazyBusy, Listed, "an open cover or no paper makes it busy only once it prints"),
        switch("lagging", Switch::Lagging, Listed, "always answers the previous request"),
        switch("one-at-a-time", Switch::OneAtATime, Listed, "drops a status question while an answer is on its way"),
        switch("slow-answers", Switch::SlowAnswers, Listed, "takes 40 ms over each answer"),
        switch("ignores-first", Switch::IgnoresFirst, Listed, "ignores the first status question after opening"),
        valued("lacks=N", Listed, "never answers real-time status N"),
        switch("slip-only", Switch::SlipOnly, Listed, "a TM-U295, which has no roll and ignores status 4"),
        switch("causeless", Switch::NoCause, Listed, "once a fault is fixed, it is busy with no cause bit"),
        switch("clone", Switch::Clone, Listed, "claims to be a TM-T88III; no DLE DC4, GS ( E or GS g"),
        switch("deselected", Switch::Deselected, Listed, "ignores buffered commands until ESC = 1"),
        switch("inhibit", Switch::Inhibit, Listed, "acknowledges a reset and ignores it"),
        switch("inhibit-silent", Switch::InhibitSilent, Listed, "ignores a reset without a reply"),
        switch("refuse-reset", Switch::RefuseReset, Listed, "answers a reset with NAK"),
        switch("both-ports", Switch::BothPorts, Listed, "its parallel port is active too, so it does not acknowledge a reset"),
        switch("reset-waits-for-paper", Switch::ResetWaitsForPaper, Listed, "out of paper, it holds a reset until its data has printed"),
        valued("rtc=tcp|udp|both", Listed, "where real-time commands work on the network; both by default"),
        switch("usb-stall", Switch::UsbStall, Listed, "stalls USB vendor requests"),
        valued("mode=tpcl|label|receipt|escpos", Listed, "its print mode; tpcl by default"),
        valued("code=XX", Listed, "reports this raw status code until `fix`"),
        switch("braces-only", Switch::BracesOnly, Listed, "in TPCL mode, ignores commands that start with ESC"),
        switch("no-ready-signal", Switch::NoReadySignal, Listed, "does not announce the end of a reset"),
        switch("b-sp", Switch::BSpCompatible, Listed, "B-SP compatibility: several states share a status code"),
        switch("short-status", Switch::ShortStatus, Listed, "sends 8 status bytes, as older models and compatibility mode do"),
        switch("waits-for-release", Switch::WaitsForRelease, Listed, "after a fault, holds its buffer until a host releases it"),
        switch("instant-reset", Switch::InstantReset, Listed, "its reset takes no time"),
        switch("hs-answers", Switch::HsAnswers, Listed, "answers ~HS during a fault too"),
        switch("narrow-fields", Switch::NarrowFields, Listed, "leaves the leading zeros out of its counts in ~HS"),
        switch("no-hq", Switch::NoHq, Listed, "old firmware without ~HQ or a count of labels"),
    ]
};

/// A word without its value.
pub(super) fn name_of(word: &str) -> &str {
    word.split(['=', '[']).next().unwrap_or(word)
}

pub(super) fn entries(model: &Model) -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(|entry| match entry.scope {
        Scope::Every => true,
        Scope::WithCover => model.faults.contains(&Condition::CoverOpen),
        Scope::Listed => model.words.contains(&name_of(entry.usage)),
    })
}

/// The condition words of a model, such as `paper-out`. Empty if there is no such model.
pub fn conditions(model: &str) -> Vec<&'static str> {
    catalog::find(model)
        .into_iter()
        .flat_map(|row| row.model.conditions())
        .map(Condition::word)
        .collect()
}

/// Every word of a model, as its usage and a line of help. Empty if there is no such model.
pub fn words(model: &str) -> Vec<(&'static str, &'static str)> {
    let Some(model) = catalog::find(model).map(|row| &row.model) else {
        return Vec::new();
    };
    let raised = model
        .conditions()
        .map(|condition| (condition.word(), condition.help()));
    let removed = model
        .conditions()
        .map(|condition| (condition.negated_word(), "remove that cause"));
    raised
        .chain(removed)
        .chain(entries(model).map(|entry| (entry.usage, entry.help)))
        .collect()
}
