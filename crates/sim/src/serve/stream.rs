//! A host behind any blocking reader and writer.

use super::shared::{Host, Shared};
use std::io::{self, ErrorKind, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};

/// This many replies can wait for the writer. Further ones are lost.
const BACKLOG: usize = 4096;

/// The writer may block for ever, so it has a thread of its own.
struct QueuedWriter(SyncSender<Vec<u8>>);

impl Host for QueuedWriter {
    fn send(&mut self, bytes: &[u8]) {
        let _ = self.0.try_send(bytes.to_vec());
    }
}

pub(super) fn serve(
    shared: &Arc<Shared>,
    reader: impl Read,
    mut writer: impl Write + Send + 'static,
) -> io::Result<()> {
    let (sender, replies) = sync_channel::<Vec<u8>>(BACKLOG);
    shared.spawn("sim-writer", move |_| {
        for reply in replies {
            // A USB gadget refuses writes until a host has configured it, and takes them later.
            let _ = writer.write_all(&reply).and_then(|()| writer.flush());
        }
    })?;
    let id = shared.update(|state, now| state.attach(now, QueuedWriter(sender)));
    let result = read_all(reader, |bytes| {
        shared.update(|state, now| state.receive(now, id, bytes))
    });
    shared.detach(id);
    result
}

pub(super) fn read_all(mut reader: impl Read, mut deliver: impl FnMut(&[u8])) -> io::Result<()> {
    let mut buffer = [0; 4096];
    loop {
        match reader.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => deliver(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}
