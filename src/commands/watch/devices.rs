//! Polls each device, on a thread of its own or in the event loop.

use std::io;
use std::ops::ControlFlow;
use std::slice::Chunks;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender, TrySendError};
use std::thread;
use std::time::Duration;

use posdiag_codec::{Procedure, State};

use crate::cli::{self, Goal};
use crate::commands::invocation::Invocation;
use crate::report::finding::Finding;
use crate::run::check::{Check, RunContext};
use crate::run::fleet::{self, Host, Shares, Slots};
use crate::run::queue::Watched;
use crate::select::printer::Printer;
use crate::support::clock::Clock;
use crate::support::interrupt;
use crate::support::wait::{self, block_on};
use crate::target::Target;

/// How often the readings of the event loop are collected, and how many may wait for that.
const COLLECTION: Duration = Duration::from_millis(50);
const MOST_WAITING: usize = 1024;

/// The indices of the printers that one poll serves, and the limit that it is under.
type Device<'a> = (&'a [usize], Option<Arc<Slots>>);

/// `report` takes readings with their printers' indices, and says how soon to call it again
/// without one. Fails if a thread cannot be started.
pub fn poll_all(
    args: &cli::Watch,
    run: &Invocation,
    context: &RunContext,
    report: impl Fn(&mut dyn Iterator<Item = (usize, Finding)>) -> Duration + Sync,
) -> io::Result<()> {
    let (printers, jobs, report) = (&run.printers[..], run.jobs(), &report);
    let shares = Shares::of(fleet::by_host(printers), printers, run.may_share_a_thread());
    let whole = (jobs < printers.len()).then(|| Arc::new(Slots::new(jobs, None)));
    let [on_threads, in_loop] =
        [&shares.on_threads, &shares.in_loop].map(|hosts| devices(hosts, printers, &whole));
    let under_each_name = |(names, finding): (&[usize], Finding)| {
        let copies = std::iter::repeat_n(finding, names.len());
        let named = |(&index, copy): (&usize, Finding)| (index, copy.about(&printers[index]));
        names.iter().zip(copies).map(named).collect::<Vec<_>>()
    };
    // The loop hands its readings over, since a slow reader must not stop it in the middle of
    // other printers' polls.
    let (sender, readings) = mpsc::sync_channel(MOST_WAITING.min(in_loop.len() * 16));
    let longest_pause = match in_loop.is_empty() {
        true => Duration::MAX,
        false => COLLECTION,
    };
    thread::scope(|scope| {
        let (alive, all_ended) = mpsc::channel::<()>();
        let start_all = || {
            if let Some(event_loop) = shares.event_loop {
                let (alive, sender) = (alive.clone(), &sender);
                fleet::thread().spawn_scoped(scope, move || {
                    let tasks = in_loop.into_iter().map(|(names, slots)| async move {
                        let send = async |finding| hand_over(sender, (names, finding)).await;
                        poll(args, &printers[names[0]], context, slots.as_deref(), send).await;
                    });
                    let mut tasks = Some(tasks.collect());
                    event_loop.run(|| tasks.take());
                    drop(alive);
                })?;
            }
            for (names, slots) in on_threads {
                let alive = alive.clone();
                fleet::thread().spawn_scoped(scope, move || {
                    let send = async |finding| {
                        report(&mut under_each_name((names, finding)).into_iter());
                    };
                    block_on(poll(
                        args,
                        &printers[names[0]],
                        context,
                        slots.as_deref(),
                        send,
                    ));
                    drop(alive);
                })?;
            }
            Ok(())
        };
        let started = start_all().inspect_err(|_| interrupt::request());
        drop(alive);
        let collect = || {
            let waiting = readings.try_iter().take(MOST_WAITING);
            report(&mut waiting.flat_map(under_each_name))
        };
        // The live line and an overdue round need attention between readings too.
        while all_ended.recv_timeout(collect().min(longest_pause)) == Err(RecvTimeoutError::Timeout)
        {
        }
        collect();
        started
    })
}

/// A limit that can never be reached has no slots.
fn devices<'a>(
    hosts: &'a [Host],
    printers: &[Printer],
    whole: &Option<Arc<Slots>>,
) -> Vec<Device<'a>> {
    let of_host = |host: &'a Host| {
        let slots = match host.at_once() < host.devices.len() {
            true => Some(Arc::new(Slots::new(host.at_once(), whole.clone()))),
            false => whole.clone(),
        };
        let polls = host.devices.iter().flat_map(|names| polls(names, printers));
        polls.map(move |names| (names, slots.clone()))
    };
    hosts.iter().flat_map(of_host).collect()
}

/// Waits for room, unless Ctrl-C has come.
async fn hand_over<T>(sender: &SyncSender<T>, mut reading: T) {
    while let Err(TrySendError::Full(returned)) = sender.try_send(reading) {
        if interrupt::requested() {
            return;
        }
        reading = returned;
        wait::sleep(COLLECTION).await;
    }
}

/// One poll serves every name of a device, unless one is a queue, which can be pointed elsewhere.
fn polls<'a>(names: &'a [usize], printers: &[Printer]) -> Chunks<'a, usize> {
    let has_queue = names.iter().any(|&index| printers[index].queue.is_some());
    names.chunks(if has_queue { 1 } else { names.len() })
}

async fn poll(
    args: &cli::Watch,
    printer: &Printer,
    context: &RunContext,
    slots: Option<&Slots>,
    report: impl AsyncFn(Finding),
) {
    let (clock, length) = (Clock::start(), args.length.unwrap_or(Duration::MAX));
    let left = || length.saturating_sub(clock.now());
    let mut moved: Option<Box<Printer>> = None;
    loop {
        let printer = moved.as_deref().unwrap_or(printer);
        moved = poll_port(args, printer, context, slots, left(), &report).await;
        if moved.is_none() {
            break;
        }
    }
}

/// Ends early with the printer to poll instead, if its queue now prints to another port.
async fn poll_port(
    args: &cli::Watch,
    printer: &Printer,
    context: &RunContext,
    slots: Option<&Slots>,
    length: Duration,
    report: impl AsyncFn(Finding),
) -> Option<Box<Printer>> {
    let (mut queue, mut moved) = (Watched::new(printer, context), None);
    let mut check = Check::new(printer, printer.known_model(), context);
    check.driver.stop_at = length;
    // A replay keeps or drops its link as the kind of link suggests, since no till shares it.
    let is_replay = matches!(printer.target, Target::Replay(_));
    check.settings.holds_link = (!is_replay).then_some(args.hold);
    // Only a link that is let go between polls can wait its turn.
    check.driver.slots = slots.filter(|_| !args.hold && printer.device_key().is_some());
    let read = async |mut finding| {
        (queue.add_to(&mut finding)).map_break(|printer| moved = printer)?;
        let is_last = args.until.is_some_and(|goal| has_reached(goal, &finding));
        report(finding).await;
        match is_last {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    };
    let procedure = Procedure::watch(check.settings, args.interval);
    check.run_reading(procedure, read).await;
    check.driver.close().await;
    moved
}

/// A printer with a warning prints, so it counts as ready.
pub fn has_reached(goal: Goal, finding: &Finding) -> bool {
    matches!(
        (goal, finding.state()),
        (Goal::Ready, Some(State::Ready | State::Warning)) | (Goal::Fault, Some(State::Fault))
    )
}
