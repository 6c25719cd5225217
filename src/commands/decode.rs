//! `decode`.

use std::ops::ControlFlow;
use std::time::Duration;

use posdiag_codec::{Decoder, Frame, FrameKind, Model, Procedure, Settings, hex};
use serde_json::json;

use crate::cli;
use crate::link::{LineSettings, opener_of};
use crate::report::layout::{table, wrap};
use crate::report::output;
use crate::report::{json, short_hex};
use crate::run::driver::Driver;
use crate::select::model;
use crate::support::clock::Clock;
use crate::support::failure::Failure;
use crate::support::wait::block_on;
use crate::trace::{Replay, Trace};

pub fn run(args: &cli::Decode) -> Result<(), Failure> {
    let named = args.model.as_deref().map(model::named).transpose()?;
    let given = named.as_ref().map(|named| named.model);
    named
        .iter()
        .flat_map(|named| &named.note)
        .for_each(|note| output::warn(note));
    let trace = args.file.as_deref().map(Trace::read).transpose()?;
    let (model, exchanges): (_, Box<dyn Iterator<Item = _>>) = match &trace {
        Some(trace) => (
            given.or_else(|| model_of(trace)),
            Box::new(trace.exchanges()),
        ),
        None => {
            let sent = args
                .sent
                .as_deref()
                .map(|text| parse("--sent", text))
                .transpose()?;
            (
                given,
                Box::new(std::iter::once((
                    sent.unwrap_or_default(),
                    parse("the received bytes", &args.received.join(" "))?,
                ))),
            )
        }
    };
    let model = model.ok_or_else(|| {
        Failure::usage(
            "the trace does not show which model it is of",
            "Give --model.",
        )
    })?;
    let mut decoder = Decoder::new(model);
    for (sent, received) in exchanges {
        decoder.sent(&sent);
        let mut frames = decoder.feed(&received);
        frames.extend(decoder.flush());
        output::print(&if args.json {
            object(model, &sent, &frames)
        } else {
            lines(&sent, frames, args.file.is_none())
        })?;
    }
    Ok(())
}

fn parse(what: &str, text: &str) -> Result<Vec<u8>, Failure> {
    crate::support::hex::parse(text).map_err(|failure| Failure {
        message: format!("in {what}, {}", failure.message),
        ..failure
    })
}

/// The model that the recording was made with, or the one that answers when it is played back.
fn model_of(trace: &Trace) -> Option<&'static Model> {
    trace
        .header
        .model
        .as_deref()
        .and_then(Model::find)
        .or_else(|| {
            let replay = Replay::new(trace.clone());
            let mut settings = Settings::new(None);
            (settings.intrusive, settings.timeout) = (true, Duration::from_millis(200));
            let mut driver = Driver::new(
                opener_of(|_| replay.open()),
                Clock::start(),
                LineSettings::default(),
                settings.timeout,
            );
            let go_on = async |_, _: &_| ControlFlow::Continue(());
            block_on(driver.run(Procedure::detect(settings), go_on)).model
        })
}

fn lines(sent: &[u8], mut frames: Vec<Frame>, with_remedies: bool) -> String {
    frames.dedup_by(|next, first| {
        let joins = next.kind == FrameKind::Junk && first.kind == FrameKind::Junk;
        if joins {
            first.bytes.append(&mut next.bytes);
        }
        joins
    });
    let mut text = if sent.is_empty() {
        String::new()
    } else {
        wrap(&format!("> {}", short_hex(sent)))
    };
    for frame in frames.iter().filter(|frame| frame.meaning != "line end") {
        text += &wrap(&format!(
            "< {}  {}: {}",
            short_hex(&frame.bytes),
            frame.kind.id(),
            frame.meaning
        ));
        let rows = frame.conditions.iter().filter(|_| with_remedies);
        text += &table(rows.map(|found| {
            [
                format!("  {}", found.id),
                format!("{}. {}\n({})", found.summary, found.remedy, found.source),
            ]
        }));
    }
    if with_remedies && sent.is_empty() && frames.iter().any(|frame| frame.kind == FrameKind::Stray)
    {
        text += &wrap("These bytes mean nothing without their question. Give it with --sent.");
    }
    text
}

fn object(model: &Model, sent: &[u8], frames: &[Frame]) -> String {
    let frames = frames.iter().map(|frame| json!({"kind": frame.kind.id(), "received": hex(&frame.bytes), "meaning": frame.meaning, "conditions": json::conditions(&frame.conditions)}));
    json::line(
        &json!({"schema": json::SCHEMA, "command": "decode", "model": model.id, "sent": hex(sent), "frames": frames.collect::<Vec<_>>()}),
    )
}
