//! Runs many tasks on one thread, each when its socket has news or its time has come.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::future::Future;
use std::io;
use std::pin::Pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Wake, Waker};
use std::time::{Duration, Instant};

use mio::{Events, Registry, Token};

use crate::support::interrupt;

/// Answers are read between two such batches, so that our own queue does not pass for a slow link.
const BATCH: usize = 64;
/// How soon the loop asks again for tasks, and sees Ctrl-C.
const LONGEST_WAIT: Duration = Duration::from_millis(50);
const OTHER_THREADS: Token = Token(usize::MAX);

thread_local! {
    static REGISTRY: RefCell<Option<Registry>> = const { RefCell::new(None) };
    static RUNNING_TASK: Cell<Option<usize>> = const { Cell::new(None) };
    static WAKE_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

pub fn is_in_loop() -> bool {
    RUNNING_TASK.get().is_some()
}

pub fn wake_after(longest: Duration) {
    WAKE_AT.set(Instant::now().checked_add(longest));
}

/// Has news on `socket` wake the running task, until the socket is closed. Only a change is
/// news, so the task must find the socket empty before it gives way. Outside the loop this does
/// nothing.
#[cfg(unix)]
pub fn register(socket: &impl std::os::fd::AsRawFd) -> io::Result<()> {
    use mio::{Interest, unix::SourceFd};
    REGISTRY.with_borrow(|registry| match (registry, RUNNING_TASK.get()) {
        (Some(registry), Some(task)) => registry.register(
            &mut SourceFd(&socket.as_raw_fd()),
            Token(task),
            Interest::READABLE | Interest::WRITABLE,
        ),
        _ => Ok(()),
    })
}

#[cfg(not(unix))]
pub fn register<T>(_socket: &T) -> io::Result<()> {
    Ok(())
}

/// The tasks that other threads, or other tasks, have woken.
struct Woken {
    tasks: Mutex<Vec<usize>>,
    waker: mio::Waker,
}

struct TaskWaker(usize, Arc<Woken>);

impl Wake for TaskWaker {
    fn wake(self: Arc<Self>) {
        let Self(task, woken) = &*self;
        let tasks = woken.tasks.lock();
        tasks.unwrap_or_else(PoisonError::into_inner).push(*task);
        // If this fails, the loop still looks after its longest wait.
        let _ = woken.waker.wake();
    }
}

struct Task<F> {
    future: Pin<Box<F>>,
    waker: Waker,
    wake_at: Option<Instant>,
}

struct Tasks<F> {
    all: Vec<Option<Task<F>>>,
    running: usize,
    timers: BTreeSet<(Instant, usize)>,
}

impl<F: Future<Output = ()>> Tasks<F> {
    /// It first runs in its turn among the timers.
    fn add(&mut self, future: F, woken: &Arc<Woken>) {
        let (index, now) = (self.all.len(), Instant::now());
        self.all.push(Some(Task {
            future: Box::pin(future),
            waker: Arc::new(TaskWaker(index, Arc::clone(woken))).into(),
            wake_at: Some(now),
        }));
        self.timers.insert((now, index));
        self.running += 1;
    }

    fn resume(&mut self, index: usize) {
        let Some(Some(task)) = self.all.get_mut(index) else {
            return;
        };
        if let Some(moment) = task.wake_at {
            self.timers.remove(&(moment, index));
        }
        RUNNING_TASK.set(Some(index));
        let progress = (task.future.as_mut()).poll(&mut Context::from_waker(&task.waker));
        RUNNING_TASK.set(None);
        task.wake_at = WAKE_AT.take();
        if progress.is_ready() {
            self.all[index] = None;
            self.running -= 1;
        } else if let Some(moment) = task.wake_at {
            self.timers.insert((moment, index));
        }
    }

    fn resume_due(&mut self) {
        let now = Instant::now();
        for _ in 0..BATCH {
            match self.timers.first() {
                Some(&(moment, index)) if moment <= now => self.resume(index),
                _ => break,
            }
        }
    }

    fn until_next_is_due(&self) -> Duration {
        let next = self.timers.first();
        next.map_or(Duration::MAX, |(moment, _)| {
            moment.saturating_duration_since(Instant::now())
        })
    }
}

pub struct EventLoop {
    poll: mio::Poll,
    registry: Registry,
    woken: Arc<Woken>,
}

impl EventLoop {
    /// `None` if there are no files for it, and outside Linux, where connecting takes a thread.
    pub fn new() -> Option<Self> {
        let poll = cfg!(target_os = "linux").then(mio::Poll::new)?.ok()?;
        Some(Self {
            registry: poll.registry().try_clone().ok()?,
            woken: Arc::new(Woken {
                tasks: Mutex::default(),
                waker: mio::Waker::new(poll.registry(), OTHER_THREADS).ok()?,
            }),
            poll,
        })
    }

    /// Asks `more` for tasks again and again until it gives `None`, and runs them to their ends.
    pub fn run<F: Future<Output = ()>>(mut self, mut more: impl FnMut() -> Option<Vec<F>>) {
        REGISTRY.set(Some(self.registry));
        let mut tasks = Tasks {
            all: Vec::new(),
            running: 0,
            timers: BTreeSet::new(),
        };
        let mut events = Events::with_capacity(1024);
        let (mut may_get_more, mut was_interrupted) = (true, false);
        loop {
            let new = may_get_more.then(&mut more).flatten();
            may_get_more = new.is_some();
            for future in new.into_iter().flatten() {
                tasks.add(future, &self.woken);
            }
            if !may_get_more && tasks.running == 0 {
                break;
            }
            let wait = tasks.until_next_is_due().min(LONGEST_WAIT);
            // It fails only for a signal, and then holds no events.
            let _ = self.poll.poll(&mut events, Some(wait));
            events
                .iter()
                .for_each(|event| tasks.resume(event.token().0));
            let woken = self.woken.tasks.lock();
            let woken = std::mem::take(&mut *{ woken }.unwrap_or_else(PoisonError::into_inner));
            woken.into_iter().for_each(|index| tasks.resume(index));
            tasks.resume_due();
            if interrupt::requested() && !std::mem::replace(&mut was_interrupted, true) {
                (0..tasks.all.len()).for_each(|index| tasks.resume(index));
            }
        }
        REGISTRY.set(None);
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io::{Read, Write};
    use std::os::unix::net::UnixStream;
    use std::sync::mpsc;

    use super::super::{blocking, give_way, sleep};
    use super::*;

    const PATIENT: Duration = Duration::from_secs(10);

    fn run_two(task: impl AsyncFn(usize)) {
        let mut tasks = Some(vec![task(0), task(1)]);
        EventLoop::new().unwrap().run(|| tasks.take());
    }

    #[test]
    fn a_task_that_waits_for_its_socket_lets_the_writer_run() {
        let (reader, writer) = UnixStream::pair().unwrap();
        reader.set_nonblocking(true).unwrap();
        let waits = Cell::new(0);
        run_two(async |task| {
            if task == 1 {
                sleep(Duration::from_millis(20)).await;
                return (&writer).write_all(b"\x12").unwrap();
            }
            register(&reader).unwrap();
            let give_up = Instant::now() + PATIENT;
            while (&reader).read(&mut [0]).is_err() {
                give_way(PATIENT).await;
                assert!(Instant::now() < give_up, "the byte woke no one");
                waits.set(waits.get() + 1);
            }
        });
        // The socket is writable at once, which is news too.
        assert!((1..=2).contains(&waits.get()));
    }

    #[test]
    fn a_call_that_blocks_holds_up_no_other_task() {
        let (release, stuck) = mpsc::channel();
        let stuck = Cell::new(Some(stuck));
        run_two(async |task| match task {
            0 => {
                let stuck = stuck.take().unwrap();
                let call = blocking(move || stuck.recv_timeout(PATIENT));
                assert_eq!(call.await, Ok(Ok(7)));
            }
            _ => release.send(7).unwrap(),
        });
    }
}
