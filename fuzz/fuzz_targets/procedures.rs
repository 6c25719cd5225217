//! Any procedure against a peer that answers anything: it ends, without a panic.
#![no_main]

use std::time::Duration;

use posdiag_codec::{
    Action, ActionKind, Input, Lines, LinkInfo, Medium, Model, Procedure, Request, Settings, Slip,
    Step,
};

const LONGEST: Duration = Duration::from_secs(300);
const MEDIA: [Medium; 6] = [
    Medium::Serial,
    Medium::Network,
    Medium::Datagram,
    Medium::Usb,
    Medium::Parallel,
    Medium::IrTec,
];
const ACTIONS: [ActionKind; 4] = [
    ActionKind::Recover,
    ActionKind::RecoverAndClear,
    ActionKind::Reset,
    ActionKind::HardReset,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [model, medium, command, script @ ..] = data else {
        return;
    };
    let mut settings = Settings::new(Model::all().nth(usize::from(model % 16)));
    settings.intrusive = true;
    let mut procedure = match ACTIONS.get(usize::from(command % 6)) {
        Some(&kind) => Procedure::act(settings, Action::new(kind)),
        None if *command >= 128 => {
            let mut slip = Slip::new("lane3", "now");
            slip.paper_width = Some(80);
            Procedure::test(settings, slip)
        }
        None => Procedure::probe(settings, u32::from(command % 2)),
    };
    // Each write is answered with the next piece of the script.
    let mut replies = script.split(|&byte| byte == 0xFE);
    let (mut now, mut input, mut waiting) = (Duration::ZERO, Input::Done, Vec::new());
    while let Step::Perform(request) = procedure.advance(now, input) {
        now += Duration::from_micros(100);
        assert!(now < LONGEST);
        input = match request {
            Request::Open => {
                Input::Opened(LinkInfo::new(MEDIA[usize::from(*medium) % MEDIA.len()]))
            }
            Request::Send { .. } => {
                waiting.extend(replies.next().unwrap_or_default());
                Input::Done
            }
            Request::Receive { .. } if !waiting.is_empty() => {
                Input::Received(std::mem::take(&mut waiting))
            }
            Request::Receive { until, .. } | Request::Sleep(until) => {
                now = now.max(until);
                Input::Received(Vec::new())
            }
            Request::ReadLines => Input::Lines(Lines::default()),
            _ => Input::Done,
        };
    }
});
